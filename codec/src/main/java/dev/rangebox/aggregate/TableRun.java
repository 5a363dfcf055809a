package dev.rangebox.aggregate;

import dev.rangebox.io.Memory;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import dev.rangebox.table.DeletedRows;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Carries out a {@link TablePlan}. A stretch is two checkpoints subtracted, corrected by scanning from each to the true
 * edge. The deleted rows between them are subtracted by their own running counts or, until those are built, one by one.
 * Where that is no quicker, the stretch is scanned.
 *
 * <p>An extreme cannot be subtracted. It comes from the combinations that occur, if nothing is deleted; or else from
 * the few zones whose own extreme could still improve some cell.
 */
final class TableRun implements Pass.Share {
    private static final int POLL_MASK = 255;

    private final TablePlan plan;
    private final Guard guard;
    private final RowScanner.Scratch scratch;
    private final CellCounts counts;
    private final RowScanner scanner;
    private final CodedRow row = new CodedRow();
    private final List<DeletedRows> layers;
    private final double rowCost;
    private final long allLanes;
    private long sumLanes;
    private long givenExtremes;
    private @Nullable CheckpointReader reader;
    private @Nullable FrequentTerms counted;

    /** The cell that is being put into its buckets. */
    private int place;

    /** A run that charges {@code guard} with its working memory. */
    TableRun(TablePlan plan, BoxSegment segment, RowScanner.Scratch scratch, Guard guard) throws IOException {
        List<DeletedRows> known = plan.checkpoints == null || segment.leftOut(plan.table) == 0
                ? null
                : segment.deletedRows(plan.table, plan.checkpoints, plan.deletionCost());
        layers = known == null ? List.of() : known;
        FixedBitSet deleted = known == null ? segment.leftOutRows(plan.table) : null;
        this.plan = plan;
        this.guard = guard;
        this.scratch = scratch;
        counts = new CellCounts(plan.isHashed() ? -1 : (int) plan.cells, plan.lanes.size(), guard);
        scanner = new RowScanner(plan, counts, deleted, layers, scratch, guard);
        rowCost = plan.rowCost();
        allLanes = plan.lanes.isEmpty() ? 0 : Memory.firstLanes(plan.lanes.size());
        for (int index = 0; index < plan.lanes.size(); index++) {
            Lane lane = plan.lanes.get(index);
            if (!lane.isExtreme()) {
                sumLanes |= 1L << index;
            } else if (plan.checkpoints != null && plan.gives(plan.checkpoints, lane)) {
                givenExtremes |= 1L << index;
            }
        }
    }

    /** Adds the live rows of the table to the buckets under a root, and charges {@code lasting} with those. */
    void addAll(Bucket root, Guard lasting) throws IOException {
        if (counted != null) {
            plan.pass.addUnlisted(root, counted.dropped());
            handOver(root, lasting);
            return;
        }
        CodeColumn order = plan.table.orderAxis() < 0 ? null : plan.table.column(plan.table.orderAxis());
        for (int i = 0; i < plan.stretches.size(); i += 3) {
            if (order != null && plan.stretches.get(i + 2) >= 0) {
                row.set(plan.table.orderAxis(), order, plan.stretches.get(i + 2));
            }
            countStretch(i);
            handOver(root, lasting);
        }
    }

    /** Counts all stretches together, ahead of {@link #addAll}. The plan must have {@link TablePlan#terms}. */
    FrequentTerms countAhead() throws IOException {
        for (int i = 0; i < plan.stretches.size(); i += 3) {
            countStretch(i);
        }
        counted = new FrequentTerms(Objects.requireNonNull(plan.terms), counts);
        return counted;
    }

    private void countStretch(int at) throws IOException {
        if (at / 3 % (POLL_MASK + 1) == 0 || plan.checkpoints != null) {
            guard.proceed(0);
        }
        count(plan.stretches.get(at), plan.stretches.get(at + 1));
    }

    private void count(int from, int to) throws IOException {
        Checkpoints checkpoints = plan.checkpoints;
        if (checkpoints == null || !countBetween(checkpoints, from, to)) {
            scanner.scan(from, to, RowScanner.Take.LIVE, 1, allLanes);
        }
    }

