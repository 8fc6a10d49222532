package dev.berth.config.files;

/** The statuses that httpd has a name for. It refuses others in some directives, and sends them as 500. */
public final class Statuses {
    private Statuses() {}

    public static boolean isKnown(int status) {
        int nth = status % 100;
        return switch (status / 100) {
            case 1 -> nth <= 3;
            case 2 -> nth <= 8 || nth == 26;
            case 3 -> nth <= 8 && nth != 6;
            case 4 -> nth <= 17 || (nth >= 21 && nth <= 29 && nth != 25 && nth != 27) || nth == 31 || nth == 51;
            case 5 -> nth <= 11 && nth != 9;
            default -> false;
        };
    }
}
