package dev.rangebox.summary;

import dev.rangebox.rank.Costs.OfTables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One reading of the documents. It follows one path of cuts down from the root, counts the groups of the levels that no
 * earlier pass has counted, and works out the metrics or one gathering of the last. Immutable.
 *
 * @param last the breakdown of the groups at the end of the path
 * @param firstCounted how many cuts down the first groups are that this pass counts. Zero is the root
 * @param gathering the index of the gathering that it works out, or -1 if it works out the metrics
 * @param chooses whether its last cut then chooses the groups to go on with
 */
public record Pass(List<Level> levels, Breakdown last, int firstCounted, int gathering, boolean chooses) {
    /** The pass that only counts. */
    public static final Pass COUNTING = new Pass(List.of(), Breakdown.COUNT, 0, -1, false);

    /**
     * A cut on the path.
     *
     * @param index its place in its breakdown
     * @param chosenBy the index of the earlier pass that has chosen among its groups, or -1
     */
    public record Level(int index, Breakdown.Cut cut, int chosenBy) {}

    /**
     * The passes that work out a breakdown, parents first. The first counts the root.
     *
     * @param choosing whether cuts choose their groups, which takes a pass more and leaves less to the later ones
     */
    public static List<Pass> of(Breakdown root, boolean choosing, Budget budget) {
        List<Pass> passes = new ArrayList<>();
        add(List.of(), root, 0, choosing, passes, budget);
        return passes;
    }

    private static void add(
            List<Level> path, Breakdown each, int firstCounted, boolean choosing, List<Pass> passes, Budget budget) {
        int parts = 1 + each.gatherings().size();
        budget.spend(OfTables.CONDITION * (parts + path.size()));
        budget.reserve((long) Long.BYTES * (Long.BYTES * parts + path.size()));
        boolean goesOn = !each.cuts().isEmpty() || !each.gatherings().isEmpty();
        boolean chooses =
                choosing && goesOn && !path.isEmpty() && path.getLast().cut.choice() != null;
        // A group that needs no pass of its own is counted by the first that goes further.
        boolean onlyBest =
                each.cuts().isEmpty() && each.gatherings().stream().allMatch(Gathering.Best.class::isInstance);
        int counted = firstCounted;
        if (chooses || !each.metrics().isEmpty() || onlyBest) {
            passes.add(new Pass(path, each, counted, -1, chooses));
            counted = path.size() + 1;
        }
        List<Level> chosen = path;
        if (chooses) {
            chosen = new ArrayList<>(path);
            Level level = chosen.removeLast();
            chosen.add(new Level(level.index, level.cut, passes.size() - 1));
        }
        for (int index = 0; index < each.gatherings().size(); index++) {
            // The search for the best skips rows, so it cannot count.
            boolean counts = !(each.gatherings().get(index) instanceof Gathering.Best);
            passes.add(new Pass(chosen, each, counts ? counted : path.size() + 1, index, false));
            counted = counts ? path.size() + 1 : counted;
        }
        for (int index = 0; index < each.cuts().size(); index++) {
            Breakdown.Cut cut = each.cuts().get(index);
            List<Level> longer = new ArrayList<>(chosen);
            longer.add(new Level(index, cut, -1));
            add(longer, cut.each(), counted, choosing, passes, budget);
            counted = path.size() + 1;
        }
    }

    public List<Metric> metrics() {
        return gathering < 0 ? last.metrics() : List.of();
    }

    public @Nullable Gathering gathered() {
        return gathering < 0 ? null : last.gatherings().get(gathering);
    }

    /** The columns that its cuts read. */
    public long groupedColumns() {
        long columns = 0;
        for (Level level : levels) {
            columns |= level.cut.grouper().columns();
        }
        return columns;
    }

    /** All of the columns that it reads. */
    public long columns() {
        long columns = groupedColumns();
        for (Metric metric : metrics()) {
            columns |= metric.columns();
        }
        Gathering gathered = gathered();
        return gathered == null ? columns : columns | 1L << gathered.column();
    }

    /** Its only cut, if that is by value and needs no more than its most frequent values; or else null. */
    public Breakdown.@Nullable Cut byFrequency() {
        Breakdown.Cut cut = levels.size() == 1 ? levels.getFirst().cut : null;
        boolean ends = last.cuts().isEmpty() && last.gatherings().isEmpty();
        return cut != null && cut.mostFrequent() > 0 && cut.grouper() instanceof Grouper.Values && (ends || chooses)
                ? cut
                : null;
    }

    /** The work of putting one cell into its groups, beside reading its terms. */
    public double routingNanos() {
        double nanos = OfTables.CONDITION * (1 + metrics().size());
        for (Level level : levels) {
            nanos += OfTables.BUCKET + OfTables.CONDITION * level.cut.grouper().weight();
        }
        return nanos;
    }

    /** The same for one document. */
    public double documentNanos() {
        return routingNanos() + OfTables.KEY * levels.size();
    }

    /** Counts documents whose groups of its only cut are left out. */
    public void addUnlisted(Group root, long documents) {
        root.count += firstCounted == 0 ? documents : 0;
        root.addUnlisted(levels.getFirst().index, documents);
    }

    /** Ends the pass, and returns a criterion that lets through at least the documents of the groups that go on. */
    public Criterion finish(Group root) throws IOException {
        if (gathered() instanceof Gathering.Best) {
            List<Leaders> found = new ArrayList<>();
            visit(root, 0, levels.size(), group -> found.add(group.best(gathering)));
            Leaders.findDocuments(found);
        }
        if (!chooses) {
            return Criterion.all();
        }
        Level level = levels.getLast();
        Set<Object> kept = new HashSet<>();
        boolean[] leavesOut = {root.unlisted(levels.getFirst().index) > 0};
        visit(root, 0, levels.size() - 1, parent -> {
            Collection<Group> groups = parent.groups(level.index).values();
            groups.forEach(group -> group.dropped = true);
            Collection<Group> chosen =
                    Objects.requireNonNull(level.cut.choice()).keep().apply(Collections.unmodifiableCollection(groups));
            for (Group group : chosen) {
                group.dropped = false;
                kept.add(group.key());
            }
            leavesOut[0] |= chosen.size() < groups.size();
        });
        return leavesOut[0] ? level.cut.grouper().reaching(kept) : Criterion.all();
    }

    private void visit(Group group, int depth, int end, Consumer<Group> action) {
        if (depth == end) {
            action.accept(group);
            return;
        }
        for (Group child : group.groups(levels.get(depth).index).values()) {
            if (!child.dropped) {
                visit(child, depth + 1, end, action);
            }
        }
    }
}
