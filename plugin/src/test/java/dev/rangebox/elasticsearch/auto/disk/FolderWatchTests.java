package dev.rangebox.elasticsearch.auto.disk;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.lucene.tests.util.LuceneTestCase.SuppressFileSystems;
import org.elasticsearch.test.ESTestCase;

@SuppressFileSystems("*")
public class FolderWatchTests extends ESTestCase {
    public void testAWriteToAFinishedFileRaisesTheAlarmAndOneToADraftDoesNot() throws Exception {
        Path building = createTempDir();
        Path damaged = createTempDir();
        Path file = Files.writeString(damaged.resolve("column"), "sound");
        AtomicInteger falseAlarms = new AtomicInteger();
        AtomicInteger alarms = new AtomicInteger();
        try (FolderWatch watch = new FolderWatch()) {
            watch.watch(building, falseAlarms::incrementAndGet);
            watch.watch(damaged, alarms::incrementAndGet);
            Files.writeString(building.resolve("1" + ShardFolder.DRAFT), "half");
            Files.writeString(file, "overwritten");
            assertBusy(
                    () -> {
                        watch.check();
                        assertTrue(alarms.get() > 0);
                    },
                    1,
                    TimeUnit.MINUTES);
            assertEquals(0, falseAlarms.get());
        }
    }
}
