package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import java.io.IOException;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.search.internal.SearchContext;

/** What one shard search sees of one box, mapped or automatic, while it is planned. It belongs to one thread. */
public interface BoxView {
    SearchContext search();

    /** What planning may still spend. */
    Budget budget();

    /**
     * The column that a mapped name in a request stands for.
     *
     * @param measured whether the field is only measured, and not grouped by
     * @throws Declined if the box cannot have it
     */
    Dimension column(String name, boolean measured);

    /** Another query of the search, such as that of a {@code filter} aggregation. */
    Criterion criterion(QueryBuilder query) throws IOException;

    /** Two keys that enclose all those of a column in the shard, or none if it has no value. */
    long[] extremeKeys(Dimension column) throws IOException;

    /** Whether a document may have several values in a column. */
    boolean mayHaveSeveral(Dimension column) throws IOException;

    /** Whether a term that a document has twice, as it may in binary doc values, counts twice in its column. */
    boolean keepsRepeatedTerms();

    /** Whether a key may occur in a column. */
    boolean mayHold(Dimension column, long key) throws IOException;
}
