package dev.rangebox.cells;

import dev.rangebox.cells.RowScanner.Take;
import dev.rangebox.selection.LiveTable;
import dev.rangebox.selection.Selection;
import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Router;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import dev.rangebox.table.DeletedRows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Carries out a {@link TablePlan}. A stretch is two checkpoints subtracted, corrected by scanning from each to the true
 * edge. The deleted rows between them are subtracted by their own running counts or, until those are built, one by one.
 * Where that is no quicker, the stretch is scanned.
 *
 * <p>Only whole sums can be subtracted. Anything else takes the checkpoints inside the stretch, and needs those running
 * counts. An extreme that they cannot give comes from the few zones that could improve some cell.
 */
public final class TableRun implements AutoCloseable {
    private static final int POLL_MASK = 255;
    private static final int GATHERED_BYTES = 16;

    private final TablePlan plan;
    private final Selection selection;
    private final Group root;
    private final Meter lasting;
    private final Router router;
    private final CodedRow row = new CodedRow();
    private final @Nullable CodeClasses order;
    private final CellCounts counts;
    private final RowScanner scanner;
    private final ZoneSearch zones;
    private final @Nullable Checkpoints checkpoints;
    private final List<DeletedRows> layers;

    /** The tallies that checkpoints feed, and the extremes that are searched for instead. */
    private final List<Tally> given = new ArrayList<>();

    private final List<Extreme> searched = new ArrayList<>();

    /** For each metric, whether its values are as many as the rows. */
    private final boolean[] oneEach;

    private final Tally[] metrics;
    private final @Nullable Tally gathering;
    private final Router.Share share = this::addTo;

    // The groups that wait for what a place has gathered, and all places that are then to be emptied.
    private final List<Group> gatheredGroups = new ArrayList<>();
    private final IntArrayList gatheredPlaces = new IntArrayList();
    private final IntArrayList usedPlaces = new IntArrayList();
    private int gatheredRoom;

    private @Nullable CheckpointReader reader;
    private @Nullable FrequentTerms ahead;
    private long workingBytes;
    private long handedRows;

    /** The place that is being handed over. */
    private int place;

    /** Builds the classes. It charges {@code meter} with the groups, and until it is closed with its counts too. */
    public TableRun(TablePlan plan, Group root, Meter meter) throws IOException {
        this.plan = plan;
        this.selection = plan.selection();
        this.root = root;
        this.lasting = meter;
        this.router = new Router(plan.pass(), root, meter);
        LiveTable table = selection.table;
        List<CodeClasses> axes = new ArrayList<>();
        CodeClasses ordered = null;
        double cells = 1;
        for (Division division : plan.divisions()) {
            CodeColumn values = table.column(division.column());
            if (values != null) {
                boolean isOrder = division.column() == table.codes.orderAxis();
                int[] codes = selection.codesIn(division.column(), values);
                CodeClasses classes = CodeClasses.of(division, values, codes, isOrder, this::charge);
                if (isOrder) {
                    ordered = classes;
                } else {
                    axes.add(classes);
                    cells *= classes.count();
                }
            }
        }
        order = ordered;
        double hitsEach = selection.hits() / (ordered == null ? 1 : ordered.count());
        Checkpoints planned = plan.checkpoints();
        List<DeletedRows> known = planned == null ? null : table.deletedRows(planned, plan.deletionNanos());
        List<Tally> tallies = Tallies.ofMetrics(plan.pass(), table, planned != null);
        metrics = tallies.toArray(Tally[]::new);
        gathering = Tallies.ofGathering(plan.pass(), table, hitsEach / cells, this::charge, meter);
        if (gathering != null) {
            tallies.add(gathering);
        }
        for (Tally tally : tallies) {
            boolean onAxis = planned != null && (planned.axes() >>> tally.column & 1) != 0;
            if (tally instanceof Extreme extreme && !(onAxis && known != null && cells > 1)) {
                searched.add(extreme);
            } else {
                given.add(tally);
            }
        }
        checkpoints = known != null || subtracts() ? planned : null;
        layers = known == null ? List.of() : known;
        oneEach = new boolean[plan.pass().metrics().size()];
        for (int metric = 0; metric < oneEach.length; metric++) {
            CodeColumn values = table.column(plan.pass().metrics().get(metric).column());
            oneEach[metric] = values != null && values.isOneEach();
        }
        counts = new CellCounts(axes, tallies, hitsEach, this::charge);
        scanner = new RowScanner(selection.tests, counts, known == null ? table.leftOutRows() : null, layers, meter);
        zones = new ZoneSearch(scanner, counts);
    }

    private void charge(long bytes) {
        lasting.proceed(bytes);
        workingBytes += bytes;
    }

    private boolean subtracts() {
        for (Tally tally : given) {
            if (!(tally instanceof WholeSum)) {
                return false;
            }
        }
        return true;
    }

    /** Counts all rows, ahead of {@link #finish}. The plan must be {@link TablePlan#byFrequency by frequency}. */
    public FrequentTerms countAhead() throws IOException {
        countRanges();
        ahead = new FrequentTerms(counts, row);
        return ahead;
    }

