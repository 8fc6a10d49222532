package dev.berth.it.webapp;

import dev.berth.it.support.Child;
import dev.berth.it.support.Distribution;
import dev.berth.it.support.Sandbox;
import dev.berth.it.support.Slapd;
import dev.berth.it.support.Tomcat;
import dev.berth.server.webapp.environment.ServletApi;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;

/** A Tomcat installation with apps of many kinds, the services that they need, and a Berth that serves it. */
final class Installation {
    private static final String CONF = """
        Listen 127.0.0.1:@PORT1@
        ServerName main.test
        ErrorLog @ROOT@/logs/error.log
        User nobody
        Group nogroup
        <VirtualHost *:@PORT1@>
            ServerName a.test
            ProxyPass / ajp://localhost:@AJP@/
        </VirtualHost>
        Listen 127.0.0.1:@PORT2@
        <VirtualHost *:@PORT2@>
            ServerName a.test
            SSLEngine on
            SSLCertificateFile @ROOT@/holder.crt
            SSLCertificateKeyFile @ROOT@/holder.key
            SSLCACertificateFile @ROOT@/holder.crt
            SSLVerifyClient optional
            ProxyPass / ajp://localhost:@AJP@/
        </VirtualHost>
        <VirtualHost *:@PORT1@>
            ServerName alias.test
            ProxyPass / ajp://localhost:@AJP@/
        </VirtualHost>
        """;
    private static final String SERVER_XML = """
        <Server>
          <GlobalNamingResources>
            <Resource name="jdbc/all" type="javax.sql.DataSource" driverClassName="org.postgresql.Driver"
                url="@DATABASE@" username="berth" password="${db.password}"/>
          </GlobalNamingResources>
          <Service><Connector protocol="AJP/1.3" port="@AJP@"/>
            <Engine name="Catalina" defaultHost="localhost">
              <Realm className="org.apache.catalina.realm.CombinedRealm">
                <Realm className="org.apache.catalina.realm.MemoryRealm"/>
                <Realm className="org.apache.catalina.realm.DataSourceRealm" dataSourceName="jdbc/all" userTable="users"
                    userNameCol="name" userCredCol="password" userRoleTable="roles" roleNameCol="role">
                  <CredentialHandler className="org.apache.catalina.realm.MessageDigestCredentialHandler" algorithm="MD5"/>
                </Realm>
                <Realm className="org.apache.catalina.realm.JNDIRealm" connectionURL="@DIRECTORY@" userBase="dc=test"
                    userSearch="(uid={0})" roleBase="dc=test" roleName="cn" roleSearch="(member={0})" roleNested="true"/>
              </Realm>
              <Host name="localhost">
                <Valve className="org.apache.catalina.authenticator.SingleSignOn"/>
                <Valve className="org.apache.catalina.valves.AccessLogValve" prefix="hits" suffix=".txt" pattern="%h %m %U %s"/>
              </Host>
              <Host name="second.test" appBase="second"><Alias>alias.test</Alias></Host>
            </Engine>
          </Service>
        </Server>
        """;
    private static final String DIRECTORY = """
        dn: uid=listed,dc=test
        objectClass: inetOrgPerson
        uid: listed
        cn: listed
        sn: listed
        userPassword: three

        dn: cn=team,dc=test
        objectClass: groupOfNames
        cn: team
        member: uid=listed,dc=test

        dn: cn=staff,dc=test
        objectClass: groupOfNames
        cn: staff
        member: cn=team,dc=test
        """;
    private static final String NAMES = """
        <Context>
          <ResourceLink name="jdbc/shop" global="jdbc/all" type="javax.sql.DataSource"/>
          <Resource name="mail/out" type="jakarta.mail.Session" mail.smtp.host="127.0.0.1" mail.smtp.port="@SMTP@"
              mail.smtp.localhost="a.test" mail.smtp.auth="true" mail.smtp.user="sender" password="stamp"
              mail.from="shop@a.test" mail.smtp.quitwait="false"/>
        </Context>
        """;
    private static final String PAGE = """
        <%@ page session="false" import="javax.naming.*,jakarta.mail.Message,jakarta.mail.Transport" %><%
        switch (request.getQueryString()) {
          case "sql":
            javax.sql.DataSource pool = InitialContext.doLookup("java:comp/env/jdbc/shop");
            try (java.sql.Connection c = pool.getConnection();
                java.sql.ResultSet rows = c.createStatement().executeQuery("select count(*) from users")) {
              rows.next();
              out.print(rows.getInt(1));
            }
            break;
          case "mail":
            jakarta.mail.Session mail = InitialContext.doLookup("java:comp/env/mail/out");
            Message message = new jakarta.mail.internet.MimeMessage(mail);
            message.setRecipient(Message.RecipientType.TO, new jakarta.mail.internet.InternetAddress("to@a.test"));
            message.setText("thank you");
            Transport.send(message);
            break;
          default:
            out.print(System.getProperty(request.getQueryString()));
        }
        %>""";
    private static final String BUNDLED_PAGE = """
        <%@ page session="false" %><%
        org.apache.juli.logging.LogFactory.getLog("shop").info("asked");
        org.apache.tomcat.jdbc.pool.DataSource pool = new org.apache.tomcat.jdbc.pool.DataSource();
        pool.setDriverClassName("org.postgresql.Driver");
        pool.setUrl("@DATABASE@");
        pool.setUsername("berth");
        pool.setPassword("secret");
        pool.setInitialSize(1);
        try (java.sql.Connection c = pool.getConnection()) { out.print(c.isValid(30)); }
        pool.close();
        %> ${1 + 2}""";
    private static final String WHO_PAGE = """
        <%
        if ("logout".equals(request.getQueryString())) request.logout();
        else if ("invalidate".equals(request.getQueryString())) session.invalidate();
        else out.print(request.getRemoteUser() + " " + request.getAuthType() + " " + session.isNew());
        %>""";
    private static final String FILTERS = filter("Expires", "*.txt", "ExpiresByType text", "access plus 2 hours")
            + filter("CsrfPrevention", "/csrf/*", "entryPoints", "/csrf/link.jsp")
            + filter("RestCsrfPrevention", "/rest/*", "denyStatus", "409");
    private static final String STAFF_ONLY = """
        <security-constraint><web-resource-collection><url-pattern>/in/*</url-pattern><url-pattern>*.txt</url-pattern>
        </web-resource-collection><auth-constraint><role-name>staff</role-name></auth-constraint></security-constraint>
        <security-role><role-name>staff</role-name></security-role>
        <login-config><auth-method>%s</auth-method><realm-name>Staff</realm-name></login-config>
        """;

