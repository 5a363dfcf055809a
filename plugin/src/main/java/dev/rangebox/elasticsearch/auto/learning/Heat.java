package dev.rangebox.elasticsearch.auto.learning;

import java.time.Duration;

/**
 * How much a part is used: a count in which each use halves every hour.
 *
 * <p>It is kept as the count's binary logarithm, plus the hours since 1970. So it need not be aged, and heats from
 * different times and different nodes compare as they are.
 */
public record Heat(double level) implements Comparable<Heat> {
    /** That of a part which was never used. */
    static final Heat NONE = new Heat(0);

    private static final double HALF_LIFE_MILLIS = Duration.ofHours(1).toMillis();

    /** A weekly report stays current. */
    private static final long CURRENT_MILLIS = Duration.ofDays(8).toMillis();

    /** With one more use, at a time in milliseconds since 1970. */
    Heat usedAt(long now) {
        double use = now / HALF_LIFE_MILLIS;
        return new Heat(Math.max(level, use) + Math.log1p(Math.pow(2, -Math.abs(level - use))) / Math.log(2));
    }

    /** Whether new segments should still get the part. */
    boolean isCurrent(long now) {
        return level >= (now - CURRENT_MILLIS) / HALF_LIFE_MILLIS;
    }

    /** Whether it is over twice the other. Parts that are used about as much never push each other out in turn. */
    public boolean displaces(Heat other) {
        return level > other.level + 1;
    }

    Heat max(Heat other) {
        return compareTo(other) >= 0 ? this : other;
    }

    @Override
    public int compareTo(Heat other) {
        return Double.compare(level, other.level);
    }
}
