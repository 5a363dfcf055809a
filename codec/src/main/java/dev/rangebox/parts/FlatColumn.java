package dev.rangebox.parts;

import dev.rangebox.codes.CodeArray;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.sort.RadixSort;
import dev.rangebox.table.ArrayColumn;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOSupplier;

/**
 * A column of one block of an automatic box. Unlike a mapped box's, it keeps all in plain arrays, so that each look-up
 * is one load. Its header has two more fields, and its {@link #KIND} names the subclass.
 */
abstract class FlatColumn extends ArrayColumn {
    static final int DICTIONARY = 0;
    static final int DIRECT = 1;
    static final int ORDINALS = 2;
    static final int STORED_TERMS = 3;

    /** The address of a 4-byte hash for each term. */
    static final int HASHES = FIELDS;

    /** The mean length of a term. */
    static final int TERM_BYTES = FIELDS + 1;

    /** Rows are counted for so many codes in any case, and otherwise if that takes at most two bytes a row. */
    private static final int ALWAYS_COUNTED = 4096;

    /** With the header and the padding after them, a comparison of 64 codes from the last row stays in the file. */
    private static final int SPARE_FIELDS = 2;

    FlatColumn(Memory memory, long at) throws IOException {
        super(memory, at);
    }

    /** Opens a column, which asks for the field's doc values only if its codes are ordinals and a term is wanted. */
    static FlatColumn open(Memory memory, long at, IOSupplier<SortedSetDocValues> ordinals) throws IOException {
        return switch (memory.intField(at, KIND)) {
            case DICTIONARY -> new DictionaryColumn(memory, at);
            case DIRECT -> new DirectColumn(memory, at);
            case ORDINALS -> new TermColumn.OfOrdinals(memory, at, ordinals);
            case STORED_TERMS -> new TermColumn.Stored(memory, at);
            default -> throw new CorruptIndexException("a column is of no known kind", "range-box part");
        };
    }

    /** Writes a block's values in the order of the rows. Returns the header, or -1 if there is no value. */
    static long write(Output out, FieldReading field, BlockValues block, int[] rowOfDoc) throws IOException {
        if (block.total() == 0) {
            return -1;
        }
        long[] header = new long[TERM_BYTES + 1 + SPARE_FIELDS];
        Arrays.fill(header, -1);
        field.encode(block, out, header);
        int firstList = (int) header[FIRST_LIST];
        int[] codes = block.codes(rowOfDoc, firstList);
        BlockValues.Lists lists = block.lists(/* sorted= */ header[TERMS] >= 0);
        int size = firstList + lists.starts().length - 1;
        header[SIZE] = size;
        header[VALUES] = block.total();
        header[ONE_EACH] = !block.hasLists() && block.total() == codes.length ? 1 : 0;
        writeLists(out, header, lists.starts(), lists.members());
        if (header[KIND] != DIRECT && size <= Math.max(ALWAYS_COUNTED, codes.length / 2)) {
            int[] below = field.heap.ints(size + 1);
            for (int code : codes) {
                below[code + 1]++;
            }
            RadixSort.accumulate(below);
            header[ROWS_BELOW] = out.ints(below, below.length);
        }
        header[CODES] = CodeArray.write(out, codes, codes.length);
        header[ZONES] = writeZones(out, codes, firstList, lists.starts(), lists.members());
        return out.header(header);
    }

    @Override
    public BytesRef term(int code) throws IOException {
        throw new IllegalStateException("a column of keys has no terms");
    }

    @Override
    public final int rowsBelow(int code) throws IOException {
        if (!countsRows()) {
            throw new IllegalStateException("this column does not count its rows");
        }
        return memory.getInt(header[ROWS_BELOW] + (long) Integer.BYTES * code);
    }

    @Override
    public final int codeAt(int position) throws IOException {
        int low = 0;
        int high = size() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rowsBelow(middle + 1) <= position) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
