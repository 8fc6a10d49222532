package dev.berth.server.webapp.session;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.eclipse.jetty.http.HttpFields;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SessionCookieTest {
    private static final String ID = "0123456789ABCDEF0123456789ABCDEF";

    /** A bar parts two lines, and # stands for the id. */
    private static SessionCookie in(String lines) {
        HttpFields.Mutable headers = HttpFields.build().add("X-Cookie", "SID=" + ID);
        for (String line : lines.replace("#", ID).split("\\|")) {
            headers.add("Cookie", line);
        }
        return SessionCookie.in(headers, "SID");
    }

    @ParameterizedTest
    @ValueSource(strings = {"SID=#", "a=1; sid=#; b", "a=1;;\tSID=#;", "a=1|SID=#|b=2"})
    void findsTheOneId(String lines) {
        assertEquals(new SessionCookie.One(ID), in(lines));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a=1", "XSID=#", "a=SID=#", "SI"})
    void otherCookiesAreNone(String lines) {
        assertEquals(SessionCookie.Other.NONE, in(lines));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SID",
                "SID=",
                "SID=x",
                "SID =#",
                "SID=#0",
                "SID=\"#\"",
                "a=1,SID=#",
                "SID=#; SID=#",
                "SID=x|SID=#",
                "a=\"; SID=#; \"",
                "a=1,2|SID=#"
            })
    void leavesAnyDoubtToTheParser(String lines) {
        assertEquals(SessionCookie.Other.UNCLEAR, in(lines));
    }

    @Test
    void anIdHasOnlyUpperCaseHexDigits() {
        for (char c = 0; c < 0x200; c++) {
            assertEquals(ID.indexOf(c) >= 0, SessionIds.isWellFormed(ID.substring(1) + c), "U+" + (int) c);
        }
    }
}
