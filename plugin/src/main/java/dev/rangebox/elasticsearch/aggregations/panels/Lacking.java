package dev.rangebox.elasticsearch.aggregations.panels;

import dev.rangebox.elasticsearch.aggregations.values.PanelField;
import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import java.util.List;

/**
 * Counts the documents that take an aggregation's {@code missing} value.
 *
 * @param cut the cut that has them, or -1 if the aggregation has no such value
 */
record Lacking(int cut) {
    static Lacking of(PanelField field, Panels outer) {
        if (field.config().missing() == null) {
            return new Lacking(-1);
        }
        Grouper without =
                new Grouper.Criteria(List.of(Criterion.exists(field.axis()).not()));
        return new Lacking(outer.cut(new Breakdown.Cut(without, Breakdown.COUNT)));
    }

    boolean counts() {
        return cut >= 0;
    }

    long documents(Group parent) {
        Group without = counts() ? parent.groups(cut).get(0L) : null;
        return without == null ? 0 : without.count();
    }
}
