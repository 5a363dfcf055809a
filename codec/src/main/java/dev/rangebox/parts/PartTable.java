package dev.rangebox.parts;

import dev.rangebox.deletions.DeletionSeries;
import dev.rangebox.io.Memory;
import dev.rangebox.succinct.SortedKeys;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.DeletedRows;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** One block of the {@link PartTables} of a search. */
final class PartTable implements CodeTable {
    private final PartTables parts;
    private final int block;
    private final int rows;
    private final int docBase;
    private final Memory orderMemory;
    private final OrderBlock order;
    private final int orderAxis;
    private final @Nullable CodeColumn[] columns;
    private @Nullable List<Checkpoints> checkpoints;

    /** The counts that each of the checkpoints belongs to. */
    private final List<PartTables.NumberedCounts> owners = new ArrayList<>();

    PartTable(PartTables parts, int block) throws IOException {
        this.parts = parts;
        this.block = block;
        rows = parts.order.rows(block);
        docBase = parts.order.base(block);
        orderMemory = parts.order.open();
        order = OrderBlock.read(orderMemory, parts.order.header(block));
        orderAxis = order.keysAt() < 0 ? -1 : Arrays.asList(parts.columns).indexOf(parts.order);
        columns = new CodeColumn[parts.columns.length];
    }

    @Override
    public int rows() {
        return rows;
    }

    @Override
    public int orderAxis() {
        return orderAxis;
    }

    @Override
    public @Nullable CodeColumn column(int column) throws IOException {
        PartBlocks blocks = column < columns.length ? parts.columns[column] : null;
        if (blocks == null) {
            return null;
        }
        if (columns[column] == null) {
            columns[column] = open(blocks, parts.names.get(column).field());
        }
        return columns[column];
    }

    private @Nullable CodeColumn open(PartBlocks blocks, String field) throws IOException {
        boolean isOrder = blocks == parts.order;
        if (isOrder && order.keysAt() >= 0) {
            return new OrderColumn(orderMemory, rows, SortedKeys.read(orderMemory, order.keysAt()));
        }
        long at = isOrder ? order.columnAt() : blocks.header(block);
        return at < 0
                ? null
                : FlatColumn.open(
                        blocks.open(), at, () -> DocValues.getSortedSet(Objects.requireNonNull(parts.reader), field));
    }

    @Override
    public @Nullable NumberKind summedAs(int column) {
        return column < columns.length ? parts.summedAs[column] : null;
    }

    @Override
    public List<Checkpoints> checkpoints() throws IOException {
        if (checkpoints == null) {
            List<Checkpoints> all = new ArrayList<>();
            for (PartTables.NumberedCounts counts : parts.counts) {
                PartBlocks blocks = counts.open().blocks();
                long at = blocks.header(block);
                Checkpoints opened = at < 0 ? null : new Checkpoints(blocks.open(), at, counts.numbering());
                if (opened != null && opened.hasEveryAxis()) {
                    all.add(opened);
                    owners.add(counts);
                }
            }
            checkpoints = all;
        }
        return checkpoints;
    }

    @Override
    public void markRows(FixedBitSet docs, FixedBitSet marked) throws IOException {
        order.map().mark(orderMemory, docs, docBase, rows, marked);
    }

    @Override
    public int[] docsOf(int[] wanted) throws IOException {
        return order.map().docsOf(orderMemory, wanted, docBase, rows);
    }

    /** The sorted rows of those of the segment's sorted documents that are this block's. */
    int[] rowsOf(int[] docs) throws IOException {
        return order.map().rowsOf(orderMemory, docs, docBase, rows);
    }

    @Override
    public @Nullable List<DeletedRows> deletedRows(LeafReader reader, Checkpoints counts, double patience)
            throws IOException {
        PartTables.NumberedCounts owner = owners.get(checkpoints().indexOf(counts));
        DeletionSeries<DeletedBlocks> series = owner.open().deleted(DeletedBlocks::bytes);
        // One build serves every block, and the search would wait as long for each.
        List<DeletedBlocks> layers = series == null
                ? null
                : series.get(
                        reader, () -> DeletedBlocks.builder(owner.part(), parts.ready), patience * parts.order.count());
        if (layers == null) {
            return null;
        }
        List<DeletedRows> own = new ArrayList<>();
        for (DeletedBlocks layer : layers) {
            DeletedRows deleted = layer.of(block);
            if (deleted != null) {
                own.add(deleted.under(counts));
            }
        }
        return own;
    }
}
