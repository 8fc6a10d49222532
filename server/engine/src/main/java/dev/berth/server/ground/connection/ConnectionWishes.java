package dev.berth.server.ground.connection;

import dev.berth.config.model.Setting;
import java.util.List;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpHeaderValue;

/** What one request's Connection and Upgrade headers ask for. */
final class ConnectionWishes {
    private List<HttpField> upgrades = List.of();
    private boolean upgrade;
    private boolean keepAlive;

    /** Takes each header. True of an Upgrade, which can be judged only when all have come. */
    boolean holdsBack(HttpField field) {
        if (field.getHeader() == HttpHeader.CONNECTION) {
            upgrade |= field.contains(HttpHeaderValue.UPGRADE.asString());
            keepAlive |= field.contains(HttpHeaderValue.KEEP_ALIVE.asString());
        } else if (field.getHeader() == HttpHeader.UPGRADE) {
            upgrades = Setting.concat(upgrades, List.of(field));
            return true;
        }
        return false;
    }

    /** Jetty refuses an Upgrade that Connection does not list; to httpd it is a header like any other. */
    List<HttpField> upgrades() {
        return upgrade || upgrades.isEmpty()
                ? upgrades
                : upgrades.stream()
                        .map(field -> new HttpField(null, field.getName(), field.getValue()))
                        .toList();
    }

    boolean keepAlive() {
        return keepAlive;
    }
}
