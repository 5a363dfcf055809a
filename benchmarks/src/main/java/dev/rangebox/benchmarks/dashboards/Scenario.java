package dev.rangebox.benchmarks.dashboards;

import dev.rangebox.benchmarks.Options;

/** What {@code --case} chooses from. The help text describes each. */
enum Scenario {
    WHOLE_FRESH,
    WHOLE,
    WHOLE_STAR,
    WHOLE_CLICK,
    WHOLE_WORD,
    WHOLE_RARE,
    WHOLE_UPDATED,
    WHOLE_DAILY,
    WHOLE_LARGE,
    WHOLE_CLIENTS,
    WHOLE_T_DIGEST,
    WHOLE_BUILD,
    WHOLE_LEARNING,
    AUTO,
    AUTO_UPDATED,
    AUTO_REFRESH,
    AUTO_HITS,
    AUTO_BUILD,
    AUTO_LEARNING,
    AUTO_STEADY,
    FLIGHTS,
    UPDATED,
    TENFOLD,
    REFRESH,
    REFRESH_UPDATED,
    SMALL,
    LOGS,
    SHUFFLED,
    EIGHT_AXES,
    HITS,
    BYTES,
    INDEXING,
    POINTS,
    HOSTILE;

    String label() {
        return Options.label(this);
    }

    /** Whether this is the given case, or one whose name begins with it. */
    boolean isKindOf(Scenario first) {
        return name().startsWith(first.name());
    }
}
