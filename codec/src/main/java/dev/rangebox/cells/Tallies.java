package dev.rangebox.cells;

import dev.rangebox.selection.LiveTable;
import dev.rangebox.selection.MaskColumn;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Moments;
import dev.rangebox.summary.Pass;
import dev.rangebox.table.Addends;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Chooses the tallies that a pass keeps in a table, and tells which checkpoints can feed them. */
final class Tallies {
    private Tallies() {}

    /** Whether checkpoints give all that a pass tallies, but perhaps for extremes, which can be found by zones. */
    static boolean areGiven(Pass pass, LiveTable table, Checkpoints checkpoints) throws IOException {
        Gathering gathering = pass.gathered();
        if (gathering != null) {
            return !(gathering instanceof Gathering.Best) && (checkpoints.axes() >>> gathering.column() & 1) != 0;
        }
        for (Metric metric : pass.metrics()) {
            int column = metric.column();
            CodeColumn values = table.column(column);
            if (values == null || (metric.columns() & ~checkpoints.axes()) == 0) {
                continue;
            }
            boolean inAxes = (checkpoints.axes() >>> column & 1) != 0;
            boolean counted = inAxes || values.isOneEach() || checkpoints.sums(column, Addends.COUNT);
            boolean summed = metric.sum() == null
                    || (metric.sum() == table.codes.summedAs(column) && checkpoints.sums(column, Addends.HIGH));
            if (!counted || !summed || metric.squares() || metric.times() != null) {
                return false;
            }
        }
        return true;
    }

    /**
     * The tallies of the metrics.
     *
     * @param subtracting whether sums must be whole where they can be, as checkpoints need. A scan is quicker without
     */
    static List<Tally> ofMetrics(Pass pass, LiveTable table, boolean subtracting) throws IOException {
        List<Tally> tallies = new ArrayList<>();
        for (int index = 0; index < pass.metrics().size(); index++) {
            Metric metric = pass.metrics().get(index);
            int column = metric.column();
            CodeColumn values = table.column(column);
            if (values != null && !values.isOneEach()) {
                Addends counts = new Addends(values, NumberKind.LONG, 0, 0, 0);
                tallies.add(new WholeSum(column, values, index, counts, Addends.COUNT));
            }
            if (values == null || values.hasTerms()) {
                continue;
            }
            NumberKind kind = metric.sum();
            if (kind != null) {
                Addends addends = subtracting || kind == NumberKind.LONG ? Addends.of(values, kind) : null;
                for (int part = Addends.HIGH; addends != null && part <= addends.parts(); part++) {
                    tallies.add(new WholeSum(column, values, index, addends, part));
                }
                if (addends == null || addends.parts() == 0) {
                    tallies.add(new RealSum(metric, values, index, Moments.Sum.VALUES, null));
                }
                if (metric.squares()) {
                    tallies.add(new RealSum(metric, values, index, Moments.Sum.SQUARES, null));
                }
            }
            if (metric.least()) {
                tallies.add(new Extreme(column, values, index, false));
            }
            if (metric.greatest()) {
                tallies.add(new Extreme(column, values, index, true));
            }
            CodeColumn factors =
                    metric.times() == null ? null : table.column(metric.times().column());
            if (kind != null && factors != null && !factors.hasTerms()) {
                tallies.add(new RealSum(metric, values, index, Moments.Sum.PRODUCTS, factors));
            }
        }
        return tallies;
    }

    /** The tally of a pass's gathering, for about so many rows in a cell; or null if there is nothing to gather. */
    static @Nullable Tally ofGathering(Pass pass, LiveTable table, double rowsInCell, Meter working, Meter lasting)
            throws IOException {
        Gathering gathering = pass.gathered();
        if (gathering == null) {
            return null;
        }
        CodeColumn held = table.column(gathering.column());
        // Rows with no value may still count.
        CodeColumn values = held != null ? held : MaskColumn.empty(table.codes, working);
        if (gathering instanceof Gathering.Distinct distinct) {
            return new DistinctCodes(distinct, values, pass.gathering(), rowsInCell, working, lasting);
        } else if (gathering instanceof Gathering.Distribution distribution) {
            return held == null
                    ? null
                    : new Intervals(distribution, values, pass.gathering(), rowsInCell, working, lasting);
        }
        return new BestRows((Gathering.Best) gathering, values, pass.gathering(), table.origin(), lasting);
    }
}
