package dev.rangebox.aggregate;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.segment.BlockRanks;
import dev.rangebox.segment.BoxValue;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.CodedRow;
import dev.rangebox.table.Row;
import dev.rangebox.table.RowValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Reads a segment from its tables, and value by value whatever those do not hold. */
final class BoxSource extends BoxAggregator.Source {
    private static final double NO_LIMIT = Double.MAX_VALUE;
    private static final Pass COUNTING = Pass.of(Summary.COUNT).getFirst();
    private static final ThreadLocal<RowScanner.Scratch> SCRATCH = ThreadLocal.withInitial(RowScanner.Scratch::new);

    private final BoxSegment segment;
    private final Guard guard;
    private final RowValue value = new RowValue();

    /** The plans that the estimate made, and that hold for the run. A pass with none is planned when it starts. */
    private final IdentityHashMap<Pass, List<TablePlan>> plans = new IdentityHashMap<>();

    /** The passes that would tell too many values apart. */
    private final Set<Pass> byValue = Collections.newSetFromMap(new IdentityHashMap<>());

    /** The runs that have counted, and have yet to fill their buckets. */
    private final IdentityHashMap<TablePlan, TableRun> ahead = new IdentityHashMap<>();

    private long workingBytes;

    BoxSource(BoxSegment segment, Filter filter, List<Pass> passes, Guard guard) throws IOException {
        this.segment = segment;
        this.guard = guard;
        boolean onlyCounts = passes.getFirst().last.equals(Summary.COUNT)
                && passes.getFirst().levels.isEmpty();
        // The hits bound the work of planning. A plan that is small anyway tells them as well as one of a count.
        List<TablePlan> first = onlyCounts || passes.size() == 1
                ? plan(passes.getFirst(), filter, onlyCounts ? NO_LIMIT : OfTables.FEW)
                : null;
        List<TablePlan> counting = first != null || onlyCounts ? first : plan(COUNTING, filter, NO_LIMIT);
        double countCost = 0;
        long rows = 0;
        if (counting == null) {
            hits = segment.reader.maxDoc();
            candidates = segment.reader.maxDoc();
        }
        for (TablePlan plan : counting == null ? List.<TablePlan>of() : counting) {
            hits += plan.expectedHits();
            candidates += plan.candidates();
            countCost += plan.cost();
            rows += plan.rows();
            nanos += plan.rows() == 0 ? 0 : segment.leftOut(plan.table) * OfTables.DELETION;
        }
        double limit = OfTables.FEW + OfTables.VALUE * hits;
        int overflow = segment.points == null ? 0 : segment.points.entry().overflowDocuments();
        for (Pass pass : passes) {
            double eachDocument = pass.cellCost() + OfTables.VALUE * BoxValue.MAX_AXES;
            nanos += overflow * eachDocument;
            if (counting != null && passes.stream().anyMatch(pass::continues)) {
                nanos += 2 * countCost + 3 * (hits * OfTables.CODE + rows * OfTables.LANE);
                continue;
            }
            List<TablePlan> planned =
                    first != null || counting == null || rows == 0 ? counting : plan(pass, filter, limit);
            if (planned == null) {
                byValue.add(pass);
                nanos += segment.reader.maxDoc() * eachDocument;
            } else {
                plans.put(pass, planned);
                nanos += planned.stream().mapToDouble(TablePlan::cost).sum();
            }
        }
    }

    /** Null if the segment has no tables, or if planning one would take over {@code limit} nanoseconds. */
    private @Nullable List<TablePlan> plan(Pass pass, Filter filter, double limit) throws IOException {
        if (segment.tables == null) {
            return null;
        }
        try {
            List<TablePlan> planned = new ArrayList<>();
            for (CodeTable table : segment.tables) {
                planned.add(new TablePlan(table, segment.leftOut(table), pass, filter, limit, guard));
            }
            return planned;
        } catch (CodeClasses.TooMany e) {
            return null;
        }
    }

    @Override
    void read(Pass pass, Filter narrowed, Bucket root) throws IOException {
        List<TablePlan> planned = plans.remove(pass);
        if (planned == null && !byValue.contains(pass)) {
            planned = plan(pass, narrowed, NO_LIMIT);
        }
        if (planned == null) {
            readValues(pass, narrowed, root);
            return;
        }
        for (TablePlan plan : planned) {
            if (plan.rows() > 0) {
                run(plan, root);
            }
        }
        if (segment.points != null) {
            readBesidePoints(segment.points, pass, narrowed, root);
        }
    }

    @Override
    boolean canCountAhead(Pass pass) {
        List<TablePlan> planned = plans.get(pass);
        return planned != null
                && planned.stream().allMatch(plan -> plan.terms != null || plan.rows() == 0 || plan.lacksLevels());
    }

    @Override
    List<FrequentTerms> countAhead(Pass pass) throws IOException {
        List<FrequentTerms> counts = new ArrayList<>();
        for (TablePlan plan : plans.getOrDefault(pass, List.of())) {
            if (plan.terms != null) {
                TableRun run = newRun(plan);
                counts.add(run.countAhead());
                ahead.put(plan, run);
            }
        }
        return counts;
    }

    private TableRun newRun(TablePlan plan) throws IOException {
        return new TableRun(plan, segment, SCRATCH.get(), bytes -> {
            guard.proceed(bytes);
            workingBytes += bytes;
        });
    }

    private void run(TablePlan plan, Bucket root) throws IOException {
        TableRun counted = ahead.remove(plan);
        (counted == null ? newRun(plan) : counted).addAll(root, guard);
        if (ahead.isEmpty()) {
            guard.proceed(-workingBytes);
            workingBytes = 0;
        }
    }

    /** Adds the values of the overflow lists, and the documents that have no slot. */
    private void readBesidePoints(BoxValues points, Pass pass, Filter narrowed, Bucket root) throws IOException {
        Bits live = segment.reader.getLiveDocs();
        for (BlockRanks block : BlockRanks.of(points)) {
            block.forEachOverflow((slot, encoded) -> {
                if (live == null || live.get(points.docOf(slot))) {
                    add(parse(encoded), 1, pass, narrowed, root);
                }
            });
        }
        if (points.isSparse() && narrowed.acceptsEmpty()) {
            int without = segment.reader.numDocs();
            for (int slot = 0; slot < points.entry().slots(); slot++) {
                without -= live == null || live.get(points.docOf(slot)) ? 1 : 0;
            }
            add(new CodedRow(), without, pass, narrowed, root);
        }
    }

    private void readValues(Pass pass, Filter narrowed, Bucket root) throws IOException {
        BinaryDocValues values = DocValues.getBinary(segment.reader, segment.field);
        Bits live = segment.reader.getLiveDocs();
        Row empty = new CodedRow();
        for (int doc = 0; doc < segment.reader.maxDoc(); doc++) {
            if (doc % CodeColumn.ZONE == 0) {
                guard.proceed(0);
            }
            if (live == null || live.get(doc)) {
                add(values.advanceExact(doc) ? parse(values.binaryValue()) : empty, 1, pass, narrowed, root);
            }
        }
    }

    private Row parse(BytesRef encoded) {
        if (!value.parse(encoded)) {
            throw new IllegalArgumentException(
                    "field [" + segment.field + "] holds a value that is neither a RangeBoxField nor a TableField");
        }
        return value;
    }

    private void add(Row row, int copies, Pass pass, Filter narrowed, Bucket root) throws IOException {
        if (copies > 0 && narrowed.accepts(row)) {
            pass.addWhole(root, row, copies, guard);
        }
    }
}
