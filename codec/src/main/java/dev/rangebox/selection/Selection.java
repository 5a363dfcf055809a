package dev.rangebox.selection;

import dev.rangebox.io.Damage;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A filter in terms of one table: the ranges of rows that its conditions on the order leave, and the tests that those
 * rows must pass. It is worked out once for a search, and every step of that is paid for first. Immutable.
 */
public final class Selection {
    private static final int SAMPLES = 32;

    /** With more ranges than this, a sample is quicker than counting the rows of each. */
    private static final int MAX_COUNTED_RANGES = 64;

    private static final int BYTES = 160;

    public final LiveTable table;

    /** The codes of the order that pass, or null for all. */
    final int @Nullable [] orderCodes;

    /** The rows of those codes. */
    public final int[] rowRanges;

    /** The quickest first. */
    public final List<RowTest> tests;

    /** The columns that the tests read. */
    public final long tested;

    /** The time of the tests for one row. */
    public final double testNanos;

    /** About the share of the rows in the ranges that pass the tests, if those are independent. */
    public final double share;

    private final int rows;

    private Selection(LiveTable table, int @Nullable [] orderCodes, int[] rowRanges, List<RowTest> tests) {
        this.table = table;
        this.orderCodes = orderCodes;
        this.rowRanges = rowRanges;
        this.tests = tests;
        this.rows = Ranges.count(rowRanges, 0, table.rows());
        long columns = 0;
        double nanos = 0;
        double passing = 1;
        for (RowTest test : tests) {
            columns |= test.columns();
            nanos += test.nanos();
            passing *= test.share();
        }
        tested = columns;
        testNanos = nanos;
        share = passing;
    }

    public static Selection of(LiveTable table, Criterion filter, Budget budget) throws IOException {
        return new Selection(table, null, new int[] {0, table.rows()}, List.of()).narrowed(filter, budget);
    }

    /** The rows that also meet another criterion. */
    public Selection narrowed(Criterion filter, Budget budget) throws IOException {
        if (rows == 0 || (filter.columns() == 0 && filter.acceptsEmpty())) {
            return this;
        }
        budget.reserve(BYTES);
        budget.spend(OfTables.CONDITION * filter.weight());
        List<Criterion> conjuncts = filter.conjuncts();
        int order = table.codes.orderAxis();
        CodeColumn ordered = order >= 0 && (filter.columns() >>> order & 1) != 0 ? table.column(order) : null;
        int[] codes = orderCodes;
        int[] ranges = rowRanges;
        // The order comes first, since most tables of a long index lie outside a search's time.
        if (ordered != null) {
            int[] own = PassingCodes.of(on(order, conjuncts), order, ordered, budget);
            codes = codes == null ? own : Ranges.intersect(codes, own);
            ranges = rowsOf(ordered, codes, budget);
        }
        List<RowTest> all = new ArrayList<>(tests);
        long done = ordered == null ? 0 : 1L << order;
        for (int i = 0; i < conjuncts.size() && ranges.length > 0; i++) {
            Criterion conjunct = conjuncts.get(i);
            long columns = conjunct.columns();
            boolean single = Long.bitCount(columns) == 1;
            if (single && (done & columns) != 0) {
                continue;
            }
            done |= single ? columns : 0;
            RowTest test = compile(single ? on(Long.numberOfTrailingZeros(columns), conjuncts) : conjunct, budget);
            if (!add(test, all)) {
                ranges = new int[0];
            }
        }
        all.sort(Comparator.comparingDouble(RowTest::nanos));
        return new Selection(table, codes, ranges, List.copyOf(all));
    }

    private static Criterion on(int column, List<Criterion> conjuncts) {
        List<Criterion> own = new ArrayList<>();
        for (Criterion conjunct : conjuncts) {
            if (conjunct.columns() == 1L << column) {
                own.add(conjunct);
            }
        }
        return Criterion.and(own);
    }

    /** Adds a test, joined with any that is on the same column. Returns false if no row can pass. */
    private boolean add(RowTest test, List<RowTest> all) throws IOException {
        if (test instanceof RowTest.Constant constant) {
            return constant.passes();
        }
        for (int i = 0; i < all.size(); i++) {
            if (test instanceof RowTest.OfCodes next
                    && all.get(i) instanceof RowTest.OfCodes known
                    && known.column == next.column) {
                all.remove(i);
                CodeColumn values = Objects.requireNonNull(table.column(next.column));
                return add(test(next.column, values, Ranges.intersect(known.ranges, next.ranges)), all);
            }
        }
        return all.add(test);
    }

