package dev.berth.it.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.berth.it.support.Eventually;
import dev.berth.it.support.RawHttp;
import dev.berth.it.support.RawReply;
import dev.berth.it.support.Sandbox;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A configuration that counts on mod_php. */
class ModPhpIT {
    @ParameterizedTest
    @CsvSource({
        "LoadModule php_module modules/libphp.so, ''",
        "php_admin_value memory_limit 64M, ''",
        "AddType application/x-httpd-php .phtml, ''",
        "'', php_flag display_errors off"
    })
    void phpFilesAloneAreWithheld(String line, String htaccess) throws Exception {
        try (Sandbox sandbox = new Sandbox()) {
            sandbox.write("htdocs/.htaccess", htaccess + "\n");
            sandbox.write("htdocs/a.phtml", "<?php $password = 'secret';");
            sandbox.write("htdocs/a.css", "body {}");
            try (AutoCloseable front = Front.start(
                    sandbox, "<Directory @ROOT@/htdocs>\nAllowOverride All\n</Directory>\n" + line + "\n")) {
                RawReply script = RawHttp.get(sandbox.port(), "a.test", "/a.phtml");
                assertEquals(503, script.status());
                assertFalse(script.text().contains("secret"));
                assertEquals(
                        "body {}",
                        RawHttp.get(sandbox.port(), "a.test", "/a.css").text());
                Eventually.holds(
                        "the log gives the php-fpm lines",
                        () -> sandbox.read("logs/error.log").contains("php-fpm.sock|fcgi://localhost"));
            }
        }
    }
}
