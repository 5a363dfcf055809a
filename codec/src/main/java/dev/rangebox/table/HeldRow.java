package dev.rangebox.table;

import java.util.Arrays;
import java.util.Objects;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A row on the heap, to which values are added one by one. */
public final class HeldRow implements Row {
    private final long[] @Nullable [] keys = new long[CodeTable.MAX_COLUMNS][];
    private final BytesRef[] @Nullable [] terms = new BytesRef[CodeTable.MAX_COLUMNS][];
    private final int[] counts = new int[CodeTable.MAX_COLUMNS];

    public void add(int column, long key) {
        long[] held = keys[column] == null ? new long[1] : ArrayUtil.grow(keys[column], counts[column] + 1);
        held[counts[column]++] = key;
        keys[column] = held;
    }

    public void add(int column, BytesRef term) {
        BytesRef[] held = terms[column] == null ? new BytesRef[1] : ArrayUtil.grow(terms[column], counts[column] + 1);
        held[counts[column]++] = term;
        terms[column] = held;
    }

    /** Puts each column's terms in order, and drops the repeats. */
    public void sortTerms() {
        for (int column = 0; column < counts.length; column++) {
            if (terms[column] != null && counts[column] > 1) {
                terms[column] = Arrays.stream(terms[column], 0, counts[column])
                        .sorted()
                        .distinct()
                        .toArray(BytesRef[]::new);
                counts[column] = terms[column].length;
            }
        }
    }

    public void clear() {
        Arrays.fill(counts, 0);
    }

    @Override
    public int count(int column) {
        return counts[column];
    }

    @Override
    public boolean hasTerms(int column) {
        return terms[column] != null;
    }

    @Override
    public long key(int column, int index) {
        return Objects.requireNonNull(keys[column])[index];
    }

    @Override
    public BytesRef term(int column, int index) {
        return Objects.requireNonNull(terms[column])[index];
    }
}
