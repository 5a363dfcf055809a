package dev.rangebox.table;

import dev.rangebox.codes.KeptKeys;
import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.succinct.SortedKeys;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** A column of a mapped box. Its keys, the starts of its terms and its counts of rows are {@link SortedKeys}. */
final class StoredColumn extends ArrayColumn {
    private final SortedKeys keys;
    private final @Nullable SortedKeys rowsBelow;
    private @Nullable KeptKeys kept;

    // Where the rows are in this column's order: the code that was read last, and its rows.
    private int runCode;
    private int runStart;
    private int runEnd;

    // The term after the one that was read last, and its address.
    private int nextTerm = -1;
    private long nextTermStart;

    StoredColumn(Memory memory, long at) throws IOException {
        super(memory, at);
        keys = SortedKeys.read(memory, header[KEYS]);
        rowsBelow = header[ROWS_BELOW] < 0 ? null : SortedKeys.read(memory, header[ROWS_BELOW]);
        Damage.check(firstList() == keys.size() + (hasTerms() ? 0 : 1), "a column has the wrong size");
    }

    @Nullable
    NumberKind kind() {
        return NumberKind.of((int) header[KIND]);
    }

    @Override
    public long key(int code) throws IOException {
        return keys.get(memory, code - 1);
    }

    @Override
    public void keys(int[] codes, int count, long[] target) throws IOException {
        if (size() > KeptKeys.MAX_CODES) {
            super.keys(codes, count, target);
            return;
        }
        if (kept == null) {
            kept = new KeptKeys(code -> code < firstValue() ? 0 : key(code));
        }
        kept.get(codes, count, target);
    }

    @Override
    public double keyNanos() {
        return size() > KeptKeys.MAX_CODES ? super.keyNanos() : KeptKeys.NANOS;
    }

    @Override
    public BytesRef term(int code) throws IOException {
        long start = code == nextTerm ? nextTermStart : header[TERMS] + keys.get(memory, code - 1);
        long end = header[TERMS] + keys.get(memory, code);
        nextTerm = code + 1;
        nextTermStart = end;
        Damage.check(start >= 0 && start <= end && end <= header[KEYS], "a term lies outside its column");
        return new BytesRef(memory.bytes(start, Math.toIntExact(end - start)));
    }

    @Override
    public int termBytes() throws IOException {
        return hasTerms() ? (int) (keys.get(memory, keys.size() - 1) / Math.max(1, keys.size() - 1)) : 0;
    }

    @Override
    public int ceiling(long key) throws IOException {
        return 1 + keys.countBelow(memory, key);
    }

    @Override
    public int rowsBelow(int code) throws IOException {
        return (int) Objects.requireNonNull(rowsBelow).get(memory, code);
    }

    @Override
    public int codeAt(int position) throws IOException {
        if (position < runStart || position >= runEnd) {
            // Rows are mostly read in order.
            boolean next = position == runEnd && runEnd > 0;
            runCode = next ? runCode + 1 : Objects.requireNonNull(rowsBelow).countUpTo(memory, position) - 1;
            runStart = next ? position : rowsBelow(runCode);
            runEnd = rowsBelow(runCode + 1);
            if (position >= runEnd) {
                Damage.check(next, "a row has no code");
                runEnd = 0;
                return codeAt(position);
            }
        }
        return runCode;
    }

    @Override
    public void read(int from, int count, int[] target) throws IOException {
        if (hasLanes()) {
            super.read(from, count, target);
            return;
        }
        for (int i = 0; i < count; i++) {
            target[i] = codeAt(from + i);
        }
    }

    @Override
    public void gather(int[] rows, int count, int[] target) throws IOException {
        if (hasLanes()) {
            super.gather(rows, count, target);
            return;
        }
        for (int i = 0; i < count; i++) {
            target[i] = codeAt(rows[i]);
        }
    }
}
