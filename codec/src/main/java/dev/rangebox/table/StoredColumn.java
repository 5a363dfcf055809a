package dev.rangebox.table;

import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.succinct.PackedArray;
import dev.rangebox.succinct.SortedKeys;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A column in a file. Code zero stands for no value. The constants name the fields of its header; -1 marks a part that
 * it lacks.
 */
final class StoredColumn implements CodeColumn {
    static final int SIZE = 0;
    static final int FIRST_LIST = 1;
    static final int VALUES = 2;
    static final int ONE_EACH = 3;

    /** The {@link NumberKind} of a metric. */
    static final int KIND = 4;

    /** The address of the terms' bytes, one after the other. */
    static final int TERMS = 5;

    /** The {@link SortedKeys} of the values, or of where each term starts and the last ends. */
    static final int KEYS = 6;

    /** The {@link PackedArray} of where each list starts among the members, and the last ends. */
    static final int LIST_STARTS = 7;

    static final int LIST_MEMBERS = 8;

    /** The {@link SortedKeys} of the rows below each code, on an axis. */
    static final int ROWS_BELOW = 9;

    /** The {@link CodeArray} of the rows. The column that orders them has none. */
    static final int CODES = 10;

    /** The address of two 4-byte codes for each zone of a column of keys: the least and the greatest. */
    static final int ZONES = 11;

    static final int FIELDS = 12;

    private final Memory memory;
    private final long[] header = new long[FIELDS];
    private final int firstList;
    private final SortedKeys keys;
    private final @Nullable SortedKeys rowsBelow;
    private final @Nullable CodeArray codes;
    private final PackedArray listStarts;
    private final PackedArray listMembers;

    // Where the rows are in this column's order: the code that was read last, and its rows.
    private int runCode;
    private int runStart;
    private int runEnd;

    // The term after the one that was read last, and its address.
    private int nextTerm = -1;
    private long nextTermStart;

    StoredColumn(Memory memory, long at) throws IOException {
        this.memory = memory;
        for (int field = 0; field < FIELDS; field++) {
            header[field] = memory.field(at, field);
        }
        firstList = Math.toIntExact(header[FIRST_LIST]);
        keys = SortedKeys.read(memory, header[KEYS]);
        rowsBelow = header[ROWS_BELOW] < 0 ? null : SortedKeys.read(memory, header[ROWS_BELOW]);
        codes = header[CODES] < 0 ? null : CodeArray.of(header[CODES]);
        listStarts = PackedArray.of(header[LIST_STARTS]);
        listMembers = PackedArray.of(header[LIST_MEMBERS]);
        Damage.check(
                firstList == keys.size() + (hasTerms() ? 0 : 1) && firstList <= size() && size() - firstList <= 8 * at,
                "a column has the wrong size");
    }

    @Nullable
    NumberKind kind() {
        return NumberKind.of((int) header[KIND]);
    }

    @Override
    public int size() {
        return (int) header[SIZE];
    }

    @Override
    public int firstValue() {
        return 1;
    }

    @Override
    public int firstList() {
        return firstList;
    }

    @Override
    public boolean hasTerms() {
        return header[TERMS] >= 0;
    }

    @Override
    public long key(int code) throws IOException {
        return keys.get(memory, code - 1);
    }

    @Override
    public BytesRef term(int code) throws IOException {
        long start = code == nextTerm ? nextTermStart : header[TERMS] + keys.get(memory, code - 1);
        long end = header[TERMS] + keys.get(memory, code);
        nextTerm = code + 1;
        nextTermStart = end;
        Damage.check(start >= 0 && start <= end && end <= header[KEYS], "a term lies outside its column");
        byte[] term = new byte[Math.toIntExact(end - start)];
        for (int i = 0; i < term.length; i++) {
            term[i] = (byte) memory.getByte(start + i);
        }
        return new BytesRef(term);
    }

    @Override
    public int count(int code) throws IOException {
        if (code < firstList) {
            return Math.min(code, 1);
        }
        int count = listStarts.get(memory, code - firstList + 1) - listStarts.get(memory, code - firstList);
        Damage.check(count >= 0 && count <= values(), "a list has the wrong size");
        return count;
    }

    @Override
    public int member(int code, int index) throws IOException {
        return code < firstList ? code : listMembers.get(memory, listStarts.get(memory, code - firstList) + index);
    }

    @Override
    public int ceiling(long key) throws IOException {
        return 1 + keys.countBelow(memory, key);
    }

    @Override
    public long values() {
        return header[VALUES];
    }

    @Override
    public boolean isOneEach() {
        return header[ONE_EACH] != 0;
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
        if (codes != null) {
            codes.read(memory, from, count, target);
            return;
        }
        for (int i = 0; i < count; i++) {
            target[i] = codeAt(from + i);
        }
    }

    @Override
    public void gather(int[] rows, int count, int[] target) throws IOException {
        if (codes != null) {
            codes.gather(memory, rows, count, target);
            return;
        }
        for (int i = 0; i < count; i++) {
            target[i] = codeAt(rows[i]);
        }
    }

    @Override
    public boolean hasLanes() {
        return codes != null && codes.hasLanes();
    }

    @Override
    public long within(int start, int from, int to) throws IOException {
        return Objects.requireNonNull(codes).within(memory, start, from, to);
    }

    @Override
    public int leastInZone(int zone) throws IOException {
        return memory.getInt(header[ZONES] + 2L * Integer.BYTES * zone);
    }

    @Override
    public int greatestInZone(int zone) throws IOException {
        return memory.getInt(header[ZONES] + 2L * Integer.BYTES * zone + Integer.BYTES);
    }
}
