package dev.rangebox.parts;

import dev.rangebox.io.Damage;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/** Puts together the tables that one search needs of one segment. A table opens only what it is asked for. */
public final class PartTables {
    /** The reader that has the terms, or null where only codes and keys are read. */
    final @Nullable LeafReader reader;

    final Map<Part, OpenPart> ready;
    final PartBlocks order;
    final List<ColumnName> names;

    /** The blocks of each column's part, which may be the order. Null if the column is absent or hidden. */
    final @Nullable PartBlocks[] columns;

    final @Nullable NumberKind[] summedAs;
    final List<NumberedCounts> counts = new ArrayList<>();

    /** Some counts, and the search's number for each of their columns. */
    record NumberedCounts(Part.Counts part, OpenPart open, Checkpoints.Numbering numbering) {}

    private PartTables(
            @Nullable LeafReader reader, Map<Part, OpenPart> ready, PartBlocks order, List<ColumnName> names) {
        this.reader = reader;
        this.ready = ready;
        this.order = order;
        this.names = names;
        columns = new PartBlocks[names.size()];
        summedAs = new NumberKind[names.size()];
    }

    /**
     * The segment's blocks, in which column i is {@code columns.get(i)}, with every ready {@link Part.Counts} whose axes
     * are among those. A field that the user's reader lacks is a null column, and needs no part.
     *
     * @return null if a part that is needed is not ready
     */
    public static @Nullable List<CodeTable> assemble(
            LeafReader usersReader, Map<Part, OpenPart> ready, Part.Order order, List<ColumnName> columns)
            throws IOException {
        if (columns.size() > CodeTable.MAX_COLUMNS) {
            throw new IllegalArgumentException("a table has at most " + CodeTable.MAX_COLUMNS + " columns");
        }
        OpenPart rows = ready.get(order);
        if (rows == null) {
            return null;
        }
        Damage.check(rows.blocks().maxDoc() == usersReader.maxDoc(), "a part is not of its segment's documents");
        PartTables tables = new PartTables(usersReader, ready, rows.blocks(), columns);
        for (int column = 0; column < columns.size(); column++) {
            FieldInfo info =
                    usersReader.getFieldInfos().fieldInfo(columns.get(column).field());
            if (info != null && (info.getDocValuesGen() != -1 || !tables.add(order, column))) {
                return null;
            }
        }
        for (OpenPart open : ready.values()) {
            if (open.part() instanceof Part.Counts counts
                    && counts.order().equals(order)
                    && columns.containsAll(counts.axes())) {
                tables.add(counts, open);
            }
        }
        return Collections.unmodifiableList(tables.blocks());
    }

    /** The blocks with the {@link Part.Counts#columns} of some counts, and with those counts if they are built. */
    static List<PartTable> of(Part.Counts counts, Map<Part, OpenPart> built) throws IOException {
        PartBlocks order = Objects.requireNonNull(built.get(counts.order())).blocks();
        PartTables tables = new PartTables(null, built, order, counts.columns());
        for (int column = 0; column < tables.columns.length; column++) {
            tables.add(counts.order(), column);
        }
        OpenPart open = built.get(counts);
        if (open != null) {
            tables.add(counts, open);
        }
        return tables.blocks();
    }

    /** Tells whether the column's part is ready. */
    private boolean add(Part.Order rows, int column) throws IOException {
        OpenPart open = ready.get(rows.partOf(names.get(column)));
        columns[column] = open == null ? null : open.blocks().checkedAgainst(order);
        return open != null;
    }

    private void add(Part.Counts part, OpenPart open) throws IOException {
        open.blocks().checkedAgainst(order);
        int[] axes = new int[part.axes().size()];
        for (int axis = 0; axis < axes.length; axis++) {
            axes[axis] = visible(part.axes().get(axis));
        }
        int[] sums = new int[part.sums().size()];
        int next = 0;
        for (Map.Entry<ColumnName, NumberKind> sum : part.sums().entrySet()) {
            int column = visible(sum.getKey());
            if (column >= 0 && summedAs[column] == null) {
                summedAs[column] = sum.getValue();
            }
            sums[next++] = column >= 0 && summedAs[column] == sum.getValue() ? column : -1;
        }
        counts.add(new NumberedCounts(part, open, new Checkpoints.Numbering(axes, sums)));
    }

    /** The number of a column that the search may read, or -1. */
    private int visible(ColumnName name) {
        int column = names.indexOf(name);
        return column >= 0 && columns[column] != null ? column : -1;
    }

    private List<PartTable> blocks() throws IOException {
        List<PartTable> blocks = new ArrayList<>(order.count());
        for (int block = 0; block < order.count(); block++) {
            blocks.add(new PartTable(this, block));
        }
        return blocks;
    }
}
