package dev.rangebox.plan;

import dev.rangebox.rank.Costs.OfPlans;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.util.List;

/** Counts the live documents of one segment that meet a filter, where that is quicker than a plain query. */
public final class LiveHits {
    private LiveHits() {}

    /** About the time that a plain query takes to count the documents of one segment's feeds. */
    public static double plainNanos(List<Feed> feeds) {
        double nanos = OfPlans.SEGMENT;
        for (Feed feed : feeds) {
            nanos += OfPlans.CANDIDATE * feed.candidates();
        }
        return nanos;
    }

    /** The count, or -1 if that would take over {@code patience} nanoseconds more than a plain query. */
    public static int count(TableSegment segment, Criterion filter, double patience, Meter meter) throws IOException {
        Budget budget = Budget.unlimited(meter);
        List<Feed> feeds = segment.feeds(filter, budget);
        SummaryPlan plan = SummaryPlan.counting(feeds, plainNanos(feeds) + patience, budget);
        return plan == null ? -1 : (int) SummaryRun.of(plan, Crew.ALONE, meter).hits(feeds);
    }
}
