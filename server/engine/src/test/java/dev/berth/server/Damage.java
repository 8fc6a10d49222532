package dev.berth.server;

import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;

/** Spoils a sample of a binary format, and holds the format's reader to bounds. */
public final class Damage {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final Duration HUNG = Duration.ofMinutes(1);

    /** Room for buffers, for a length of 16 bits, and for a few copies of a sample. */
    private static final long MOST_ALLOCATED = 512 * 1024;

    private enum Kind {
        SET_ONE,
        SET_FOUR,
        ADD_ONE,
        DROP_ONE,
        END
    }

    private record Edit(Kind kind, int at, byte value) {
        byte[] apply(byte[] bytes) {
            if (at >= bytes.length) {
                return bytes;
            }
            byte[] edited = bytes.clone();
            switch (kind) {
                case SET_ONE -> edited[at] = value;
                case SET_FOUR -> Arrays.fill(edited, at, Math.min(at + 4, edited.length), value);
                case ADD_ONE -> edited[at]++;
                case DROP_ONE -> System.arraycopy(bytes, at + 1, edited, at, bytes.length - at - 1);
                case END -> edited = Arrays.copyOf(bytes, at);
            }
            return edited;
        }
    }

    private Damage() {}

    /** The sample with up to three edits. The inside of a run of equal bytes is spared, as it is only filling. */
    public static Arbitrary<byte[]> to(byte[] sample) {
        List<Integer> places = IntStream.range(0, sample.length)
                .filter(at -> IntStream.range(Math.max(0, at - 8), Math.min(sample.length, at + 8))
                        .anyMatch(near -> sample[near] != sample[at]))
                .boxed()
                .toList();
        Arbitrary<Byte> values = Arbitraries.oneOf(
                Arbitraries.bytes().withDistribution(RandomDistribution.uniform()),
                Arbitraries.of(0, 1, 2, 3, 4, 5, 6, 7, 0x7f, 0x80, 0xff).map(Integer::byteValue));
        return Combinators.combine(Arbitraries.of(Kind.class), Arbitraries.of(places), values)
                .as(Edit::new)
                .list()
                .ofMinSize(1)
                .ofMaxSize(3)
                .map(edits -> {
                    byte[] bytes = sample;
                    for (Edit edit : edits) {
                        bytes = edit.apply(bytes);
                    }
                    return bytes;
                });
    }

    /** Fails if the reading hangs, or takes memory by a length that it has not checked. It may be run twice. */
    public static <T> T bounded(Callable<T> reading) {
        return assertTimeoutPreemptively(HUNG, () -> {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            T result = reading.call();
            long after = THREADS.getCurrentThreadAllocatedBytes();
            if (after - before > MOST_ALLOCATED) {
                // It may only have loaded classes.
                reading.call();
                long allocated = THREADS.getCurrentThreadAllocatedBytes() - after;
                assertTrue(allocated <= MOST_ALLOCATED, "it took " + allocated + " bytes");
            }
            return result;
        });
    }
}
