package dev.rangebox.elasticsearch.explain;

import java.io.IOException;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.xcontent.ToXContentObject;
import org.elasticsearch.xcontent.XContentBuilder;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of one part of a search.
 *
 * @param box the box that answers it, or null
 * @param fields how many fields of the query the box takes, by which boxes are compared
 */
record Verdict(@Nullable String box, String reason, int fields) implements ToXContentObject, Writeable {

    static Verdict none(String reason) {
        return new Verdict(null, reason, 0);
    }

    static Verdict read(StreamInput in) throws IOException {
        return new Verdict(in.readOptionalString(), in.readString(), in.readVInt());
    }

    /** This one, unless only the other has a box. */
    Verdict or(Verdict other) {
        return box == null && other.box != null ? other : this;
    }

    @Override
    public void writeTo(StreamOutput out) throws IOException {
        out.writeOptionalString(box);
        out.writeString(reason);
        out.writeVInt(fields);
    }

    @Override
    public XContentBuilder toXContent(XContentBuilder json, Params params) throws IOException {
        return json.startObject().field("box", box).field("reason", reason).endObject();
    }
}
