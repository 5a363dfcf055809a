package dev.rangebox.table;

import dev.rangebox.segment.BoxValue;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.FilterBinaryDocValues;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes the binary doc value of a document with terms or metrics. It reads a plain {@link BoxValue} too. An
 * instance is a reusable view of the last value that it parsed.
 *
 * <p>The head is the byte {@code 0xC0}, a bit for each axis of terms, the axis to order rows by plus one, the number of
 * metrics, whether the box wants the range structures too, and a byte for the {@link NumberKind} of each. Each axis of terms follows as a count and that many
 * terms, each after its length; then each metric as a count and that many little-endian 8-byte keys. Counts and lengths
 * are variable-length. The rest is a {@link BoxValue}, with no key on the axes of terms.
 */
public final class RowValue implements Row {
    private static final int MARK = 0xC0;
    private static final int TERM_AXES_AT = 1;
    private static final int ORDER_AT = 2;
    private static final int METRICS_AT = 3;
    private static final int POINTS_AT = 4;
    private static final int KINDS_AT = 5;

    private final BoxValue point = new BoxValue();
    private final BytesRef pointBytes = new BytesRef();
    private final BytesRef head = new BytesRef();
    private final BytesRef term = new BytesRef();
    private final int[] counts = new int[COLUMNS];

    /** For a metric, where its keys start. For an axis of terms, the index of its first in {@link #termBounds}. */
    private final int[] starts = new int[COLUMNS];

    private int[] termBounds = new int[2 * BoxValue.MAX_AXES];
    private byte[] bytes = BytesRef.EMPTY_BYTES;
    private int at;
    private int end;
    private int termAxes;

    /** The head of the values of a box with the given axes of terms, axis of order or -1, and metrics. */
    public static BytesRef head(int termAxes, int orderAxis, List<NumberKind> metrics, boolean points) {
        byte[] head = new byte[KINDS_AT + metrics.size()];
        head[0] = (byte) MARK;
        head[TERM_AXES_AT] = (byte) termAxes;
        head[ORDER_AT] = (byte) (orderAxis + 1);
        head[POINTS_AT] = (byte) (points && termAxes == 0 ? 1 : 0);
        head[METRICS_AT] = (byte) metrics.size();
        for (int metric = 0; metric < metrics.size(); metric++) {
            head[KINDS_AT + metric] = (byte) metrics.get(metric).id();
        }
        return new BytesRef(head);
    }

    /** Encodes a row with so many axes under a head. The empty head gives a plain {@link BoxValue}. */
    public static void encode(BytesRef head, int axes, Row row, BytesRefBuilder out) throws IOException {
        out.copyBytes(head);
        int termAxes = head.length == 0 ? 0 : head.bytes[head.offset + TERM_AXES_AT] & 0xFF;
        for (int rest = termAxes; rest != 0; rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
            int count = row.count(axis);
            putCount(count, out);
            for (int i = 0; i < count; i++) {
                BytesRef term = row.term(axis, i);
                putCount(term.length, out);
                out.append(term);
            }
        }
        for (int metric = 0; metric < head.length - KINDS_AT; metric++) {
            putKeys(row, FIRST_METRIC + metric, row.count(FIRST_METRIC + metric), out);
        }
        out.append((byte) (BoxValue.MARK + axes));
        for (int axis = 0; axis < axes; axis++) {
            putKeys(row, axis, (termAxes >>> axis & 1) == 0 ? row.count(axis) : 0, out);
        }
    }

    private static void putKeys(Row row, int column, int count, BytesRefBuilder out) throws IOException {
        putCount(count, out);
        int length = out.length();
        out.grow(Math.addExact(length, Math.multiplyExact(count, Long.BYTES)));
        for (int i = 0; i < count; i++, length += Long.BYTES) {
            BitUtil.VH_LE_LONG.set(out.bytes(), length, row.key(column, i));
        }
        out.setLength(length);
    }

    private static void putCount(int count, BytesRefBuilder out) {
        int rest = count;
        for (; rest > 0x7F; rest >>>= 7) {
            out.append((byte) (rest | 0x80));
        }
        out.append((byte) rest);
    }

    /** Whether a value starts as one with terms or metrics does. */
    public static boolean hasHead(BytesRef value) {
        return value.length > KINDS_AT && (value.bytes[value.offset] & 0xFF) == MARK;
    }