    private boolean countBetween(Checkpoints checkpoints, int from, int to) throws IOException {
        boolean inside = givenExtremes != 0;
        int first = inside ? Math.ceilDiv(from, checkpoints.step()) : plan.nearest(checkpoints, from);
        int last = inside && to < plan.table.rows() ? to / checkpoints.step() : plan.nearest(checkpoints, to);
        int firstRow = plan.rowAt(checkpoints, first);
        int lastRow = plan.rowAt(checkpoints, last);
        int edges = Math.abs(from - firstRow) + Math.abs(to - lastRow);
        if (first >= last || plan.combinationCost(checkpoints) + edges * rowCost >= (to - from) * rowCost) {
            return false;
        }
        if (reader == null) {
            reader = new CheckpointReader(plan, checkpoints, layers, counts, scratch, guard);
        }
        reader.add(first, last);
        long given = sumLanes | givenExtremes;
        scanner.scan(from, firstRow, RowScanner.Take.LIVE, 1, given);
        scanner.scan(firstRow, from, RowScanner.Take.LIVE, -1, given);
        scanner.scan(lastRow, to, RowScanner.Take.LIVE, 1, given);
        scanner.scan(to, lastRow, RowScanner.Take.LIVE, -1, given);
        scanner.scan(firstRow, lastRow, RowScanner.Take.DELETED, -1, given);
        for (long rest = allLanes & ~given; rest != 0; rest &= rest - 1) {
            findExtreme(Long.numberOfTrailingZeros(rest), from, to);
        }
        return true;
    }

    /** Scans the most promising zone, and then each other that could improve the cell that is worst off. */
    private void findExtreme(int index, int from, int to) throws IOException {
        Lane lane = plan.lanes.get(index);
        int firstZone = from / CodeColumn.ZONE;
        int lastZone = (to - 1) / CodeColumn.ZONE;
        int promising = firstZone;
        long promise = 0;
        for (int zone = firstZone; zone <= lastZone; zone++) {
            long best = lane.bestInZone(zone);
            promising = best > promise ? zone : promising;
            promise = Math.max(promise, best);
        }
        scanZone(promising, index, from, to);
        long worst = worst(index);
        int scansBetweenLooks = 1 + counts.places() / CodeColumn.ZONE;
        for (int zone = firstZone, scans = 0; zone <= lastZone && worst < promise; zone++) {
            if (zone != promising && lane.bestInZone(zone) > worst) {
                scanZone(zone, index, from, to);
                worst = ++scans % scansBetweenLooks == 0 ? worst(index) : worst;
            }
        }
    }

    private void scanZone(int zone, int lane, int from, int to) throws IOException {
        int start = zone * CodeColumn.ZONE;
        scanner.scan(Math.max(from, start), Math.min(to, start + CodeColumn.ZONE), RowScanner.Take.LIVE, 0, 1L << lane);
    }

    private long worst(int lane) {
        long worst = Long.MAX_VALUE;
        for (int at = 1; at < counts.places(); at++) {
            worst = counts.rows[at] > 0 ? Math.min(worst, counts.lanes[lane][at]) : worst;
        }
        return worst;
    }

    private void handOver(Bucket root, Guard lasting) throws IOException {
        for (place = 1; place < counts.places(); place++) {
            int rows = counts.rows[place];
            if (rows > 0) {
                long cell = counts.cellAt(place);
                for (int i = 0; i < plan.classes.size(); i++) {
                    CodeClasses axis = plan.classes.get(i);
                    row.set(axis.axis, axis.column, axis.codeIn(cell));
                }
                if (plan.across.accepts(row)) {
                    plan.pass.add(root, row, (int) row.takeChanges(), rows, this, lasting);
                }
            }
        }
        counts.clear();
    }

    @Override
    public void addTo(Totals totals, int measure) throws IOException {
        if (plan.byRow[measure]) {
            totals.add(plan.pass.last.measures().get(measure), row, counts.rows[place]);
            return;
        }
        totals.addCount(plan.oneEach[measure] ? counts.rows[place] : 0);
        for (int index = 0; index < plan.lanes.size(); index++) {
            Lane lane = plan.lanes.get(index);
            if (lane.measure == measure) {
                lane.addTo(totals, counts.lanes[index][place]);
            }
        }
    }
}
