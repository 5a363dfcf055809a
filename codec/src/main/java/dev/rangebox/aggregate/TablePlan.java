package dev.rangebox.aggregate;

import dev.rangebox.io.Damage;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.table.Addends;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.NumberKind;
import dev.rangebox.table.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * How one {@link Pass} reads one table: the classes on each axis, the stretches of rows, and the checkpoints to use.
 *
 * <p>The rows of a class of the axis of order are one stretch. Within it, a <i>cell</i> is one class on each other
 * axis. Nothing in the pass can tell two rows of a cell apart, but for the measures, which the lanes add up. So each
 * cell is put into its buckets once, as one row with a weight.
 */
final class TablePlan {
    /** Up to so many cells always have a place each. */
    private static final int FEW_CELLS = 1 << 12;

    private static final int MAX_PLACED_CELLS = 1 << 21;
    private static final long MAX_CELLS = 1L << 56;

    /** The zones that the search for an extreme is expected to scan, for each cell of a stretch. */
    private static final int ZONES_FOR_EXTREME = 4;

    final CodeTable table;
    final Pass pass;

    /** The part of the filter that names several axes, which is checked on each cell. */
    final Filter across;

    /** The classes on the axes but that of the order. */
    final List<CodeClasses> classes = new ArrayList<>();

    final List<Lane> lanes = new ArrayList<>();

    /** For each measure, whether a cell's own row has its values, as opposed to the lanes. */
    final boolean[] byRow;

    /** For each measure, whether its values are as many as the rows. */
    final boolean[] oneEach;

    /** The first row of each stretch, the row after it, and a code of its class. */
    final IntArrayList stretches = new IntArrayList();

    @Nullable
    Checkpoints checkpoints;

    /** The terms of a pass {@link Pass#byFrequency by frequency}, if each cell is one of their classes. */
    @Nullable
    CodeClasses terms;

    long cells = 1;
    private final int deleted;
    private boolean lacksLevels = true;
    private int orderedRows;
    private int fewestRows;
    private double share = 1;
    private double cost;

    /**
     * Plans a pass over a table with so many deleted rows.
     *
     * @throws CodeClasses.TooMany if that would clearly take more than {@code limit} nanoseconds
     */
    TablePlan(CodeTable table, int deleted, Pass pass, Filter filter, double limit, Guard guard) throws IOException {
        this.table = table;
        this.deleted = deleted;
        this.pass = pass;
        byRow = new boolean[pass.last.measures().size()];
        oneEach = new boolean[byRow.length];
        List<Filter> conjuncts = filter.conjuncts();
        across = Filter.and(conjuncts.stream()
                .filter(conjunct -> Integer.bitCount(conjunct.axes()) != 1)
                .toList());
        int byValue = addLanes();
        int order = table.orderAxis();
        int named = filter.axes() | byValue;
        for (Pass.Level level : pass.levels) {
            named |= level.split().grouping().axes();
        }
        // The order comes first, since most blocks of a long index lie outside a search's time.
        CodeClasses ordered =
                order >= 0 && (named >>> order & 1) != 0 ? classify(order, conjuncts, byValue, limit, guard) : null;
        addStretches(ordered);
        for (int rest = named; rest != 0 && !stretches.isEmpty(); rest &= rest - 1) {
            int axis = Integer.numberOfTrailingZeros(rest);
            if (axis != order) {
                addAxis(classify(axis, conjuncts, byValue, limit, guard));
            }
        }
        if (!stretches.isEmpty()) {
            chooseCheckpoints();
            addHandOver();
        }
    }

    /** Returns a bit for each column whose every value must be a class, since it has no addends. */
    private int addLanes() throws IOException {
        int byValue = 0;
        for (int index = 0; index < byRow.length; index++) {
            Measure measure = pass.last.measures().get(index);
            CodeColumn column = table.column(measure.column());
            if (column == null) {
                continue;
            }
            NumberKind kind = measure.sum() == null || column.hasTerms() ? null : measure.sum().kind;
            Addends addends = kind == null ? new Addends(column, NumberKind.LONG, 0, 0, 0) : Addends.of(column, kind);
            if (kind != null && addends.parts() == 0) {
                byRow[index] = true;
                byValue |= 1 << measure.column();
                continue;
            }
            oneEach[index] = column.isOneEach();
            for (int role = 0; role <= Lane.GREATEST; role++) {
                boolean extreme = role == Lane.LEAST ? measure.least() : measure.greatest();
                if (role < Lane.LEAST ? addends.has(role) : extreme && !column.hasTerms()) {
                    boolean alike = role == Addends.COUNT || kind == table.summedAs(measure.column());
                    lanes.add(new Lane(index, measure.column(), column, role, addends, alike));
                }
            }
        }
        if (lanes.size() > Long.SIZE) {
            throw new CodeClasses.TooMany();
        }
        return byValue;
    }