    private RowTest compile(Criterion criterion, Budget budget) throws IOException {
        if (Long.bitCount(criterion.columns()) <= 1) {
            int column = Long.numberOfTrailingZeros(criterion.columns());
            budget.spend(OfTables.COLUMN);
            CodeColumn values = criterion.columns() == 0 ? null : table.column(column);
            if (values == null) {
                return new RowTest.Constant(criterion.acceptsEmpty());
            }
            int[] codes = PassingCodes.of(criterion, column, values, budget);
            if (column != table.codes.orderAxis()) {
                return test(column, values, codes);
            }
            int[] ranges = rowsOf(values, codes, budget);
            double share = Ranges.count(ranges, 0, table.rows()) / (double) table.rows();
            return share % 1 == 0 ? new RowTest.Constant(share == 1) : new RowTest.OfRows(1L << column, ranges, share);
        }
        if (criterion instanceof Criterion.SameIndex pair) {
            CodeColumn first = table.column(pair.first().column());
            CodeColumn second = table.column(pair.second().column());
            boolean lists = first != null && second != null && (hasLists(first) || hasLists(second));
            return first != null && second != null && lists ? new RowTest.OfPairs(pair, first, second) : RowTest.ALWAYS;
        }
        Criterion.Quorum quorum = (Criterion.Quorum) criterion;
        int needed = quorum.needed();
        List<RowTest> members = new ArrayList<>();
        for (int i = 0; i < quorum.members().size() && needed > 0; i++) {
            RowTest member = compile(quorum.members().get(i), budget);
            if (member instanceof RowTest.Constant constant) {
                needed -= constant.passes() ? 1 : 0;
            } else {
                members.add(member);
            }
        }
        return needed == 0 || needed > members.size()
                ? new RowTest.Constant((needed == 0) != quorum.negated())
                : new RowTest.Vote(needed, members, quorum.negated());
    }

    public static boolean hasLists(CodeColumn values) {
        return values.firstList() < values.size();
    }

    private RowTest test(int column, CodeColumn values, int[] codes) throws IOException {
        int first = values.isOneEach() ? values.firstValue() : 0;
        int passing = Ranges.count(codes, first, values.size());
        if (passing == 0 || passing == values.size() - first) {
            return new RowTest.Constant(passing > 0);
        }
        if (values instanceof MaskColumn mask) {
            // A mask's size may be overstated, so its complement is never taken to be small.
            return new RowTest.OfCodes(column, values, codes, codes[0] == 1 ? mask.share() : 1 - mask.share() / 2);
        }
        long found = 0;
        if (values.countsRows() && codes.length <= 2 * MAX_COUNTED_RANGES) {
            for (int i = 0; i < codes.length; i += 2) {
                found += values.rowsBelow(codes[i + 1]) - values.rowsBelow(codes[i]);
            }
            return found % table.rows() == 0
                    ? new RowTest.Constant(found > 0)
                    : new RowTest.OfCodes(column, values, codes, found / (double) table.rows());
        }
        for (int code : sample(values, table.rows())) {
            found += Ranges.contains(codes, code) ? 1 : 0;
        }
        return new RowTest.OfCodes(column, values, codes, Math.max((double) found, 1.0 / SAMPLES) / SAMPLES);
    }

    /** The codes of a few rows that lie evenly apart. */
    private static int[] sample(CodeColumn values, int rows) throws IOException {
        int[] sampled = new int[SAMPLES];
        Arrays.setAll(sampled, i -> (int) ((2L * i + 1) * rows / (2 * SAMPLES)));
        int[] codes = new int[SAMPLES];
        values.gather(sampled, SAMPLES, codes);
        return codes;
    }

    private int[] rowsOf(CodeColumn order, int[] codes, Budget budget) throws IOException {
        budget.spend(OfTables.SEARCH * codes.length);
        IntArrayList ranges = new IntArrayList();
        for (int i = 0; i < codes.length; i += 2) {
            int from = order.rowsBelow(codes[i]);
            int to = order.rowsBelow(codes[i + 1]);
            Damage.check(from >= 0 && from <= to && to <= table.rows(), "rows are out of order");
            Ranges.append(ranges, from, to);
        }
        return ranges.toArray();
    }

    /** The codes of a column that may pass. */
    public int[] codesIn(int column, CodeColumn values) {
        int[] codes = column == table.codes.orderAxis() ? orderCodes : null;
        for (RowTest test : tests) {
            codes = test instanceof RowTest.OfCodes own && own.column == column ? own.ranges : codes;
        }
        return codes != null ? codes : new int[] {values.isOneEach() ? values.firstValue() : 0, values.size()};
    }

    /** The rows of its ranges. */
    public int rows() {
        return rows;
    }

    /** A guess at the rows that pass, deleted or not. */
    public double hits() {
        return rows * share;
    }

    /** A guess at the rows that pass all of its conditions but the masks. */
    public double hitsBesideMasks() {
        double passing = rows;
        for (RowTest test : tests) {
            passing *= test instanceof RowTest.OfCodes codes && codes.isMask() ? 1 : test.share();
        }
        return passing;
    }

    /** About the rows that pass its narrowest condition. */
    public double candidates() {
        double fewest = rows;
        for (RowTest test : tests) {
            fewest = Math.min(fewest, test.share() * table.rows());
        }
        return fewest;
    }

    /** The time that is spent once for the whole search, on finding the rows of masks and of deleted documents. */
    public double setUpNanos() throws IOException {
        double nanos = rows == 0 || table.hasLeftOutRows() ? 0 : table.leftOut() * OfTables.DELETION;
        for (long rest = rows == 0 ? 0 : tested; rest != 0; rest &= rest - 1) {
            if (table.column(Long.numberOfTrailingZeros(rest)) instanceof MaskColumn mask && !mask.isMarked()) {
                nanos += table.rows() * (OfTables.MASK + OfTables.DELETION * Math.min(mask.share(), 0.5));
            }
        }
        return nanos;
    }
}
