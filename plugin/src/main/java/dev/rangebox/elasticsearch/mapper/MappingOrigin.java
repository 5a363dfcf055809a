package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.elasticsearch.host.IndexPreview;
import dev.rangebox.format.Profile;
import java.util.Map;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.cluster.metadata.MappingMetadata;
import org.elasticsearch.index.IndexSettings;
import org.elasticsearch.index.mapper.MapperService.MergeReason;

/**
 * Where a mapping comes from, which decides what becomes of a box that does not fit it. A user who writes such a box is
 * refused. Anywhere else a refusal would fail a document, a shard or a step of the index's lifecycle, so the box goes
 * inert.
 */
record MappingOrigin(IndexSettings index, MergeReason reason) {

    /** Whether a user is writing {@code box} right now. */
    boolean introduces(BoxDefinition box) {
        return reason != MergeReason.MAPPING_RECOVERY
                && !reason.isAutoUpdate()
                && !index.getSettings().hasValue(IndexMetadata.INDEX_DOWNSAMPLE_STATUS_KEY)
                && !IndexPreview.isOne(index, reason)
                && !indexHas(box);
    }

    private boolean indexHas(BoxDefinition box) {
        MappingMetadata accepted = index.getIndexMetadata().mapping();
        Map<?, ?> known =
                accepted == null ? null : RawMappings.boxes(accepted.source()).get(box.name());
        if (known == null) {
            return false;
        }
        Object profile = known.get("profile");
        return profile == null
                ? box.profile() == Profile.BALANCED
                : profile.equals(RangeBoxFieldMapper.profileName(box.profile()));
    }
}
