package dev.rangebox.table;

import org.apache.lucene.util.BytesRef;

/** A column of keys in which each row has a code of its own: its rank. The rows with no key have the lowest. */
public abstract class RankedColumn implements CodeColumn {
    private final int rows;
    private final int missing;

    protected RankedColumn(int rows, int missing) {
        this.rows = rows;
        this.missing = missing;
    }

    @Override
    public final int size() {
        return rows;
    }

    @Override
    public final int firstValue() {
        return missing;
    }

    @Override
    public final int firstList() {
        return rows;
    }

    @Override
    public final boolean hasTerms() {
        return false;
    }

    @Override
    public final BytesRef term(int code) {
        throw new IllegalStateException("ranks have no terms");
    }

    @Override
    public final int count(int code) {
        return code < missing ? 0 : 1;
    }

    @Override
    public final int member(int code, int index) {
        return code;
    }

    @Override
    public final long values() {
        return (long) rows - missing;
    }

    @Override
    public final boolean isOneEach() {
        return missing == 0;
    }

    @Override
    public final boolean hasRepeats() {
        return true;
    }

    @Override
    public final boolean countsRows() {
        return true;
    }

    @Override
    public final int rowsBelow(int code) {
        return code;
    }

    @Override
    public final int codeAt(int position) {
        return position;
    }

    @Override
    public final boolean hasLanes() {
        return true;
    }
}
