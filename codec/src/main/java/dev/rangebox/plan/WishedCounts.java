package dev.rangebox.plan;

import dev.rangebox.parts.ColumnName;
import dev.rangebox.parts.Part;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Metric;
import dev.rangebox.summary.Pass;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.NumberKind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out the checkpoints that would serve a breakdown, from the request alone. */
public final class WishedCounts {
    /** With more axes, hardly any block has few enough combinations. */
    private static final int MAX_AXES = 4;

    /** The most for one breakdown, which bounds the disk that one request can ask for. */
    private static final int MOST = 6;

    private WishedCounts() {}

    /**
     * The parts that would spare its passes a scan.
     *
     * @param columns the name of each column that is no mask, by number
     */
    public static Set<Part> of(
            Breakdown breakdown, Criterion filter, Part.Order order, List<ColumnName> columns, Budget budget) {
        Set<Part> wished = new LinkedHashSet<>();
        for (boolean choosing : new boolean[] {true, false}) {
            for (Pass pass : Pass.of(breakdown, choosing, budget)) {
                Part counts = wished.size() < MOST ? of(pass, filter, order, columns) : null;
                if (counts != null) {
                    wished.add(counts);
                }
            }
        }
        return wished;
    }

    private static @Nullable Part of(Pass pass, Criterion filter, Part.Order order, List<ColumnName> columns) {
        Gathering gathering = pass.gathered();
        long axes = pass.groupedColumns() | filter.columns() | (gathering == null ? 0 : 1L << gathering.column());
        for (Metric metric : pass.metrics()) {
            axes |= metric.squares() || metric.times() != null ? metric.columns() : 0;
        }
        if (gathering instanceof Gathering.Best || Long.SIZE - Long.numberOfLeadingZeros(axes) > columns.size()) {
            return null;
        }
        List<ColumnName> names = new ArrayList<>();
        for (long rest = axes; rest != 0; rest &= rest - 1) {
            names.add(columns.get(Long.numberOfTrailingZeros(rest)));
        }
        names.removeIf(order::holds);
        Map<ColumnName, NumberKind> sums = new HashMap<>();
        for (Metric metric : pass.metrics()) {
            ColumnName name = columns.get(metric.column());
            if (metric.sum() != null && !names.contains(name) && sums.size() < Checkpoints.MAX_SUMS) {
                sums.put(name, metric.sum());
            }
        }
        boolean idle = names.isEmpty() && pass.metrics().isEmpty();
        return idle || names.size() > MAX_AXES ? null : new Part.Counts(order, names, sums);
    }
}
