package dev.berth.config;

import dev.berth.config.access.AccessDirectives;
import dev.berth.config.acme.AcmeDirectives;
import dev.berth.config.anon.AnonDirectives;
import dev.berth.config.cache.CacheDirectives;
import dev.berth.config.cgi.CgiDirectives;
import dev.berth.config.compression.CompressionDirectives;
import dev.berth.config.connection.ConnectionDirectives;
import dev.berth.config.dav.DavDirectives;
import dev.berth.config.dbd.DbdDirectives;
import dev.berth.config.dbm.DbmDirectives;
import dev.berth.config.digest.DigestDirectives;
import dev.berth.config.directive.Feature;
import dev.berth.config.fcgid.FcgidDirectives;
import dev.berth.config.files.FileDirectives;
import dev.berth.config.files.MappingDirectives;
import dev.berth.config.files.MediaDirectives;
import dev.berth.config.filter.FilterDirectives;
import dev.berth.config.form.FormDirectives;
import dev.berth.config.form.SessionDirectives;
import dev.berth.config.headers.HeaderDirectives;
import dev.berth.config.hints.HintDirectives;
import dev.berth.config.htaccess.OverrideDirectives;
import dev.berth.config.html.HtmlDirectives;
import dev.berth.config.include.IncludeDirectives;
import dev.berth.config.ldap.LdapDirectives;
import dev.berth.config.listing.ListingDirectives;
import dev.berth.config.logs.LogDirectives;
import dev.berth.config.model.Setting;
import dev.berth.config.mount.MountDirectives;
import dev.berth.config.oidc.OidcDirectives;
import dev.berth.config.php.PhpDirectives;
import dev.berth.config.proxy.ProxyDirectives;
import dev.berth.config.regex.RegexDirectives;
import dev.berth.config.rewrite.RewriteDirectives;
import dev.berth.config.section.SectionDirectives;
import dev.berth.config.sendfile.SendfileDirectives;
import dev.berth.config.spelling.SpellingDirectives;
import dev.berth.config.status.StatusDirectives;
import dev.berth.config.substitute.SubstituteDirectives;
import dev.berth.config.syntax.SourceDirectives;
import dev.berth.config.tls.StaplingDirectives;
import dev.berth.config.tls.TlsDirectives;
import dev.berth.config.tracking.TrackingDirectives;
import dev.berth.config.userdir.UserDirDirectives;
import dev.berth.config.vhost.HostDirectives;
import dev.berth.config.webapp.WebAppDirectives;
import dev.berth.config.wsgi.WsgiDirectives;
import java.util.List;

/** Every family of directives, in the order of the reference and of YAML's keys. */
public final class Features {
    public static final List<Feature> ALL = List.of(
            new HostDirectives(),
            new ConnectionDirectives(),
            new TlsDirectives(),
            new StaplingDirectives(),
            new AcmeDirectives(),
            new WebAppDirectives(),
            new MountDirectives(),
            new MappingDirectives(),
            new UserDirDirectives(),
            new FileDirectives(),
            new ListingDirectives(),
            new SpellingDirectives(),
            new MediaDirectives(),
            new DavDirectives(),
            new CgiDirectives(),
            new FcgidDirectives(),
            new PhpDirectives(),
            new WsgiDirectives(),
            new RewriteDirectives(),
            new ProxyDirectives(),
            new HintDirectives(),
            new SendfileDirectives(),
            new AccessDirectives(),
            new AnonDirectives(),
            new LdapDirectives(),
            new DbmDirectives(),
            new OidcDirectives(),
            new DbdDirectives(),
            new DigestDirectives(),
            new FormDirectives(),
            new SessionDirectives(),
            new OverrideDirectives(),
            new HeaderDirectives(),
            new TrackingDirectives(),
            new FilterDirectives(),
            new CompressionDirectives(),
            new SubstituteDirectives(),
            new IncludeDirectives(),
            new HtmlDirectives(),
            new CacheDirectives(),
            new LogDirectives(),
            new StatusDirectives(),
            new SectionDirectives(),
            new RegexDirectives(),
            new SourceDirectives());

    private Features() {}

    public static List<Setting<?>> settingsOf(Class<? extends Feature> family) {
        return ALL.stream().filter(family::isInstance).findFirst().orElseThrow().settings();
    }
}
