package dev.rangebox.selection;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** A criterion in terms of one table's codes, which is checked on a strip of rows or combinations at once. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public sealed interface RowTest {
    RowTest ALWAYS = new Constant(true);
    RowTest NEVER = new Constant(false);

    /** Clears the bits of the entries of a run that fail. */
    void retain(Strip strip, long[] masks, Meter meter) throws IOException;

    /** About the share of the rows that pass. */
    double share();

    /** The time for one row. */
    double nanos();

    long columns();

    record Constant(boolean passes) implements RowTest {
        @Override
        public void retain(Strip strip, long[] masks, Meter meter) {
            if (!passes) {
                Arrays.fill(masks, 0);
            }
        }

        @Override
        public double share() {
            return passes ? 1 : 0;
        }

        @Override
        public double nanos() {
            return 0;
        }

        @Override
        public long columns() {
            return 0;
        }
    }

    /** The code in one column is in some {@link Ranges}. */
    final class OfCodes implements RowTest {
        /** The most ranges that are worth comparing 64 codes at a time. */
        private static final int MAX_COMPARED = 6;

        /** The most codes of a column that get a bit each. */
        private static final int MAX_MARKED = 1 << 22;

        final int column;
        final int[] ranges;
        private final CodeColumn values;
        private final double share;
        private long @Nullable [] marked;

        OfCodes(int column, CodeColumn values, int[] ranges, double share) {
            this.column = column;
            this.values = values;
            this.ranges = ranges;
            this.share = share;
        }

        boolean isMask() {
            return values instanceof MaskColumn;
        }

        private boolean compares() {
            return values.hasLanes() && ranges.length <= 2 * MAX_COMPARED;
        }

        @Override
        public void retain(Strip strip, long[] masks, Meter meter) throws IOException {
            if (strip.isOfRows() && compares()) {
                for (int word = 0; word < strip.words; word++) {
                    long inside = 0;
                    for (int i = 0; masks[word] != 0 && i < ranges.length; i += 2) {
                        inside |= values.within(strip.start + word * Long.SIZE, ranges[i], ranges[i + 1]);
                    }
                    masks[word] &= inside;
                }
                return;
            }
            int[] codes = strip.codes(column, values);
            long[] table = marked(meter);
            for (int word = 0; word < strip.words; word++) {
                int base = word * Long.SIZE;
                long inside = 0;
                if (table != null && masks[word] == -1) {
                    for (int i = 0; i < Long.SIZE; i++) {
                        inside |= (table[codes[base + i] >>> 6] >>> codes[base + i] & 1) << i;
                    }
                } else {
                    for (long bits = masks[word]; bits != 0; bits &= bits - 1) {
                        int code = codes[base + Long.numberOfTrailingZeros(bits)];
                        long passes =
                                table != null ? table[code >>> 6] >>> code : Ranges.contains(ranges, code) ? 1 : 0;
                        inside |= bits & -bits & -(passes & 1);
                    }
                }
                masks[word] = inside;
            }
        }

        private long @Nullable [] marked(Meter meter) {
            if (marked == null && values.size() <= MAX_MARKED) {
                meter.proceed(values.size() / Byte.SIZE);
                FixedBitSet bits = new FixedBitSet(values.size());
                for (int i = 0; i < ranges.length; i += 2) {
                    bits.set(ranges[i], ranges[i + 1]);
                }
                marked = bits.getBits();
            }
            return marked;
        }

        @Override
        public double share() {
            return share;
        }

        @Override
        public double nanos() {
            if (isMask()) {
                return OfTables.MASKED_ROW;
            }
            return compares()
                    ? OfTables.COMPARED * ranges.length / 2
                    : values.size() <= MAX_MARKED ? OfTables.CODE : OfTables.SEARCHED_CODE;
        }

        @Override
        public long columns() {
            return 1L << column;
        }
    }

    /** A condition on the column that orders the rows, which the rows of some {@link Ranges} meet. */
    record OfRows(long columns, int[] ranges, double share) implements RowTest {
        @Override
        public void retain(Strip strip, long[] masks, Meter meter) {
            FixedBitSet inside = new FixedBitSet(Strip.SIZE);
            int found = Arrays.binarySearch(ranges, strip.start);
            int end = strip.start + strip.count;
            for (int i = (found >= 0 ? found + 1 : ~found) & ~1; i < ranges.length && ranges[i] < end; i += 2) {
                inside.set(Math.max(0, ranges[i] - strip.start), Math.min(end, ranges[i + 1]) - strip.start);
            }
            for (int word = 0; word < strip.words; word++) {
                masks[word] &= inside.getBits()[word];
            }
        }

        @Override
        public double nanos() {
            return OfTables.COMPARED;
        }
    }

    /** At least so many of some tests pass or, if it is negated, fewer do. */
    record Vote(int needed, List<RowTest> members, boolean negated) implements RowTest {
        @Override
        public void retain(Strip strip, long[] masks, Meter meter) throws IOException {
            // The entries that have passed at least 0, 1, 2 and so on.
            long[][] passed = new long[needed + 1][Strip.WORDS];
            passed[0] = masks;
            long[] own = new long[Strip.WORDS];
            for (int seen = 0; seen < members.size(); seen++) {
                int least = Math.max(0, needed - (members.size() - seen));
                for (int word = 0; word < strip.words; word++) {
                    own[word] = passed[least][word] & ~passed[needed][word];
                }
                members.get(seen).retain(strip, own, meter);
                for (int votes = Math.min(needed, seen + 1); votes > least; votes--) {
                    for (int word = 0; word < strip.words; word++) {
                        passed[votes][word] |= passed[votes - 1][word] & own[word];
                    }
                }
            }
            for (int word = 0; word < strip.words; word++) {
                masks[word] &= negated ? ~passed[needed][word] : passed[needed][word];
            }
        }

        /** As if the members were independent. */
        @Override
        public double share() {
            double all = 1;
            double none = 1;
            for (RowTest member : members) {
                double share = member.share();
                all *= share;
                none *= 1 - share;
            }
            double passing = needed == 1 ? 1 - none : all;
            return negated ? 1 - passing : passing;
        }

        @Override
        public double nanos() {
            return members.stream().mapToDouble(RowTest::nanos).sum() + OfTables.COMPARED * members.size();
        }

        @Override
        public long columns() {
            return members.stream().mapToLong(RowTest::columns).reduce(0, (a, b) -> a | b);
        }
    }

    /** The keys at one index of two columns with lists meet their conditions, which is checked row by row. */
    record OfPairs(Criterion.SameIndex pair, CodeColumn first, CodeColumn second) implements RowTest {
        @Override
        public void retain(Strip strip, long[] masks, Meter meter) throws IOException {
            int[] firsts = strip.codes(pair.first().column(), first).clone();
            int[] seconds = strip.codes(pair.second().column(), second);
            CodedRow row = new CodedRow();
            for (int word = 0; word < strip.words; word++) {
                for (long bits = masks[word]; bits != 0; bits &= bits - 1) {
                    int entry = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                    row.set(pair.first().column(), first, firsts[entry]);
                    row.set(pair.second().column(), second, seconds[entry]);
                    masks[word] &= pair.accepts(row) ? -1 : ~(bits & -bits);
                }
            }
        }

        @Override
        public double share() {
            return 1;
        }

        @Override
        public double nanos() {
            return 2 * OfTables.VALUE;
        }

        @Override
        public long columns() {
            return pair.columns();
        }
    }
}
