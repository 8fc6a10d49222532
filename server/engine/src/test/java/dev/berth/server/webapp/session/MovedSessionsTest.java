package dev.berth.server.webapp.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;

/** A restart gives an app another name, while the old process still has its sessions under the former one. */
class MovedSessionsTest extends SessionLogFixture {
    private Path former;
    private SessionLog oldProcess;

    @BeforeEach
    void restartUnderAnotherName(@TempDir Path elsewhere) throws IOException {
        former = elsewhere.resolve("sessions");
        oldProcess = new SessionLog(former, true, NOPLogger.NOP_LOGGER);
        log = oldProcess;
        write(ID, "before");
        write(NEIGHBOUR, "signed in");
        log = new SessionLog(folder, true, NOPLogger.NOP_LOGGER);
        log.takeIn(former);
    }

    @AfterEach
    void endOldProcess() {
        oldProcess.close();
    }

    @Test
    void aStartAfterTheNewProcessHasEndedEarlyBringsNoOlderSessionBack() throws IOException {
        assertEquals("before", read(ID));
        write(ID, "after");
        log.remove(NEIGHBOUR);

        reopen();
        log.takeIn(former);

        assertEquals("after", read(ID));
        assertFalse(log.contains(NEIGHBOUR));
        assertFalse(Files.exists(former));
    }

    @Test
    void whatTheOldProcessSavesAfterAFailedRestartMovesWithTheNext() throws IOException {
        log.close();
        oldProcess.stopSharing();
        log = oldProcess;
        write(ID, "meanwhile");

        reopen();
        log.takeIn(former);

        assertEquals("meanwhile", read(ID));
    }
}
