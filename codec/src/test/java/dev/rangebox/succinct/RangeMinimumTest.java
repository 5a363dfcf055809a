package dev.rangebox.succinct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RangeMinimumTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 255, 256, 257, 5000, 200_000})
    void findsTheLeftmostMinimumInBoundedProbesAndAboutTwoBitsAKey(int length) throws IOException {
        Random random = new Random(length);
        List<IntUnaryOperator> kinds = List.of(
                i -> random.nextInt(),
                i -> random.nextInt(3),
                i -> random.nextBoolean() ? Integer.MIN_VALUE : Integer.MAX_VALUE,
                i -> i,
                i -> -i,
                i -> i % 30_000 - i / 30_000);
        for (IntUnaryOperator kind : kinds) {
            int[] keys = IntStream.range(0, length).map(kind).toArray();
            Written memory = Written.of(out -> RangeMinimum.write(out, i -> keys[i], length));
            assertTrue(memory.length() * 8 <= 2.5 * length + 2000, memory.length() + " bytes");
            RangeMinimum index = RangeMinimum.read(memory, memory.header());
            for (int query = 0; query < 500; query++) {
                int from = random.nextInt(length);
                int to = from + 1 + random.nextInt(1 + ((length - from - 1) >> random.nextInt(12)));
                int least = from;
                for (int i = from; i < to; i++) {
                    least = keys[i] < keys[least] ? i : least;
                }
                memory.takeProbes();
                assertEquals(least, index.find(memory, from, to));
                assertTrue(memory.takeProbes() <= 120);
            }
        }
    }
}
