package dev.rangebox.codes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.io.MappedMemory;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compares a {@link CodeArray} of each width with its codes, through plain loops and through vectors. */
class CodeArrayTest {
    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "1, 1",
        "255, 1",
        "256, 2",
        "65535, 2",
        "65536, 3",
        "16777215, 3",
        "16777216, 4",
        "2147483646, 4"
    })
    void holdsItsCodes(int greatest, int width) throws IOException {
        Random random = new Random(greatest);
        for (int count : new int[] {2, 64, 65, 1500}) {
            int[] codes = random.ints(count, 0, greatest + 1).toArray();
            codes[0] = greatest;
            codes[count - 1] = greatest / 2;
            Written plain = Written.of(out -> write(out, codes));
            CodeArray array = CodeArray.of(plain.header());
            assertEquals(width, array.width());
            check(random, array, plain, codes);

            ByteBuffersDataOutput bytes = new ByteBuffersDataOutput();
            Output out = new Output(bytes, () -> {});
            write(out, codes);
            out.finish();
            check(random, array, new MappedMemory(MemorySegment.ofArray(bytes.toArrayCopy())), codes);
        }
    }

    /** A column's header follows its codes, and keeps the last comparison inside the block. */
    private static long write(Output out, int[] codes) throws IOException {
        long handle = CodeArray.write(out, codes, codes.length);
        out.header(new long[16]);
        return handle;
    }

    private static void check(Random random, CodeArray array, Memory memory, int[] codes) throws IOException {
        for (int round = 0; round < 40; round++) {
            int from = random.nextInt(codes.length);
            int[] run = new int[random.nextInt(codes.length - from + 1)];
            array.read(memory, from, run.length, run);
            assertArrayEquals(Arrays.copyOfRange(codes, from, from + run.length), run);

            int[] some = random.ints(9, 0, codes.length).sorted().toArray();
            int[] gathered = new int[some.length];
            array.gather(memory, some, some.length, gathered);
            assertArrayEquals(IntStream.of(some).map(index -> codes[index]).toArray(), gathered);

            int start = from & -Long.SIZE;
            int low = round % 5 == 0 ? 0 : codes[random.nextInt(codes.length)];
            int high = round % 7 == 0 ? Integer.MAX_VALUE : codes[random.nextInt(codes.length)] + round % 2;
            long inside = array.within(memory, start, low, high);
            for (int index = start; index < Math.min(codes.length, start + Long.SIZE); index++) {
                assertEquals(codes[index] >= low && codes[index] < high, (inside >>> index & 1) != 0);
            }
        }
    }
}
