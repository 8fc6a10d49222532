package dev.berth.config.syntax;

import dev.berth.config.catalogue.Catalogue;
import dev.berth.config.catalogue.HttpdModule;
import dev.berth.config.model.Dialect;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The modules that count as loaded, by their short names. */
public final class Modules {
    /** What distributions compile into httpd, and Berth itself. */
    private static final Set<String> BUILT_IN =
            Set.of("berth", "core", "http", "so", "watchdog", "log_config", "logio", "version", "unixd");

    /**
     * What Berth implements, but for the modules that must not come on by a guess: DAV, users' folders and PHP open
     * files to clients, md calls a certificate authority, and unique_id works with no directive.
     */
    private static final Set<String> IMPLEMENTED = Set.copyOf(Words.split("""
            access_compat actions alias allowmethods asis auth_basic auth_digest auth_form auth_openidc authn_anon
            authn_core authn_dbd authn_dbm authn_file authn_socache authnz_ldap authz_core authz_dbd authz_dbm
            authz_groupfile authz_host authz_user autoindex brotli cache cache_disk cache_socache cgi cgid dbd deflate
            dir env expires fcgid filter headers heartmonitor http2 include jk lbmethod_bybusyness lbmethod_byrequests
            lbmethod_bytraffic lbmethod_heartbeat ldap macro mime negotiation proxy proxy_ajp proxy_balancer proxy_fcgi
            proxy_hcheck proxy_html proxy_http proxy_http2 proxy_scgi proxy_uwsgi proxy_wstunnel ratelimit remoteip
            reqtimeout request rewrite session session_cookie session_crypto setenvif slotmem_shm socache_shmcb speling
            ssl status substitute usertrack vhost_alias wsgi xml2enc xsendfile"""));

    /** Configurations test for these to tell 2.4 from 2.2. */
    private static final Set<String> NEW_IN_2_4 = Set.of("access_compat", "authn_core", "authz_core", "unixd");

    /** The spellings that follow neither mod_NAME.c nor NAME_module. */
    private static final Map<String, String> IRREGULAR = Map.ofEntries(
            Map.entry("berth", "berth"),
            Map.entry("core.c", "core"),
            Map.entry("http_core.c", "http"),
            Map.entry("event.c", "mpm_event"),
            Map.entry("worker.c", "mpm_worker"),
            Map.entry("prefork.c", "mpm_prefork"),
            Map.entry("mpm_winnt.c", "mpm_winnt"),
            Map.entry("itk.c", "mpm_itk"),
            Map.entry("mpm_itk.c", "mpm_itk"),
            Map.entry("util_ldap.c", "ldap"),
            Map.entry("mod_shib", "shib"),
            Map.entry("mod_shib.cpp", "shib"),
            Map.entry("disp_apache2.c", "dispatcher"));

    private final Set<String> loaded = new HashSet<>();
    private final Dialect dialect;
    private boolean assuming;
    private boolean wasAsked;

    private Modules(Dialect dialect, boolean assuming) {
        this.dialect = dialect;
        this.assuming = assuming;
    }

    /** For a whole configuration: the built-in modules, and whatever is loaded from here on. */
    public static Modules listed(Dialect dialect) {
        return new Modules(dialect, false);
    }

    /** For a fragment: also all that Berth implements. */
    public static Modules assumed(Dialect dialect) {
        return new Modules(dialect, true);
    }

    /** As they stood at the end of a configuration that loaded these. */
    public static Modules of(Dialect dialect, List<String> names) {
        Modules modules = new Modules(dialect, !isComplete(names));
        modules.loaded.addAll(names);
        return modules;
    }

    /** The short name for "mod_rewrite.c" or "rewrite_module"; null for what is neither form. */
    static @Nullable String shortName(String spelling) {
        if (IRREGULAR.containsKey(spelling)) {
            return IRREGULAR.get(spelling);
        }
        if (spelling.startsWith("mod_") && spelling.endsWith(".c")) {
            return spelling.substring("mod_".length(), spelling.length() - ".c".length());
        }
        return spelling.endsWith("_module") ? spelling.substring(0, spelling.length() - "_module".length()) : null;
    }

    void load(String name) {
        loaded.add(name);
    }

    public boolean has(String name) {
        if (loaded.contains(name)) {
            return true;
        }
        wasAsked |= !BUILT_IN.contains(name);
        if (dialect == Dialect.HTTPD_2_2 && NEW_IN_2_4.contains(name)) {
            return false;
        }
        if (IMPLEMENTED.contains(name)) {
            return assuming;
        }
        return BUILT_IN.contains(name);
    }

    public boolean has(HttpdModule module) {
        for (String name : module.names()) {
            if (has(name)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the configuration has its own list of modules: no httpd serves a request without one of these two. */
    public boolean isComplete() {
        return isComplete(loaded);
    }

    private static boolean isComplete(Collection<String> names) {
        return names.contains("authz_core") || names.contains("authz_host");
    }

    /** Whether any answer so far has depended on this being a whole configuration. */
    public boolean wasAsked() {
        return wasAsked;
    }

    /** From here on, answers as for a fragment. */
    public void assume() {
        assuming = !isComplete();
    }

    boolean isFragment() {
        return assuming;
    }

    /** All that {@code <IfModule>} finds, by name. */
    public List<String> present() {
        return Stream.of(BUILT_IN, IMPLEMENTED, loaded)
                .flatMap(Set::stream)
                .distinct()
                .filter(this::has)
                .sorted()
                .toList();
    }

    public List<String> loaded() {
        return loaded.stream().sorted().toList();
    }

    /** A loaded module that the catalogue lacks, and to which an unknown directive might belong. */
    public Optional<String> stranger() {
        return loaded.stream().filter(name -> Catalogue.module(name) == null).min(Comparator.naturalOrder());
    }
}
