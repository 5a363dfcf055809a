package dev.rangebox.succinct;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.io.PagedMemory;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.ByteBuffersIndexInput;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs each scan on vector instructions and on the plain loops that stand in for them. */
class RankColumnTest {
    private static final int SIZE = 3000;

    private static long write(Output out, int[] values) throws IOException {
        long[] header = new long[RankColumn.FIELDS];
        RankColumn.write(out, values, values.length, header, 0);
        return out.header(header);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 65_536, 65_537, 1 << 20, (1 << 24) - 5})
    void scansAndSeeksAgreeWithEachValue(int span) throws IOException {
        Random random = new Random(span);
        int[] values = random.ints(SIZE, 5, 5 + span).sorted().toArray();
        values[0] = 5;
        values[SIZE - 1] = 4 + span;
        Written mapped = Written.of(out -> write(out, values));
        ByteBuffersDataOutput bytes = new ByteBuffersDataOutput();
        Output out = new Output(bytes, () -> {});
        write(out, values);
        out.finish();

        for (Memory memory : List.of(mapped, new PagedMemory(new ByteBuffersIndexInput(bytes.toDataInput(), "test")))) {
            RankColumn column = RankColumn.read(memory, mapped.header(), 0);
            for (int query = 0; query < 300; query++) {
                int from = values[random.nextInt(SIZE)] + random.nextInt(3) - 1;
                int to = random.nextBoolean() ? from + random.nextInt(300) : values[random.nextInt(SIZE)] + 1;
                int start = random.nextInt(SIZE);
                long[] masks = new long[SIZE / Long.SIZE + 1];
                column.retain(memory, start, masks, RankColumn.fill(masks, SIZE - start), from, to);
                for (int i = 0; i < masks.length * Long.SIZE; i++) {
                    boolean inside = start + i < SIZE && values[start + i] >= from && values[start + i] < to;
                    assertEquals(inside, (masks[i >>> 6] >>> i & 1) != 0);
                }
                assertEquals(values[start], column.get(memory, start));
                assertEquals(
                        start
                                + Arrays.stream(values, start, SIZE)
                                        .filter(value -> value < from)
                                        .count(),
                        column.ceiling(memory, start, SIZE, from));
            }
        }
    }
}
