package dev.rangebox.batch;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link Batch#workingBytes} against the live heap, as the JVM counts it at a few moments of a call. */
class MemoryTest {
    private static final int SIZE = 33_000;
    private static final int LOOKS = 4;

    @ParameterizedTest
    @CsvSource({
        "MAXIMA, AUTO, 3",
        "MAXIMA, AUTO, 5",
        "DOMINANCE, AUTO, 4",
        "DOMINANCE, PAPER, 3",
        "DOMINANCE, PAPER, 4",
        "CLOSEST_PAIR, AUTO, 4",
        "SPANNING_TREE, AUTO, 2"
    })
    void aCallHoldsNoMoreThanItSays(Task task, Method method, int dimensions) {
        Points points = Inputs.SLAB.points(SIZE, dimensions);
        Batch batch = new Batch().withMethod(method);
        int[] checks = {0};
        call(task, batch.withCancellation(() -> checks[0]++), points);
        int every = Math.max(1, checks[0] / LOOKS);
        long before = liveBytes();
        long[] most = {0};
        call(
                task,
                batch.withCancellation(() -> {
                    if (--checks[0] % every == 0) {
                        most[0] = Math.max(most[0], liveBytes() - before);
                    }
                }),
                points);
        long promised = batch.workingBytes(task, SIZE, dimensions);
        assertTrue(most[0] > SIZE && most[0] <= promised, most[0] + " bytes held, " + promised + " promised");
    }

    private static void call(Task task, Batch batch, Points points) {
        switch (task) {
            case MAXIMA -> batch.maxima(points);
            case DOMINANCE -> batch.dominancePairs(points, row -> true, row -> true, (a, b) -> true);
            case CLOSEST_PAIR -> batch.closestPair(points, row -> true, row -> true);
            case SPANNING_TREE -> batch.spanningTree(points);
        }
    }

    /** The last figure of a class histogram is the size of all live objects. */
    private static long liveBytes() {
        try {
            String histogram = ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "gcClassHistogram",
                            new Object[] {new String[0]},
                            new String[] {String[].class.getName()})
                    .toString()
                    .strip();
            return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
        } catch (JMException e) {
            throw new AssertionError(e);
        }
    }
}
