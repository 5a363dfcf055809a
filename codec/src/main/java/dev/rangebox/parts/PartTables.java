package dev.rangebox.parts;

import dev.rangebox.table.CodeTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReader;
import org.jspecify.annotations.Nullable;

/** Puts together the tables that one search needs of one segment. */
public final class PartTables {
    private PartTables() {}

    /**
     * The segment's blocks, in which column i is {@code columns.get(i)}, with every ready {@link Part.Counts} whose axes
     * are among those. A field that the user's reader lacks is a null column, and needs no part.
     *
     * @return null if a part that is needed is not ready
     */
    public static @Nullable List<CodeTable> assemble(
            LeafReader usersReader, Map<Part, OpenPart> ready, Part.Order order, List<ColumnName> columns)
            throws IOException {
        return null;
    }
}