    /** Adds the live rows of the table to the groups, and returns how many they are. */
    public long finish() throws IOException {
        if (ahead != null) {
            synchronized (root) {
                plan.pass().addUnlisted(root, ahead.dropped());
            }
            handedRows += ahead.dropped();
            handOver();
        } else if (order == null) {
            countRanges();
            handOver();
        }
        for (int stretch = 0; order != null && stretch < order.count(); stretch++) {
            int from = order.values.rowsBelow(order.first(stretch));
            int to = order.values.rowsBelow(order.end(stretch));
            if (from < to) {
                row.set(order.column, order.values, order.first(stretch));
                count(from, to);
                handOver();
            }
            if ((stretch & POLL_MASK) == POLL_MASK) {
                lasting.proceed(0);
            }
        }
        router.settle();
        return handedRows;
    }

    private void countRanges() throws IOException {
        for (int i = 0; i < selection.rowRanges.length; i += 2) {
            count(selection.rowRanges[i], selection.rowRanges[i + 1]);
        }
    }

    private void count(int from, int to) throws IOException {
        if (!searched.isEmpty() && searched.getFirst() instanceof BestRows best) {
            zones.findBest(best, from, to);
        } else if (checkpoints == null || !countBetween(checkpoints, from, to)) {
            scanner.scan(from, to, Take.LIVE, 1, counts.tallies);
        }
    }

    private boolean countBetween(Checkpoints between, int from, int to) throws IOException {
        int rows = selection.table.rows();
        int step = between.step();
        boolean inside = !subtracts();
        int first = inside ? Math.ceilDiv(from, step) : nearest(between, from);
        int last = inside && to < rows ? to / step : nearest(between, to);
        int firstRow = CheckpointReader.rowAt(between, first, rows);
        int lastRow = CheckpointReader.rowAt(between, last, rows);
        int saved = to - from - Math.abs(from - firstRow) - Math.abs(to - lastRow);
        double combinations = reader == null ? between.combinations() * Math.sqrt(selection.share) : reader.size();
        if (first >= last || TablePlan.combinationNanos(combinations, plan.pass()) >= saved * plan.rowNanos()) {
            return false;
        }
        lasting.proceed(0);
        if (reader == null) {
            long read = 0;
            for (Tally tally : given) {
                read |= 1L << tally.column;
            }
            for (Metric metric : plan.pass().metrics()) {
                read |= metric.times() == null ? 0 : metric.columns();
            }
            reader = new CheckpointReader(selection, between, layers, counts, given, read, this::charge);
        }
        reader.add(first, last);
        scanner.scan(from, firstRow, Take.LIVE, 1, given);
        scanner.scan(firstRow, from, Take.LIVE, -1, given);
        scanner.scan(lastRow, to, Take.LIVE, 1, given);
        scanner.scan(to, lastRow, Take.LIVE, -1, given);
        scanner.scan(firstRow, lastRow, Take.DELETED, -1, given);
        for (Extreme extreme : searched) {
            zones.findExtreme(extreme, from, to);
        }
        return true;
    }

    private int nearest(Checkpoints among, int target) {
        int before = target / among.step();
        int rows = selection.table.rows();
        int behind = target - CheckpointReader.rowAt(among, before, rows);
        return behind <= CheckpointReader.rowAt(among, before + 1, rows) - target ? before : before + 1;
    }

    private void handOver() throws IOException {
        int[] rows = counts.rows;
        int[] only = ahead == null ? null : ahead.keptPlaces();
        synchronized (root) {
            for (int i = 0; only != null && i < only.length; i++) {
                if (rows[only[i]] > 0) {
                    handOver(only[i]);
                }
            }
            for (int at = 1, end = only == null ? counts.places() : 0; at < end; at++) {
                if (rows[at] > 0) {
                    handOver(at);
                }
            }
        }
        // What a cell has gathered may be large, so other tables go on meanwhile.
        for (int i = 0; gathering != null && i < gatheredGroups.size(); i++) {
            synchronized (gatheredGroups.get(i)) {
                gathering.addTo(gatheredGroups.get(i), gatheredPlaces.get(i));
            }
        }
        for (int i = 0; gathering != null && i < usedPlaces.size(); i++) {
            gathering.clear(usedPlaces.get(i));
        }
        gatheredGroups.clear();
        gatheredPlaces.clear();
        usedPlaces.clear();
        counts.forgetPlaces();
    }

    private void handOver(int at) throws IOException {
        place = at;
        counts.describe(at, row);
        router.add(row, row.takeChanges(), counts.rows[at], share);
        handedRows += counts.rows[at];
        counts.rows[at] = 0;
        for (Tally tally : metrics) {
            tally.clear(at);
        }
        if (gathering != null) {
            usedPlaces.add(at);
        }
    }

    private void addTo(Group group) throws IOException {
        int rows = counts.rows[place];
        for (int metric = 0; metric < oneEach.length; metric++) {
            group.moments(metric).addCount(oneEach[metric] ? rows : 0);
        }
        for (Tally tally : metrics) {
            tally.addTo(group, place);
        }
        if (gathering != null) {
            if (gatheredGroups.size() == gatheredRoom) {
                charge(GATHERED_BYTES * (1L + gatheredRoom));
                gatheredRoom = 1 + 2 * gatheredRoom;
            }
            gatheredGroups.add(group);
            gatheredPlaces.add(place);
        }
    }

    /** Gives back the heap of its counts. */
    @Override
    public void close() {
        Strip.ofThread().release();
        lasting.proceed(-workingBytes);
        workingBytes = 0;
    }
}
