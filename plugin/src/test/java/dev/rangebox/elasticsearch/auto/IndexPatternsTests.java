package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.DiskLimits;
import java.util.List;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.cluster.metadata.Metadata;
import org.elasticsearch.cluster.metadata.ProjectId;
import org.elasticsearch.cluster.metadata.ProjectMetadata;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.IndexVersion;
import org.elasticsearch.test.ESTestCase;

/** The two settings. */
public class IndexPatternsTests extends ESTestCase {
    private static IndexPatterns of(String text) {
        return new IndexPatterns(IndexPatterns.SETTING.get(
                Settings.builder().put(IndexPatterns.SETTING.getKey(), text).build()));
    }

    public void testTheLastMatchDecides() {
        IndexPatterns patterns = of("logs-*, -logs-old*, logs-old-kept");
        assertTrue(patterns.match("logs-web", null));
        assertFalse(patterns.match("logs-old-1", null));
        assertTrue(patterns.match("logs-old-kept", null));
        assertFalse(patterns.match("metrics", null));
        assertTrue(patterns.match(".ds-logs-web-000001", "logs-web"));
        assertFalse(of("*,-logs-web").match(".ds-logs-web-000001", "logs-web"));
        assertFalse(of("logs-web,-*-000001").match(".ds-logs-web-000001", "logs-web"));
        assertTrue(of("_all").match("any", null));
        assertEquals(List.of(), of("").patterns());
    }

    public void testSystemIndicesAndPartlyMountedSnapshotsNeverMatch() {
        Settings mounted = Settings.builder()
                .put("index.store.type", "snapshot")
                .put("index.store.snapshot.partial", true)
                .build();
        assertTrue(matches(Settings.EMPTY, false));
        assertFalse(matches(Settings.EMPTY, true));
        assertFalse(matches(mounted, false));
    }

    private static boolean matches(Settings settings, boolean system) {
        IndexMetadata index = IndexMetadata.builder(".index")
                .settings(indexSettings(IndexVersion.current(), 1, 0).put(settings))
                .system(system)
                .build();
        return of("*").match(
                        Metadata.builder()
                                .put(ProjectMetadata.builder(ProjectId.DEFAULT).put(index, false))
                                .build(),
                        index.getIndex());
    }

    public void testBadValuesNameTheirSetting() {
        assertTrue(expectThrows(IllegalArgumentException.class, () -> of("a,-"))
                .getMessage()
                .contains("range_box.auto.indices"));
        for (String size : List.of("-1", "150%", "lots")) {
            Settings settings =
                    Settings.builder().put(DiskLimits.MAX_DISK.getKey(), size).build();
            assertTrue(expectThrows(IllegalArgumentException.class, () -> DiskLimits.MAX_DISK.get(settings))
                    .getMessage()
                    .contains("range_box.auto.max_disk"));
        }
    }
}
