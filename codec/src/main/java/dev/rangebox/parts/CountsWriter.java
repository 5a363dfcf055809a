package dev.rangebox.parts;

import dev.rangebox.io.Output;
import dev.rangebox.table.Addends;
import dev.rangebox.table.CheckpointWriter;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Writes the {@link Checkpoints} of one block of a {@link Part.Counts}, from the codes of the columns' own parts. */
final class CountsWriter {
    /** The heap for a row: its code, its combination before and after an axis, and its share of a hash table. */
    static final int ROW_HEAP = 28;

    /** The most heap for the table that stands in for the hash table where there are few pairs of codes. */
    static final int TABLE_HEAP = 4 << 20;

    /** The running counts take at most a byte a row. The last of them and the codes may take one more. */
    private static final int MAX_BYTES_A_ROW = 2;

    private CountsWriter() {}

    /**
     * Returns the header, or -1 if they are not worth having. An axis with no value in the block is left out.
     *
     * @param table a block with the {@link Part.Counts#columns}
     */
    static long write(Output out, Part.Counts counts, PartTable table, BuildHeap heap) throws IOException {
        int rows = table.rows();
        heap.take((long) (ROW_HEAP + 2 * counts.axes().size()) * rows + TABLE_HEAP);
        CheckpointWriter writer = new CheckpointWriter(out, rows);
        CheckpointWriter.Alphabet alphabet = writer.noAxis();
        int[] codes = new int[rows];
        for (int axis = 0; axis < counts.axes().size(); axis++) {
            CodeColumn column = table.column(axis);
            if (column == null) {
                continue;
            }
            if (column.hasRepeats() || column instanceof DirectColumn) {
                return -1;
            }
            column.read(0, rows, codes);
            alphabet = writer.join(alphabet, axis, column.size(), codes, writer.mostUseful());
            if (alphabet == null) {
                return -1;
            }
        }
        List<ColumnName> names = counts.columns();
        int number = 0;
        for (Map.Entry<ColumnName, NumberKind> sum : counts.sums().entrySet()) {
            CodeColumn column = table.column(names.indexOf(sum.getKey()));
            if (column != null && !column.hasTerms() && number < Checkpoints.MAX_SUMS) {
                writer.sum(number, Addends.of(column, sum.getValue()), column::read);
            }
            number++;
        }
        // The limit on the file bounds the running sums on the heap too, and the hash table is free by now.
        return writer.bytes(alphabet) > (long) MAX_BYTES_A_ROW * rows ? -1 : writer.write(alphabet);
    }
}
