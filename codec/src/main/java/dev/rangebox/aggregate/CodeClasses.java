package dev.rangebox.aggregate;

import dev.rangebox.succinct.PackedArray;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The codes of one axis, cut into runs within which a pass cannot tell them apart. A run that the filter turns away
 * has no class. The first code of a class stands for all of its codes.
 */
final class CodeClasses {
    /** Stays negative whatever is added to it. */
    static final long REJECTED = Long.MIN_VALUE >> 4;

    /** The most entries of a lookup table. A column with more codes is looked up coarsely, and then searched. */
    static final int TABLE_BITS = 16;

    /** The most ranges that are worth comparing in lanes. */
    private static final int MAX_RANGES = 6;

    private static final int MAX_RUNS = 1 << 22;

    /** The runs that get their room at once, ahead of being charged. */
    private static final int MAX_RUNS_AHEAD = 1 << 16;

    private static final int MAX_KEYS_AFTER = 1 << 10;
    private static final int BYTES_A_RUN = 24;
    private static final int POLL_MASK = (1 << 12) - 1;

    final int axis;
    final CodeColumn column;

    /** The first code of each run, and then the column's size. */
    private final int[] starts;

    /** The class of each run, or -1. */
    private final int[] classOfRun;

    private final int[] firstCodes;

    /** The first code of each range of codes that pass the filter, and the first after it. */
    private final int[] ranges;

    private long stride;
    private long @Nullable [] table;
    private int @Nullable [] coarse;

    private CodeClasses(Builder built, int[] ranges) {
        axis = built.axis;
        column = built.column;
        starts = built.starts.toArray();
        classOfRun = built.classOfRun.toArray();
        firstCodes = built.firstCodes.toArray();
        this.ranges = ranges;
    }

    int classes() {
        return firstCodes.length;
    }

    int runs() {
        return classOfRun.length;
    }

    int start(int run) {
        return starts[run];
    }

    boolean isAccepted(int run) {
        return classOfRun[run] >= 0;
    }

    /** Whether its values are terms, of which no row has several. */
    boolean hasSingleTerms() {
        return column.hasTerms() && column.firstList() == column.size();
    }

    boolean acceptsAll() {
        return ranges.length == 2 && ranges[0] == 0 && ranges[1] == column.size();
    }

    /** The number of rows that pass the filter. */
    int acceptedRows() throws IOException {
        int rows = 0;
        for (int i = 0; i < ranges.length; i += 2) {
            rows += column.rowsBelow(ranges[i + 1]) - column.rowsBelow(ranges[i]);
        }
        return rows;
    }

    /** The number of ranges to compare in lanes, or zero if the filter is better checked code by code. */
    int laneRanges() {
        return column.hasLanes() && !acceptsAll() && ranges.length <= 2 * MAX_RANGES ? ranges.length / 2 : 0;
    }

    /** Clears the bits of the rows that the filter turns away. Needs {@link #laneRanges}. */
    void retain(int start, long[] masks, int words) throws IOException {
        for (int word = 0; word < words; word++) {
            long inside = 0;
            for (int i = 0; masks[word] != 0 && i < ranges.length; i += 2) {
                inside |= column.within(start + word * Long.SIZE, ranges[i], ranges[i + 1]);
            }
            masks[word] &= inside;
        }
    }

    /** Makes its classes one digit of a cell's number, and returns the worth of the next digit. */
    long placeAt(long worth) {
        stride = worth;
        return Math.multiplyExact(worth, classes());
    }

    /** The code that stands for this axis in a cell. */
    int codeIn(long cell) {
        return firstCodes[(int) (cell / stride % firstCodes.length)];
    }

    /** The class of a code, or -1. */
    int classOf(int code) {
        int found = Arrays.binarySearch(starts, code);
        return classOfRun[found >= 0 ? found : -found - 2];
    }

    boolean isSearched() {
        return column.size() > 1 << TABLE_BITS;
    }

    /** Adds each code's digit to its cell's number, which turns negative if the code is turned away. */
    void addDigits(int[] codes, int count, long[] cells) {
        if (!isSearched()) {
            long[] digits = table == null ? fillTable() : table;
            for (int i = 0; i < count; i++) {
                cells[i] += digits[codes[i]];
            }
            return;
        }
        int shift = PackedArray.bitsFor(column.size()) - Math.min(TABLE_BITS, PackedArray.bitsFor(runs()) + 4);
        int[] firstRuns = coarse == null ? fillCoarse(shift) : coarse;
        for (int i = 0; i < count; i++) {
            int code = codes[i];
            int run = firstRuns[code >>> shift];
            if (starts[run + 1] <= code) {
                int found = Arrays.binarySearch(starts, run + 1, firstRuns[(code >>> shift) + 1] + 1, code);
                run = found >= 0 ? found : -found - 2;
            }
            cells[i] += digit(run);
        }
    }

    /** Counts the codes whose bits are set, where its classes alone are the cells. It must not be searched. */
    void count(int[] codes, long[] masks, int words, int sign, int[] rowsOfPlace) {
        long[] digits = table == null ? fillTable() : table;
        for (int word = 0; word < words; word++) {
            for (long bits = masks[word]; bits != 0; bits &= bits - 1) {
                long cell = digits[codes[word * Long.SIZE + Long.numberOfTrailingZeros(bits)]];
                rowsOfPlace[CellCounts.fixedPlace(cell)] += sign;
            }
        }
    }

    private long digit(int run) {
        return isAccepted(run) ? classOfRun[run] * stride : REJECTED;
    }

    private long[] fillTable() {
        long[] digits = new long[column.size()];
        for (int run = 0; run < runs(); run++) {
            Arrays.fill(digits, starts[run], starts[run + 1], digit(run));
        }
        table = digits;
        return digits;
    }

