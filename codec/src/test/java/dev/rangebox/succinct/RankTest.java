package dev.rangebox.succinct;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the three rank structures with a naive count at every position. */
class RankTest {
    /** Random symbols, long runs of one symbol, and sorted symbols. */
    private static int[][] sequences(int length, int alphabet) {
        int[] random = new Random(length).ints(length, 0, alphabet).toArray();
        int[] same = new int[length];
        Arrays.fill(same, alphabet - 1);
        return new int[][] {random, same, Arrays.stream(random).sorted().toArray()};
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 63, 64, 65, 448, 449, 10_000})
    void bitVectorCountsOnesInOneCacheLine(int length) throws IOException {
        for (int[] bits : sequences(length, 2)) {
            BitSet set = new BitSet();
            for (int i = 0; i < length; i++) {
                set.set(i, bits[i] == 1);
            }
            long[] words = Arrays.copyOf(set.toLongArray(), length / Long.SIZE + 1);
            Written memory = Written.of(out -> BitVector.write(out, words, length));
            BitVector vector = new BitVector(memory.header());
            for (int end = 0, ones = 0; end <= length; ones += end < length ? bits[end] : 0, end++) {
                memory.takeProbes();
                assertEquals(ones, vector.ones(memory, end));
                assertTrue(memory.takeProbes() <= 8);
                assertEquals(end - ones, vector.rank(memory, end, 0, 1));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 255, 256, 257, 70_000})
    void byteRankCountsAnyRangeOfSymbols(int length) throws IOException {
        for (int alphabet : new int[] {3, 256}) {
            for (int[] symbols : sequences(length, alphabet)) {
                byte[] bytes = new byte[length];
                for (int i = 0; i < length; i++) {
                    bytes[i] = (byte) symbols[i];
                }
                Written memory = Written.of(out -> ByteRank.write(out, bytes, length, alphabet, 8));
                ByteRank rank = ByteRank.read(memory, memory.header());
                Random random = new Random(alphabet);
                int[] seen = new int[alphabet];
                for (int end = 0; end <= length; end++) {
                    int min = random.nextInt(alphabet);
                    int limit = min + 1 + random.nextInt(alphabet - min);
                    memory.takeProbes();
                    assertEquals(Arrays.stream(seen, min, limit).sum(), rank.rank(memory, end, min, limit));
                    assertTrue(memory.takeProbes() <= 8);
                    if (end < length) {
                        seen[symbols[end]]++;
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 13})
    void alphabetRankTakesTwoProbesAndBitsForItsAlphabet(int symbolBits) throws IOException {
        int length = 300_000;
        for (int[] symbols : sequences(length, 1 << symbolBits)) {
            Written memory = Written.of(out -> AlphabetRank.write(out, symbols.clone(), length, symbolBits));
            assertTrue(memory.length() * 8 <= (2L * symbolBits + 8) * length);
            AlphabetRank rank = AlphabetRank.read(memory, memory.header());
            int[] seen = new int[1 << symbolBits];
            for (int index = 0; index < length; index++) {
                assertEquals(symbols[index], rank.symbol(memory, index));
                memory.takeProbes();
                assertEquals(seen[symbols[index]]++, rank.rank(memory, index));
                assertEquals(2, memory.takeProbes());
            }
        }
    }
}
