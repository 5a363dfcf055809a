package dev.rangebox.cells;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.selection.Ranges;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The codes of one column that pass a filter, cut into runs within which a pass cannot tell them apart. The first code of
 * a class stands for all of its codes. A code that the filter turns away is given any class.
 */
final class CodeClasses {
    /** The most entries of a lookup table. A column with more codes is looked up coarsely, and then searched. */
    private static final int TABLE_BITS = 16;

    private static final int BYTES_A_CLASS = 4 * Integer.BYTES;
    private static final int POLL_MASK = (1 << 10) - 1;

    final int column;
    final CodeColumn values;

    /** The first code of each class, or null if each code is its own. */
    private final int @Nullable [] firsts;

    /** The code after the last of each class. */
    private final int[] ends;

    private final Meter meter;

    /** The class of each code or, if those are many, of the first of each aligned run of them. */
    private int @Nullable [] table;

    private CodeClasses(int column, CodeColumn values, int @Nullable [] firsts, int[] ends, Meter meter) {
        this.column = column;
        this.values = values;
        this.firsts = firsts;
        this.ends = ends;
        this.meter = meter;
    }

    /** Builds the classes of some {@link Ranges} of codes. */
    static CodeClasses of(Division division, CodeColumn values, int[] codes, boolean ordered, Meter meter)
            throws IOException {
        Division.Size size = division.size(values, codes, ordered);
        if (size.own()) {
            return new CodeClasses(division.column(), values, null, new int[0], meter);
        }
        boolean fine = division.isFine(values, size, codes);
        IntArrayList cuts = new IntArrayList();
        for (int i = 0;
                !fine && !division.eachValue() && i < division.criteria().size();
                i++) {
            Criterion criterion = division.criteria().get(i);
            meter.proceed((long) (criterion.cuts(division.column(), values) * 2 * Integer.BYTES));
            criterion.addCuts(division.column(), values, cuts);
        }
        cuts.add(values.firstValue(), values.firstList());
        int[] sorted = cuts.sort().toArray();
        IntArrayList firsts = new IntArrayList();
        IntArrayList ends = new IntArrayList();
        for (int i = 0, next = 0; i < codes.length; i += 2) {
            for (int from = codes[i]; from < codes[i + 1]; from = ends.get(ends.size() - 1)) {
                while (next < sorted.length && sorted[next] <= from) {
                    next++;
                }
                int to = from >= values.firstList() ? from + 1 : Math.min(sorted[next], codes[i + 1]);
                if (from >= values.firstValue() && to - from > 1) {
                    to = fine ? from + 1 : end(division, values, from, to);
                }
                firsts.add(from);
                ends.add(to);
                if ((firsts.size() & POLL_MASK) == 0) {
                    meter.proceed((long) BYTES_A_CLASS * POLL_MASK);
                }
            }
        }
        return new CodeClasses(division.column(), values, firsts.toArray(), ends.toArray(), meter);
    }

    private static int end(Division division, CodeColumn values, int from, int limit) throws IOException {
        if (values.hasTerms()) {
            return limit;
        } else if (division.eachValue()) {
            long key = values.key(from);
            return key == Long.MAX_VALUE ? limit : Math.clamp(values.ceiling(key + 1), from + 1, limit);
        }
        int end = limit;
        for (StepEnds step : division.steps()) {
            end = step.end(values, from, end);
        }
        return end;
    }

    static boolean isSearched(CodeColumn values) {
        return values.size() > 1 << TABLE_BITS;
    }

    /** The time to fill a column's lookup table. */
    static double tableNanos(CodeColumn values) {
        return isSearched(values) ? OfTables.COLUMN : OfTables.COMPARED * values.size();
    }

    int count() {
        return firsts == null ? values.size() : firsts.length;
    }

    /** The code that stands for a class. */
    int first(int index) {
        return firsts == null ? index : firsts[index];
    }

    /** The code after the last of a class. */
    int end(int index) {
        return firsts == null ? index + 1 : ends[index];
    }

    /** The class of a code, or -1 if the filter turns it away. */
    int classOf(int code) {
        if (firsts == null) {
            return code;
        }
        int found = Arrays.binarySearch(firsts, code);
        int index = found >= 0 ? found : -found - 2;
        return index >= 0 && code < ends[index] ? index : -1;
    }

    /** The class of each of some codes, in {@code target} or else in the codes' own array. */
    int[] classify(int[] codes, int count, int[] target) {
        int[] starts = firsts;
        if (starts == null) {
            return codes;
        }
        int bits = PackedArray.bitsFor(values.size());
        int shift = isSearched(values) ? bits - Math.min(TABLE_BITS, PackedArray.bitsFor(starts.length) + 6) : 0;
        int[] known = table == null ? fill(starts, shift) : table;
        if (shift == 0) {
            for (int i = 0; i < count; i++) {
                target[i] = known[codes[i]];
            }
            return target;
        }
        for (int i = 0; i < count; i++) {
            int code = codes[i];
            int index = known[code >>> shift];
            int last = known[(code >>> shift) + 1];
            if (index < last) {
                int found = Arrays.binarySearch(starts, index + 1, last + 1, code);
                index = found >= 0 ? found : -found - 2;
            }
            target[i] = index;
        }
        return target;
    }

    private int[] fill(int[] starts, int shift) {
        int entries = (values.size() >>> shift) + 2;
        meter.proceed((long) Integer.BYTES * entries);
        int[] classes = new int[entries];
        for (int index = 1; index < starts.length; index++) {
            int from = (int) Math.ceilDiv(starts[index], 1L << shift);
            int to = index + 1 == starts.length ? entries : (int) Math.ceilDiv(starts[index + 1], 1L << shift);
            Arrays.fill(classes, from, to, index);
        }
        table = classes;
        return classes;
    }
}
