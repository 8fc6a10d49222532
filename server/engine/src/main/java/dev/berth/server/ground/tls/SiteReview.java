package dev.berth.server.ground.tls;

import dev.berth.config.directive.Findings;
import dev.berth.config.model.Setting;
import dev.berth.config.model.Settings;
import dev.berth.config.text.Octets;
import dev.berth.config.tls.PemFile;
import dev.berth.config.tls.TlsSettings;
import dev.berth.config.tls.TlsSettings.Revocation;
import dev.berth.config.tls.TlsSettings.Verify;
import dev.berth.config.vhost.Site;
import dev.berth.config.vhost.SiteTable;
import dev.berth.server.ground.vhost.VirtualHost;
import java.nio.file.Files;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;

/** What there is to say about a site's TLS before any client calls. */
final class SiteReview {
    private SiteReview() {}

    /** Whether the site's settings allow a handshake at all. */
    static boolean isComplete(VirtualHost site, Findings findings) {
        Settings settings = site.settings();
        Profile profile = Profile.of(site);
        List<PemFile> keys = settings.get(TlsSettings.KEYS);
        if (profile.credentials().isEmpty() && profile.managed() == null) {
            findings.error(
                    settings.origin(TlsSettings.ENGINE),
                    site.name() + " has TLS on and no certificate; add SSLCertificateFile, or MDomain to get one");
        } else if (profile.versions().names().isEmpty()) {
            findings.error(
                    settings.origin(TlsSettings.VERSIONS),
                    "no version of TLS is left to speak; allow TLSv1.2 or TLSv1.3");
        } else if (profile.suites13().isEmpty()) {
            findings.error(
                    settings.origin(TlsSettings.CIPHERS_1_3), "no TLS 1.3 cipher is left; try TLS_AES_128_GCM_SHA256");
        } else {
            if (keys.size() > profile.credentials().size()) {
                findings.warning(
                        keys.get(keys.size() - 1).origin(), "this key has no certificate to go with, and is not used");
            }
            return true;
        }
        return false;
    }

    /** httpd refuses a file that is missing even where TLS is off. */
    static void reviewUnused(VirtualHost site, Findings findings) {
        Settings own = site.ownSettings();
        if (!own.has(TlsSettings.CERTIFICATES) && !own.has(TlsSettings.KEYS)) {
            return;
        }
        for (PemFile file : Setting.concat(own.get(TlsSettings.CERTIFICATES), own.get(TlsSettings.KEYS))) {
            if (Files.notExists(Octets.toPath(file.path()))) {
                findings.error(file.origin(), file.path() + " does not exist");
            }
        }
    }

    static void reviewCertificate(VirtualHost site, X509Certificate certificate, PemFile file, Findings findings) {
        Instant from = certificate.getNotBefore().toInstant();
        Instant until = certificate.getNotAfter().toInstant();
        String subject = "the certificate in " + file.path();
        if (until.isBefore(Instant.now())) {
            findings.warning(file.origin(), subject + " expired on " + day(until) + "; renew it");
        } else if (from.isAfter(Instant.now())) {
            findings.warning(file.origin(), subject + " is not valid before " + day(from));
        }
        Site own = site.site();
        List<String> names = own == null
                ? List.of(Octets.lower(site.name()))
                : SiteTable.namesOf(own, site.configuration().main());
        CertificateNames covered = CertificateNames.of(certificate);
        List<String> left = names.stream().filter(name -> !covered.covers(name)).toList();
        if (!left.isEmpty()) {
            findings.warning(
                    file.origin(),
                    subject + " does not cover " + String.join(", ", left)
                            + ", so browsers will refuse it there; it is for " + covered);
        }
    }

    /** For a certificate whose key stays locked until the start. */
    static void reviewCertificate(VirtualHost site, PemFile file, Findings findings) {
        try {
            reviewCertificate(
                    site, KeyFileException.unless(file, Pem::certificates).get(0), file, findings);
        } catch (KeyFileException fault) {
            findings.error(fault.origin(), fault.problem());
        }
    }

    static void reviewStapling(Profile profile, Credential credential, PemFile file, Findings findings) {
        String obstacle = profile.stapling() == null ? null : Ocsp.obstacle(credential, profile.stapling());
        if (obstacle != null) {
            findings.warning(
                    file.origin(), "nothing is stapled to the certificate in " + file.path() + ": " + obstacle);
        }
    }

    static void reviewAuthorities(VirtualHost site, ClientVerifier verifier, Findings findings) {
        ClientRules rules = verifier.rules();
        if ((rules.verify() == Verify.REQUIRE || rules.verify() == Verify.OPTIONAL) && !verifier.hasRoots()) {
            findings.warning(
                    site.settings().origin(TlsSettings.VERIFY),
                    "no root authority is given, so no client's certificate can pass; add it with SSLCACertificateFile");
        }
        if (rules.revocation() != Revocation.NONE && rules.lists().equals(ClientRules.Store.EMPTY)) {
            findings.error(
                    site.settings().origin(TlsSettings.REVOCATION),
                    "there are no revocation lists to check; add SSLCARevocationFile");
        }
    }

    private static LocalDate day(Instant instant) {
        return LocalDate.ofInstant(instant, ZoneOffset.UTC);
    }
}
