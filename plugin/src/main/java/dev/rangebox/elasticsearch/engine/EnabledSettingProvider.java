package dev.rangebox.elasticsearch.engine;

import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldMapper;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.cluster.metadata.ProjectMetadata;
import org.elasticsearch.common.compress.CompressedXContent;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.xcontent.XContentHelper;
import org.elasticsearch.index.IndexMode;
import org.elasticsearch.index.IndexSettingProvider;
import org.elasticsearch.index.IndexVersion;
import org.elasticsearch.index.mapper.DocumentMapper;
import org.elasticsearch.index.mapper.MapperService;
import org.elasticsearch.xcontent.XContentType;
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
                && !BoxLayout.all(mapper.mappers()).isEmpty()) {
            additional.put(BoxEngineFactory.ENABLED.getKey(), true);
        }
    }

    private static boolean hasBox(@Nullable CompressedXContent mapping) {
        if (mapping == null) {
            return false;
        }
        Map<String, Object> root = XContentHelper.convertToMap(mapping.compressedReference(), false, XContentType.JSON)
                .v2();
        return hasBox(root.getOrDefault(MapperService.SINGLE_MAPPING_NAME, root));
    }

    private static boolean hasBox(@Nullable Object node) {
        if (!(node instanceof Map<?, ?> field)) {
            return false;
        }
        return RangeBoxFieldMapper.CONTENT_TYPE.equals(field.get("type"))
                || (field.get("properties") instanceof Map<?, ?> children
                        && children.values().stream().anyMatch(child -> hasBox(child)));
    }
}
