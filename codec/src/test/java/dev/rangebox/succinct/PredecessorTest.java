package dev.rangebox.succinct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.io.Loads;
import dev.rangebox.testing.Input;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PredecessorTest {
    private static final int[] SIZES = {0, 1, 2, 64, 65, 5000, 100_000};

    private static long[] sorted(Input input, Random random, int size) {
        return IntStream.range(0, size)
                .mapToLong(i -> input.point(random, 2, i)[0])
                .sorted()
                .toArray();
    }

    private static long near(long[] keys, Random random) {
        return keys.length == 0 || random.nextInt(5) == 0
                ? Input.EXTREMES.point(random, 2, 0)[0]
                : keys[random.nextInt(keys.length)] + random.nextInt(3) - 1;
    }

    private static int countBelow(long[] keys, long key) {
        int count = 0;
        while (count < keys.length && keys[count] < key) {
            count++;
        }
        return count;
    }

    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "TIES", "EXTREMES", "SORTED", "CLUSTERED"})
    void sortedKeysTurnKeysIntoRanksAndBack(Input input) throws IOException {
        Random random = new Random(1);
        for (int size : SIZES) {
            long[] keys = sorted(input, random, size);
            for (boolean withTrie : new boolean[] {false, true}) {
                Written memory = Written.of(out -> SortedKeys.write(out, keys, size, withTrie));
                SortedKeys read = SortedKeys.read(memory, memory.header());
                for (int rank = 0; rank < size; rank++) {
                    assertEquals(keys[rank], read.get(memory, rank));
                }
                for (int query = 0; query < 400; query++) {
                    long key = near(keys, random);
                    assertEquals(countBelow(keys, key), read.countBelow(memory, key));
                    KeySearch inSteps = new KeySearch(read, memory, key);
                    new Loads().interleave(List.of(inSteps));
                    assertEquals(countBelow(keys, key), inSteps.result());
                    assertEquals(key == Long.MAX_VALUE ? size : countBelow(keys, key + 1), read.countUpTo(memory, key));
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"UNIFORM", "EXTREMES", "SORTED", "CLUSTERED"})
    void theSuccinctIndexLooksAtOneKey(Input input) throws IOException {
        Random random = new Random(2);
        for (int size : SIZES) {
            long[] keys = Arrays.stream(sorted(input, random, size))
                    .filter(key -> key >= 0)
                    .distinct()
                    .toArray();
            Written memory = Written.of(out -> PredecessorIndex.write(out, i -> keys[i], keys.length));
            assertTrue(memory.length() <= 3L * keys.length + 200, "far less than the keys");
            PredecessorIndex index = PredecessorIndex.read(memory, memory.header());
            for (int query = 0; query < 400; query++) {
                long key = near(keys, random) & Long.MAX_VALUE;
                int[] looks = {0};
                assertEquals(countBelow(keys, key), index.countBelow(memory, key, i -> {
                    looks[0]++;
                    return keys[i];
                }));
                assertTrue(looks[0] <= 1);
            }
        }
    }

    @Test
    void keysTakeNoBitsForTheirCommonUnit() throws IOException {
        Random random = new Random(5);
        for (long unit : new long[] {1, 7, 60_000}) {
            long[] keys = random.longs(6400, -100_000, 100_000)
                    .map(key -> key * unit + 3)
                    .sorted()
                    .toArray();
            Written memory = Written.of(out -> SortedKeys.write(out, keys, keys.length, false));
            assertTrue(memory.length() < 1.3 * keys.length, memory.length() + " bytes");
            SortedKeys read = SortedKeys.read(memory, memory.header());
            for (int rank = 0; rank < keys.length; rank += 7) {
                assertEquals(keys[rank], read.get(memory, rank));
                long key = near(keys, random);
                assertEquals(countBelow(keys, key), read.countBelow(memory, key));
            }
        }
    }

    @Test
    void theTrieTakesAsManyProbesForAnyNumberOfKeys() throws IOException {
        double few = meanTrieProbes(1 << 5);
        double many = meanTrieProbes(1 << 14);
        assertTrue(many < 1.3 * few, few + " to " + many);
    }

    private static double meanTrieProbes(int size) throws IOException {
        Random random = new Random(size);
        long[] keys = sorted(Input.UNIFORM, random, size);
        Written memory = Written.of(out -> XFastTrie.write(out, keys, size, Long.SIZE));
        XFastTrie trie = XFastTrie.read(memory, memory.header(), Long.SIZE);
        memory.takeProbes();
        for (int query = 0; query < 2000; query++) {
            long key = random.nextInt(1 << 30);
            assertEquals(countBelow(keys, key), trie.countBelow(memory, key));
        }
        return memory.takeProbes() / 2000.0;
    }
}
