package dev.rangebox.storage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import dev.rangebox.io.Memory;
import dev.rangebox.io.PagedMemory;
import dev.rangebox.io.SplitMemory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.MMapDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegionSourceTest {
    private static final int CHUNK = 4096;

    @Test
    void aRegionAcrossTwoChunksOfTheMapIsReadInPlace(@TempDir Path folder) throws IOException {
        byte[] bytes = new byte[4 * CHUNK];
        new Random(1).nextBytes(bytes);
        Files.write(folder.resolve("data"), bytes);
        try (Directory directory = new MMapDirectory(folder, CHUNK);
                IndexInput data = directory.openInput("data", IOContext.DEFAULT)) {
            Region region = new Region(2 * CHUNK - 1024, 2048, 1000);
            Memory actual = new RegionSource(data, region).open();
            assertInstanceOf(SplitMemory.class, actual);
            Memory expected = new PagedMemory(data.slice("same bytes", region.offset(), region.length()));
            for (int at = 0; at < 1500; at++) {
                assertEquals(expected.getByte(at), actual.getByte(at));
                assertEquals(expected.getShort(at), actual.getShort(at));
                assertEquals(expected.getInt(at), actual.getInt(at));
                assertEquals(expected.getLong(at), actual.getLong(at));
                assertEquals(expected.bytesBetween(at, 40, 200), actual.bytesBetween(at, 40, 200));
                assertEquals(expected.shortsBetween(at, 900, 40_000), actual.shortsBetween(at, 900, 40_000));
                assertArrayEquals(retained(expected, at), retained(actual, at));
            }
            assertInstanceOf(PagedMemory.class, new RegionSource(data, new Region(64, 3 * CHUNK, 0)).open());
        }
    }

    private static long[] retained(Memory memory, int at) throws IOException {
        long[] masks = {-1, -1, -1};
        memory.retainShorts(at, 900, 40_000, 900, 900, masks, masks.length);
        return masks;
    }
}
