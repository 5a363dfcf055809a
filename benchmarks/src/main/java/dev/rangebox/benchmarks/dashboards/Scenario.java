package dev.rangebox.benchmarks.dashboards;

import java.util.List;

/** What {@code --case} chooses from. The help text describes each. */
enum Scenario {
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
    INDEXING;

    /** The scenarios whose indices must be loaded for this one, in order. It is measured on the last. */
    List<Scenario> needs() {
        return switch (this) {
            case REFRESH, HITS, BYTES -> List.of(FLIGHTS);
            case UPDATED, REFRESH_UPDATED -> List.of(FLIGHTS, UPDATED);
            case INDEXING -> List.of();
            default -> List.of(this);
        };
    }

    Fields fields() {
        return switch (this) {
            case LOGS -> Fields.LOGS;
            case EIGHT_AXES -> Fields.WIDE_FLIGHTS;
            default -> Fields.FLIGHTS;
        };
    }
}
