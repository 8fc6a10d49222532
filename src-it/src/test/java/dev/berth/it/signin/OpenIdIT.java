package dev.berth.it.signin;

import static dev.berth.it.signin.Visitor.altered;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.berth.config.directive.Findings;
import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawReply;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the life of an OpenID Connect session is like, and what apps and back ends see of it. */
class OpenIdIT extends OpenIdFixture {
    private static final String SESSION = "mod_auth_openidc_session";

    @Test
    void aWarsOwnConstraintTakesTheProvidersGroups() throws Exception {
        Map<String, Object> userInfo = provider.userInfo;
        signIn("a.test");
        assertEquals("ann true", ann.get("/guarded/probe/role?q=cooks").text());
        try {
            provider.userInfo = Map.of("sub", "ann", "realm_access", Map.of("roles", List.of("waiters")));
            ann.cookies.clear();
            signIn("a.test");
            assertEquals("ann true", ann.get("/app/probe/role?q=waiters").text());
            assertEquals(403, ann.get("/guarded/probe/role?q=cooks").status());
        } finally {
            provider.userInfo = userInfo;
        }
    }

    @Test
    void warSeesTheUserAndGroups() throws Exception {
        signIn("a.test");
        assertEquals("ann true", ann.get("/app/probe/role?q=staff").text());
        assertEquals("ann false", ann.get("/app/probe/role?q=admin").text());
    }

    @Test
    void aClientsOwnClaimsAreRemoved() throws Exception {
        String[] forged = {
            "OIDC_CLAIM_admin: forged",
            "oidc-claim-sub: forged",
            "X_User: forged",
            "OIDC.access.token: forged",
            "Connection: OIDC_CLAIM_groups"
        };
        assertFalse(ann.get("/office/", forged).text().contains("forged"));
        signIn("a.test");
        String echoed = ann.get("/cooks/", forged).text();
        assertFalse(echoed.contains("forged"), echoed);
        Map<String, Object> headers = JSONObjectUtils.parse(echoed);
        assertEquals(
                List.of("ann", "staff,cooks", "two  lines"),
                Stream.of("x-user", "oidc_claim_groups", "oidc_claim_note")
                        .map(headers::get)
                        .toList());
    }

    @Test
    void anAnswerCountsOnceAndOnlyInTheBrowserThatAsked() throws Exception {
        String back = begin("a.test", provider::sign);
        Visitor thief = ann.copy();
        Visitor forger = ann.copy();
        forger.cookies.replaceAll((name, value) -> altered(value));
        assertEquals(400, new Visitor(sandbox.port()).get(back).status());
        assertEquals(400, forger.get(back).status());
        assertEquals(400, ann.copy().get(back, "User-Agent: another").status());
        assertEquals(302, ann.get(back).status());
        assertEquals(401, thief.get(back).status());
        assertNull(thief.cookies.get(SESSION));
    }

    @Test
    void loginsAndSessionsExpire() throws Exception {
        String late = begin("hasty.test", provider::sign);
        Visitor slow = ann.copy();
        signIn("brief.test");
        Visitor brief = ann.copy();
        signIn("idle.test");
        Thread.sleep(2100);
        assertEquals(400, slow.get(late).status());
        assertEquals(302, brief.get("http://brief.test/page").status());
        assertEquals(302, ann.get("http://idle.test/page").status());
    }

