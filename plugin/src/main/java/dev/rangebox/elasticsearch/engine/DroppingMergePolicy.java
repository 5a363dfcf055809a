package dev.rangebox.elasticsearch.engine;

import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.PointFields;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.lucene.codecs.FieldInfosFormat;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.FilterMergePolicy;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.elasticsearch.index.mapper.MapperService;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/**
 * Has a force merge end by rewriting each segment that still holds the bytes of an inert box. Without it, a shard that
 * is one segment already would keep them for good.
 */
final class DroppingMergePolicy extends FilterMergePolicy {
    private final MapperService mappers;

    DroppingMergePolicy(MergePolicy policy, MapperService mappers) {
        super(policy);
        this.mappers = mappers;
    }

    @Override
    public @Nullable MergeSpecification findForcedMerges(
            SegmentInfos segments, int most, Map<SegmentCommitInfo, Boolean> asked, MergeContext writer)
            throws IOException {
        MergeSpecification merges = super.findForcedMerges(segments, most, asked, writer);
        if (merges != null && !merges.merges.isEmpty()) {
            return merges;
        }
        MappingLookup mapping = mappers.mappingLookup();
        List<BoxLayout> inert = BoxLayout.includingInert(mapping).stream()
                .filter(box -> box.inert() != null)
                .toList();
        // The writer asks again after each merge of a force merge, so the others can finish first.
        boolean busy = writer.getMergingSegments().stream().anyMatch(asked::containsKey);
        if (inert.isEmpty() || busy) {
            return merges;
        }
        for (SegmentCommitInfo segment : segments) {
            if (asked.containsKey(segment) && holdsAny(inert, fieldsOf(segment.info), mapping)) {
                MergeSpecification alone = new MergeSpecification();
                alone.add(new OneMerge(List.of(segment)));
                return alone;
            }
        }
        return merges;
    }

    private static boolean holdsAny(List<BoxLayout> boxes, FieldInfos fields, MappingLookup mapping) {
        return boxes.stream()
                .anyMatch(box -> !PointFields.former(box, fields, mapping).isEmpty());
    }

    private static FieldInfos fieldsOf(SegmentInfo segment) throws IOException {
        FieldInfosFormat format = segment.getCodec().fieldInfosFormat();
        if (!segment.getUseCompoundFile()) {
            return format.read(segment.dir, segment, "", IOContext.READONCE);
        }
        try (Directory compound = segment.getCodec().compoundFormat().getCompoundReader(segment.dir, segment)) {
            return format.read(compound, segment, "", IOContext.READONCE);
        }
    }
}
