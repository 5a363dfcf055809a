package dev.rangebox.search;

import dev.rangebox.segment.BoxValue;
import java.util.Arrays;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.LongsRef;

/**
 * The keys of one document on the 2 to 8 axes of a box field. A document has at most one such field of each name, and
 * all documents give it the same number of axes.
 */
public final class RangeBoxField extends BinaryDocValuesField {
    /** A point with one key on each axis. */
    public RangeBoxField(String name, long... point) {
        this(name, BoxValue.encodePoint(point));
    }

    private RangeBoxField(String name, BytesRef value) {
        super(name, value);
    }

    /** Starts a field whose axes may each have no key, one key or several. */
    public static Builder builder(String name, int axes) {
        return new Builder(name, axes);
    }

    /** Gathers the keys of one document. */
    public static final class Builder {
        private final String name;
        private final long[][] keys;
        private final int[] counts;
        private int pairs;

        private Builder(String name, int axes) {
            this.name = name;
            this.keys = new long[BoxValue.checkAxes(axes)][];
            this.counts = new int[axes];
            Arrays.fill(keys, LongsRef.EMPTY_LONGS);
        }

        /** Adds a key to an axis that is not part of a pair. */
        public Builder add(int axis, long key) {
            if (isPaired(BoxValue.checkAxis(axis, counts.length))) {
                throw new IllegalArgumentException("axis " + axis + " is part of a pair: use addPair");
            }
            append(axis, key);
            return this;
        }

        /** Declares {@code axis} and the next one to be one dimension, such as a place. */
        public Builder pair(int axis) {
            BoxValue.checkAxis(axis, counts.length);
            BoxValue.checkAxis(axis + 1, counts.length);
            if ((pairs >>> axis & 1) == 0) {
                if (isPaired(axis) || isPaired(axis + 1) || counts[axis] + counts[axis + 1] > 0) {
                    throw new IllegalArgumentException(
                            "axes " + axis + " and " + (axis + 1) + " cannot be a pair: one is already in use");
                }
                pairs |= 1 << axis;
            }
            return this;
        }

        /** Adds one value to the pair of {@code axis} and the next, for {@link Box.Builder#pairRange} to find. */
        public Builder addPair(int axis, long first, long second) {
            pair(axis);
            append(axis, first);
            append(axis + 1, second);
            return this;
        }

        /** The field, with the keys added so far. */
        public RangeBoxField build() {
            return new RangeBoxField(name, BoxValue.encode(keys, counts));
        }

        private boolean isPaired(int axis) {
            return ((pairs | pairs << 1) >>> axis & 1) != 0;
        }

        private void append(int axis, long key) {
            keys[axis] = ArrayUtil.grow(keys[axis], counts[axis] + 1);
            keys[axis][counts[axis]++] = key;
        }
    }
}
