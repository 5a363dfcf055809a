package dev.rangebox.plan;

import dev.rangebox.cells.FrequentTerms;
import dev.rangebox.cells.TablePlan;
import dev.rangebox.cells.TableRun;
import dev.rangebox.selection.Selection;
import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Budget;
import dev.rangebox.summary.Criterion;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Pass;
import dev.rangebox.summary.Router;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.util.IORunnable;
import org.jspecify.annotations.Nullable;

/** Carries out a {@link SummaryPlan}: one pass after another, and the feeds of each side by side. */
public final class SummaryRun {
    private final Crew crew;
    private final Meter meter;
    private final List<Group> roots = new ArrayList<>();
    private final IdentityHashMap<Feed, Long> counted = new IdentityHashMap<>();

    /** For each pass that has ended and each slice, a criterion that reaches the groups which go on. */
    private final List<List<Criterion>> reaching = new ArrayList<>();

    private SummaryRun(Crew crew, Meter meter) {
        this.crew = crew;
        this.meter = meter;
    }

    /**
     * Runs a plan, and charges {@code meter} with its groups and its working memory.
     *
     * @throws Budget.Exhausted if the documents turn out to need too much
     */
    public static SummaryRun of(SummaryPlan plan, Crew crew, Meter meter) throws IOException {
        SummaryRun run = new SummaryRun(crew, meter);
        for (int slice = 0; slice < plan.slices; slice++) {
            run.roots.add(new Group(0L, plan.breakdown));
        }
        for (PassPlan pass : plan.passes) {
            run.read(pass);
        }
        return run;
    }

    /** All of the documents of each slice. */
    public List<Group> roots() {
        return roots;
    }

    /** Exactly how many live documents some of its feeds have. */
    public long hits(List<Feed> feeds) {
        return feeds.stream().mapToLong(feed -> counted.getOrDefault(feed, 0L)).sum();
    }

    private void read(PassPlan planned) throws IOException {
        Pass pass = planned.pass();
        List<Crew.Job> jobs = new ArrayList<>();
        List<List<Ahead>> ahead = new ArrayList<>();
        for (int slice = 0; slice < roots.size(); slice++) {
            Group root = roots.get(slice);
            Criterion narrowing = narrowing(pass, slice);
            List<Ahead> own = new ArrayList<>();
            ahead.add(own);
            for (PassPlan.FeedPlan reading : planned.readings().get(slice)) {
                IORunnable work;
                if (reading instanceof PassPlan.FromTable table && table.plan().byFrequency()) {
                    Ahead counts = new Ahead(table, root);
                    own.add(counts);
                    work = counts::count;
                } else {
                    work = () -> note(pass, reading.feed(), read(planned, reading, narrowing, root));
                }
                jobs.add(new Crew.Job(reading.feed().owner(), reading.nanos(), work));
            }
        }
        crew.run(jobs);
        List<Criterion> chosen = new ArrayList<>();
        for (int slice = 0; slice < roots.size(); slice++) {
            finish(ahead.get(slice), pass, roots.get(slice));
            chosen.add(pass.finish(roots.get(slice)));
        }
        reaching.add(chosen);
    }

    private Criterion narrowing(Pass pass, int slice) {
        List<Criterion> all = new ArrayList<>();
        for (Pass.Level level : pass.levels()) {
            if (level.chosenBy() >= 0) {
                all.add(reaching.get(level.chosenBy()).get(slice));
            }
        }
        return Criterion.and(all);
    }

    private long read(PassPlan planned, PassPlan.FeedPlan reading, Criterion narrowing, Group root) throws IOException {
        if (reading instanceof PassPlan.FromTable table) {
            TablePlan plan = table.plan();
            if (narrowing.columns() != 0 || !narrowing.acceptsEmpty()) {
                Selection fewer = plan.selection().narrowed(narrowing, Budget.unlimited(meter));
                if (fewer.rows() == 0) {
                    return 0;
                }
                plan = TablePlan.of(planned.pass(), planned.divisions(), fewer, Double.POSITIVE_INFINITY);
            }
            try (TableRun run = new TableRun(plan, root, meter)) {
                return run.finish();
            }
        }
        Router router = new Router(planned.pass(), root, meter);
        synchronized (root) {
            long added = ((DocumentFeed) reading.feed()).read(planned.pass(), narrowing, router, meter);
            router.settle();
            return added;
        }
    }

    private synchronized void note(Pass pass, Feed feed, long documents) {
        if (pass.firstCounted() == 0) {
            counted.put(feed, documents);
        }
    }

    /** Drops the terms that cannot be among the most frequent, and only then makes the groups of the rest. */
    private void finish(List<Ahead> tables, Pass pass, Group root) throws IOException {
        if (tables.isEmpty()) {
            return;
        }
        FrequentTerms.narrow(tables.stream().map(Ahead::terms).toList(), pass, root, meter);
        for (Ahead table : tables) {
            try (TableRun run = Objects.requireNonNull(table.run)) {
                note(pass, table.reading.feed(), run.finish());
            }
        }
    }

    /** A table that is counted by term before any term is read. */
    private final class Ahead {
        private final PassPlan.FromTable reading;
        private final Group root;
        private @Nullable TableRun run;
        private @Nullable FrequentTerms terms;

        Ahead(PassPlan.FromTable reading, Group root) {
            this.reading = reading;
            this.root = root;
        }

        void count() throws IOException {
            run = new TableRun(reading.plan(), root, meter);
            try {
                terms = run.countAhead();
            } finally {
                Strip.ofThread().release();
            }
        }

        FrequentTerms terms() {
            return Objects.requireNonNull(terms);
        }
    }
}
