package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.ShardRows;
import java.io.IOException;
import java.util.List;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.jspecify.annotations.Nullable;

/**
 * What some shards found for one bucket, with the limits that a reduce has no other way to learn.
 *
 * @param parts none of them empty, and none at all after an abort
 * @param deadline in epoch milliseconds on the coordinating node's clock
 */
record PartialResult(List<ShardRows> parts, @Nullable AbortReason abort, int maxGathered, long deadline)
        implements Writeable {
    static final long NO_DEADLINE = Long.MAX_VALUE;
    static final PartialResult NONE = new PartialResult(List.of(), null, Integer.MAX_VALUE, NO_DEADLINE);

    static PartialResult read(StreamInput in) throws IOException {
        return new PartialResult(
                in.readCollectionAsList(ResultWire::readRows),
                in.readOptionalWriteable(AbortReason::read),
                in.readVInt(),
                in.readLong());
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeCollection(parts, ResultWire::writeRows);
        out.writeOptionalWriteable(abort);
        out.writeVInt(maxGathered);
        out.writeLong(deadline);
    }

    PartialResult with(List<ShardRows> newParts) {
        return new PartialResult(newParts, abort, maxGathered, deadline);
    }

    PartialResult abortedBy(AbortReason reason) {
        return new PartialResult(List.of(), AbortReason.first(abort, reason), maxGathered, deadline);
    }

    /** The abort and the limits of both, without any parts. */
    PartialResult strictest(PartialResult other) {
        return new PartialResult(
                List.of(),
                AbortReason.first(abort, other.abort),
                Math.min(maxGathered, other.maxGathered),
                Math.min(deadline, other.deadline));
    }
}
