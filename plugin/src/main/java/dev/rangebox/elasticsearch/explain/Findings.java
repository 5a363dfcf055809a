package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.mapper.RangeBoxFieldMapper;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.xcontent.ToXContentObject;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The explanation of a search on a shard, or on several of one index.
 *
 * @param weight how much the shard has to say: its documents, or none if the query cannot match there
 */
record Findings(
        Verdict query,
        @Nullable Verdict sort,
        Map<String, Verdict> aggregations,
        @Nullable Suggestion suggestion,
        int weight)
        implements ToXContentObject, Writeable {

    /** A box to map. */
    record Suggestion(String name, List<String> dimensions, List<String> metrics) implements Writeable {
        static Suggestion read(StreamInput in) throws IOException {
            return new Suggestion(in.readString(), in.readStringCollectionAsList(), in.readStringCollectionAsList());
        }

        @Override
        public void writeTo(StreamOutput out) throws IOException {
            out.writeString(name);
            out.writeStringCollection(dimensions);
            out.writeStringCollection(metrics);
        }
    }

    static Findings read(StreamInput in) throws IOException {
        return new Findings(
                Verdict.read(in),
                in.readOptionalWriteable(Verdict::read),
                in.readOrderedMap(StreamInput::readString, Verdict::read),
                in.readOptionalWriteable(Suggestion::read),
                in.readVInt());
    }

    /** A part has a box if it has one on either shard. For all else the weightier shard speaks. */
    Findings join(Findings other) {
        if (other.weight > weight) {
            return other.join(this);
        }
        // Where nothing matches, any box would do, which says nothing of the shards that have hits.
        if (other.weight == 0 && weight > 0) {
            return this;
        }
        Map<String, Verdict> both = new LinkedHashMap<>(aggregations);
        other.aggregations.forEach((name, verdict) -> both.merge(name, verdict, Verdict::or));
        return new Findings(
                query.or(other.query),
                sort == null || other.sort == null ? sort : sort.or(other.sort),
                both,
                suggestion,
                weight);
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        query.writeTo(out);
        out.writeOptionalWriteable(sort);
        out.writeMap(aggregations, StreamOutput::writeWriteable);
        out.writeOptionalWriteable(suggestion);
        out.writeVInt(weight);
    }

    @Override
    public XContentBuilder toXContent(XContentBuilder json, Params params) throws IOException {
        json.startObject().field("query", query);
        if (sort != null) {
            json.field("sort", sort);
        }
        if (!aggregations.isEmpty()) {
            json.field("aggregations", aggregations);
        }
        if (suggestion != null) {
            json.startObject("suggested_mapping").startObject("properties").startObject(suggestion.name);
            json.field("type", RangeBoxFieldMapper.CONTENT_TYPE).stringListField("dimensions", suggestion.dimensions);
            if (!suggestion.metrics.isEmpty()) {
                json.stringListField("metrics", suggestion.metrics);
            }
            json.endObject().endObject().endObject();
        }
        return json.endObject();
    }
}
