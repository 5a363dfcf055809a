package dev.rangebox.elasticsearch.auto.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.tests.util.LuceneTestCase.SuppressFileSystems;
import org.elasticsearch.test.ESTestCase;
import org.junit.Before;

/** A file is there whole or not at all, and every byte is counted while it exists. */
@SuppressFileSystems("ExtrasFS")
public class ShardFolderTests extends ESTestCase {
    private static final int LIMIT = 200_000;

    private final DiskRoom room = new DiskRoom(10);
    private final FolderWatch watch = new FolderWatch();
    private Path path;
    private ShardFolder folder;
    private long free;

    @Before
    public void createFolder() {
        path = createTempDir().resolve("0");
        folder = new ShardFolder(path, room, watch, randomBoolean());
        room.allow(LIMIT, Long.MAX_VALUE / 2);
        free = room.free();
    }

    private void write(String name, int bytes) throws IOException {
        folder.write(name, wanted -> false, out -> out.writeBytes(new byte[bytes], bytes));
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(path)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    public void testAFailedWriteLeavesNothing() throws IOException {
        write("first", 1000);
        NoRoomException full = expectThrows(NoRoomException.class, () -> write("large", LIMIT));
        assertTrue(full.leastBytes() > room.free());
        expectThrows(
                IOException.class,
                () -> folder.write("failing", wanted -> false, out -> {
                    out.writeBytes(new byte[100_000], 100_000);
                    throw new IOException("No space left on device");
                }));
        assertEquals(List.of("first"), names());
        assertEquals(free - 1000, room.free());
    }

    public void testAWriteMakesRoomAsItGoes() throws IOException {
        write("cold", 150_000);
        folder.write(
                "warm",
                wanted -> {
                    folder.delete("cold");
                    return true;
                },
                out -> out.writeBytes(new byte[120_000], 120_000));
        assertEquals(List.of("warm"), names());
        assertEquals(free - 120_000, room.free());
    }

    public void testTheWatermarkBindsBeforeTheLimit() throws IOException {
        write("first", 50_000);
        room.allow(LIMIT, 1000);
        expectThrows(NoRoomException.class, () -> write("second", 2000));
        assertFalse(room.isOverfull());
        room.allow(LIMIT, -1);
        assertTrue(room.isOverfull());
    }

    public void testTouchedFilesAreNoticedAndLeftoversGo() throws IOException {
        for (String name : List.of("kept", "cut", "removed")) {
            write(name, 1000);
        }
        assertEquals(List.of(), folder.deleteTouched());
        Files.write(path.resolve("cut"), new byte[10]);
        Files.delete(path.resolve("removed"));
        assertFalse(folder.deleteTouched().isEmpty());
        assertEquals(List.of("kept"), names());

        folder.close();
        assertEquals(free, room.free());
        Files.write(path.resolve("7.tmp"), new byte[500]);
        Files.write(path.resolve("in-use"), new byte[30]);
        folder = new ShardFolder(path, room, watch, true);
        assertTrue(folder.load().parts().isEmpty());
        assertEquals(free - 1530, room.free());
        folder.keepOnly(name -> false);
        assertFalse(Files.exists(path));
        assertEquals(free, room.free());
    }
}
