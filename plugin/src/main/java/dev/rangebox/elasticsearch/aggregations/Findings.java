package dev.rangebox.elasticsearch.aggregations;

import java.io.IOException;
import java.util.List;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.jspecify.annotations.Nullable;

/**
 * What some shards found for one bucket, with the limits that a reduce has no other way to learn.
 *
 * @param parts none of them empty, and none at all after a stop
 * @param deadline in epoch milliseconds on the coordinating node's clock
 */
record Findings(List<Part> parts, @Nullable Stop stop, int maxGathered, long deadline) implements Writeable {
    static final long NO_DEADLINE = Long.MAX_VALUE;
    static final Findings NONE = new Findings(List.of(), null, Integer.MAX_VALUE, NO_DEADLINE);

    static Findings read(StreamInput in) throws IOException {
        return new Findings(
                in.readCollectionAsList(Part::read),
                in.readOptionalWriteable(Stop::read),
                in.readVInt(),
                in.readLong());
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeCollection(parts);
        out.writeOptionalWriteable(stop);
        out.writeVInt(maxGathered);
        out.writeLong(deadline);
    }

    Findings with(List<Part> newParts) {
        return new Findings(newParts, stop, maxGathered, deadline);
    }

    Findings stoppedBy(Stop reason) {
        return new Findings(List.of(), Stop.first(stop, reason), maxGathered, deadline);
    }

    /** The stop and the limits of both, without any parts. */
    Findings strictest(Findings other) {
        return new Findings(
                List.of(),
                Stop.first(stop, other.stop),
                Math.min(maxGathered, other.maxGathered),
                Math.min(deadline, other.deadline));
    }
}
