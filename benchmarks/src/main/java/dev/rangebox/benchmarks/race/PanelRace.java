package dev.rangebox.benchmarks.race;

import dev.rangebox.benchmarks.Progress;
import dev.rangebox.benchmarks.race.Timings.Timing;
import dev.rangebox.benchmarks.report.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.lucene.util.IORunnable;

/**
 * Times panels, one request at a time, with boxes off and on in turns.
 *
 * <p>A round draws a new filter for each panel. Each side then goes through all panels, again and again until its slice
 * of time is used, so both answer the same requests and a cheap side gives more samples. Every timed response must
 * equal the first one to that request.
 */
public final class PanelRace {
    /** A side has settled when so many turns running were no more than this much faster than its best before them. */
    private static final double SETTLED_GAIN = 1.03;

    private static final int SETTLED_TURNS = 4;

    /** The share of the warm-up, as its inverse, that one turn takes. Cheap requests need far more calls to compile. */
    private static final int ON_TURNS = 12;

    private static final int OFF_TURNS = 30;

    /** The side without the box gets a third of the warm-up, and the other side the rest. */
    private static final int OFF_SHARE = 3;

    /** So many rounds are sent once more, to see whether a box answers them. */
    private static final int PROOFS = 2;

    private final List<Lane> lanes;
    private final Pace pace;
    private final FirstAnswers answers;
    private final IORunnable beforeEach;
    private long nextWarmRound = -1;

    /** The nanoseconds of one panel's requests. */
    private record Lane(TimedPanel panel, List<Long> off, List<Long> on) {}

    /** Follows one side through the warm-up. */
    private static final class Trend {
        private final long mostNanos;
        private double best = Double.POSITIVE_INFINITY;
        private int steadyTurns;
        private long requests;
        private long nanos;

        Trend(long mostMillis) {
            mostNanos = mostMillis * 1_000_000;
        }

        boolean settled() {
            return steadyTurns >= SETTLED_TURNS;
        }

        boolean goesOn() {
            return !settled() && nanos <= mostNanos;
        }

        @Override
        public String toString() {
            return Table.count(requests) + (settled() ? " requests (settled)" : " requests (not settled)");
        }
    }

    /** A race on indices that nothing changes. */
    public PanelRace(List<TimedPanel> panels, Pace pace) {
        this(panels, pace, new FirstAnswers(false), () -> {});
    }

    /** A race that does something, untimed, before each timed request. */
    public PanelRace(List<TimedPanel> panels, Pace pace, FirstAnswers answers, IORunnable beforeEach) {
        this.lanes = panels.stream()
                .map(panel -> new Lane(panel, new ArrayList<>(), new ArrayList<>()))
                .toList();
        this.pace = pace;
        this.answers = answers;
        this.beforeEach = beforeEach;
    }

    public Timings run() throws IOException {
        Progress.say("  warming up");
        String warmUp = warm(pace.takeWarmMillis());
        Progress.say("  timing");
        Deadline limit = pace.limit();
        int round = 0;
        do {
            boolean onFirst = round % 2 == 0;
            time(onFirst, round);
            time(!onFirst, round);
        } while (++round < pace.rounds() && !limit.passed());
        List<Timing> timings = new ArrayList<>();
        for (Lane lane : lanes) {
            timings.add(new Timing(
                    lane.panel(),
                    Timings.medianMillis(lane.off()),
                    Timings.medianMillis(lane.on()),
                    prove(lane.panel(), Math.min(round, PROOFS))));
        }
        return new Timings(timings, "Medians of " + round + " rounds. " + warmUp);
    }

    private String warm(int millis) throws IOException {
        Trend off = new Trend(millis / OFF_SHARE);
        Trend on = new Trend(millis - millis / OFF_SHARE);
        while (off.goesOn() || on.goesOn()) {
            if (off.goesOn()) {
                warmTurn(false, millis / OFF_TURNS, off);
            }
            if (on.nanos <= on.mostNanos) {
                warmTurn(true, millis / ON_TURNS, on);
            }
        }
        return "Warm-up: off " + off + ", on " + on + ".";
    }

    /** Gives each panel an equal part of the time, so that a slow one does not starve the others. */
    private void warmTurn(boolean on, int millis, Trend trend) throws IOException {
        long start = System.nanoTime();
        double logs = 0;
        for (Lane lane : lanes) {
            beforeEach.run();
            List<Long> nanos = new ArrayList<>();
            Deadline end = Deadline.inMillis(millis / lanes.size());
            do {
                nanos.add(lane.panel().search(nextWarmRound--, on).nanos());
            } while (!end.passed());
            logs += Math.log(Timings.medianMillis(nanos));
            trend.requests += nanos.size();
        }
        double mean = Math.exp(logs / lanes.size());
        trend.steadyTurns = mean * SETTLED_GAIN < trend.best ? 0 : trend.steadyTurns + 1;
        trend.best = Math.min(trend.best, mean);
        trend.nanos += System.nanoTime() - start;
        Progress.say("    " + (on ? "on " : "off ") + Table.number(mean) + " ms");
    }

    private void time(boolean on, int round) throws IOException {
        Deadline end = Deadline.inMillis(pace.sliceMillis());
        do {
            for (Lane lane : lanes) {
                beforeEach.run();
                TimedPanel panel = lane.panel();
                (on ? lane.on() : lane.off()).add(answers.check(panel, round, on, panel.search(round, on)));
            }
        } while (!end.passed());
    }

    /** Sends the first rounds' requests once more, and sees which of them the statistics count. */
    private String prove(TimedPanel panel, int rounds) throws IOException {
        Set<String> uses = new TreeSet<>();
        for (int round = 0; round < rounds; round++) {
            beforeEach.run();
            KeptIndex.Usage before = panel.index().usage();
            panel.search(round, true);
            KeptIndex.Usage after = panel.index().usage();
            if (after.aggregated() > before.aggregated()) {
                uses.add("aggregations");
            } else {
                uses.add(after.filtered() > before.filtered() ? "the query" : "nothing");
            }
        }
        return String.join(" or ", uses);
    }
}
