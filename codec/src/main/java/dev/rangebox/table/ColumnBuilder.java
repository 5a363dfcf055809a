package dev.rangebox.table;

import dev.rangebox.codes.CodeArray;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.SortedKeys;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.internal.hppc.LongIntHashMap;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IntsRef;
import org.apache.lucene.util.LongsRef;
import org.jspecify.annotations.Nullable;

/** Gathers one column of a block on the heap, gives its values their codes, and writes a {@link StoredColumn}. */
final class ColumnBuilder implements CodeBook {
    /** The most heap for a distinct value, while its table grows or while it is sorted. */
    private static final int KEY_HEAP = 80;

    private static final int OBJECT_HEAP = 144;

    /** The bytes that a distinct value takes on disk, roughly, beside those of a term. */
    private static final int VALUE_BYTES = 4;

    private final boolean terms;
    private final @Nullable NumberKind kind;
    private LongIntHashMap keyIds = new LongIntHashMap();
    private Map<BytesRef, Integer> termIds = new HashMap<>();
    private Map<IntsRef, Integer> listIds = new HashMap<>();
    private final List<int[]> lists = new ArrayList<>();
    private long[] keys = LongsRef.EMPTY_LONGS;
    private BytesRef[] sortedTerms = new BytesRef[0];
    private int distinct;
    private long heap;
    private long values;
    private int rowsWithValue;
    private int rows;

    /** For each row: first its value's id from 1, its list's from -1, or zero; after {@link #seal}, its code. */
    private int[] codes = IntsRef.EMPTY_INTS;

    private long lastKey;
    private int lastId;

    /** A column of terms or of keys. A metric has a kind. */
    ColumnBuilder(boolean terms, @Nullable NumberKind kind) {
        this.terms = terms;
        this.kind = kind;
    }

    /** Adds the values that a row has in a column: at least one. Rows come in order. */
    void add(int row, RowValue value, int column) {
        int count = value.count(column);
        if (count == 1) {
            set(row, idOf(value, column, 0), 1);
            return;
        }
        int[] members = new int[count];
        Arrays.setAll(members, i -> idOf(value, column, i));
        int id = listIds.computeIfAbsent(new IntsRef(members, 0, count), list -> {
            lists.add(members);
            heap += OBJECT_HEAP + 2L * Integer.BYTES * count;
            return -lists.size();
        });
        set(row, id, count);
    }

    /** Gives a row one term. */
    void add(int row, BytesRef term) {
        set(row, idOf(term), 1);
    }

    private void set(int row, int id, int count) {
        if (row >= codes.length) {
            codes = ArrayUtil.grow(codes, row + 1);
        }
        codes[row] = id;
        values += count;
        rowsWithValue++;
    }

    private int idOf(RowValue value, int column, int index) {
        if (terms) {
            return idOf(value.term(column, index));
        }
        long key = value.key(column, index);
        if (key != lastKey || lastId == 0) {
            lastKey = key;
            lastId = keyIds.getOrDefault(key, 0);
            if (lastId == 0) {
                lastId = ++distinct;
                keyIds.put(key, lastId);
                heap += KEY_HEAP;
            }
        }
        return lastId;
    }

    private int idOf(BytesRef term) {
        Integer known = termIds.get(term);
        if (known != null) {
            return known;
        }
        termIds.put(BytesRef.deepCopyOf(term), ++distinct);
        heap += OBJECT_HEAP + term.length;
        return distinct;
    }

    /** The heap that the distinct values take. */
    long heap() {
        return heap;
    }

    int distinct() {
        return distinct;
    }

    int rowsWithValue() {
        return rowsWithValue;
    }

    @Nullable
    NumberKind kind() {
        return kind;
    }

    /** Sorts the values, and gives each of so many rows its code. */
    void seal(int rowCount) {
        rows = rowCount;
        int[] codeOfId = new int[distinct + 1];
        if (terms) {
            sortedTerms = termIds.keySet().toArray(sortedTerms);
            Arrays.sort(sortedTerms);
            for (int i = 0; i < distinct; i++) {
                codeOfId[Objects.requireNonNull(termIds.get(sortedTerms[i]))] = i + 1;
            }
        } else {
            keys = keyIds.keys().toArray();
            Arrays.sort(keys);
            for (int i = 0; i < distinct; i++) {
                codeOfId[keyIds.get(keys[i])] = i + 1;
            }
        }
        keyIds = new LongIntHashMap();
        termIds = Map.of();
        listIds = Map.of();
        for (int[] members : lists) {
            Arrays.setAll(members, i -> codeOfId[members[i]]);
        }
        codes = Arrays.copyOf(codes, rows);
        for (int row = 0; row < rows; row++) {
            codes[row] = codes[row] < 0 ? distinct - codes[row] : codeOfId[codes[row]];
        }
    }

