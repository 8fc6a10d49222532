package dev.berth.config.files;

import java.util.regex.Pattern;

/** The statuses that httpd has a name for. It refuses others in some directives, and sends them as 500. */
public final class Statuses {
    private static final Pattern KNOWN =
            Pattern.compile("10[0-3]|20[0-8]|226|30[0-578]|40\\d|41[0-8]|42[1-689]|431|451|50[0-8]|51[01]");

    private Statuses() {}

    public static boolean isKnown(int status) {
        return KNOWN.matcher(Integer.toString(status)).matches();
    }
}
