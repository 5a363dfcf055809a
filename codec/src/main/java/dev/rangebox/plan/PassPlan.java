package dev.rangebox.plan;

import dev.rangebox.cells.Division;
import dev.rangebox.cells.FrequentTerms;
import dev.rangebox.cells.TablePlan;
import dev.rangebox.rank.Costs.OfTables;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Pass;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One pass, and how it reads each feed.
 *
 * @param readings for each slice, one for each of its feeds
 */
record PassPlan(Pass pass, List<Division> divisions, List<List<FeedPlan>> readings, double nanos, double bytes) {
    /** How one pass reads one feed. */
    sealed interface FeedPlan {
        Feed feed();

        double nanos();
    }

    record FromTable(TableFeed feed, TablePlan plan) implements FeedPlan {
        @Override
        public double nanos() {
            return plan.nanos();
        }
    }

    record ByDocument(DocumentFeed feed, double nanos) implements FeedPlan {}

    private static double frequentCells(Pass pass, List<Feed> slice, Budget budget) throws IOException {
        Feed largest = pass.byFrequency() == null
                ? null
                : slice.stream().max(Comparator.comparingDouble(Feed::hits)).orElse(null);
        if (!(largest instanceof TableFeed table)) {
            return Double.POSITIVE_INFINITY;
        }
        budget.spend(FrequentTerms.SAMPLES * OfTables.SEARCH);
        return TablePlan.frequentCells(pass, table.selection().table);
    }

    /** Prices a pass, and stops as soon as it takes over {@code limit} nanoseconds. */
    static PassPlan of(Pass pass, List<List<Feed>> slices, double limit, Budget budget) throws IOException {
        List<Division> divisions = Division.of(pass);
        double pricing = OfTables.COLUMN * (1 + Long.bitCount(pass.columns())) + pass.routingNanos();
        List<List<FeedPlan>> readings = new ArrayList<>();
        double nanos = 0;
        double bytes = 0;
        for (List<Feed> slice : slices) {
            List<FeedPlan> own = new ArrayList<>(slice.size());
            double most = 0;
            double frequentCells = frequentCells(pass, slice, budget);
            for (int i = 0; i < slice.size() && nanos <= limit; i++) {
                budget.spend(pricing);
                budget.reserve(TablePlan.BYTES);
                if (slice.get(i) instanceof TableFeed table) {
                    TablePlan plan = TablePlan.of(pass, divisions, table.selection(), frequentCells);
                    own.add(new FromTable(table, plan));
                    most = Math.max(most, plan.bytes());
                } else if (slice.get(i) instanceof DocumentFeed documents) {
                    own.add(new ByDocument(documents, documents.nanos(pass)));
                }
                nanos += own.getLast().nanos();
            }
            readings.add(own);
            // Tables mostly share their groups. Where they do not, the meter ends the run.
            bytes += most;
        }
        return new PassPlan(pass, divisions, readings, nanos, bytes);
    }
}
