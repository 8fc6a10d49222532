# People keep files like this one. A change to the model that stops it from loading needs a new version.
version: 1
serverRoot: /srv/berth
listeners:
  - {name: port-80, address: '*:80'}
admin: admin@shop.test

sites:
  - name: shop.test
    aliases: [www.shop.test]
    addresses: ['*:80']
    virtualHosts: [shop.test@port-80, www.shop.test@port-80, '@port-80']
    documentRoot: www/shop
    pathAliases:
      - {path: /icons/, to: /usr/share/icons/}
    errorDocuments: {'404': /missing.html}
    directories:
      - path: /srv/berth/www/shop
        options: {add: [indexes]}
        index: [index.html, start.html]
        htaccess: {allow: All}
    locations:
      - path: /app
        blocked:
          - {directive: WSGIScriptAlias, reason: Berth cannot run this application}
