package dev.rangebox.elasticsearch.aggregations.offline;

import java.io.IOException;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.StreamOutput;

/**
 * A variable-length number, followed by groups of zero bits that do not change its value. A plugin has no transport
 * version of its own, so this is how a request carries a choice that earlier releases do not know: they read the same
 * number, and never see the padding.
 *
 * @param value not negative
 */
record PaddedNumber(long value, int padding) {
    private static final int GROUP_BITS = 7;

    /** The bit by which a byte says that another follows. */
    private static final int CONTINUES = 1 << GROUP_BITS;

    static PaddedNumber read(StreamInput in) throws IOException {
        long value = 0;
        int padding = 0;
        for (int shift = 0; shift < Long.SIZE; shift += GROUP_BITS) {
            int next = in.readByte();
            long group = next & (CONTINUES - 1);
            value |= group << shift;
            padding = group == 0 && shift > 0 ? padding + 1 : 0;
            if ((next & CONTINUES) == 0) {
                return new PaddedNumber(value, padding);
            }
        }
        throw new IOException("a variable-length number has more than " + Long.SIZE + " bits");
    }

    void writeTo(StreamOutput out) throws IOException {
        long rest = value;
        for (; rest >= CONTINUES; rest >>>= GROUP_BITS) {
            out.writeByte((byte) (rest | CONTINUES));
        }
        for (int left = padding; left > 0; left--, rest = 0) {
            out.writeByte((byte) (rest | CONTINUES));
        }
        out.writeByte((byte) rest);
    }
}
