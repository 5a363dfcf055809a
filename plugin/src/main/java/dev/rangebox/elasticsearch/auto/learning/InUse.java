package dev.rangebox.elasticsearch.auto.learning;

import dev.rangebox.parts.Part;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;

/** The parts that a shard uses, as they are saved for a restart and sent to other nodes. */
public record InUse(Map<Part, Heat> parts) {
    /** Nothing. */
    public static final InUse NONE = new InUse(Map.of());

    /** Changes with the bytes of this record or of a {@link Part}. */
    public static final int VERSION = 0;

    /** Reads what {@link #writeTo} wrote. */
    public static InUse read(DataInput in) throws IOException {
        Map<Part, Heat> parts = new HashMap<>();
        for (int left = in.readVInt(); left > 0; left--) {
            Part part = Part.read(in);
            double level = Double.longBitsToDouble(in.readLong());
            if (!Double.isFinite(level)) {
                throw new CorruptIndexException("the heat of a part is " + level, in);
            }
            parts.put(part, new Heat(level));
        }
        return new InUse(parts);
    }

    public void writeTo(DataOutput out) throws IOException {
        out.writeVInt(parts.size());
        for (Map.Entry<Part, Heat> part : parts.entrySet()) {
            part.getKey().write(out);
            out.writeLong(Double.doubleToLongBits(part.getValue().level()));
        }
    }
}
