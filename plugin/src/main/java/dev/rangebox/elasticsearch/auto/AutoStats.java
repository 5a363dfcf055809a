package dev.rangebox.elasticsearch.auto;

import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.common.util.set.Sets;
import org.elasticsearch.xcontent.ToXContentObject;
import org.elasticsearch.xcontent.XContentBuilder;

/**
 * The statistics of automatic boxes, over any number of copies of shards.
 *
 * @param pendingBuilds the files that wait to be built or verified
 * @param blockedBuilds those that lack disk or heap or have failed, and will be tried again later
 */
public record AutoStats(
        Set<String> fields,
        long sizeInBytes,
        long pendingBuilds,
        long blockedBuilds,
        long aggregatedQueries,
        long rewrittenQueries)
        implements ToXContentObject, Writeable {

    /** Reads what {@link #writeTo} wrote. */
    public static AutoStats read(StreamInput in) throws IOException {
        return new AutoStats(
                in.readCollectionAsSet(StreamInput::readString),
                in.readVLong(),
                in.readVLong(),
                in.readVLong(),
                in.readVLong(),
                in.readVLong());
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeStringCollection(fields);
        out.writeVLong(sizeInBytes);
        out.writeVLong(pendingBuilds);
        out.writeVLong(blockedBuilds);
        out.writeVLong(aggregatedQueries);
        out.writeVLong(rewrittenQueries);
    }

    public AutoStats plus(AutoStats other) {
        return new AutoStats(
                Sets.union(fields, other.fields),
                sizeInBytes + other.sizeInBytes,
                pendingBuilds + other.pendingBuilds,
                blockedBuilds + other.blockedBuilds,
                aggregatedQueries + other.aggregatedQueries,
                rewrittenQueries + other.rewrittenQueries);
    }

    @Override
    public XContentBuilder toXContent(XContentBuilder json, Params params) throws IOException {
        return json.startObject()
                .stringListField("fields", new TreeSet<>(fields))
                .field("size_in_bytes", sizeInBytes)
                .field("pending_builds", pendingBuilds)
                .field("blocked_builds", blockedBuilds)
                .field("aggregated_queries", aggregatedQueries)
                .field("rewritten_queries", rewrittenQueries)
                .endObject();
    }
}
