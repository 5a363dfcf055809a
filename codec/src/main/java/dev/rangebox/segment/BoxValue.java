package dev.rangebox.segment;

import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;

/**
 * Reads and writes the binary doc value of one document.
 *
 * <p>The first byte is {@code 0xB0} plus the number of axes. Each axis follows as a variable-length count and that
 * many little-endian 8-byte keys. An instance is a reusable view of the last value that it parsed.
 */
public final class BoxValue {
    public static final int MIN_AXES = 2;
    public static final int MAX_AXES = 8;

    /** Room for the longest value with at most one key an axis. */
    public static final int MAX_POINT_BYTES = 1 + MAX_AXES * (1 + Long.BYTES);

    /** The first byte, less the number of axes. */
    public static final int MARK = 0xB0;

    private final int[] counts = new int[MAX_AXES];
    private final int[] starts = new int[MAX_AXES];
    private byte[] bytes = BytesRef.EMPTY_BYTES;
    private int axes;
    private boolean point;

    /** Refuses a number of axes that no box can have. */
    public static int checkAxes(int axes) {
        if (axes < MIN_AXES || axes > MAX_AXES) {
            throw new IllegalArgumentException("a box has " + MIN_AXES + " to " + MAX_AXES + " axes, not " + axes);
        }
        return axes;
    }

    /** Refuses an axis that a box of so many axes lacks. */
    public static int checkAxis(int axis, int axes) {
        if (axis < 0 || axis >= axes) {
            throw new IllegalArgumentException("axis " + axis + " is not one of the box's axes, 0 to " + (axes - 1));
        }
        return axis;
    }

    /** Encodes the first {@code counts[axis]} keys of each axis. */
    public static BytesRef encode(long[][] keys, int[] counts) {
        int length = 1;
        for (int count : counts) {
            int countBytes = 1 + (31 - Integer.numberOfLeadingZeros(count | 1)) / 7;
            length = Math.addExact(length, countBytes + Math.multiplyExact(count, Long.BYTES));
        }
        byte[] out = new byte[length];
        out[0] = (byte) (MARK + counts.length);
        int at = 1;
        for (int axis = 0; axis < counts.length; axis++) {
            int rest = counts[axis];
            for (; rest > 0x7F; rest >>>= 7) {
                out[at++] = (byte) (rest | 0x80);
            }
            out[at++] = (byte) rest;
            for (int i = 0; i < counts[axis]; i++, at += Long.BYTES) {
                BitUtil.VH_LE_LONG.set(out, at, keys[axis][i]);
            }
        }
        return new BytesRef(out);
    }

    /** Encodes a point that has a key on every axis. */
    public static BytesRef encodePoint(long[] keys) {
        BytesRef out = new BytesRef(1 + checkAxes(keys.length) * (1 + Long.BYTES));
        encodePoint(keys, keys.length, -1, out);
        return out;
    }

    /** Encodes into {@code out} a point that has keys on the axes whose bits are set in {@code present}. */
    public static void encodePoint(long[] keys, int axes, int present, BytesRef out) {
        byte[] to = out.bytes;
        to[0] = (byte) (MARK + axes);
        int at = 1;
        for (int axis = 0; axis < axes; axis++) {
            int count = present >>> axis & 1;
            to[at++] = (byte) count;
            if (count == 1) {
                BitUtil.VH_LE_LONG.set(to, at, keys[axis]);
                at += Long.BYTES;
            }
        }
        out.offset = 0;
        out.length = at;
    }

    /** Points this view at a value, and tells whether that is a well-formed box value. */
    public boolean parse(BytesRef value) {
        bytes = value.bytes;
        int at = value.offset;
        int end = at + value.length;
        axes = at < end ? (bytes[at++] & 0xFF) - MARK : 0;
        if (axes < MIN_AXES || axes > MAX_AXES) {
            return false;
        }
        point = true;
        for (int axis = 0; axis < axes; axis++) {
            long count = 0;
            int next = 0x80;
            for (int shift = 0; next >= 0x80; shift += 7) {
                if (at == end || shift > 28) {
                    return false;
                }
                next = bytes[at++] & 0xFF;
                count |= (long) (next & 0x7F) << shift;
                point &= next <= 1;
            }
            if (count > (end - at) / Long.BYTES) {
                return false;
            }
            counts[axis] = (int) count;
            starts[axis] = at;
            at += counts[axis] * Long.BYTES;
        }
        return at == end;
    }

    /** The number of axes. */
    public int axes() {
        return axes;
    }

    /** Whether no axis has more than one key. */
    boolean isPoint() {
        return point;
    }

    /** The number of keys on an axis. */
    public int count(int axis) {
        return counts[axis];
    }

    /** One of the keys on an axis, in the order that they were added. */
    public long key(int axis, int index) {
        return (long) BitUtil.VH_LE_LONG.get(bytes, starts[axis] + index * Long.BYTES);
    }
}