    private static final Map<String, String> OWN_REALMS = Map.of(
            "bound", """
        JNDIRealm' connectionURL='ldap://127.0.0.1:@CLOSED@' alternateURL='@DIRECTORY@' commonRole='staff'
        connectionName='uid=listed,dc=test' connectionPassword='three' userPassword='sn'
        userPattern='(cn={0},dc=test)(uid={0},dc=test)'""",
            "direct", """
        JDBCRealm' connectionURL='@DATABASE@' driverName='org.postgresql.Driver' connectionName='berth'
        connectionPassword='secret' digest='MD5' userTable='users' userNameCol='name' userCredCol='password'
        userRoleTable='roles' roleNameCol='role'""");

    final Sandbox sandbox = new Sandbox();
    private Postgres database;
    private Slapd directory;
    private Mailbox mailbox;
    private Child berth;

    /** If it throws, {@link #stop} ends what has started. */
    void start() throws IOException {
        database = new Postgres();
        directory = new Slapd(DIRECTORY);
        mailbox = new Mailbox();
        database.execute("""
        create table users as select * from (values ('stored', md5('two')), ('idle', md5('two'))) as t(name, password);
        create table roles as select 'stored' as name, 'staff' as role""");
        Tomcat.JAKARTA.install(sandbox);
        sandbox.define("DATABASE", database.url())
                .define("DIRECTORY", directory.url())
                .define("SMTP", mailbox.port());
        sandbox.write("tomcat/conf/server.xml", SERVER_XML);
        sandbox.write("tomcat/conf/Catalina/localhost/names.xml", NAMES);
        sandbox.write(
                "tomcat/conf/catalina.properties",
                sandbox.read("tomcat/conf/catalina.properties") + "db.password=secret\n");
        sandbox.write(
                "tomcat/conf/tomcat-users.xml",
                "<tomcat-users><user username='filed' password='one' roles='staff'/><user username='CN=holder' roles='staff'/></tomcat-users>");
        sandbox.write("tomcat/bin/setenv.sh", """
        touch @ROOT@/ran
        STAGE=live
        export CATALINA_OPTS="$CATALINA_OPTS -Dshop.stage=$STAGE -Dshop.name='the shop'"
        """);
        sandbox.certificate("holder", "holder", false);
        addLibraries();
        addApps();
        // As Debian has them: a Berth that has given up root cannot open these.
        for (String name : List.of("web.xml", "tomcat-users.xml")) {
            Files.setPosixFilePermissions(
                    sandbox.path("tomcat/conf/" + name), PosixFilePermissions.fromString("rw-r-----"));
        }
        berth = Distribution.serve(
                sandbox, CONF, "--tomcat", sandbox.path("tomcat").toString());
    }

