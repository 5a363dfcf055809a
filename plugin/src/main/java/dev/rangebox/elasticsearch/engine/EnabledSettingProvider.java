package dev.rangebox.elasticsearch.engine;

import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import dev.rangebox.elasticsearch.mapper.RawMappings;
import java.time.Instant;
import java.util.List;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.cluster.metadata.ProjectMetadata;
import org.elasticsearch.common.compress.CompressedXContent;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.index.IndexMode;
import org.elasticsearch.index.IndexSettingProvider;
import org.elasticsearch.index.IndexVersion;
import org.elasticsearch.index.mapper.DocumentMapper;
import org.jspecify.annotations.Nullable;

/** Sets {@code index.range_box.enabled} on an index whose mapping has a box, unless the user has set it. */
public final class EnabledSettingProvider implements IndexSettingProvider {

    @Override
    public void provideAdditionalSettings(
            String indexName,
            @Nullable String dataStreamName,
            @Nullable IndexMode indexMode,
            ProjectMetadata project,
            Instant resolvedAt,
            Settings requested,
            @Nullable List<CompressedXContent> mappings,
            IndexVersion indexVersion,
            Settings.Builder additional) {
        if (mappings != null
                && !BoxEngineFactory.ENABLED.exists(requested)
                && mappings.stream().anyMatch(EnabledSettingProvider::hasBox)) {
            additional.put(BoxEngineFactory.ENABLED.getKey(), true);
        }
    }

    /** The engine reads the setting when the index next opens. */
    @Override
    public void onUpdateMappings(IndexMetadata index, @Nullable DocumentMapper mapper, Settings.Builder additional) {
        if (mapper != null
                && !BoxEngineFactory.ENABLED.exists(index.getSettings())
                && !RangeBoxFieldType.all(mapper.mappers()).isEmpty()) {
            additional.put(BoxEngineFactory.ENABLED.getKey(), true);
        }
    }

    private static boolean hasBox(@Nullable CompressedXContent mapping) {
        return mapping != null && !RawMappings.boxes(mapping).isEmpty();
    }
}
