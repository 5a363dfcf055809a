package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.plan.TableSegment;
import dev.rangebox.summary.Criterion;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.jspecify.annotations.Nullable;

/** The tables of a mapped or an automatic box, as one search finds them. It belongs to one thread. */
public sealed interface TableBox permits MappedTables, AutoTables {
    /** The columns from here up are left to masks. */
    int FIRST_MASK = 40;

    String name();

    /**
     * The column of the field with a full path.
     *
     * @param measured whether a metric will do
     * @throws Declined if it has none
     */
    Dimension column(String path, boolean measured);

    /** The column on which a query's condition is checked, or null if Lucene has to check it. */
    @Nullable
    Dimension conditionColumn(String path);

    /** The columns that it has given out so far, at least. */
    List<Dimension> columns();

    /** Whether a column's field orders the rows, or may do so. */
    boolean isOrderedBy(Dimension column);

    /** Whether a query may leave out the clause that keeps nested documents from matching. */
    boolean skipsNested() throws IOException;

    /** Opens its tables in a segment, with the columns so far. */
    Opened open(LeafReaderContext context, TableSegment.Leaf leaf) throws IOException;

    /** The tables of one segment. */
    interface Opened {
        /** The tables, if they give this user the right values in some columns and the right hits for a filter. */
        @Nullable
        TableSegment covering(long columns, Criterion filter) throws IOException;
    }

    /** A bit for each column of a field. */
    static long bitsOf(Dimension field) {
        return (field.geo() ? 3L : 1L) << field.axis();
    }

    /**
     * The full path of the indexed field that a name in a request stands for.
     *
     * @throws Declined if there is none
     */
    static String path(String name, SearchExecutionContext context) {
        if (!context.isFieldMapped(name)) {
            throw new Declined("[" + name + "] is not mapped");
        }
        if (FieldNames.isShadowed(name, context)) {
            throw new Declined("[" + name + "] is a runtime field, or has no mapping of its own");
        }
        return FieldNames.path(name, context.getMappingLookup());
    }
}