    Mailbox mailbox() {
        return mailbox;
    }

    private static String filter(String name, String pattern, String parameter, String value) {
        return """
        <filter><filter-name>%1$s</filter-name><filter-class>org.apache.catalina.filters.%1$sFilter</filter-class>
        <init-param><param-name>%3$s</param-name><param-value>%4$s</param-value></init-param></filter>
        <filter-mapping><filter-name>%1$s</filter-name><url-pattern>%2$s</url-pattern></filter-mapping>
        """.formatted(name, pattern, parameter, value);
    }

    private void addLibraries() throws IOException {
        Path downloads = Distribution.checkout().resolve("src-it/target/downloads");
        try (DirectoryStream<Path> drivers =
                Files.newDirectoryStream(Distribution.home().resolve("lib"), "postgresql-*")) {
            for (Path jar : List.of(
                    drivers.iterator().next(), downloads.resolve("mail.jar"), downloads.resolve("activation.jar"))) {
                sandbox.write("tomcat/lib/" + jar.getFileName(), Files.readAllBytes(jar));
            }
        }
    }

    private void addApps() throws IOException {
        TestWar javax =
                TestWar.echo(ServletApi.JAVAX).with("do.jsp", "<%@ page import='javax.servlet.Filter' %>${1 + 2}");
        bundle(Tomcat.JAVAX, javax).writeTo(sandbox, "tomcat/webapps/bundling9.war");
        TestWar page = TestWar.empty().with("a.txt", "page");
        page.writeTo(sandbox, "tomcat/second/elsewhere.war");
        TestWar who = page.with("in/who.jsp", WHO_PAGE).with("who.jsp", WHO_PAGE);
        who.webXml(STAFF_ONLY.formatted("BASIC")).writeTo(sandbox, "tomcat/webapps/basic.war");
        who.webXml(STAFF_ONLY.formatted("CLIENT-CERT")).writeTo(sandbox, "tomcat/webapps/certified.war");
        page.webXml(FILTERS)
                .with("csrf/link.jsp", "<%= response.encodeURL(\"next.txt\") %>")
                .with("csrf/next.txt", "next")
                .with("rest/a.jsp", "done")
                .writeTo(sandbox, "tomcat/webapps/filters.war");
        TestWar.echo(ServletApi.JAVAX)
                .with("a.txt", "page")
                .with("in/who.jsp", WHO_PAGE)
                .with("who.jsp", WHO_PAGE)
                .webXml(STAFF_ONLY.formatted("DIGEST"))
                .writeTo(sandbox, "tomcat/webapps/digest.war");
        for (Map.Entry<String, String> realm : OWN_REALMS.entrySet()) {
            page.webXml(STAFF_ONLY.formatted("BASIC"))
                    .with(
                            "META-INF/context.xml",
                            sandbox.fill("<Context><Realm className='org.apache.catalina.realm." + realm.getValue()
                                    + "/></Context>"))
                    .writeTo(sandbox, "tomcat/webapps/" + realm.getKey() + ".war");
        }
        TestWar.empty().with("do.jsp", PAGE).writeTo(sandbox, "tomcat/webapps/names.war");
        bundle(Tomcat.JAKARTA, TestWar.empty().with("do.jsp", sandbox.fill(BUNDLED_PAGE)))
                .writeTo(sandbox, "tomcat/webapps/bundling.war");
    }

    private static TestWar bundle(Tomcat tomcat, TestWar war) throws IOException {
        TestWar bundling = war;
        for (String jar :
                "bin/tomcat-juli lib/tomcat-jdbc lib/jasper lib/jasper-el lib/tomcat-api lib/tomcat-util lib/tomcat-util-scan"
                        .split(" ", -1)) {
            Path file = tomcat.home().resolve(jar + ".jar");
            bundling = bundling.with("WEB-INF/lib/" + file.getFileName(), Files.readAllBytes(file));
        }
        return bundling;
    }

    void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {berth, mailbox, directory, database, sandbox}) {
            if (started != null) {
                started.close();
            }
        }
    }
}
