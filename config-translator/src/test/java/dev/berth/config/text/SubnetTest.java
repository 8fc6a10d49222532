package dev.berth.config.text;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SubnetTest {
    @ParameterizedTest
    @CsvSource({
        "10.1.2.3, 10.1.2.3, 10.1.2.4",
        "10.1, 10.1.255.0, 10.10.0.0",
        "10., 10.9.9.9, 11.0.0.0",
        "10.1.7.7/22, 10.1.4.0, 10.1.8.0",
        "10.1.0.0/255.255.0.0, ::ffff:10.1.2.3, 10.2.0.0",
        "2001:db8::/33, 2001:db8:7fff::1, 2001:db8:8000::",
        "::/1, ::1, 0.0.0.1"
    })
    void holdsWhatItsMaskSays(String subnet, String inside, String outside) {
        assertTrue(Subnet.parse(subnet).contains(Addresses.parse(inside)));
        assertFalse(Subnet.parse(subnet).contains(Addresses.parse(outside)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ".",
                "256",
                "1.2.3.4.5",
                "1..2",
                "10.1/16",
                "1.2.3.4/0",
                "1.2.3.4/33",
                "1.2.3.4/",
                "::1/255.0.0.0",
                "::ffff:1.2.3.4",
                ":::",
                "localhost"
            })
    void whatIsNoNetworkIsRefused(String text) {
        assertThrows(InvalidValueException.class, () -> Subnet.parse(text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"::", "::1", "1::", "1:0:2:3:4:5:6:7", "1::2:0:0:3:4", "1:0:0:2::3", "192.0.2.1"})
    void anAddressIsPrintedInItsShortestForm(String text) {
        assertEquals(text, Addresses.text(Addresses.parse(text)));
    }
}
