package dev.rangebox.summary;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import dev.rangebox.table.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Which documents to count. A condition on a column holds if any of a document's values there meets it. A condition on
 * keys never holds on a column of terms, nor the other way round. Immutable.
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public sealed interface Criterion {
    /** The columns that it names. */
    long columns();

    boolean accepts(Row row) throws IOException;

    /** Adds each code of a column's single values at which the answer may change. */
    default void addCuts(int on, CodeColumn values, IntArrayList cuts) throws IOException {}

    /** At most the number of those cuts. */
    default double cuts(int on, CodeColumn values) {
        return 0;
    }

    /** The time to find them. */
    default double cutNanos(int on, CodeColumn values) throws IOException {
        return cuts(on, values) * OfTables.SEARCH;
    }

    /** The number of conditions in it. */
    default int weight() {
        return 1;
    }

    /** Every document. */
    static Criterion all() {
        return Quorum.ALL;
    }

    /** No document. */
    static Criterion none() {
        return Quorum.NONE;
    }

    /** A key from {@code min} to {@code max}, both included. */
    static Criterion range(int column, long min, long max) {
        return new Keys(column, min > max ? new long[0] : new long[] {min, max});
    }

    /** One of some keys. */
    static Criterion keys(int column, long... keys) {
        LongStream distinct = Arrays.stream(keys).sorted().distinct();
        return new Keys(column, distinct.flatMap(key -> LongStream.of(key, key)).toArray());
    }

    /** A term that is at least {@code from} and less than {@code to}, in the order of their bytes. Null is no end. */
    static Criterion between(int column, BytesRef from, @Nullable BytesRef to) {
        if (to != null && from.compareTo(to) >= 0) {
            return none();
        }
        Stream<BytesRef> ends = to == null ? Stream.of(from) : Stream.of(from, to);
        return new Terms(column, ends.map(BytesRef::deepCopyOf).toArray(BytesRef[]::new));
    }

    /** One of some terms. */
    static Criterion terms(int column, Collection<BytesRef> terms) {
        Stream<BytesRef> ends =
                new TreeSet<>(terms).stream().flatMap(term -> Stream.of(BytesRef.deepCopyOf(term), after(term)));
        return new Terms(column, ends.toArray(BytesRef[]::new));
    }

    /** A term that starts with some bytes. */
    static Criterion prefix(int column, BytesRef prefix) {
        BytesRef past = BytesRef.deepCopyOf(prefix);
        while (past.length > 0 && ++past.bytes[past.length - 1] == 0) {
            past.length--;
        }
        return between(column, prefix, past.length == 0 ? null : past);
    }

    /** The least term that is greater than the given one. */
    static BytesRef after(BytesRef term) {
        byte[] next = new byte[term.length + 1];
        System.arraycopy(term.bytes, term.offset, next, 0, term.length);
        return new BytesRef(next);
    }

    /** Any value at all. */
    static Criterion exists(int column) {
        return new Exists(column);
    }

    /** The keys at one index in a column and the next, such as those of a point, are both in their ranges. */
    static Criterion pair(int column, long minFirst, long maxFirst, long minSecond, long maxSecond) {
        Criterion first = range(column, minFirst, maxFirst);
        Criterion second = range(column + 1, minSecond, maxSecond);
        return and(List.of(first, second, new SameIndex((Keys) first, (Keys) second)));
    }

    static Criterion and(List<Criterion> members) {
        List<Criterion> flat = new ArrayList<>();
        members.forEach(member -> flat.addAll(member.conjuncts()));
        return atLeast(flat.size(), flat);
    }

    static Criterion or(List<Criterion> members) {
        return atLeast(1, members);
    }

    /** At least so many of some criteria. Those that always or never hold are folded away, with what they make moot. */
    static Criterion atLeast(int count, List<Criterion> members) {
        List<Criterion> open = new ArrayList<>();
        int needed = count;
        long columns = 0;
        int weight = 0;
        for (Criterion member : members) {
            if (member.columns() == 0) {
                needed -= member.acceptsEmpty() ? 1 : 0;
            } else {
                open.add(member);
                columns |= member.columns();
                weight += member.weight();
            }
        }
        if (needed <= 0 || needed > open.size()) {
            return needed <= 0 ? all() : none();
        }
        return open.size() == 1 ? open.getFirst() : new Quorum(needed, List.copyOf(open), false, columns, weight);
    }

    /** The documents that this one leaves out, among them those with no value. */
    default Criterion not() {
        if (columns() == 0) {
            return acceptsEmpty() ? none() : all();
        }
        return new Quorum(1, List.of(this), true, columns(), weight());
    }

    /** Criteria that all hold exactly if this one does. */
    default List<Criterion> conjuncts() {
        return List.of(this);
    }

    /** Whether it holds for a document with no value at all. */
    default boolean acceptsEmpty() {
        try {
            return accepts(Quorum.EMPTY_ROW);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Two keys of a column, outside which no document that has a single key there meets it. */
    default long[] keyLimits(int column) {
        long[] limits = {Long.MIN_VALUE, Long.MAX_VALUE};
        for (Criterion conjunct : conjuncts()) {
            if (conjunct instanceof Keys keys && keys.column == column && keys.ends.length > 0) {
                limits[0] = Math.max(limits[0], keys.ends[0]);
                limits[1] = Math.min(limits[1], keys.ends[keys.ends.length - 1]);
            }
        }
        return limits;
    }

    /**
     * A key in one of some ranges.
     *
     * @param ends the least and the greatest key of each range, in order
     */
    record Keys(int column, long[] ends) implements Criterion {
        @Override
        public long columns() {
            return 1L << column;
        }

        boolean holds(Row row, int index) throws IOException {
            if (row.hasTerms(column)) {
                return false;
            }
            int found = Arrays.binarySearch(ends, row.key(column, index));
            return found >= 0 || (~found & 1) == 1;
        }

        @Override
        public boolean accepts(Row row) throws IOException {
            for (int i = row.count(column) - 1; i >= 0; i--) {
                if (holds(row, i)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public void addCuts(int on, CodeColumn values, IntArrayList cuts) throws IOException {
            for (int i = 0; on == column && !values.hasTerms() && i < ends.length; i += 2) {
                cuts.add(values.ceiling(ends[i]));
                cuts.add(ends[i + 1] == Long.MAX_VALUE ? values.firstList() : values.ceiling(ends[i + 1] + 1));
            }
        }

        @Override
        public double cuts(int on, CodeColumn values) {
            return on == column ? ends.length : 0;
        }
    }

    /**
     * A term in one of some ranges.
     *
     * @param ends the first term of each range and the first after it, in order. The last range may have no end
     */
    record Terms(int column, BytesRef[] ends) implements Criterion {
        @Override
        public long columns() {
            return 1L << column;
        }

        @Override
        public boolean accepts(Row row) throws IOException {
            for (int i = row.count(column) - 1; i >= 0 && row.hasTerms(column); i--) {
                BytesRef term = row.term(column, i);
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

        /** Adds the first code of each range and the first after it. A range of one term takes one search. */
        @Override
        public void addCuts(int on, CodeColumn values, IntArrayList cuts) throws IOException {
            for (int i = 0; on == column && values.hasTerms() && i < ends.length; i += 2) {
                int found = values.codeOf(ends[i]);
                int first = found >= 0 ? found : ~found;
                cuts.add(first);
                if (i + 1 == ends.length || first == values.firstList()) {
                    cuts.add(values.firstList());
                    return;
                }
                BytesRef past = ends[i + 1];
                boolean single = past.length == ends[i].length + 1 && past.equals(after(ends[i]));
                cuts.add(single ? first + (found >= 0 ? 1 : 0) : values.ceiling(past));
            }
        }

        @Override
        public double cuts(int on, CodeColumn values) {
            return on == column ? ends.length : 0;
        }

        @Override
        public double cutNanos(int on, CodeColumn values) throws IOException {
            return Math.ceil(cuts(on, values) / 2) * values.searchNanos();
        }
    }

    /** A term that passes a test, such as an automaton's. Every term of a table is put to it. Threads share the test. */
    record Matching(int column, Predicate<BytesRef> test) implements Criterion {
        @Override
        public long columns() {
            return 1L << column;
        }

        @Override
        public boolean accepts(Row row) throws IOException {
            for (int i = row.count(column) - 1; i >= 0 && row.hasTerms(column); i--) {
                if (test.test(row.term(column, i))) {
                    return true;
                }
            }
            return false;
        }

        /** Adds the first code of each run of matching terms, and the first after it. */
        @Override
        public void addCuts(int on, CodeColumn values, IntArrayList cuts) throws IOException {
            if (on != column || !values.hasTerms()) {
                return;
            }
            boolean inside = false;
            for (int code = values.firstValue(); code < values.firstList(); code++) {
                if (test.test(values.term(code)) != inside) {
                    inside = !inside;
                    cuts.add(code);
                }
            }
            if (inside) {
                cuts.add(values.firstList());
            }
        }

        @Override
        public double cuts(int on, CodeColumn values) {
            return on == column && values.hasTerms() ? values.firstList() : 0;
        }

        @Override
        public double cutNanos(int on, CodeColumn values) throws IOException {
            return cuts(on, values) * (OfTables.NEXT_TERM + OfTables.MATCHED_BYTE * values.termBytes());
        }
    }

    /** Any value at all. */
    record Exists(int column) implements Criterion {
        @Override
        public long columns() {
            return 1L << column;
        }

        @Override
        public boolean accepts(Row row) throws IOException {
            return row.count(column) > 0;
        }
    }

    /** Two conditions that the values at one index meet. It only ever stands beside both. */
    record SameIndex(Keys first, Keys second) implements Criterion {
        @Override
        public long columns() {
            return first.columns() | second.columns();
        }

        @Override
        public boolean accepts(Row row) throws IOException {
            for (int i = Math.min(row.count(first.column), row.count(second.column)) - 1; i >= 0; i--) {
                if (first.holds(row, i) && second.holds(row, i)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** At least so many of some criteria hold or, if it is negated, fewer do. */
    record Quorum(int needed, List<Criterion> members, boolean negated, long columns, int weight) implements Criterion {
        private static final Criterion ALL = new Quorum(0, List.of(), false, 0, 0);
        private static final Criterion NONE = new Quorum(1, List.of(), false, 0, 0);
        private static final Row EMPTY_ROW = new CodedRow();

        @Override
        public boolean accepts(Row row) throws IOException {
            int lacking = needed;
            for (int i = 0; lacking > 0 && lacking <= members.size() - i; i++) {
                lacking -= members.get(i).accepts(row) ? 1 : 0;
            }
            return (lacking == 0) != negated;
        }

        @Override
        public void addCuts(int on, CodeColumn values, IntArrayList cuts) throws IOException {
            for (Criterion member : members) {
                member.addCuts(on, values, cuts);
            }
        }

        @Override
        public double cuts(int on, CodeColumn values) {
            double cuts = 0;
            for (Criterion member : members) {
                cuts += member.cuts(on, values);
            }
            return cuts;
        }

        @Override
        public double cutNanos(int on, CodeColumn values) throws IOException {
            double nanos = 0;
            for (Criterion member : members) {
                nanos += member.cutNanos(on, values);
            }
            return nanos;
        }

        @Override
        public List<Criterion> conjuncts() {
            return negated || needed != members.size() ? List.of(this) : members;
        }
    }
}
