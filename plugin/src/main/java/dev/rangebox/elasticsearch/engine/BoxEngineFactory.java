package dev.rangebox.elasticsearch.engine;

import dev.rangebox.elasticsearch.compat.Release;
import java.util.Optional;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.cluster.metadata.IndexMetadataVerifier;
import org.elasticsearch.cluster.node.DiscoveryNode;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.IndexSettings;
import org.elasticsearch.index.IndexVersions;
import org.elasticsearch.index.engine.Engine;
import org.elasticsearch.index.engine.EngineConfig;
import org.elasticsearch.index.engine.EngineFactory;
import org.elasticsearch.index.engine.InternalEngine;

/** Opens Elasticsearch's own engine, with codecs that write boxes in their format and merges that complete them. */
public final class BoxEngineFactory implements EngineFactory {

    /** Whether segments are written with the structures. */
    public static final Setting<Boolean> ENABLED =
            Setting.boolSetting("index.range_box.enabled", false, Setting.Property.IndexScope);

    private BoxEngineFactory() {}

    /** The factory for an index that has asked for it, unless the index needs another engine. */
    public static Optional<EngineFactory> forIndex(IndexSettings index) {
        return ENABLED.get(index.getSettings()) && !needsAnotherEngine(index)
                ? Optional.of(new BoxEngineFactory())
                : Optional.empty();
    }

    /** Two plugins that claim an index fail its shards, and our setting travels with every copy of an index. */
    private static boolean needsAnotherEngine(IndexSettings index) {
        Settings settings = index.getSettings();
        IndexMetadata metadata = index.getIndexMetadata();
        return settings.getAsBoolean("index.source_only", false)
                || settings.getAsBoolean("index.xpack.ccr.following_index", false)
                || settings.getAsBoolean("index.frozen", false)
                || metadata.isSearchableSnapshot()
                || metadata.getCreationVersion().isLegacyIndexVersion()
                || !IndexMetadataVerifier.isFullySupportedVersion(metadata, IndexVersions.MINIMUM_COMPATIBLE)
                || DiscoveryNode.isStateless(index.getNodeSettings());
    }

    @Override
    public Engine newReadWriteEngine(EngineConfig config) {
        return new InternalEngine(withBoxes(config));
    }

    static EngineConfig withBoxes(EngineConfig config) {
        BoxCodecProvider codecs = new BoxCodecProvider(config.getCodecProvider(), config.getMapperService());
        EngineConfig copy = Release.copy(
                config, codecs, BackfillingReader.inMergesOf(config.getMergePolicy(), config.getMapperService()));
        // A copy leaves this out. It is off during recovery, when a forgotten delete would bring a document back.
        copy.setEnableGcDeletes(config.isEnableGcDeletes());
        return copy;
    }
}
