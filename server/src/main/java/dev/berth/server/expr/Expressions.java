package dev.berth.server.expr;

import dev.berth.config.expr.Condition;
import dev.berth.config.expr.StringExpression;
import dev.berth.server.request.Lookup;
import org.eclipse.jetty.http.HttpFields;

// SEAM
/** Evaluates expressions against a request. Headers that a condition reads join Vary, as in httpd. */
public final class Expressions {
    public static boolean test(Condition condition, Lookup lookup) {
        throw new UnsupportedOperationException();
    }

    public static String expand(StringExpression expression, Lookup lookup) {
        throw new UnsupportedOperationException();
    }

    /** With the answer's status and headers known, for Header and CustomLog. */
    public static boolean test(Condition condition, Lookup lookup, int status, HttpFields response) {
        throw new UnsupportedOperationException();
    }

    public static String expand(StringExpression expression, Lookup lookup, int status, HttpFields response) {
        throw new UnsupportedOperationException();
    }
}