    @Test
    void aSessionHoldsUnalteredOnItsOwnSiteUntilLogout() throws Exception {
        signIn("a.test");
        Visitor forger = ann.copy();
        forger.cookies.replaceAll((name, value) -> altered(value));
        assertEquals(302, forger.get("/page").status());
        assertEquals(302, ann.copy().get("http://other.test/page").status());
        Visitor thief = ann.copy();
        assertEquals(200, thief.get("/page").status());
        assertEquals("/bye", ann.get("/in/back?logout=/bye").header("Location"));
        assertEquals(302, thief.get("/page").status());
        assertTrue(provider.calls.stream()
                .anyMatch(call -> call.startsWith("/revoke ") && call.contains("token=refresh")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://evil.test/",
                "//evil.test",
                "/%5Cevil.test",
                "/%09/evil.test",
                "http://a.test@evil.test/",
                "http://a.test.evil.test",
                "javascript:x",
                "/%0d%0aX:1"
            })
    void noLinkLeadsOffTheSite(String url) throws IOException {
        assertEquals(400, ann.get("/in/back?logout=" + url).status());
        assertEquals(
                400,
                ann.get("/in/back?iss=" + provider.url() + "&target_link_uri=" + url)
                        .status());
    }

    @Test
    void aSessionOutlivesAReloadAndNotTheProvidersFrame() throws Exception {
        String sid = signIn("a.test");
        berth.server().reload(berth.server().sites().configuration(), new Findings());
        assertEquals(200, ann.get("/page").status());
        assertEquals(
                200,
                new Visitor(sandbox.port())
                        .get("/in/back?logout=get&sid=" + sid)
                        .status());
        assertEquals(302, ann.get("/page").status());
    }

    @Test
    void theProviderEndsASessionByASignedToken() throws Exception {
        Map<String, Object> claims = provider.claims();
        claims.put("sid", signIn("a.test"));
        Visitor server = new Visitor(sandbox.port());
        String url = "/in/back?logout=backchannel";
        assertEquals(
                400, server.post(url, "logout_token=" + provider.sign(claims)).status());
        claims.put("events", Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of()));
        String form = "logout_token=" + provider.sign(claims);
        assertEquals(400, server.post(url, altered(form)).status());
        assertEquals(200, ann.get("/page").status());
        assertEquals(200, server.post(url, form).status());
        assertEquals(302, ann.get("/page").status());
        assertEquals(400, server.post(url, form).status());
    }

    @Test
    void renewsTheAccessTokenOrEndsTheSession() throws Exception {
        signIn("a.test");
        assertEquals("second", JSONObjectUtils.parse(ann.get("/fresh/").text()).get("oidc_access_token"));
        ann.cookies.clear();
        signIn("a.test");
        provider.renews = false;
        try {
            assertEquals(302, ann.get("/fresh/").status());
        } finally {
            provider.renews = true;
        }
    }

    @Test
    void aProviderThatIsDownAdmitsNobody() throws Exception {
        assertEquals(500, ann.get("http://down.test/page").status());
        assertEquals(
                401,
                ann.get("http://down.test/api/", "Authorization: Bearer " + provider.sign(provider.claims()))
                        .status());
        Eventually.holds("the log says why", () -> sandbox.read("error.log").contains("no discovery document"));
        assertFalse(sandbox.read("error.log").contains("hunter2"));
    }

    @Test
    void strangersPassOnlyWhereTheSiteSaysSo() throws IOException {
        assertEquals("null false", ann.get("/app/probe/role?q=staff&open").text());
        assertEquals(401, ann.get("/page", "X-Requested-With: XMLHttpRequest").status());
        assertEquals(401, ann.get("/api/").status());
        for (int tab = 0; tab < 10; tab++) {
            assertEquals(302, ann.get("/both/").status());
        }
        assertEquals(7, ann.cookies.size());
    }

    /** Which ID tokens and bearer tokens count. */
    @Nested
    class Tokens {
        /** A way to spoil a token. */
        enum Fault {
            EXPIRED,
            EARLY,
            ALTERED,
            OTHER_KEY,
            UNSIGNED,
            PUBLIC_KEY_AS_SECRET,
            OTHER_AUDIENCE,
            NO_TOKEN,
            OTHER_ISSUER,
            OTHER_NONCE,
            OLD
        }