    /** The code of each row. */
    int[] codes() {
        return codes;
    }

    /** Copies the codes of a run of rows. */
    void read(int from, int count, int[] target) {
        System.arraycopy(codes, from, target, 0, count);
    }

    /** For each code and one more, the rows with a lower one. */
    long[] rowsBelow() {
        long[] below = new long[size() + 1];
        for (int code : codes) {
            below[code + 1]++;
        }
        for (int code = 1; code < below.length; code++) {
            below[code] += below[code - 1];
        }
        return below;
    }

    /** Moves the code of each document to its row. */
    void reorder(int[] rowOfDoc) {
        int[] moved = new int[rows];
        for (int doc = 0; doc < rows; doc++) {
            moved[rowOfDoc[doc]] = codes[doc];
        }
        codes = moved;
    }

    /** About the bytes that the column takes on disk. */
    long bytes(boolean ordered) {
        return (long) size() * VALUE_BYTES + (ordered ? 0 : (long) rows * CodeArray.widthFor(size()));
    }

    /** Writes the column, and returns the header. The one that orders the rows needs no code for each. */
    long write(Output out, boolean axis, boolean ordered) throws IOException {
        long[] header = new long[ArrayColumn.FIELDS];
        header[ArrayColumn.SIZE] = size();
        header[ArrayColumn.FIRST_LIST] = firstList();
        header[ArrayColumn.VALUES] = values;
        header[ArrayColumn.ONE_EACH] = isOneEach() ? 1 : 0;
        header[ArrayColumn.KIND] = kind == null ? -1 : kind.id();
        header[ArrayColumn.TERMS] = terms ? out.position() : -1;
        header[ArrayColumn.KEYS] =
                terms ? writeTerms(out) : SortedKeys.write(out, keys, distinct, /* withTrie= */ false);
        int[] starts = listStarts();
        int[] members = lists.stream().flatMapToInt(Arrays::stream).toArray();
        ArrayColumn.writeLists(out, header, starts, members);
        header[ArrayColumn.ROWS_BELOW] = axis ? SortedKeys.write(out, rowsBelow(), size() + 1, false) : -1;
        header[ArrayColumn.CODES] = ordered ? -1 : CodeArray.write(out, codes, rows);
        header[ArrayColumn.ZONES] = terms ? -1 : ArrayColumn.writeZones(out, codes, firstList(), starts, members);
        return out.header(header);
    }

    private long writeTerms(Output out) throws IOException {
        long[] starts = new long[distinct + 1];
        for (int i = 0; i < distinct; i++) {
            BytesRef term = sortedTerms[i];
            out.putBytes(term.bytes, term.offset, term.length);
            starts[i + 1] = starts[i] + term.length;
        }
        return SortedKeys.write(out, starts, starts.length, false);
    }

    private int[] listStarts() {
        int[] starts = new int[lists.size() + 1];
        for (int list = 0; list < lists.size(); list++) {
            starts[list + 1] = Math.addExact(starts[list], lists.get(list).length);
        }
        return starts;
    }

    @Override
    public int size() {
        return firstList() + lists.size();
    }

    @Override
    public int firstValue() {
        return 1;
    }

    @Override
    public int firstList() {
        return distinct + 1;
    }

    @Override
    public boolean hasTerms() {
        return terms;
    }

    @Override
    public long key(int code) {
        return keys[code - 1];
    }

    @Override
    public int count(int code) {
        return code < firstList() ? Math.min(code, 1) : lists.get(code - firstList()).length;
    }

    @Override
    public int member(int code, int index) {
        return code < firstList() ? code : lists.get(code - firstList())[index];
    }

    @Override
    public int ceiling(long key) {
        int found = Arrays.binarySearch(keys, key);
        return found >= 0 ? found + 1 : -found;
    }

    @Override
    public long values() {
        return values;
    }

    @Override
    public boolean isOneEach() {
        return values == rows && rowsWithValue == rows;
    }
}
