package dev.rangebox.benchmarks.race;

import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Options.UsageException;
import java.util.List;

/** How long a run spends on each case, and on which panels. */
public final class Pace {
    private static final int NO_LIMIT_SECONDS = 100_000_000;

    private final int rounds;
    private final int sliceMillis;
    private final int rewarmMillis;
    private final long limitMillis;
    private final List<Integer> panels;
    private int warmMillis;

    public Pace(Options options) {
        rounds = options.number("rounds", 9);
        sliceMillis = options.number("slice", 300);
        warmMillis = options.number("warm", 45_000);
        rewarmMillis = options.number("rewarm", warmMillis);
        limitMillis = options.number("limit", NO_LIMIT_SECONDS) * 1000L;
        panels = options.numbers("panels", List.of());
    }

    public static Deadline noLimit() {
        return Deadline.inMillis(NO_LIMIT_SECONDS * 1000L);
    }

    public int rounds() {
        return rounds;
    }

    int sliceMillis() {
        return sliceMillis;
    }

    /** The warm-up of the next case. Only the first meets a node that has just started. */
    int takeWarmMillis() {
        int millis = warmMillis;
        warmMillis = rewarmMillis;
        return millis;
    }

    /** When a case that starts now may start no further round. */
    public Deadline limit() {
        return Deadline.inMillis(limitMillis);
    }

    public List<TimedPanel> chosen(List<TimedPanel> all) {
        List<TimedPanel> chosen = all.stream()
                .filter(panel -> panels.isEmpty() || panels.contains(panel.number()))
                .toList();
        if (chosen.isEmpty()) {
            throw new UsageException("--panels names none of this case's " + all.size() + " panels");
        }
        return chosen;
    }
}