    /** The classes of a column, or null if no row has a value in it. */
    private @Nullable CodeClasses classify(int axis, List<Filter> conjuncts, int byValue, double limit, Guard guard)
            throws IOException {
        Filter own = Filter.and(conjuncts.stream()
                .filter(conjunct -> conjunct.axes() == 1 << axis)
                .toList());
        CodeColumn column = table.column(axis);
        if (column == null) {
            if (!own.acceptsEmpty()) {
                stretches.clear();
            }
            return null;
        }
        lacksLevels &=
                pass.levels.stream().allMatch(level -> (level.split().grouping().axes() >>> axis & 1) == 0);
        CodeClasses.Builder builder = new CodeClasses.Builder(axis, column, pass);
        if ((across.axes() >>> axis & 1) != 0) {
            builder.cutAt(across);
        }
        if ((byValue >>> axis & 1) != 0) {
            builder.cutAt((Grouping.Step) null);
        }
        for (Pass.Level level : pass.levels) {
            if ((level.split().grouping().axes() >>> axis & 1) != 0) {
                level.split().grouping().refine(axis, builder);
            }
        }
        CodeClasses built = builder.build(own, (long) (limit / OfTables.CONDITION), guard);
        cost += OfTables.CONDITION * (built.runs() + (double) column.size() - column.firstList());
        return built;
    }

    private void addStretches(@Nullable CodeClasses ordered) throws IOException {
        if (ordered == null) {
            stretches.add(0, table.rows(), -1);
            orderedRows = table.rows();
        }
        for (int run = 0; ordered != null && run < ordered.runs(); run++) {
            int from = ordered.column.rowsBelow(ordered.start(run));
            int to = ordered.column.rowsBelow(ordered.start(run + 1));
            Damage.check(from >= 0 && from <= to && to <= table.rows(), "rows are out of order");
            if (ordered.isAccepted(run) && from < to) {
                stretches.add(from, to, ordered.start(run));
                orderedRows += to - from;
            }
        }
        fewestRows = orderedRows;
    }

    private void addAxis(@Nullable CodeClasses axis) throws IOException {
        if (axis == null) {
            return;
        }
        int rows = axis.acceptsAll() || axis.axis >= Row.FIRST_METRIC ? table.rows() : axis.acceptedRows();
        share *= rows / (double) table.rows();
        fewestRows = Math.min(fewestRows, rows);
        if (rows == 0 || axis.classes() == 0) {
            stretches.clear();
        } else if (cells > MAX_CELLS / axis.classes()) {
            throw new CodeClasses.TooMany();
        } else {
            cells = axis.placeAt(cells);
            classes.add(axis);
        }
    }

    /** Whether an axis' codes must be read, once its filter has been checked or if it has not. */
    static boolean isRead(CodeClasses axis, boolean checked) {
        return axis.classes() > 1 || !(checked || axis.acceptsAll());
    }

    /** Whether cells are given places as they turn up. */
    boolean isHashed() {
        long rowsEach = orderedRows / (stretches.size() / 3);
        return cells > Math.clamp(2 * rowsEach, FEW_CELLS, MAX_PLACED_CELLS);
    }

    /** Whether the chosen checkpoints give a lane. Counts that were subtracted from cannot give an extreme. */
    boolean gives(Checkpoints candidate, Lane lane) {
        boolean hasAxis = (candidate.axes() >>> lane.columnIndex & 1) != 0;
        return lane.isExtreme()
                ? hasAxis && deleted == 0 && cells > 1
                : hasAxis || (lane.summedAlike && candidate.sums(lane.columnIndex, lane.role));
    }

    /** The time to scan one row. */
    double rowCost() {
        double checking = 0;
        double reading = isHashed() ? OfTables.HASHED_CELL : 0;
        double passing = 1;
        for (CodeClasses axis : classes) {
            checking += OfTables.LANE * axis.laneRanges();
            passing *= axis.laneRanges() > 0 ? Math.sqrt(share) : 1;
            if (isRead(axis, axis.laneRanges() > 0)) {
                reading += axis.isSearched() ? OfTables.SEARCHED_CODE : OfTables.CODE;
            }
        }
        reading += lanes.stream().mapToDouble(Lane::cost).sum();
        return checking + Math.max(share, passing) * (reading == 0 ? 0 : reading + OfTables.CODE) + 0.02;
    }

