package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.RootDocuments;
import dev.rangebox.plan.FieldTally;
import dev.rangebox.plan.TableSegment;
import dev.rangebox.summary.Criterion;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** The tables of a {@code range_box} field. */
public record MappedTables(BoxLayout layout) implements TableBox {
    @Override
    public String name() {
        return layout.name();
    }

    private @Nullable Dimension find(String path, boolean measured) {
        Dimension column = layout.dimension(path);
        column = column == null && measured ? layout.metric(path) : column;
        return column == null || column.kind() == Dimension.Kind.ABSENT ? null : column;
    }

    @Override
    public Dimension column(String path, boolean measured) {
        Dimension column = find(path, measured);
        if (column == null) {
            throw new Declined(layout.name(), path, measured);
        }
        return column;
    }

    @Override
    public @Nullable Dimension conditionColumn(String path) {
        return find(path, true);
    }

    @Override
    public List<Dimension> columns() {
        return layout.columns();
    }

    /** A box of numbers without metrics has its rows in the order of the documents. */
    @Override
    public boolean isOrderedBy(Dimension column) {
        return layout.table() != null && (layout.orderAxis() < 0 || layout.orderAxis() == column.axis());
    }

    /** A segment in which a nested document could match is not covered. */
    @Override
    public boolean skipsNested() {
        return true;
    }

    @Override
    public Opened open(LeafReaderContext context, TableSegment.Leaf leaf) throws IOException {
        return new Field(TableSegment.ofField(leaf, layout.field()), FieldTally.of(leaf.reader(), layout.field()));
    }

    /**
     * A segment is not covered if it has no structure, if field-level security hides a field in use, if some document
     * has a value there that the box lacks, or if a nested document could match. Any other document that is older than
     * the box has no value in those fields, just as its row has none.
     */
    private final class Field implements Opened {
        private final TableSegment tables;
        private final FieldTally tally;
        private long known;
        private long uncovered;

        Field(TableSegment tables, FieldTally tally) {
            this.tables = tables;
            this.tally = tally;
        }

        @Override
        public @Nullable TableSegment covering(long columns, Criterion filter) throws IOException {
            if (!tables.hasStructure()) {
                return null;
            }
            LeafReader reader = tables.reader();
            boolean whole = tally.documents() == reader.maxDoc();
            boolean nested = !whole && RootDocuments.areMixedWithNested(reader);
            for (Dimension field : layout.columns()) {
                long bits = TableBox.bitsOf(field);
                if ((columns & bits & ~known) != 0) {
                    int inBox = tally.documentsWith(field.axis());
                    boolean holds = reader.getFieldInfos().fieldInfo(field.name()) == null
                            ? inBox == 0
                            : !(nested && field.partOfId()) && (whole || inBox >= field.mostDocuments(reader));
                    known |= bits;
                    uncovered |= holds ? 0 : bits;
                }
            }
            return (columns & uncovered) == 0 && !(nested && filter.acceptsEmpty()) ? tables : null;
        }
    }
}
