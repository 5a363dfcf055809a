package dev.rangebox.table;

import dev.rangebox.codes.CodeArray;
import dev.rangebox.io.Damage;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.PackedArray;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A column in a file: the codes of its rows, its lists and its zones. A subclass knows how the values are kept.
 *
 * <p>Code zero stands for no value. The constants name the fields of the header; -1 marks what a column lacks.
 */
public abstract class ArrayColumn implements CodeColumn {
    public static final int SIZE = 0;
    public static final int FIRST_LIST = 1;
    public static final int VALUES = 2;
    public static final int ONE_EACH = 3;

    /** The {@link NumberKind} of a mapped box's metric, or the form of an automatic box's column. */
    public static final int KIND = 4;

    /** The address of the terms' bytes, one after the other. */
    public static final int TERMS = 5;

    /** The keys of the values, or where each term starts and the last ends. */
    public static final int KEYS = 6;

    /** The {@link PackedArray} of where each list starts among the members, and the last ends. */
    public static final int LIST_STARTS = 7;

    public static final int LIST_MEMBERS = 8;

    /** The number of rows below each code. */
    public static final int ROWS_BELOW = 9;

    /** The {@link CodeArray} of the rows. The column that orders a mapped box's rows has none. */
    public static final int CODES = 10;

    /** The address of two 4-byte codes for each zone of a column of keys: the least and the greatest. */
    public static final int ZONES = 11;

    public static final int FIELDS = 12;

    protected final Memory memory;
    protected final long[] header = new long[FIELDS];
    private final int firstList;
    private final @Nullable CodeArray codes;
    private final PackedArray listStarts;
    private final PackedArray listMembers;

    protected ArrayColumn(Memory memory, long at) throws IOException {
        this.memory = memory;
        for (int field = 0; field < FIELDS; field++) {
            header[field] = memory.field(at, field);
        }
        firstList = Math.toIntExact(header[FIRST_LIST]);
        codes = header[CODES] < 0 ? null : CodeArray.of(header[CODES]);
        listStarts = PackedArray.of(header[LIST_STARTS]);
        listMembers = PackedArray.of(header[LIST_MEMBERS]);
        Damage.check(firstList <= size() && size() - firstList <= 8 * at, "a column has the wrong size");
    }

    /** Writes the lists, given where each starts among the members and the last ends, and sets their fields. */
    public static void writeLists(Output out, long[] header, int[] starts, int[] members) throws IOException {
        header[LIST_STARTS] = PackedArray.write(out, starts, starts.length);
        header[LIST_MEMBERS] = PackedArray.write(out, members, members.length);
    }

    /** Writes the zones of some rows' codes, with lists as {@link #writeLists} takes them, and returns their address. */
    public static long writeZones(Output out, int[] codes, int firstList, int[] starts, int[] members)
            throws IOException {
        long at = out.position();
        for (int start = 0; start < codes.length; start += ZONE) {
            int least = firstList;
            int greatest = 0;
            for (int row = start, end = Math.min(codes.length, start + ZONE); row < end; row++) {
                int code = codes[row];
                if (code >= firstList) {
                    for (int i = starts[code - firstList]; i < starts[code - firstList + 1]; i++) {
                        least = Math.min(least, members[i]);
                        greatest = Math.max(greatest, members[i]);
                    }
                } else if (code > 0) {
                    least = Math.min(least, code);
                    greatest = Math.max(greatest, code);
                }
            }
            out.putInt(least);
            out.putInt(greatest);
        }
        return at;
    }

    @Override
    public final int size() {
        return (int) header[SIZE];
    }

    @Override
    public final int firstValue() {
        return 1;
    }

    @Override
    public final int firstList() {
        return firstList;
    }

    @Override
    public final boolean hasTerms() {
        return header[TERMS] >= 0;
    }

    @Override
    public final int count(int code) throws IOException {
        if (code < firstList) {
            return Math.min(code, 1);
        }
        int count = listStarts.get(memory, code - firstList + 1) - listStarts.get(memory, code - firstList);
        Damage.check(count >= 0 && count <= values(), "a list has the wrong size");
        return count;
    }

    @Override
    public final int member(int code, int index) throws IOException {
        return code < firstList ? code : listMembers.get(memory, listStarts.get(memory, code - firstList) + index);
    }

    @Override
    public final long values() {
        return header[VALUES];
    }

    @Override
    public final boolean isOneEach() {
        return header[ONE_EACH] != 0;
    }

    @Override
    public final boolean countsRows() {
        return header[ROWS_BELOW] >= 0;
    }

    @Override
    public void read(int from, int count, int[] target) throws IOException {
        Objects.requireNonNull(codes).read(memory, from, count, target);
    }

    @Override
    public void gather(int[] rows, int count, int[] target) throws IOException {
        Objects.requireNonNull(codes).gather(memory, rows, count, target);
    }

    @Override
    public final boolean hasLanes() {
        return codes != null;
    }

    @Override
    public final long within(int start, int from, int to) throws IOException {
        return Objects.requireNonNull(codes).within(memory, start, from, to);
    }

    @Override
    public final int leastInZone(int zone) throws IOException {
        return memory.getInt(header[ZONES] + 2L * Integer.BYTES * zone);
    }

    @Override
    public final int greatestInZone(int zone) throws IOException {
        return memory.getInt(header[ZONES] + 2L * Integer.BYTES * zone + Integer.BYTES);
    }
}