    private int[] fillCoarse(int shift) {
        int[] firstRuns = new int[(column.size() >>> shift) + 2];
        for (int i = 0, run = 0; i < firstRuns.length; i++) {
            while (run + 1 < runs() && starts[run + 1] <= (long) i << shift) {
                run++;
            }
            firstRuns[i] = run;
        }
        coarse = firstRuns;
        return firstRuns;
    }

    /** Thrown where an axis falls into more classes than are worth having. */
    static final class TooMany extends RuntimeException {
        private static final long serialVersionUID = 1;

        TooMany() {
            super(null, null, false, false);
        }
    }

    /** Gathers what a pass needs to tell apart on one axis. */
    static final class Builder {
        private final int axis;
        private final CodeColumn column;
        private final Pass pass;
        private final IntArrayList cuts = new IntArrayList();
        private final List<Grouping.Step> steps = new ArrayList<>();
        private final IntArrayList starts = new IntArrayList();
        private final IntArrayList classOfRun = new IntArrayList();
        private final IntArrayList firstCodes = new IntArrayList();
        private boolean refined;
        private boolean eachValue;

        Builder(int axis, CodeColumn column, Pass pass) {
            this.pass = pass;
            this.axis = axis;
            this.column = column;
        }

        /** Cuts wherever a filter's answer may change. */
        void cutAt(Filter filter) throws IOException {
            refined = true;
            filter.addCuts(axis, column, cuts);
        }

        /** Cuts wherever a step changes, or at each value if it is null. */
        void cutAt(Grouping.@Nullable Step step) {
            refined = true;
            eachValue |= step == null;
            if (step != null && !column.hasTerms()) {
                steps.add(step);
            }
        }

        /**
         * The classes of the codes that meet a filter on this axis alone.
         *
         * @throws TooMany if there would be more than {@code limit} runs
         */
        CodeClasses build(Filter filter, long limit, Guard guard) throws IOException {
            long most = Math.min(limit, MAX_RUNS);
            if (column.size() - column.firstList() > most) {
                throw new TooMany();
            }
            filter.addCuts(axis, column, cuts);
            cuts.add(column.firstValue());
            cuts.add(column.firstList());
            int[] sorted = cuts.sort().toArray();
            IntArrayList ranges = new IntArrayList();
            CodedRow row = new CodedRow();
            for (int from = 0, next = 0; from < column.size(); ) {
                while (next < sorted.length && sorted[next] <= from) {
                    next++;
                }
                int to = from >= column.firstList() ? from + 1 : sorted[next];
                row.set(axis, column, from);
                boolean accepted = filter.accepts(row);
                if (accepted == (ranges.size() % 2 == 0)) {
                    ranges.add(from);
                }
                if (accepted && eachValue && column.hasTerms()) {
                    makeRoom(to - from, most);
                }
                while (from < to) {
                    addRun(from, accepted, most, guard);
                    from = accepted && from >= column.firstValue() && from < column.firstList() ? end(from, to) : to;
                }
            }
            if (ranges.size() % 2 == 1) {
                ranges.add(column.size());
            }
            starts.add(column.size());
            return new CodeClasses(this, ranges.toArray());
        }

        private void makeRoom(int runs, long most) {
            if (runs > most) {
                throw new TooMany();
            }
            for (IntArrayList list : List.of(starts, classOfRun, firstCodes)) {
                list.ensureCapacity(list.size() + Math.min(runs, MAX_RUNS_AHEAD) + 1);
            }
        }

        private void addRun(int from, boolean accepted, long most, Guard guard) {
            int runs = classOfRun.size();
            if (runs > 0 && (classOfRun.get(runs - 1) >= 0) == accepted && !(accepted && refined)) {
                return;
            }
            if (runs > most) {
                throw new TooMany();
            }
            if ((runs & POLL_MASK) == POLL_MASK) {
                guard.proceed((long) BYTES_A_RUN * POLL_MASK);
            }
            if (accepted && (refined || firstCodes.isEmpty())) {
                firstCodes.add(from);
            }
            starts.add(from);
            classOfRun.add(accepted ? firstCodes.size() - 1 : -1);
        }

        /** The end of the class that starts at the code of a single value. */
        private int end(int from, int limit) throws IOException {
            if (eachValue && column.hasTerms()) {
                return from + 1;
            }
            int end = eachValue ? endOfStep(key -> key, null, from, limit) : limit;
            for (Grouping.Step step : steps) {
                end = endOfStep(step, pass.keysAfter(step), from, end);
            }
            return end;
        }

        /**
         * Gallops, so the work follows the number of steps and not that of the codes. Where an earlier table has shown
         * a key just after the step, it starts from there.
         */
        private int endOfStep(Grouping.Step step, @Nullable Map<Long, Long> keysAfter, int from, int limit)
                throws IOException {
            if (limit - from == 1) {
                return limit;
            }
            long first = step.of(column.key(from));
            Long after = keysAfter == null ? null : keysAfter.get(first);
            int low = from + 1;
            int high = after == null ? low : Math.clamp(column.ceiling(after), low, limit);
            if (after != null && step.of(column.key(high - 1)) == first) {
                return high;
            }
            for (long jump = 2; after == null && high < limit && step.of(column.key(high)) == first; jump <<= 2) {
                low = high + 1;
                high = (int) Math.min(limit, high + jump);
            }
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (step.of(column.key(middle)) == first) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            if (keysAfter != null && low < limit && keysAfter.size() < MAX_KEYS_AFTER) {
                keysAfter.put(first, column.key(low));
            }
            return low;
        }
    }
}
