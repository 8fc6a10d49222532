package dev.berth.it.signin;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.berth.it.support.EmbeddedBerth;
import dev.berth.it.support.Sandbox;
import dev.berth.it.webapp.TestWar;
import dev.berth.server.webapp.environment.ServletApi;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Sites behind a provider that says what a test wants, and a visitor to them. */
abstract class OpenIdFixture {
    private static final String SITE = """
        Listen 127.0.0.1:@PORT1@
        OIDCProviderMetadataURL @PROVIDER@/metadata
        OIDCOAuthVerifyJwksUri @PROVIDER@/keys
        OIDCClientID site
        OIDCClientSecret hunter2-client
        OIDCCryptoPassphrase hunter2-phrase
        OIDCRedirectURI /in/back
        OIDCRemoteUserClaim sub
        OIDCAuthNHeader X-User
        ErrorLog @ROOT@/error.log
        ProxyPass /app/ !
            ProxyPass /guarded/ !
        ProxyPass / @PROVIDER@/echo/
        <Location />
            AuthType openid-connect
            Require valid-user
        </Location>
        <Location /api/>
            AuthType oauth20
            Require claim aud:site
        </Location>
        <Location /both/>
            AuthType auth-openidc
        </Location>
        <Location /cooks/>
            Require claim groups:cooks
        </Location>
        <Location /office/>
            Require ip 127.0.0.1
        </Location>
        <If "%{QUERY_STRING} =~ /open/">
                OIDCUnAuthAction pass
            </If>
        <Location /fresh/>
            OIDCRefreshAccessTokenBeforeExpiry 200 logout_on_error
        </Location>
        <VirtualHost *:@PORT1@>
            ServerName a.test
        </VirtualHost>
        <VirtualHost *:@PORT1@>
            ServerName other.test
            OIDCClientID other
            OIDCOAuthIntrospectionEndpoint @PROVIDER@/introspect
            <Location /api/>
                Require valid-user
            </Location>
        </VirtualHost>
        <VirtualHost *:@PORT1@>
            ServerName brief.test
            OIDCSessionMaxDuration 1
        </VirtualHost>
        <VirtualHost *:@PORT1@>
            ServerName hasty.test
            OIDCStateTimeout 1
        </VirtualHost>
        <VirtualHost *:@PORT1@>
            ServerName idle.test
            OIDCSessionInactivityTimeout 1
        </VirtualHost>
        <VirtualHost *:@PORT1@>
            ServerName rotating.test
            OIDCUserInfoRefreshInterval 1
        </VirtualHost>
        <VirtualHost *:@PORT1@>
            ServerName down.test
            OIDCProviderMetadataURL http://127.0.0.1:@PORT2@/metadata
            OIDCOAuthVerifyJwksUri http://127.0.0.1:@PORT2@/keys
        </VirtualHost>
        """;

    static StubProvider provider;
    static Sandbox sandbox;
    static EmbeddedBerth berth;

    final Visitor ann = new Visitor(sandbox.port());

    interface Signer {
        String sign(Map<String, Object> claims) throws Exception;
    }

    @BeforeAll
    static void start() throws Exception {
        provider = new StubProvider();
        sandbox = new Sandbox().define("PROVIDER", provider.url());
        TestWar.echo().install(sandbox, "a.test/app.war");
        TestWar.echo(ServletApi.JAVAX).webXml(Company.needing("cooks")).install(sandbox, "a.test/guarded.war");
        berth = EmbeddedBerth.start(sandbox, SITE);
    }

    @AfterAll
    static void stop() throws IOException {
        berth.close();
        provider.close();
        sandbox.close();
    }

    /** Begins a login, and gives the URL that the provider would send the browser back to. */
    String begin(String host, Signer signer) throws Exception {
        Map<String, String> asked =
                StubProvider.fields(ann.get("http://" + host + "/page?x=1").header("Location"));
        Map<String, Object> claims = provider.claims();
        claims.putAll(Map.of("nonce", asked.get("nonce"), "sid", asked.get("state"), "note", "two\r\nlines"));
        return asked.get("redirect_uri") + "?state=" + asked.get("state") + "&code=" + signer.sign(claims);
    }

    String signIn(String host) throws Exception {
        String back = begin(host, provider::sign);
        assertEquals("http://" + host + "/page?x=1", ann.get(back).header("Location"));
        return StubProvider.fields(back).get("state");
    }
}
