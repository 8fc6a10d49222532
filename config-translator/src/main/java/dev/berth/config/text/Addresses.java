package dev.berth.config.text;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** IP addresses as text, never with a look at DNS. */
public final class Addresses {
    private static final Recent<InetAddress, String> TEXTS = new Recent<>(Addresses::print);

    private Addresses() {}

    /** As httpd prints it: IPv6 with its longest run of zeros as "::", and with no zone. */
    public static String text(InetAddress address) {
        return TEXTS.get(address);
    }

    private static String print(InetAddress address) {
        if (!(address instanceof Inet6Address)) {
            return address.getHostAddress();
        }
        ByteBuffer bytes = ByteBuffer.wrap(address.getAddress());
        List<String> groups = new ArrayList<>();
        int run = 0;
        int longest = 1;
        int end = -1;
        while (bytes.hasRemaining()) {
            int group = bytes.getChar();
            groups.add(Integer.toHexString(group));
            run = group == 0 ? run + 1 : 0;
            if (run > longest) {
                longest = run;
                end = groups.size();
            }
        }
        return end < 0
                ? String.join(":", groups)
                : String.join(":", groups.subList(0, end - longest)) + "::" + String.join(":", groups.subList(end, 8));
    }

    /** The address that four decimal numbers or an IPv6 literal stand for; null for any other text. */
    public static @Nullable InetAddress parse(String text) {
        try {
            if (text.indexOf(':') >= 0) {
                // In brackets, the JDK takes the text for a literal or refuses it.
                boolean plain = Octets.all(text, c -> c == ':' || c == '.' || HexFormat.isHexDigit(c));
                return plain ? InetAddress.getByName("[" + text + "]") : null;
            }
            byte[] octets = octets(text);
            return octets.length == 4 ? InetAddress.getByAddress(octets) : null;
        } catch (UnknownHostException notAnAddress) {
            return null;
        }
    }

    /** The numbers of "10.1.2"; none if the text is anything but bytes between dots. */
    static byte[] octets(String text) {
        String[] parts = text.split("\\.", -1);
        byte[] octets = new byte[parts.length];
        for (int i = 0; i < parts.length; i++) {
            int value = smallNumber(parts[i]);
            if (value < 0 || value > 0xff) {
                return new byte[0];
            }
            octets[i] = (byte) value;
        }
        return octets;
    }

    /** The value of up to three digits, else -1. */
    static int smallNumber(String text) {
        boolean digits = !text.isEmpty() && text.length() <= 3 && Octets.all(text, c -> c >= '0' && c <= '9');
        return digits ? Integer.parseInt(text) : -1;
    }
}
