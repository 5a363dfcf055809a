package dev.rangebox.summary;

import dev.rangebox.table.CodedRow;
import dev.rangebox.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.lucene.internal.hppc.LongArrayList;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Puts each document into groups by its values: into each group at most once. Immutable, and threads share it. */
public sealed interface Grouper {
    /** A function of keys, such as a rounding, which never comes back to a result that it has left as the key rises. */
    interface Step {
        long of(long key);

        /** About how many results it has from one key to another. The plan is chosen by this, and no answer. */
        double count(long least, long greatest);
    }

    /** Gives the key of the group of a pair of keys, or null for none. */
    interface PairKey {
        @Nullable
        Long of(long first, long second);
    }

    /** The columns that it reads. */
    long columns();

    /** Adds the keys of a row's groups, perhaps with repeats. */
    void addKeys(Row row, List<Object> keys) throws IOException;

    /** A criterion that lets through at least the documents of some groups. */
    default Criterion reaching(Set<Object> keys) {
        return Criterion.all();
    }

    /** The work of finding a row's keys, in conditions. */
    default int weight() {
        return 1;
    }

    /**
     * A group for each value, whose key is a {@code Long} or a {@code BytesRef}.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    record Values(int column, @Nullable Object missing) implements Grouper {
        @Override
        public long columns() {
            return 1L << column;
        }

        @Override
        public void addKeys(Row row, List<Object> keys) throws IOException {
            int count = row.count(column);
            if (count == 0 && missing != null) {
                keys.add(missing);
            }
            for (int i = 0; i < count; i++) {
                if (!row.hasTerms(column)) {
                    keys.add(row.key(column, i));
                } else {
                    // The terms of a table stay as they are.
                    keys.add(row instanceof CodedRow ? row.term(column, i) : BytesRef.deepCopyOf(row.term(column, i)));
                }
            }
        }

        @Override
        public Criterion reaching(Set<Object> keys) {
            List<BytesRef> terms = new ArrayList<>();
            LongArrayList numbers = new LongArrayList();
            for (Object key : keys) {
                if (key instanceof BytesRef term) {
                    terms.add(term);
                } else {
                    numbers.add((Long) key);
                }
            }
            return Criterion.or(List.of(
                    terms.isEmpty() ? Criterion.none() : Criterion.terms(column, terms),
                    numbers.isEmpty() ? Criterion.none() : Criterion.keys(column, numbers.toArray()),
                    missing != null && keys.contains(missing)
                            ? Criterion.exists(column).not()
                            : Criterion.none()));
        }
    }

    /**
     * A group for each result of a step, whose key is that {@code Long}.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    record Steps(int column, Step step, @Nullable Long missing) implements Grouper {
        @Override
        public long columns() {
            return 1L << column;
        }

        @Override
        public void addKeys(Row row, List<Object> keys) throws IOException {
            int count = row.count(column);
            if (count == 0 && missing != null) {
                keys.add(missing);
            }
            for (int i = 0; i < count && !row.hasTerms(column); i++) {
                keys.add(step.of(row.key(column, i)));
            }
        }
    }

    /**
     * A group for each cell of a grid over a column and the next. The key must be the same wherever both steps are.
     *
     * @param missing the key for documents with no value, or null to leave them out
     */
    record Grid(
            int column,
            Step first,
            Step second,
            PairKey key,
            @Nullable Long missing) implements Grouper {
        private static final int WEIGHT = 8;

        @Override
        public long columns() {
            return 3L << column;
        }

        @Override
        public void addKeys(Row row, List<Object> keys) throws IOException {
            int count = Math.min(row.count(column), row.count(column + 1));
            if (count == 0 && missing != null) {
                keys.add(missing);
            }
            for (int i = 0; i < count && !row.hasTerms(column) && !row.hasTerms(column + 1); i++) {
                Long cell = key.of(row.key(column, i), row.key(column + 1, i));
                if (cell != null) {
                    keys.add(cell);
                }
            }
        }

        @Override
        public int weight() {
            return WEIGHT;
        }
    }

    /** A group for each criterion, whose key is its index as a {@code Long}. They may overlap. */
    record Criteria(List<Criterion> criteria, long columns, int weight) implements Grouper {
        public Criteria(List<Criterion> criteria) {
            this(
                    List.copyOf(criteria),
                    criteria.stream().mapToLong(Criterion::columns).reduce(0, (a, b) -> a | b),
                    criteria.stream()
                            .mapToInt(each -> Math.max(1, each.weight()))
                            .sum());
        }

        @Override
        public void addKeys(Row row, List<Object> keys) throws IOException {
            for (int i = 0; i < criteria.size(); i++) {
                if (criteria.get(i).accepts(row)) {
                    keys.add((long) i);
                }
            }
        }

        @Override
        public Criterion reaching(Set<Object> keys) {
            return Criterion.or(keys.stream()
                    .map(key -> criteria.get(((Long) key).intValue()))
                    .toList());
        }
    }
}
