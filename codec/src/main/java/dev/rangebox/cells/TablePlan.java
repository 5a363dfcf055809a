package dev.rangebox.cells;

import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.selection.LiveTable;
import dev.rangebox.selection.MaskColumn;
import dev.rangebox.selection.Selection;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Leaders;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Pass;
import dev.rangebox.summary.ValueCounts;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one pass reads one table, and about what that takes. It is worked out from sizes alone, in time that follows the
 * number of columns and checkpoints, and builds nothing.
 *
 * <p>The rows of one class of the order are a <i>stretch</i>. Each stretch is counted by cell, and then handed over.
 *
 * @param checkpoints those to subtract, or null to scan
 * @param rowNanos the time to scan one row
 * @param nanos the time of the whole pass, which is infinite if it cannot be run
 * @param bytes the heap of the groups that it makes, and of its counts
 * @param byFrequency whether each cell is one term of a pass {@link Pass#byFrequency by frequency}
 */
public record TablePlan(
        Pass pass,
        List<Division> divisions,
        Selection selection,
        @Nullable Checkpoints checkpoints,
        double rowNanos,
        double nanos,
        double bytes,
        boolean byFrequency) {
    /** About the heap of a plan. */
    public static final int BYTES = 96;

    /** The zones that the search for an extreme is expected to scan, for each cell of a stretch. */
    private static final int ZONES_FOR_EXTREME = 4;

    /** The pages that a cell's distribution is expected to touch. */
    private static final int PAGES = 8;

    /**
     * The cells of a pass.
     *
     * @param cells the cells of a stretch
     * @param used about how many of them can have a row
     * @param columns the columns that are read to find a row's cell
     * @param rowNanos the time for that
     * @param spread the groups that a cell goes to on each level, since a list is in those of all its members
     */
    private record Shape(
            double stretches,
            double cells,
            double used,
            long columns,
            double rowNanos,
            double buildNanos,
            double spread) {}

    /** The terms that a pass wants only the most frequent of, or null. */
    private static @Nullable CodeColumn frequentColumn(Pass pass, LiveTable table) throws IOException {
        Breakdown.Cut cut = pass.byFrequency();
        int column = cut == null ? -1 : Long.numberOfTrailingZeros(cut.grouper().columns());
        CodeColumn terms = column < 0 || column == table.codes.orderAxis() ? null : table.column(column);
        return terms != null && terms.hasTerms() && !Selection.hasLists(terms) ? terms : null;
    }

    /** Guesses from one table the cells that each has left once a pass has dropped its rare terms. */
    public static double frequentCells(Pass pass, LiveTable sample) throws IOException {
        Breakdown.Cut cut = pass.byFrequency();
        CodeColumn terms = frequentColumn(pass, sample);
        return cut == null || terms == null
                ? Double.POSITIVE_INFINITY
                : FrequentTerms.cellsLeft(terms, sample.rows(), cut.mostFrequent());
    }

    /**
     * Prices a pass over the rows of a selection, of which there must be some.
     *
     * @param frequentCells as {@link #frequentCells} gives it for the largest table
     */
    public static TablePlan of(Pass pass, List<Division> divisions, Selection selection, double frequentCells)
            throws IOException {
        LiveTable table = selection.table;
        Shape shape = shape(divisions, selection);
        double hits = selection.hits();
        boolean hashed = CellCounts.isHashed(shape.cells, hits / shape.stretches);
        double filled = Math.min(shape.used * shape.stretches, hits + shape.stretches);
        double reading = shape.rowNanos + (hashed ? OfTables.HASHED_CELL : 0) + tallyNanos(pass, table, hits / filled);
        double rowNanos = selection.testNanos
                + OfTables.MASKED_ROW
                + (reading == 0 ? 0 : Math.min(1, 2 * selection.share) * (reading + OfTables.CODE));
        double counting = selection.rows() * rowNanos;
        Checkpoints best = null;
        for (Checkpoints candidate : table.codes.checkpoints()) {
            if (shape.columns != 0 && (shape.columns & ~candidate.axes()) == 0) {
                filled = Math.min(filled, candidate.combinations() * shape.stretches);
            }
            if (((shape.columns | selection.tested) & ~candidate.axes()) == 0
                    && Tallies.areGiven(pass, table, candidate)) {
                double time = nanosWith(candidate, pass, selection, shape, rowNanos);
                best = time < counting ? candidate : best;
                counting = Math.min(time, counting);
            }
        }
        boolean byFrequency = frequentColumn(pass, table) != null;
        filled = byFrequency ? Math.min(filled, frequentCells) : filled;
        double places = hashed ? Math.min(filled, hits / shape.stretches + 1) : shape.cells;
        double termBytes = 0;
        double handing = filled * shape.spread * pass.routingNanos();
        for (Division division : divisions) {
            CodeColumn values = table.column(division.column());
            // The key of a code is looked up once, unless the codes are too many.
            if (values != null && division.column() != table.codes.orderAxis()) {
                handing +=
                        OfTables.KEY * (values.size() > CodedRow.KEPT_TERMS ? filled : Math.min(filled, values.size()));
            }
            if (values != null && values.hasTerms()) {
                double read = Math.min(filled * shape.spread, values.firstList() * Math.ceil(filled / shape.used));
                handing += Math.min(read, values.firstList() <= CodedRow.KEPT_TERMS ? values.firstList() : read)
                                * values.termNanos()
                        + filled * shape.spread * values.termBytes() * OfTables.TERM_BYTE;
                termBytes += values.termBytes();
            }
        }
        double nanos = OfTables.TABLE
                + shape.buildNanos
                + counting
                + shape.stretches * (OfTables.STRETCH + (hashed ? 0 : shape.cells * OfTables.SWEPT_CELL))
                + handing
                + gatheringNanos(pass, table, filled, hits);
        double bytes = places * (Integer.BYTES + Tally.BYTES * pass.metrics().size())
                + (hashed ? places * CellCounts.HASHED_BYTES : 0)
                + filled * shape.spread * (Group.bytes(pass.last()) + termBytes);
        return new TablePlan(
                pass,
                divisions,
                selection,
                best,
                rowNanos,
                shape.cells > CellCounts.MAX_CELLS / 2 ? Double.POSITIVE_INFINITY : nanos,
                bytes,
                byFrequency);
    }

    private static Shape shape(List<Division> divisions, Selection selection) throws IOException {
        LiveTable table = selection.table;
        double stretches = 1;
        double cells = 1;
        double used = 1;
        long columns = 0;
        double rowNanos = 0;
        double buildNanos = 0;
        double spread = 1;
        for (Division division : divisions) {
            CodeColumn values = table.column(division.column());
            if (values == null) {
                continue;
            }
            boolean ordered = division.column() == table.codes.orderAxis();
            Division.Size size = division.size(values, selection.codesIn(division.column(), values), ordered);
            buildNanos += size.nanos();
            spread *= Selection.hasLists(values) ? Math.max(1, values.values() / (double) table.rows()) : 1;
            if (ordered) {
                stretches = Math.max(1, size.used());
                continue;
            }
            cells *= size.count();
            used *= Math.max(1, size.used());
            columns |= 1L << division.column();
            rowNanos += !size.own() && CodeClasses.isSearched(values) ? OfTables.SEARCHED_CODE : OfTables.CODE;
            buildNanos += values instanceof MaskColumn mask ? table.rows() * mask.share() * OfTables.DELETION : 0;
        }
        return new Shape(stretches, cells, used, columns, rowNanos, buildNanos, spread);
    }

    /** The time that the tallies take for one row. */
    private static double tallyNanos(Pass pass, LiveTable table, double rowsInCell) throws IOException {
        double nanos = 0;
        for (Metric metric : pass.metrics()) {
            CodeColumn values = table.column(metric.column());
            if (values != null) {
                int plain = (values.isOneEach() ? 0 : 1) + (metric.least() ? 1 : 0) + (metric.greatest() ? 1 : 0);
                int sums = metric.sum() == null ? 0 : 1 + (metric.squares() ? 1 : 0) + (metric.times() == null ? 0 : 2);
                double forSum = metric.sum() == NumberKind.LONG ? OfTables.CODE : 2 * OfTables.CODE;
                nanos += (plain * OfTables.CODE + sums * forSum + (sums == 0 ? 0 : values.keyNanos()))
                        * listFactor(values, table);
            }
        }
        Gathering gathering = pass.gathered();
        CodeColumn values = gathering == null ? null : table.column(gathering.column());
        if (values == null) {
            return nanos + (gathering == null ? 0 : OfTables.CODE);
        } else if (gathering instanceof Gathering.Distinct) {
            return DistinctCodes.marks(values, rowsInCell)
                    ? OfTables.CODE
                    : (hashNanos(values) + OfTables.HASHED_CELL) * listFactor(values, table);
        }
        double keyNanos = gathering instanceof Gathering.Distribution ? values.keyNanos() + OfTables.CODE : 0;
        return (OfTables.CODE + keyNanos) * listFactor(values, table);
    }

    private static double listFactor(CodeColumn values, LiveTable table) {
        return Selection.hasLists(values) ? OfTables.LISTED * Math.max(1, values.values() / (double) table.rows()) : 1;
    }

    private static double hashNanos(CodeColumn values) throws IOException {
        return OfTables.HASH + (values.hasTerms() ? values.hashNanos() : values.keyNanos());
    }

    /** The time to hand over what so many cells have gathered. */
    private static double gatheringNanos(Pass pass, LiveTable table, double cells, double hits) throws IOException {
        Gathering gathering = pass.gathered();
        CodeColumn values = gathering == null ? null : table.column(gathering.column());
        if (gathering instanceof Gathering.Best best) {
            double distinct = values == null ? 1 : values.hasRepeats() ? table.rows() : values.size();
            double ties = hits / cells / distinct;
            double offered = Math.min(hits, cells * (best.size() + ties) * (1 + Math.log1p(hits / cells)));
            return ties > Leaders.MAX_TIES / 2.0 ? Double.POSITIVE_INFINITY : offered * OfTables.LEADER;
        } else if (values == null) {
            return 0;
        } else if (gathering instanceof Gathering.Distribution distribution) {
            return Math.min(hits, cells * PAGES) * (double) ValueCounts.pageBytes(distribution) * OfTables.PAGE_BYTE;
        }
        double swept = DistinctCodes.marks(values, hits / cells) ? cells * values.size() * OfTables.MASKED_ROW : 0;
        double lists = cells * (values.size() - values.firstList()) * OfTables.CODE;
        return swept + lists + Math.min(hits, cells * values.size()) * hashNanos(values);
    }

    private static double nanosWith(Checkpoints candidate, Pass pass, Selection selection, Shape shape, double rowNanos)
            throws IOException {
        int searched = 0;
        for (Metric metric : pass.metrics()) {
            boolean given = (candidate.axes() >>> metric.column() & 1) != 0;
            searched += given ? 0 : (metric.least() ? 1 : 0) + (metric.greatest() ? 1 : 0);
        }
        double pieces = shape.stretches + selection.rowRanges.length / 2.0 - 1;
        double length = selection.rows() / pieces;
        // The ends of a table are checkpoints, and any other edge is a quarter of a step from one on average.
        int[] ranges = selection.rowRanges;
        double edges =
                2 * pieces - (ranges[0] == 0 ? 1 : 0) - (ranges[ranges.length - 1] == selection.table.rows() ? 1 : 0);
        double zones =
                Math.min(length, shape.used * ZONES_FOR_EXTREME * CodeColumn.ZONE / Math.max(selection.share, 1e-3));
        double between = pieces * combinationNanos(candidate.combinations() * Math.sqrt(selection.share), pass);
        return candidate.combinations() * OfTables.CODE * (1 + Long.bitCount(shape.columns | selection.tested))
                + between
                + (edges * candidate.step() / 4 + pieces * searched * zones) * rowNanos;
    }

    /** The time for so many combinations between two checkpoints. */
    static double combinationNanos(double combinations, Pass pass) {
        return combinations * OfTables.COMBINATION * (1 + pass.metrics().size() + (pass.gathering() < 0 ? 0 : 1));
    }

    /** The time to subtract the deleted rows one by one. */
    double deletionNanos() {
        LiveTable table = selection.table;
        return (double) table.leftOut()
                * (OfTables.DELETION + rowNanos + OfTables.CODE)
                * selection.rows()
                / table.rows();
    }
}
