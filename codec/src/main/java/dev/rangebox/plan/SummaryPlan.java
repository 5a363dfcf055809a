package dev.rangebox.plan;

import dev.rangebox.summary.Breakdown;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Pass;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a breakdown is worked out for each of some slices of the documents, and about what that takes. Immutable. */
public final class SummaryPlan {
    final Breakdown breakdown;
    final int slices;
    final List<PassPlan> passes;
    private final double nanos;

    private SummaryPlan(Breakdown breakdown, int slices, List<PassPlan> passes, double nanos) {
        this.breakdown = breakdown;
        this.slices = slices;
        this.passes = passes;
        this.nanos = nanos;
    }

    /**
     * The quicker of the plan in which cuts choose their groups first and the one that works out all groups. The feed
     * with the most hits decides between them.
     *
     * @return null if it would take over {@code limit} nanoseconds
     */
    public static @Nullable SummaryPlan quickest(
            Breakdown breakdown, List<List<Feed>> slices, double limit, Budget budget) throws IOException {
        List<Pass> passes = Pass.of(breakdown, true, budget);
        Optional<Feed> largest = slices.stream().flatMap(List::stream).max(Comparator.comparingDouble(Feed::hits));
        if (largest.isPresent() && passes.stream().anyMatch(Pass::chooses)) {
            List<List<Feed>> sample = List.of(List.of(largest.get()));
            SummaryPlan choosing = of(breakdown, passes, sample, limit, budget);
            List<Pass> whole = Pass.of(breakdown, false, budget);
            if (of(breakdown, whole, sample, choosing == null ? limit : choosing.nanos, budget) != null) {
                passes = whole;
            } else if (choosing == null) {
                return null;
            }
        }
        return of(breakdown, passes, slices, limit, budget);
    }

    /** The plan in which every cut that can chooses its groups first, or null as for {@link #quickest}. */
    public static @Nullable SummaryPlan choosing(
            Breakdown breakdown, List<List<Feed>> slices, double limit, Budget budget) throws IOException {
        return of(breakdown, Pass.of(breakdown, true, budget), slices, limit, budget);
    }

    /** The plan that counts some feeds, or null as for {@link #quickest}. */
    public static @Nullable SummaryPlan counting(List<Feed> feeds, double limit, Budget budget) throws IOException {
        return of(Breakdown.COUNT, List.of(Pass.COUNTING), List.of(feeds), limit, budget);
    }

    private static @Nullable SummaryPlan of(
            Breakdown breakdown, List<Pass> passes, List<List<Feed>> slices, double limit, Budget budget)
            throws IOException {
        double nanos = 0;
        for (List<Feed> slice : slices) {
            for (Feed feed : slice) {
                nanos += feed.setUpNanos();
            }
        }
        List<PassPlan> planned = new ArrayList<>();
        for (int i = 0; i < passes.size() && nanos <= limit; i++) {
            planned.add(PassPlan.of(passes.get(i), slices, limit - nanos, budget));
            nanos += planned.getLast().nanos();
        }
        return nanos <= limit ? new SummaryPlan(breakdown, slices.size(), List.copyOf(planned), nanos) : null;
    }

    /** About its time on one thread. */
    public double nanos() {
        return nanos;
    }

    /** About the heap that it takes. */
    public double bytes() {
        return passes.stream().mapToDouble(PassPlan::bytes).sum();
    }
}
