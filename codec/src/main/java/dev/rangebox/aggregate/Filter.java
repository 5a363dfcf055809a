package dev.rangebox.aggregate;

import dev.rangebox.segment.BoxValue;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import dev.rangebox.table.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Which documents to count. A condition on an axis holds if any of a document's values there meets it. A condition on
 * keys never holds on an axis of terms, nor the other way round. Immutable.
 */
public abstract class Filter {
    /** Every document. */
    public static final Filter ALL = and(List.of());

    /** No document. */
    public static final Filter NONE = or(List.of());

    private final int axes;

    private Filter(int axes) {
        this.axes = axes;
    }

    /** A key from {@code min} to {@code max}, both included. */
    public static Filter range(int axis, long min, long max) {
        return new KeyRanges(axis, min > max ? new long[0] : new long[] {min, max});
    }

    /** One of some keys. */
    public static Filter keys(int axis, long... keys) {
        return new KeyRanges(
                axis,
                Arrays.stream(keys)
                        .sorted()
                        .distinct()
                        .flatMap(key -> LongStream.of(key, key))
                        .toArray());
    }

    /** A term that is at least {@code from} and less than {@code to}, in the order of their bytes. Null is no end. */
    public static Filter between(int axis, BytesRef from, @Nullable BytesRef to) {
        if (to != null && from.compareTo(to) >= 0) {
            return NONE;
        }
        Stream<BytesRef> ends = to == null ? Stream.of(from) : Stream.of(from, to);
        return new TermRanges(axis, ends.map(BytesRef::deepCopyOf).toArray(BytesRef[]::new));
    }

    /** One of some terms. */
    public static Filter terms(int axis, Collection<BytesRef> terms) {
        return new TermRanges(
                axis,
                new TreeSet<>(terms)
                        .stream()
                                .flatMap(term -> Stream.of(BytesRef.deepCopyOf(term), after(term)))
                                .toArray(BytesRef[]::new));
    }

    /** A term that starts with some bytes. */
    public static Filter prefix(int axis, BytesRef prefix) {
        BytesRef past = BytesRef.deepCopyOf(prefix);
        while (past.length > 0 && ++past.bytes[past.length - 1] == 0) {
            past.length--;
        }
        return between(axis, prefix, past.length == 0 ? null : past);
    }

    /** The least term that is greater than the given one. */
    public static BytesRef after(BytesRef term) {
        byte[] next = new byte[term.length + 1];
        System.arraycopy(term.bytes, term.offset, next, 0, term.length);
        return new BytesRef(next);
    }

    /** Any value at all, on an axis or in a metric. */
    public static Filter exists(int column) {
        return new AnyValue(column);
    }

    /** The keys at one index on {@code axis} and the next, such as those of a place, are both in their ranges. */
    public static Filter pair(int axis, long minFirst, long maxFirst, long minSecond, long maxSecond) {
        Filter first = range(axis, minFirst, maxFirst);
        Filter second = range(axis + 1, minSecond, maxSecond);
        return and(List.of(first, second, new SameIndex((KeyRanges) first, (KeyRanges) second)));
    }

    /** All of some filters. */
    public static Filter and(List<Filter> filters) {
        return atLeast(
                -1,
                filters.stream().flatMap(filter -> filter.conjuncts().stream()).toList());
    }

    /** Any of some filters. */
    public static Filter or(List<Filter> filters) {
        return atLeast(1, filters);
    }

    /** At least so many of some filters, or all of them if that is negative. */
    public static Filter atLeast(int count, List<Filter> filters) {
        int needed = count < 0 ? filters.size() : count;
        return needed == 1 && filters.size() == 1 ? filters.getFirst() : new Quorum(needed, filters, false);
    }

    /** The documents that this filter leaves out, among them those with no value. */
    public final Filter not() {
        return new Quorum(1, List.of(this), true);
    }

    /** A bit for each column that it names. */
    public final int axes() {
        return axes;
    }

