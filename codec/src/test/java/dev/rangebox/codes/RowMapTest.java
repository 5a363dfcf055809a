package dev.rangebox.codes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.Comparator;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.lucene.util.FixedBitSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares every way through a {@link RowMap} with the array that it was written from. */
class RowMapTest {
    private final Random random = new Random(19);

    /** The row of each document, when they are sorted by a time. */
    private static int[] rowsBy(int docs, IntUnaryOperator timeOfDoc) {
        int[] times = IntStream.range(0, docs).map(timeOfDoc).toArray();
        int[] rowOfDoc = new int[docs];
        int[] next = {0};
        IntStream.range(0, docs)
                .boxed()
                .sorted(Comparator.comparingInt(doc -> times[doc]))
                .forEachOrdered(doc -> rowOfDoc[doc] = next[0]++);
        return rowOfDoc;
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 63, 64, 65, 128, 129, 700, 5000})
    void mapsAsTheArrayDoes(int docs) throws IOException {
        for (int lag : new int[] {1, 2, 9, 31, 40, 70, 1000, 1 << 30}) {
            check(rowsBy(docs, doc -> doc + random.nextInt(lag)));
            check(rowsBy(docs, doc -> (doc + docs / 3) % docs + random.nextInt(lag)));
        }
        check(rowsBy(docs, doc -> -doc));
    }

    private void check(int[] rowOfDoc) throws IOException {
        int rows = rowOfDoc.length;
        int base = random.nextBoolean() ? 0 : random.nextInt(200);
        Written memory = Written.of(out -> RowMap.write(out, rowOfDoc));
        RowMap map = new RowMap(memory.header());
        int[] all = new int[rows];
        map.readAll(memory, rows, all);
        assertArrayEquals(rowOfDoc, all);
        for (double share : new double[] {0, 0.02, 0.45, 0.9, 1}) {
            FixedBitSet docs = new FixedBitSet(base + rows + random.nextInt(2) * 100);
            int[] chosen = IntStream.range(0, docs.length())
                    .filter(doc -> random.nextDouble() < share)
                    .toArray();
            IntStream.of(chosen).forEach(docs::set);
            int[] inBlock = IntStream.of(chosen)
                    .filter(doc -> doc >= base && doc < base + rows)
                    .boxed()
                    .sorted(Comparator.comparingInt(doc -> rowOfDoc[doc - base]))
                    .mapToInt(doc -> doc)
                    .toArray();
            int[] theirRows =
                    IntStream.of(inBlock).map(doc -> rowOfDoc[doc - base]).toArray();
            assertArrayEquals(theirRows, map.rowsOf(memory, chosen, base, rows));
            assertArrayEquals(inBlock, map.docsOf(memory, theirRows, base, rows));

            FixedBitSet expected = new FixedBitSet(rows);
            IntStream.of(theirRows).forEach(expected::set);
            FixedBitSet marked = new FixedBitSet(rows);
            map.mark(memory, docs, base, rows, marked);
            assertEquals(expected, marked);
        }
    }

    @Test
    void documentsThatAreNearlyInOrderTakeFewBitsAndProbes() throws IOException {
        int docs = 100_000;
        int[] rowOfDoc = rowsBy(docs, doc -> doc + random.nextInt(25));
        Written memory = Written.of(out -> RowMap.write(out, rowOfDoc));
        assertTrue(memory.length() < docs);
        new RowMap(memory.header()).docsOf(memory, new int[] {docs - 200, docs - 3}, 0, docs);
        assertTrue(memory.takeProbes() < 500);
    }

    @Test
    void runsThatOnlyMoveAreMarkedAWordAtATime() throws IOException {
        int docs = 64_000;
        Written memory = Written.of(out -> RowMap.write(out, rowsBy(docs, doc -> (doc + 1001) % docs)));
        FixedBitSet third = new FixedBitSet(docs);
        IntStream.range(0, docs / 3).forEach(i -> third.set(3 * i));
        new RowMap(memory.header()).mark(memory, third, 0, docs, new FixedBitSet(docs));
        assertTrue(memory.takeProbes() < 3 * docs / Long.SIZE);
    }
}
