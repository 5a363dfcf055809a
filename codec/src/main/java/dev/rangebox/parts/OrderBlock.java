package dev.rangebox.parts;

import dev.rangebox.codes.RowMap;
import dev.rangebox.io.Memory;
import dev.rangebox.io.Output;
import dev.rangebox.succinct.RankColumn;
import dev.rangebox.succinct.SortedKeys;
import java.io.IOException;
import java.util.Arrays;

/**
 * One block of a {@link Part.Order}, whose header has these three fields.
 *
 * @param map the row of each document
 * @param keysAt the {@link SortedKeys} of the rows that have one; or -1 if the field does not order this block
 * @param columnAt if it does not, its {@link FlatColumn}; or -1
 */
record OrderBlock(RowMap map, long keysAt, long columnAt) {
    private static final int MAP = 0;
    private static final int KEYS = 1;
    private static final int COLUMN = 2;

    static OrderBlock read(Memory memory, long header) throws IOException {
        return new OrderBlock(
                new RowMap(memory.field(header, MAP)), memory.field(header, KEYS), memory.field(header, COLUMN));
    }

    /** Writes a block with no field, and returns the header. */
    static long write(Output out) throws IOException {
        return out.header(RowMap.IDENTITY.at(), -1, -1);
    }

    /** Writes a block, and returns the header. Only keys, at most one a document, give an order. */
    static long write(Output out, FieldReading field, BlockValues block) throws IOException {
        if (block.total() == 0 || block.hasLists() || !(field instanceof FieldReading.Keys)) {
            int[] rowOfDoc = field.heap.ints(block.documents());
            Arrays.setAll(rowOfDoc, doc -> doc);
            return out.header(RowMap.IDENTITY.at(), -1, FlatColumn.write(out, field, block, rowOfDoc));
        }
        int[] rowOfDoc = block.rank(field.poll);
        long map =
                RankColumn.isIdentity(rowOfDoc, rowOfDoc.length) ? RowMap.IDENTITY.at() : RowMap.write(out, rowOfDoc);
        return out.header(map, SortedKeys.write(out, block.values(), block.size(), /* withTrie= */ false), -1);
    }
}