    /** Whether it holds for a document with no value at all. */
    public final boolean acceptsEmpty() {
        try {
            return accepts(new CodedRow());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Two keys of an axis, outside which no document that has a single key there meets it. */
    public final long[] keyLimits(int axis) {
        long[] limits = {Long.MIN_VALUE, Long.MAX_VALUE};
        for (Filter conjunct : conjuncts()) {
            if (conjunct instanceof KeyRanges ranges && ranges.axis == axis && ranges.ends.length > 0) {
                limits[0] = Math.max(limits[0], ranges.ends[0]);
                limits[1] = Math.min(limits[1], ranges.ends[ranges.ends.length - 1]);
            }
        }
        return limits;
    }

    abstract boolean accepts(Row row) throws IOException;

    /** Adds each code of an axis' single values at which the answer may change. */
    abstract void addCuts(int axis, CodeColumn column, IntArrayList cuts) throws IOException;

    /** Filters that all hold exactly if this one does. */
    List<Filter> conjuncts() {
        return List.of(this);
    }

    /** The number of conditions in it. */
    int weight() {
        return 1;
    }

    private static int bit(int axis) {
        return 1 << BoxValue.checkAxis(axis, BoxValue.MAX_AXES);
    }

    private static final class KeyRanges extends Filter {
        private final int axis;

        /** The least and the greatest key of each range, in order. */
        private final long[] ends;

        KeyRanges(int axis, long[] ends) {
            super(bit(axis));
            this.axis = axis;
            this.ends = ends;
        }

        boolean holds(Row row, int index) throws IOException {
            if (row.hasTerms(axis)) {
                return false;
            }
            int found = Arrays.binarySearch(ends, row.key(axis, index));
            return found >= 0 || (~found & 1) == 1;
        }

        @Override
        boolean accepts(Row row) throws IOException {
            for (int i = row.count(axis) - 1; i >= 0; i--) {
                if (holds(row, i)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        void addCuts(int on, CodeColumn column, IntArrayList cuts) throws IOException {
            for (int i = 0; on == axis && !column.hasTerms() && i < ends.length; i += 2) {
                cuts.add(column.ceiling(ends[i]));
                cuts.add(ends[i + 1] == Long.MAX_VALUE ? column.firstList() : column.ceiling(ends[i + 1] + 1));
            }
        }
    }

    private static final class TermRanges extends Filter {
        private final int axis;

        /** The first term of each range and the first after it, in order. The last range may have no end. */
        private final BytesRef[] ends;

        TermRanges(int axis, BytesRef[] ends) {
            super(bit(axis));
            this.axis = axis;
            this.ends = ends;
        }

        @Override
        boolean accepts(Row row) throws IOException {
            for (int i = row.count(axis) - 1; i >= 0 && row.hasTerms(axis); i--) {
                BytesRef term = row.term(axis, i);
                int found = Arrays.binarySearch(ends, term);
                // One range may end where the next starts.
                boolean starts =
                        found % 2 == 0 || (found >= 0 && found + 1 < ends.length && ends[found + 1].equals(term));
                if (found >= 0 ? starts : (~found & 1) == 1) {
                    return true;
                }
            }
            return false;
        }

        @Override
        void addCuts(int on, CodeColumn column, IntArrayList cuts) throws IOException {
            for (int i = 0; on == axis && column.hasTerms() && i < ends.length; i++) {
                cuts.add(column.ceiling(ends[i]));
            }
        }
    }

    private static final class AnyValue extends Filter {
        private final int axis;

        AnyValue(int axis) {
            super(axis < Row.FIRST_METRIC ? bit(axis) : 1 << TableField.metric(axis - Row.FIRST_METRIC));
            this.axis = axis;
        }

        @Override
        boolean accepts(Row row) throws IOException {
            return row.count(axis) > 0;
        }

        @Override
        void addCuts(int on, CodeColumn column, IntArrayList cuts) {}
    }

    private static final class SameIndex extends Filter {
        private final KeyRanges first;
        private final KeyRanges second;

        SameIndex(KeyRanges first, KeyRanges second) {
            super(first.axes() | second.axes());
            this.first = first;
            this.second = second;
        }

        @Override
        boolean accepts(Row row) throws IOException {
            for (int i = Math.min(row.count(first.axis), row.count(second.axis)) - 1; i >= 0; i--) {
                if (first.holds(row, i) && second.holds(row, i)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        void addCuts(int axis, CodeColumn column, IntArrayList cuts) throws IOException {
            first.addCuts(axis, column, cuts);
            second.addCuts(axis, column, cuts);
        }
    }

    private static final class Quorum extends Filter {
        private final int needed;
        private final List<Filter> members;
        private final boolean negated;

        Quorum(int needed, List<Filter> members, boolean negated) {
            super(members.stream().mapToInt(Filter::axes).reduce(0, (a, b) -> a | b));
            this.needed = needed;
            this.members = List.copyOf(members);
            this.negated = negated;
        }

        @Override
        boolean accepts(Row row) throws IOException {
            int lacking = needed;
            for (int i = 0; lacking > 0 && lacking <= members.size() - i; i++) {
                lacking -= members.get(i).accepts(row) ? 1 : 0;
            }
            return (lacking == 0) != negated;
        }

        @Override
        void addCuts(int axis, CodeColumn column, IntArrayList cuts) throws IOException {
            for (Filter member : members) {
                member.addCuts(axis, column, cuts);
            }
        }

        @Override
        List<Filter> conjuncts() {
            return negated || needed != members.size()
                    ? List.of(this)
                    : members.stream()
                            .flatMap(member -> member.conjuncts().stream())
                            .toList();
        }

        @Override
        int weight() {
            return members.stream().mapToInt(Filter::weight).sum();
        }
    }
}
