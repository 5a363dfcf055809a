package dev.rangebox.elasticsearch.table;

import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.filter.AutoPoints;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.DocValuesFields;
import dev.rangebox.elasticsearch.mapper.RootDocuments;
import dev.rangebox.parts.ColumnName;
import dev.rangebox.parts.OpenPart;
import dev.rangebox.parts.Part;
import dev.rangebox.parts.PartTables;
import dev.rangebox.plan.TableSegment;
import dev.rangebox.plan.WishedCounts;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.table.CodeTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.index.LeafReaderContext;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** The tables that one search puts together from the parts of a shard's automatic box. It numbers fields as they come. */
public final class AutoTables implements TableBox {
    /** What stands for the box's name. */
    public static final String NAME = AutoPoints.NAME;

    /** Stands for a column that is not built yet. No field has a blank name. */
    private static final ColumnName UNBUILT = ColumnName.of(" ");

    private final AutoShard shard;
    private final SearchContext search;
    private final boolean asBuilt;
    private final List<Dimension> fields = new ArrayList<>();
    private final List<ColumnName> names = new ArrayList<>();
    private final Map<Part, Double> shares = new HashMap<>();

    /** The fields of conditions that Lucene checks only until their columns are built. */
    private final List<Dimension> awaited = new ArrayList<>();

    /** The tables as they are, or as they would be with every part built. */
    public AutoTables(AutoShard shard, SearchContext search, boolean asBuilt) {
        this.shard = shard;
        this.search = search;
        this.asBuilt = asBuilt;
    }

    @Override
    public String name() {
        return NAME;
    }

    /** The column that a field has or would get next, or null. */
    private @Nullable Dimension resolve(String path) {
        for (Dimension known : fields) {
            if (known.name().equals(path)) {
                return known;
            }
        }
        return DocValuesFields.dimension(
                path, names.size(), search.getSearchExecutionContext().getMappingLookup());
    }

    private boolean take(Dimension field) {
        if (field.axis() == names.size() && names.size() + field.axes() <= FIRST_MASK) {
            fields.add(field);
            names.addAll(namesOf(field));
        }
        return field.axis() < names.size();
    }

    private static List<ColumnName> namesOf(Dimension field) {
        return field.geo()
                ? List.of(
                        new ColumnName(field.name(), ColumnName.Half.LATITUDE),
                        new ColumnName(field.name(), ColumnName.Half.LONGITUDE))
                : List.of(ColumnName.of(field.name()));
    }

    @Override
    public Dimension column(String path, boolean measured) {
        Dimension field = resolve(path);
        if (field == null) {
            throw new Declined("[" + path + "] has no doc values that an automatic box can read");
        } else if (!take(field)) {
            throw new Declined("the search uses more than " + FIRST_MASK + " fields");
        }
        return field;
    }

    /** A click on a new field is answered under a mask at once, rather than not at all until its column is built. */
    @Override
    public @Nullable Dimension conditionColumn(String path) {
        Dimension field = resolve(path);
        if (field == null || (field.axis() == names.size() && names.size() >= FIRST_MASK / 2)) {
            return null;
        }
        Part.Order order = order();
        if (!asBuilt && isBuilt(order) && !isBuilt(order.partOf(namesOf(field).getLast()))) {
            awaited.add(field);
            return null;
        }
        return take(field) ? field : null;
    }

    /** The share of the shard's documents that have a part. */
    private double shareWith(Part part) {
        return shares.computeIfAbsent(part, first -> {
            double documents = 0;
            for (LeafReaderContext leaf : search.searcher().getLeafContexts()) {
                documents += shard.ready(leaf).containsKey(part) ? leaf.reader().maxDoc() : 0;
            }
            return documents / Math.max(1, search.searcher().getIndexReader().maxDoc());
        });
    }

    private boolean isBuilt(Part part) {
        return 2 * shareWith(part) > 1;
    }

    /** Whether every segment has the order and the columns among some parts. */
    public boolean hasBuilt(Set<Part> parts) {
        return search.searcher().getLeafContexts().isEmpty()
                || parts.stream().allMatch(part -> part instanceof Part.Counts || shareWith(part) == 1);
    }

    /** Whether any segment has rows. */
    public boolean hasRows() {
        return shareWith(order()) > 0;
    }

    /** Whether some condition is left to Lucene only because its column is not built yet. */
    public boolean awaitsColumns() {
        return !awaited.isEmpty();
    }

    @Override
    public List<Dimension> columns() {
        return fields;
    }

    private Part.Order order() {
        return shard.order(fields.stream()
                .filter(Dimension::isDate)
                .map(Dimension::name)
                .findFirst()
                .orElse(null));
    }

    @Override
    public boolean isOrderedBy(Dimension column) {
        return column.name().equals(order().field());
    }

    @Override
    public boolean skipsNested() throws IOException {
        for (LeafReaderContext leaf : search.searcher().getLeafContexts()) {
            if (RootDocuments.areMixedWithNested(leaf.reader())) {
                return false;
            }
        }
        return true;
    }

    /** The parts that would serve a breakdown of a filter's hits, and that hold some further columns. */
    public Set<Part> parts(Breakdown breakdown, Criterion filter, long further, Budget budget) {
        Part.Order order = order();
        Set<Part> parts = new LinkedHashSet<>(List.of(order));
        long columns = breakdown.columns() | filter.columns() | further;
        for (int column = 0; column < names.size(); column++) {
            if ((columns >>> column & 1) != 0) {
                parts.add(order.partOf(names.get(column)));
            }
        }
        awaited.forEach(field -> namesOf(field).forEach(name -> parts.add(order.partOf(name))));
        parts.addAll(WishedCounts.of(breakdown, filter, order, names, budget));
        return parts;
    }

    /** Has the parts of every segment built again, after a search has failed on some. */
    public void discard() {
        search.searcher().getLeafContexts().forEach(shard::damaged);
    }

    @Override
    public Opened open(LeafReaderContext context, TableSegment.Leaf leaf) throws IOException {
        Map<Part, OpenPart> ready = shard.ready(context);
        Part.Order order = order();
        List<ColumnName> built = new ArrayList<>(names);
        long lacking = 0;
        for (int column = 0; column < built.size(); column++) {
            ColumnName name = built.get(column);
            if (!ready.containsKey(order.partOf(name))
                    && leaf.reader().getFieldInfos().fieldInfo(name.field()) != null) {
                built.set(column, UNBUILT);
                lacking |= 1L << column;
            }
        }
        List<CodeTable> blocks = PartTables.assemble(leaf.reader(), ready, order, built);
        TableSegment tables = blocks == null ? null : TableSegment.ofTables(leaf, blocks);
        long unbuilt = lacking;
        return (columns, filter) -> (columns & unbuilt) == 0 ? tables : null;
    }
}
