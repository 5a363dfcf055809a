package dev.rangebox.elasticsearch.engine;

import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.DerivedPoints;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.PointFields;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.DocValuesSkipIndexType;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FieldInfos;
import org.apache.lucene.index.FilterCodecReader;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.OneMergeWrappingMergePolicy;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.elasticsearch.index.codec.FilterDocValuesProducer;
import org.elasticsearch.index.mapper.MapperService;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/**
 * Shows a merge a segment in which the documents older than a box have their points too. Without it, one old document
 * would keep the box from answering for every segment that it is ever merged into. Points of a layout that
 * the box no longer has are left out, and so are all points of an inert box.
 */
final class BackfillingReader extends FilterCodecReader {

    private final Map<String, BoxLayout> boxes;
    private final FieldInfos fields;

    private BackfillingReader(CodecReader segment, List<FieldInfo> kept, Map<String, BoxLayout> boxes) {
        super(segment);
        this.boxes = boxes;
        List<FieldInfo> all = new ArrayList<>(kept);
        int free = 0;
        for (FieldInfo field : segment.getFieldInfos()) {
            free = Math.max(free, field.number + 1);
        }
        for (String box : boxes.keySet()) {
            if (segment.getFieldInfos().fieldInfo(box) == null) {
                all.add(binaryField(box, free++));
            }
        }
        this.fields = new FieldInfos(all.toArray(FieldInfo[]::new));
    }

    /** The merges that {@code policy} picks and those that drop inert boxes, with each segment filled in. */
    static MergePolicy inMergesOf(MergePolicy policy, MapperService mappers) {
        MergePolicy dropping = new DroppingMergePolicy(policy, mappers);
        return new OneMergeWrappingMergePolicy(dropping, merge -> new MergePolicy.OneMerge(merge.segments) {
            @Override
            public CodecReader wrapForMerge(CodecReader segment) throws IOException {
                return fillIn(merge.wrapForMerge(segment), mappers.mappingLookup());
            }
        });
    }

    private static CodecReader fillIn(CodecReader segment, MappingLookup mapping) throws IOException {
        Map<String, BoxLayout> incomplete = new HashMap<>();
        for (BoxLayout box : BoxLayout.all(mapping)) {
            if (box.columns().stream().allMatch(Dimension::docValues) && box.isIncomplete(segment)) {
                incomplete.put(box.field(), box);
            }
        }
        List<FieldInfo> kept = new ArrayList<>();
        for (FieldInfo field : segment.getFieldInfos()) {
            RangeBoxFieldType box = PointFields.boxOf(field.name, mapping);
            if (box == null || box.layout(mapping).field().equals(field.name)) {
                kept.add(field);
            }
        }
        return incomplete.isEmpty() && kept.size() == segment.getFieldInfos().size()
                ? segment
                : new BackfillingReader(segment, kept, incomplete);
    }

    private static FieldInfo binaryField(String name, int number) {
        return new FieldInfo(
                name,
                number,
                /* storeTermVector= */ false,
                /* omitNorms= */ false,
                /* storePayloads= */ false,
                IndexOptions.NONE,
                DocValuesType.BINARY,
                DocValuesSkipIndexType.NONE,
                /* dvGen= */ -1,
                new HashMap<>(),
                /* pointDimensionCount= */ 0,
                /* pointIndexDimensionCount= */ 0,
                /* pointNumBytes= */ 0,
                /* vectorDimension= */ 0,
                VectorEncoding.FLOAT32,
                VectorSimilarityFunction.EUCLIDEAN,
                /* softDeletesField= */ false,
                /* isParentField= */ false);
    }

    @Override
    public FieldInfos getFieldInfos() {
        return fields;
    }

    @Override
    public DocValuesProducer getDocValuesReader() {
        CodecReader segment = getDelegate();
        return new FilterDocValuesProducer(segment.getDocValuesReader()) {
            @Override
            public BinaryDocValues getBinary(FieldInfo field) throws IOException {
                BoxLayout box = boxes.get(field.name);
                return box == null ? super.getBinary(field) : new DerivedPoints(box, segment);
            }
        };
    }

    @Override
    public @Nullable CacheHelper getCoreCacheHelper() {
        return null;
    }

    @Override
    public @Nullable CacheHelper getReaderCacheHelper() {
        return null;
    }
}