        private static String spoiled(Map<String, Object> claims, Fault fault) throws Exception {
            long now = Instant.now().getEpochSecond();
            claims.putAll(
                    switch (fault) {
                        case EXPIRED -> Map.of("exp", now - 5);
                        case EARLY -> Map.of("nbf", now + 500);
                        case OLD -> Map.of("iat", now - 3600);
                        case OTHER_AUDIENCE -> Map.of("aud", "other");
                        case OTHER_ISSUER -> Map.of("iss", "https://other.test");
                        case OTHER_NONCE -> Map.of("nonce", "other");
                        default -> Map.of();
                    });
            return switch (fault) {
                case ALTERED -> altered(provider.sign(claims));
                case OTHER_KEY -> StubProvider.sign(claims, StubProvider.newKey(), provider.key.getKeyID());
                case UNSIGNED -> new PlainObject(new Payload(claims)).serialize();
                case NO_TOKEN -> "e30.e30.e30";
                case PUBLIC_KEY_AS_SECRET -> {
                    JWSObject token = new JWSObject(new JWSHeader(JWSAlgorithm.HS256), new Payload(claims));
                    token.sign(new MACSigner(provider.key.toPublicKey().getEncoded()));
                    yield token.serialize();
                }
                default -> provider.sign(claims);
            };
        }

        @ParameterizedTest
        @EnumSource
        void refusesABadIdToken(Fault fault) throws Exception {
            assertEquals(
                    401,
                    ann.get(begin("a.test", claims -> spoiled(claims, fault))).status());
            assertEquals(302, ann.get("/page").status());
        }

        @ParameterizedTest
        @EnumSource(
                mode = EnumSource.Mode.EXCLUDE,
                names = {"OTHER_ISSUER", "OTHER_NONCE", "OLD"})
        void refusesABadBearerToken(Fault fault) throws Exception {
            for (String path : fault == Fault.OTHER_AUDIENCE ? List.of("/api/") : List.of("/api/", "/both/")) {
                assertEquals(
                        200,
                        ann.get(path, "Authorization: Bearer " + provider.sign(provider.claims()))
                                .status());
                RawReply refusal = ann.get(path, "Authorization: Bearer " + spoiled(provider.claims(), fault));
                assertEquals(401, refusal.status());
                assertTrue(refusal.header("WWW-Authenticate").startsWith("Bearer error="));
            }
        }

        @Test
        void aBearerTokenIsNotRememberedPastItsEnd() throws Exception {
            Map<String, Object> claims = provider.claims();
            claims.put("exp", Instant.now().getEpochSecond() + 1);
            String header = "Authorization: Bearer " + provider.sign(claims);
            Eventually.holds("it is refused", () -> ann.get("/api/", header).status() == 401);
        }

        @ParameterizedTest
        @CsvSource({"good,200", "revoked,401", "expired,401"})
        void asksAboutAnOpaqueToken(String token, int status) throws IOException {
            assertEquals(
                    status,
                    ann.get("http://other.test/api/", "Authorization: Bearer " + token)
                            .status());
        }

        @Test
        void followsTheProvidersKeysAndClaims() throws Exception {
            var key = provider.key;
            Map<String, Object> userInfo = provider.userInfo;
            signIn("rotating.test");
            try {
                provider.key = StubProvider.newKey();
                ann.cookies.clear();
                signIn("rotating.test");
                String retired = StubProvider.sign(provider.claims(), key, key.getKeyID());
                assertEquals(
                        401,
                        ann.get("http://rotating.test/api/", "Authorization: Bearer " + retired)
                                .status());
                assertEquals(200, ann.get("http://rotating.test/cooks/").status());
                provider.userInfo = Map.of("sub", "bob", "groups", List.of("cooks"));
                Eventually.holds(
                        "another user's claims do not count",
                        () -> ann.get("http://rotating.test/cooks/").status() == 401);
            } finally {
                provider.key = key;
                provider.userInfo = userInfo;
            }
        }
    }
}
