package dev.rangebox.elasticsearch.engine;

import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.IndexSettings;
import org.elasticsearch.index.IndexVersion;
import org.elasticsearch.index.IndexVersions;
import org.elasticsearch.test.ESTestCase;

public class BoxEngineFactoryTests extends ESTestCase {

    private static Settings.Builder enabled() {
        return indexSettings(IndexVersion.current(), 1, 0).put("index.range_box.enabled", true);
    }

    private static boolean claims(Settings.Builder index, Settings node) {
        IndexMetadata metadata = IndexMetadata.builder("test").settings(index).build();
        return BoxEngineFactory.forIndex(new IndexSettings(metadata, node)).isPresent();
    }

    private static boolean claims(Settings.Builder index) {
        return claims(index, Settings.EMPTY);
    }

    public void testClaimsOnlyIndicesThatAsk() {
        assertTrue(claims(enabled()));
        assertFalse(claims(enabled().put("index.range_box.enabled", false)));
        assertFalse(claims(indexSettings(IndexVersion.current(), 1, 0)));
    }

    public void testYieldsToSourceOnlySnapshots() {
        assertFalse(claims(enabled().put("index.source_only", true)));
    }

    public void testYieldsToFollowersUntilTheyUnfollow() {
        assertFalse(claims(enabled().put("index.xpack.ccr.following_index", true)));
        assertTrue(claims(enabled().put("index.xpack.ccr.following_index", false)));
    }

    public void testYieldsToSearchableSnapshots() {
        assertFalse(claims(enabled().put("index.store.type", "snapshot")));
        assertFalse(claims(enabled().put("index.store.type", "snapshot").put("index.store.snapshot.partial", true)));
        assertTrue(claims(enabled().put("index.store.type", "niofs")));
    }

    public void testYieldsToFrozenIndices() {
        assertFalse(claims(enabled().put("index.frozen", true)));
    }

    public void testYieldsToOldReadOnlyAndArchiveIndices() {
        String created = IndexMetadata.SETTING_VERSION_CREATED;
        assertFalse(claims(enabled().put(created, IndexVersions.MINIMUM_READONLY_COMPATIBLE)));
        assertFalse(claims(enabled()
                .put(created, IndexVersion.fromId(6_08_00_99))
                .put(IndexMetadata.SETTING_VERSION_COMPATIBILITY, IndexVersion.current())));
        assertTrue(claims(enabled().put(created, IndexVersions.MINIMUM_COMPATIBLE)));
    }

    public void testYieldsOnStatelessNodes() {
        assertFalse(claims(
                enabled(), Settings.builder().put("stateless.enabled", true).build()));
    }
}
