package dev.rangebox.plan;

import dev.rangebox.deletions.DeletedWords;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.segment.BlockRanks;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.selection.DocMask;
import dev.rangebox.selection.LiveTable;
import dev.rangebox.selection.Selection;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.RankTable;
import dev.rangebox.table.TableValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one segment, opened for one search: those of a box field, or those put together from an automatic box's
 * parts. A document without the field counts as one with no values. While a search runs, its threads may share it.
 */
public final class TableSegment implements LiveTable.Segment {
    /** For a search without masks. */
    public static final IntFunction<@Nullable DocMask> NO_MASKS = column -> null;

    /** The tables, or null if the segment must be read value by value. */
    final @Nullable List<LiveTable> tables;

    /** The points, if the tables are only views of them. */
    final @Nullable BoxValues points;

    /** The box field, or null if the tables are not a field's. */
    final @Nullable String field;

    private final LeafReader reader;
    private final int number;
    private final IntFunction<@Nullable DocMask> masks;
    private final Meter meter;
    private @Nullable FixedBitSet leftOutDocs;

    /**
     * What a search knows of a segment.
     *
     * @param number names it in results
     * @param masks gives the mask that stands in a column, or null
     * @param meter is charged with the bit sets that the search keeps
     */
    public record Leaf(LeafReader reader, int number, IntFunction<@Nullable DocMask> masks, Meter meter) {}

    private TableSegment(
            Leaf leaf, @Nullable String field, @Nullable List<CodeTable> blocks, @Nullable BoxValues points) {
        this.reader = leaf.reader;
        this.number = leaf.number;
        this.masks = leaf.masks;
        this.meter = leaf.meter;
        this.field = field;
        this.points = points;
        this.tables = blocks == null
                ? null
                : blocks.stream()
                        .map(block -> new LiveTable(block, this, meter))
                        .toList();
    }

    /** Opens a box field. */
    public static TableSegment ofField(Leaf leaf, String field) throws IOException {
        BinaryDocValues values = leaf.reader.getBinaryDocValues(field);
        if (values instanceof TableValues stored && stored.entry().oddDocuments() == 0) {
            return new TableSegment(leaf, field, stored.tables(), null);
        } else if (values instanceof BoxValues stored) {
            List<CodeTable> views = BlockRanks.of(stored).stream()
                    .<CodeTable>map(block -> new RankTable(block, stored))
                    .toList();
            return new TableSegment(leaf, field, views, stored);
        }
        return new TableSegment(leaf, field, null, null);
    }

    /** Takes tables that have a row for every document, and share nothing that belongs to one thread. */
    public static TableSegment ofTables(Leaf leaf, List<CodeTable> tables) {
        return new TableSegment(leaf, null, tables, null);
    }

    /** Whether it has tables. Without them, each document's value is read. */
    public boolean hasStructure() {
        return tables != null;
    }

    /** Whether every document is a row, as masks and the search for the best need. */
    public boolean hasEveryDocument() {
        return tables != null && (points == null || (overflowDocuments() == 0 && !points.isSparse()));
    }

    int overflowDocuments() {
        return points == null ? 0 : points.entry().overflowDocuments();
    }

    private List<CodeColumn> columns(int column) throws IOException {
        List<CodeColumn> columns = new ArrayList<>();
        for (LiveTable table : tables == null ? List.<LiveTable>of() : tables) {
            CodeColumn values = table.column(column);
            if (values != null) {
                columns.add(values);
            }
        }
        return columns;
    }

    /** The least and the greatest key of its rows in a column, deleted or not. Empty if there is none. */
    public long[] extremeKeys(int column) throws IOException {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (CodeColumn values : columns(column)) {
            if (!values.hasTerms()) {
                least = Math.min(least, values.key(values.firstValue()));
                greatest = Math.max(greatest, values.key(values.firstList() - 1));
            }
        }
        return least > greatest ? new long[0] : new long[] {least, greatest};
    }

    /** Whether some document may have several values in a column. */
    public boolean mayHaveSeveral(int column) throws IOException {
        return tables == null
                || overflowDocuments() > 0
                || columns(column).stream().anyMatch(Selection::hasLists);
    }

    /** Whether some document, deleted or not, may have a key in a column. */
    public boolean mayHold(int column, long key) throws IOException {
        for (CodeColumn values : columns(column)) {
            int code = values.hasTerms() ? values.firstList() : values.ceiling(key);
            if (code < values.firstList() && values.key(code) == key) {
                return true;
            }
        }
        return tables == null || overflowDocuments() > 0;
    }

    /** The documents that meet a filter: from its tables, and value by value whatever those do not hold. */
    public List<Feed> feeds(Criterion filter, Budget budget) throws IOException {
        if (tables == null) {
            return List.of(byValue(filter));
        }
        List<Feed> feeds = new ArrayList<>();
        for (LiveTable table : tables) {
            budget.spend(OfTables.COLUMN);
            Selection selection = Selection.of(table, filter, budget);
            if (selection.rows() > 0) {
                feeds.add(new TableFeed(this, selection));
            }
        }
        if (points != null && (overflowDocuments() > 0 || (points.isSparse() && filter.acceptsEmpty()))) {
            feeds.add(new ValueFeed(this, filter, points));
        }
        return feeds;
    }

    /** The same from the field's value in each document, which works for any breakdown. */
    public Feed byValue(Criterion filter) {
        return new ValueFeed(this, filter, null);
    }

    @Override
    public LeafReader reader() {
        return reader;
    }

    @Override
    public int number() {
        return number;
    }

    /** The deleted documents, and those that stand in for a value of an overflow list. */
    @Override
    public int leftOut() {
        return (reader.getLiveDocs() == null ? 0 : Math.max(1, reader.numDeletedDocs())) + overflowDocuments();
    }

    @Override
    public synchronized FixedBitSet leftOutDocs() throws IOException {
        if (leftOutDocs != null) {
            return leftOutDocs;
        }
        meter.proceed(reader.maxDoc() / Byte.SIZE);
        FixedBitSet docs = new FixedBitSet(reader.maxDoc());
        Bits live = reader.getLiveDocs();
        if (live != null) {
            DeletedWords words = new DeletedWords(live);
            long[] all = docs.getBits();
            for (int word = 0; word < all.length; word += DeletedWords.WINDOW / Long.SIZE) {
                long[] window = words.read(word * Long.SIZE);
                System.arraycopy(window, 0, all, word, Math.min(window.length, all.length - word));
                meter.proceed(0);
            }
        }
        BoxValues values = points;
        if (values != null) {
            for (BlockRanks block : BlockRanks.of(values)) {
                block.forEachOverflow((slot, value) -> docs.set(values.docOf(slot)));
            }
        }
        leftOutDocs = docs;
        return docs;
    }

    @Override
    public @Nullable DocMask mask(int column) {
        return masks.apply(column);
    }
}
