package dev.rangebox.elasticsearch.stats;

import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.PointFields;
import dev.rangebox.search.RangeBoxStats;
import java.io.IOException;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.DocIdSetIterator;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.index.mapper.MappingLookup;
import org.elasticsearch.xcontent.ToXContentObject;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;

/** The statistics of one box, over any number of segments and shards. */
record BoxStats(
        long segments,
        long segmentsWithoutStructure,
        long segmentsWithOlderDocuments,
        long points,
        long sizeInBytes,
        long heapInBytes,
        long explicitQueries,
        long rewrittenQueries,
        long aggregatedQueries,
        @Nullable String inert)
        implements ToXContentObject {

    /** Reads what {@link #writeTo} wrote with the same {@code extended}. */
    static BoxStats read(StreamInput in, boolean extended) throws IOException {
        return new BoxStats(
                in.readVLong(),
                in.readVLong(),
                in.readVLong(),
                in.readVLong(),
                in.readVLong(),
                extended ? in.readVLong() : 0,
                in.readVLong(),
                in.readVLong(),
                extended ? in.readVLong() : 0,
                extended ? in.readOptionalString() : null);
    }

    static BoxStats of(BoxLayout box, QueryCounters.Counts counts, long heapInBytes) {
        return new BoxStats(
                0,
                0,
                0,
                0,
                0,
                heapInBytes,
                counts.explicit().sum(),
                counts.rewritten().sum(),
                counts.aggregated().sum(),
                box.inert());
    }

    static BoxStats of(LeafReader segment, BoxLayout box, MappingLookup mapping) throws IOException {
        // A segment with no value in any dimension, such as one of deletions only, lacks nothing.
        BoxStats stats = ofField(segment, box.field(), box.isIncomplete(segment) ? 1 : 0);
        for (String former : PointFields.former(box, segment.getFieldInfos(), mapping)) {
            stats = stats.plus(new BoxStats(0, 0, 0, 0, ofField(segment, former, 0).sizeInBytes, 0, 0, 0, 0, null));
        }
        return stats;
    }

    private static BoxStats ofField(LeafReader segment, String field, int incomplete) throws IOException {
        RangeBoxStats structure = RangeBoxStats.of(segment, field);
        if (structure != null) {
            return new BoxStats(1, 0, incomplete, structure.documents(), structure.sizeInBytes(), 0, 0, 0, 0, null);
        }
        // Another format holds the points, in files that it shares with other fields: add up their lengths.
        long points = 0;
        long bytes = 0;
        BinaryDocValues values = segment.getBinaryDocValues(field);
        while (values != null && values.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
            points++;
            bytes += values.binaryValue().length;
        }
        return new BoxStats(1, incomplete, 0, points, bytes, 0, 0, 0, 0, null);
    }

    BoxStats plus(BoxStats other) {
        return new BoxStats(
                segments + other.segments,
                segmentsWithoutStructure + other.segmentsWithoutStructure,
                segmentsWithOlderDocuments + other.segmentsWithOlderDocuments,
                points + other.points,
                sizeInBytes + other.sizeInBytes,
                heapInBytes + other.heapInBytes,
                explicitQueries + other.explicitQueries,
                rewrittenQueries + other.rewrittenQueries,
                aggregatedQueries + other.aggregatedQueries,
                inert == null ? other.inert : inert);
    }

    /** Writes all figures if {@code extended}, and otherwise the seven that every release of the plugin reads. */
    void writeTo(StreamOutput out, boolean extended) throws IOException {
        out.writeVLong(segments);
        out.writeVLong(segmentsWithoutStructure);
        out.writeVLong(segmentsWithOlderDocuments);
        out.writeVLong(points);
        out.writeVLong(sizeInBytes);
        if (extended) {
            out.writeVLong(heapInBytes);
        }
        out.writeVLong(explicitQueries);
        out.writeVLong(rewrittenQueries);
        if (extended) {
            out.writeVLong(aggregatedQueries);
            out.writeOptionalString(inert);
        }
    }

    @Override
    public XContentBuilder toXContent(XContentBuilder json, Params params) throws IOException {
        json.startObject();
        if (inert != null) {
            json.field("inert", inert);
        }
        return json.field("segments", segments)
                .field("segments_without_structure", segmentsWithoutStructure)
                .field("segments_with_older_documents", segmentsWithOlderDocuments)
                .field("points", points)
                .field("size_in_bytes", sizeInBytes)
                .field("deletions_heap_in_bytes", heapInBytes)
                .field("explicit_queries", explicitQueries)
                .field("rewritten_queries", rewrittenQueries)
                .field("aggregated_queries", aggregatedQueries)
                .endObject();
    }
}
