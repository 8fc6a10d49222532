package dev.berth.config.files;

import java.util.List;
import java.util.Set;

/** The handlers that Berth has. Any other answers 503, since sending the file in its place could give away source. */
public final class HandlerNames {
    public static final String DEFAULT = "default-handler";
    public static final String STATUS = "server-status";
    public static final String READY = "server-ready";
    public static final String TYPE_MAP = "type-map";
    public static final String JK = "jakarta-servlet";
    public static final String PROXY_PREFIX = "proxy:";

    private static final Set<String> SENDING =
            Set.of(MediaSettings.NONE, DEFAULT, "default", "text/plain", "text/html", "application/octet-stream");

    private HandlerNames() {}

    public static boolean isKnown(String handler) {
        return handler.startsWith(PROXY_PREFIX)
                || sendsFile(handler)
                || List.of(STATUS, READY, JK).contains(handler);
    }

    /** Beside httpd's own names for that, those that sites give uploads because no module answers to them. */
    public static boolean sendsFile(String handler) {
        return SENDING.contains(handler) || handler.startsWith("drupal_security_do_not_remove");
    }

    /** Whether httpd's modules take a media type as the name of a handler. */
    public static boolean isScriptType(String type) {
        return type.startsWith("application/x-httpd-")
                || type.startsWith("text/x-server-parsed-html")
                || type.startsWith("httpd/send-as-is");
    }

    /** Why files with an unknown handler are not served, and what to do. */
    public static String remedy(String handler) {
        return handler.contains("php")
                ? "Berth runs no PHP of its own; hand these files to php-fpm with <FilesMatch \\.php$>"
                        + " SetHandler \"proxy:unix:/run/php/php-fpm.sock|fcgi://localhost\" </FilesMatch>"
                : "Berth has no handler " + handler + ", and does not send its files as they are";
    }
}