    /** Points this view at a value, and tells whether that is well-formed. */
    public boolean parse(BytesRef value) {
        bytes = value.bytes;
        at = value.offset;
        end = at + value.length;
        termAxes = 0;
        head.bytes = bytes;
        head.offset = at;
        head.length = 0;
        Arrays.fill(counts, 0);
        if (hasHead(value) && !(parseHead() && parseTerms() && parseMetrics())) {
            return false;
        }
        pointBytes.bytes = bytes;
        pointBytes.offset = at;
        pointBytes.length = end - at;
        if (!point.parse(pointBytes) || termAxes >>> point.axes() != 0 || orderAxis() >= point.axes()) {
            return false;
        }
        for (int axis = 0; axis < point.axes(); axis++) {
            if (!hasTerms(axis)) {
                counts[axis] = point.count(axis);
            } else if (point.count(axis) > 0) {
                return false;
            }
        }
        return true;
    }

    private boolean parseHead() {
        termAxes = bytes[at + TERM_AXES_AT] & 0xFF;
        int metrics = bytes[at + METRICS_AT] & 0xFF;
        if (metrics > MAX_METRICS || KINDS_AT + metrics > end - at) {
            return false;
        }
        head.length = KINDS_AT + metrics;
        at += head.length;
        for (int metric = 0; metric < metrics; metric++) {
            if (NumberKind.of(bytes[head.offset + KINDS_AT + metric]) == null) {
                return false;
            }
        }
        return true;
    }

    private boolean parseTerms() {
        int bounds = 0;
        for (int rest = termAxes; rest != 0; rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
            counts[axis] = readCount(1);
            starts[axis] = bounds;
            if (counts[axis] < 0) {
                return false;
            }
            termBounds = ArrayUtil.grow(termBounds, bounds + 2 * counts[axis]);
            for (int i = 0; i < counts[axis]; i++) {
                int length = readCount(1);
                if (length < 0) {
                    return false;
                }
                termBounds[bounds++] = at;
                termBounds[bounds++] = length;
                at += length;
            }
        }
        return true;
    }

    private boolean parseMetrics() {
        for (int column = FIRST_METRIC; column < FIRST_METRIC + metrics(); column++) {
            counts[column] = readCount(Long.BYTES);
            if (counts[column] < 0) {
                return false;
            }
            starts[column] = at;
            at += counts[column] * Long.BYTES;
        }
        return true;
    }

    /** The number of things of at least so many bytes that follow, or -1 if there is no room for them. */
    private int readCount(int bytesEach) {
        long count = 0;
        int next = 0x80;
        for (int shift = 0; next >= 0x80; shift += 7) {
            if (at == end || shift > 28) {
                return -1;
            }
            next = bytes[at++] & 0xFF;
            count |= (long) (next & 0x7F) << shift;
        }
        return count * bytesEach > end - at ? -1 : (int) count;
    }

    /** The head, which is empty for a plain {@link BoxValue}. */
    BytesRef head() {
        return head;
    }

    /** The keys on the axes, as a {@link BoxValue}. */
    public BytesRef point() {
        return pointBytes;
    }

    public int axes() {
        return point.axes();
    }

    int metrics() {
        return Math.max(0, head.length - KINDS_AT);
    }

    /** Whether the box wants the range structures too. */
    boolean wantsPoints() {
        return head.length == 0 || bytes[head.offset + POINTS_AT] != 0;
    }

    /** The axis that the rows should be ordered by, or -1. */
    int orderAxis() {
        return head.length == 0 ? -1 : (bytes[head.offset + ORDER_AT] & 0xFF) - 1;
    }

    /** The kind of a metric, or null for an axis. */
    @Nullable
    NumberKind kind(int column) {
        return column < FIRST_METRIC ? null : NumberKind.of(bytes[head.offset + KINDS_AT + column - FIRST_METRIC]);
    }

    @Override
    public int count(int column) {
        return counts[column];
    }

    @Override
    public boolean hasTerms(int column) {
        return (termAxes >>> column & 1) != 0;
    }

    @Override
    public long key(int column, int index) {
        return column < FIRST_METRIC
                ? point.key(column, index)
                : (long) BitUtil.VH_LE_LONG.get(bytes, starts[column] + index * Long.BYTES);
    }

    @Override
    public BytesRef term(int column, int index) {
        term.bytes = bytes;
        term.offset = termBounds[starts[column] + 2 * index];
        term.length = termBounds[starts[column] + 2 * index + 1];
        return term;
    }

    /** Shows the range structures only the keys on the axes of values that also have metrics. */
    public static BinaryDocValues pointsOf(BinaryDocValues rows) {
        RowValue row = new RowValue();
        return new FilterBinaryDocValues(rows) {
            @Override
            public BytesRef binaryValue() throws IOException {
                BytesRef value = in.binaryValue();
                return hasHead(value) && row.parse(value) ? row.point() : value;
            }
        };
    }
}