    private void chooseCheckpoints() throws IOException {
        double rowCost = rowCost();
        double best = orderedRows * rowCost;
        int needed = 0;
        for (CodeClasses axis : classes) {
            needed |= isRead(axis, false) ? 1 << axis.axis : 0;
        }
        for (Checkpoints candidate : table.checkpoints()) {
            if ((needed & ~candidate.axes()) == 0
                    && lanes.stream().allMatch(lane -> lane.isExtreme() || gives(candidate, lane))) {
                double time = costWith(candidate, rowCost);
                if (time < best) {
                    best = time;
                    checkpoints = candidate;
                }
            }
        }
        cost += best;
    }

    /** Adds the time to put the cells into their buckets. */
    private void addHandOver() throws IOException {
        int count = stretches.size() / 3;
        double filled = Math.min((double) cells * count, expectedHits() + count);
        Summary.Split split = pass.byFrequency();
        boolean plain = across.axes() == 0 && across.acceptsEmpty() && !readsOrder();
        for (int i = 0; split != null && plain && i < classes.size(); i++) {
            CodeClasses axis = classes.get(i);
            if (split.grouping().axes() == 1 << axis.axis && axis.classes() == cells && axis.hasSingleTerms()) {
                terms = axis;
                filled = Math.min(filled, FrequentTerms.cellsLeft(axis.column, table.rows(), split.mostFrequent()));
            }
        }
        double swept = isHashed() ? 0 : (double) cells * count * (1 + lanes.size()) * OfTables.LANE;
        cost += swept + count * OfTables.STRETCH + filled * (pass.cellCost() + OfTables.CONDITION * across.weight());
    }

    /** Whether a measure takes its values from the class of a stretch. */
    private boolean readsOrder() {
        return IntStream.range(0, byRow.length)
                .anyMatch(
                        index -> byRow[index] && pass.last.measures().get(index).column() == table.orderAxis());
    }

    /** The time for the combinations of one stretch. */
    double combinationCost(Checkpoints candidate) {
        return candidate.combinations()
                * Math.sqrt(share)
                * (OfTables.COMBINATION * (1 + lanes.size()) + (isHashed() ? OfTables.HASHED_CELL : 0));
    }

    private double costWith(Checkpoints candidate, double rowCost) {
        double time = candidate.combinations() * OfTables.CODE * classes.size();
        long searched = lanes.stream().filter(lane -> !gives(candidate, lane)).count();
        double combinations = combinationCost(candidate);
        double mostInZones = cells * ZONES_FOR_EXTREME * CodeColumn.ZONE / Math.max(share, 1e-3);
        for (int i = 0; i < stretches.size(); i += 3) {
            int from = stretches.get(i);
            int to = stretches.get(i + 1);
            if (combinations >= (to - from) * rowCost) {
                time += (to - from) * rowCost;
                continue;
            }
            int edges = Math.abs(from - rowAt(candidate, nearest(candidate, from)))
                    + Math.abs(to - rowAt(candidate, nearest(candidate, to)));
            double zones = Math.min(to - from, mostInZones);
            time += Math.min((to - from) * rowCost, combinations + (edges + searched * zones) * rowCost);
        }
        return time + deletionCost();
    }

    /** The time to subtract the deleted rows one by one. */
    double deletionCost() {
        return (double) deleted * orderedRows / table.rows() * (rowCost() + OfTables.CODE);
    }

    /** The checkpoint that is nearest to a row. */
    int nearest(Checkpoints candidate, int row) {
        int before = row / candidate.step();
        return row - rowAt(candidate, before) <= rowAt(candidate, before + 1) - row ? before : before + 1;
    }

    int rowAt(Checkpoints candidate, int checkpoint) {
        return (int) Math.min(table.rows(), (long) checkpoint * candidate.step());
    }

    /** A rough time for the pass, in nanoseconds. */
    double cost() {
        return cost;
    }

    /** The rows that pass the filter, if its axes are independent and nothing in it names several. */
    double expectedHits() {
        return stretches.isEmpty() ? 0 : orderedRows * share;
    }

    /** Whether no row has a value on an axis that the pass splits by. */
    boolean lacksLevels() {
        return lacksLevels;
    }

    /** The rows of the stretches. */
    int rows() {
        return stretches.isEmpty() ? 0 : orderedRows;
    }

    /** The rows that pass the narrowest condition on a single axis. */
    int candidates() {
        return stretches.isEmpty() ? 0 : fewestRows;
    }
}
