package dev.rangebox.table;

import dev.rangebox.segment.BoxValue;
import java.io.IOException;
import org.apache.lucene.util.BytesRef;

/**
 * The values of one document, by column. The axes are the columns from zero, and the metrics those from {@link
 * #FIRST_METRIC}.
 */
public interface Row {
    int FIRST_METRIC = BoxValue.MAX_AXES;
    int MAX_METRICS = 8;
    int COLUMNS = FIRST_METRIC + MAX_METRICS;

    /** The number of values in a column. */
    int count(int column) throws IOException;

    /** Whether a column that has values holds terms, as opposed to keys. */
    boolean hasTerms(int column);

    long key(int column, int index) throws IOException;

    /** A term, whose bytes may change at the next call. */
    BytesRef term(int column, int index) throws IOException;
}
