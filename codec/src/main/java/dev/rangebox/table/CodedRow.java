package dev.rangebox.table;

import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.internal.hppc.IntObjectHashMap;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The values that one code in each column of a table stands for. */
public final class CodedRow implements Row {
    /** The terms of a column with at most so many codes are kept once they are read. */
    public static final int KEPT_TERMS = 4096;

    /** Longer terms are read each time, so that a column keeps at most a megabyte. */
    private static final int LONGEST_KEPT_TERM = 256;

    private final @Nullable CodeColumn[] columns = new CodeColumn[CodeTable.MAX_COLUMNS];
    private final int[] codes = new int[CodeTable.MAX_COLUMNS];
    private final @Nullable BytesRef[] @Nullable [] terms = new @Nullable BytesRef[CodeTable.MAX_COLUMNS][];

    private @Nullable IntObjectHashMap<BytesRef> given;
    private long changed = -1;

    /** Gives a column a code. One that has none has no value. */
    public void set(int column, CodeColumn values, int code) {
        changed |= codes[column] == code ? 0 : 1L << column;
        columns[column] = values;
        codes[column] = code;
    }

    public int code(int column) {
        return codes[column];
    }

    /** How many codes a column has: one if it has not been given any. */
    public int codes(int column) {
        CodeColumn values = columns[column];
        return values == null ? 1 : values.size();
    }

    /** Notes the term of a single value, which the caller has read. Only one column may have terms. */
    public void keep(int code, BytesRef term) {
        if (given == null) {
            given = new IntObjectHashMap<>();
        }
        given.put(code, term);
    }

    /** A bit for each column whose code has changed since the last call; -1 at the first. */
    public long takeChanges() {
        long columnBits = changed;
        changed = 0;
        return columnBits;
    }

    @Override
    public int count(int column) throws IOException {
        CodeColumn values = columns[column];
        return values == null ? 0 : values.count(codes[column]);
    }

    @Override
    public boolean hasTerms(int column) {
        return values(column).hasTerms();
    }

    @Override
    public long key(int column, int index) throws IOException {
        CodeColumn values = values(column);
        return values.key(values.member(codes[column], index));
    }

    @Override
    public BytesRef term(int column, int index) throws IOException {
        CodeColumn values = values(column);
        int code = values.member(codes[column], index);
        BytesRef known = given == null ? null : given.get(code);
        if (known != null) {
            return known;
        }
        if (values.firstList() > KEPT_TERMS) {
            return values.term(code);
        }
        @Nullable BytesRef[] kept = terms[column];
        if (kept == null) {
            kept = new BytesRef[values.firstList()];
            terms[column] = kept;
        }
        BytesRef term = kept[code];
        if (term == null) {
            term = values.term(code);
            kept[code] = term.length <= LONGEST_KEPT_TERM ? term : null;
        }
        return term;
    }

    private CodeColumn values(int column) {
        return Objects.requireNonNull(columns[column]);
    }
}
