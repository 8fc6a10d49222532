package dev.berth.config.access;

import dev.berth.config.directive.Reading;
import dev.berth.config.syntax.Words;
import java.util.List;

/** Whether a name that httpd itself does not know could belong to some other module. */
final class ThirdParties {
    /** Modules that add providers of their own, for Require or for AuthBasicProvider. */
    private static final List<String> WITH_PROVIDERS = Words.split("""
            auth_cas auth_gssapi auth_kerb auth_mellon auth_openidc auth_radius auth_tkt authn_anon authn_dbd authn_dbm
            authn_otp authn_sasl authn_socache authn_yubikey authnz_external authnz_fcgi authnz_ldap authnz_pam
            authz_svn authz_unixgroup lua oauth2 perl python shib webauth wsgi""");

    private ThirdParties() {}

    static boolean mayProvide(Reading reading) {
        return !reading.isComplete() || WITH_PROVIDERS.stream().anyMatch(reading::isLoaded);
    }
}
