package dev.berth.server.webapp.session;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.HexFormat;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.session.HouseKeeper;
import org.eclipse.jetty.session.SessionIdManager;
import org.eclipse.jetty.util.component.AbstractLifeCycle;
import org.jspecify.annotations.Nullable;

/**
 * The ids of one app's sessions. Jetty's own manager spans a server: it reuses an id that another app knows, and ends
 * all sessions that have it together.
 */
final class SessionIds extends AbstractLifeCycle implements SessionIdManager {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int DIGITS = 32;

    /** A bit for each of 0 to 9 and A to F, counted from '0'. */
    private static final int HEX_PLACES = 0x3FF | 0x3F << ('A' - '0');

    /** Shows in a shared database which process wrote a row last. */
    static final String NODE = newId();

    private final StoredSessions sessions;

    SessionIds(StoredSessions sessions) {
        this.sessions = sessions;
    }

    /** An id comes from the client, so it may be any text. */
    static boolean isWellFormed(String id) {
        // Digits and letters come at random, so a branch for each would be guessed wrong half of the time.
        boolean hex = id.length() == DIGITS;
        for (int i = 0; hex && i < DIGITS; i++) {
            int place = id.charAt(i) - '0';
            hex = place >= 0 && place < Integer.SIZE && (HEX_PLACES >> place & 1) != 0;
        }
        return hex;
    }

    private static String newId() {
        byte[] bits = new byte[DIGITS / 2];
        RANDOM.nextBytes(bits);
        return HexFormat.of().withUpperCase().formatHex(bits);
    }

    @Override
    public String newSessionId(@Nullable Request request, @Nullable String requestedId, long created) {
        String id = newId();
        SessionGuard.of(request).ifPresent(creator -> sessions.expect(id, creator));
        return id;
    }

    /** The session moves itself. */
    @Override
    public String renewSessionId(String oldId, String oldExtendedId, Request request) {
        return newId();
    }

    @Override
    public boolean isIdInUse(String id) {
        try {
            return sessions.has(id);
        } catch (IOException unknown) {
            return false;
        }
    }

    @Override
    public void expireAll(String id) {}

    /** A session that ends takes itself out of the store, and no other has its id. */
    @Override
    public void invalidateAll(String id) {}

    @Override
    public void scavenge() {
        sessions.expire();
    }

    @Override
    public String getWorkerName() {
        return NODE;
    }

    @Override
    public String getId(String extendedId) {
        return extendedId;
    }

    @Override
    public String getExtendedId(String id, @Nullable Request request) {
        return id;
    }

    /** There is none: it would run the app's listeners on a timer that all sites share. */
    @Override
    public @Nullable HouseKeeper getSessionHouseKeeper() {
        return null;
    }

    @Override
    public void setSessionHouseKeeper(HouseKeeper houseKeeper) {
        throw new UnsupportedOperationException();
    }
}
