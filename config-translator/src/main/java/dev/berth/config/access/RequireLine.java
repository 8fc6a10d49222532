package dev.berth.config.access;

import dev.berth.config.access.Requirement.Answer;
import dev.berth.config.directive.Line;
import dev.berth.config.directive.Reading;
import dev.berth.config.expr.Condition;
import dev.berth.config.expr.StringExpression;
import dev.berth.config.model.Dialect;
import dev.berth.config.model.Origin;
import dev.berth.config.syntax.Words;
import dev.berth.config.text.InvalidValueException;
import dev.berth.config.text.Nearest;
import dev.berth.config.text.Octets;
import dev.berth.config.text.Subnet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads one Require line. */
final class RequireLine {
    /** The providers that come with httpd, and their modules. */
    private static final Map<String, String> MODULES = modules("""
            authz_core all env expr method
            authz_host forward-dns host ip local
            authz_user user valid-user
            authz_groupfile file-group group
            authz_owner file-owner
            authz_dbm dbm-file-group dbm-group
            authz_dbd dbd-group dbd-login dbd-logout
            authnz_ldap ldap-attribute ldap-dn ldap-filter ldap-group ldap-search ldap-user
            ssl ssl ssl-verify-client""");

    /** Modules that add providers under names of their own. */
    private static final List<String> WITH_PROVIDERS = Words.split("""
            auth_cas auth_gssapi auth_mellon auth_openidc authnz_external authnz_fcgi authnz_pam authz_unixgroup lua
            oauth2 perl python shib webauth wsgi""");

    private static final Set<String> IN_2_2 = Set.of("user", "group", "valid-user");

    private RequireLine() {}

    private static Map<String, String> modules(String table) {
        Map<String, String> modules = new HashMap<>();
        table.lines()
                .map(Words::split)
                .forEach(row -> row.subList(1, row.size()).forEach(provider -> modules.put(provider, row.get(0))));
        return Map.copyOf(modules);
    }

    static void read(Line line) {
        Words words = new Words(line.rawArgs());
        String provider = words.next();
        if (line.reading().dialect() == Dialect.HTTPD_2_2) {
            Nesting.of(line).require(line, old(line, Octets.lower(provider), words.rest()), false);
            return;
        }
        boolean negated = provider.equalsIgnoreCase("not");
        if (negated) {
            provider = words.next();
        }
        refuseIfAbsent(provider, line.reading());
        Nesting.of(line).require(line, requirement(line, provider, words.rest()), negated);
    }

    /** In 2.2 every Require is about a user, and one that no module claims is never met. */
    private static Requirement old(Line line, String provider, String rest) {
        if (!IN_2_2.contains(provider)) {
            return unknown(line, provider, "'" + provider + "' is not among 2.2's user, group and valid-user");
        }
        return requirement(line, provider, rest.replace("\\\\", "\\").replaceAll("[\\\\%$]", "\\\\$0"));
    }

    private static void refuseIfAbsent(String provider, Reading reading) {
        String module = MODULES.get(provider);
        String hint = Nearest.hint(provider, MODULES.keySet());
        if (module != null && reading.isComplete() && !reading.isLoaded(module)) {
            throw new InvalidValueException("'" + provider + "' needs mod_" + module + ", which is not loaded");
        }
        if (module == null && !mayComeFromElsewhere(reading)) {
            throw new InvalidValueException("no loaded module knows '" + provider + "'" + hint);
        }
    }

    private static boolean mayComeFromElsewhere(Reading reading) {
        return !reading.isComplete()
                || reading.hasUnknownModule()
                || WITH_PROVIDERS.stream().anyMatch(reading::isLoaded);
    }

    private static Requirement requirement(Line line, String provider, String rest) {
        Origin at = line.origin();
        return switch (provider) {
            case "all" -> new Requirement.Everyone(answer(rest), at);
            case "ip" ->
                new Requirement.Ip(Words.split(rest).stream().map(Subnet::parse).toList(), at);
            case "host" -> new Requirement.Host(StringExpression.read(line, rest), at);
            case "forward-dns" -> new Requirement.ForwardDns(StringExpression.read(line, rest), at);
            case "local" -> new Requirement.Local(true, at);
            case "env" -> new Requirement.Env(Words.split(rest), at);
            case "method" -> new Requirement.Method(Methods.known(Words.split(rest)), at);
            case "expr" -> new Requirement.Expr(Condition.read(line, unquoted(rest)), at);
            case "valid-user" -> new Requirement.ValidUser(true, at);
            case "user" -> new Requirement.User(StringExpression.read(line, rest), at);
            case "group" -> new Requirement.Group(StringExpression.read(line, rest), at);
            case "ssl" -> new Requirement.Expr(Condition.parse("%{HTTPS} == 'on'"), at);
            case "ssl-verify-client" -> new Requirement.Expr(Condition.parse("%{SSL_CLIENT_VERIFY} == 'SUCCESS'"), at);
            default -> unknown(line, provider, "Berth cannot check '" + provider + "'" + hint(provider));
        };
    }

    private static String hint(String provider) {
        return MODULES.containsKey(provider) ? "" : Nearest.hint(provider, MODULES.keySet());
    }

    private static Requirement unknown(Line line, String provider, String reason) {
        line.block(reason);
        return new Requirement.Unknown(provider, line.origin());
    }

    private static Answer answer(String word) {
        return switch (Octets.lower(word)) {
            case "granted" -> Answer.GRANTED;
            case "denied" -> Answer.DENIED;
            default -> throw new InvalidValueException("'all' is followed by granted or denied, not '" + word + "'");
        };
    }

    private static String unquoted(String text) {
        boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
        return quoted ? text.substring(1, text.length() - 1) : text;
    }
}
