package dev.rangebox.summary;

import dev.rangebox.rank.Costs.OfPlans;

/**
 * What the planning of one search may spend: a fixed allowance, and a small share of what the ordinary way is found to
 * cost. Each step is paid for before it is taken, at its price in the table of costs, so no clock is read and the same
 * search always gets the same plan. It belongs to one thread.
 */
public final class Budget {
    /** The most heap that planning may keep. */
    public static final long MAX_BYTES = 4 << 20;

    /** The search would cost more with a box than it can save. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1;

        public Exhausted(String reason) {
            super(reason, null, false, false);
        }
    }

    private final Meter meter;
    private final long maxBytes;
    private double allowed;
    private double spent;
    private double nextPoll = OfPlans.FLOOR;
    private long bytes;

    private Budget(Meter meter, double allowed, long maxBytes) {
        this.meter = meter;
        this.allowed = allowed;
        this.maxBytes = maxBytes;
    }

    /** The budget of a search that has an ordinary way to fall back on. */
    public static Budget ofSearch(Meter meter) {
        return new Budget(meter, OfPlans.FLOOR, MAX_BYTES);
    }

    /** For work that has been decided on, or has no other way. Only the meter can stop it. */
    public static Budget unlimited(Meter meter) {
        return new Budget(meter, Double.POSITIVE_INFINITY, Long.MAX_VALUE);
    }

    /** Notes that the ordinary way takes at least so many nanoseconds more. */
    public void earn(double ordinaryNanos) {
        allowed += OfPlans.SHARE * ordinaryNanos;
    }

    /**
     * Pays for a step that is about to be taken.
     *
     * @throws Exhausted if too little is left, in which case nothing is paid
     */
    public void spend(double nanos) {
        if (spent + nanos > allowed) {
            throw new Exhausted("planning it would take more than a small share of the ordinary way's time");
        }
        spent += nanos;
        if (spent > nextPoll) {
            nextPoll = spent + OfPlans.FLOOR;
            meter.proceed(0);
        }
    }

    /**
     * Pays for heap that the plan is about to take.
     *
     * @throws Exhausted if too little is left
     */
    public void reserve(long more) {
        if (more > maxBytes - bytes) {
            throw new Exhausted("planning it would take too much heap");
        }
        meter.proceed(more);
        bytes += more;
    }

    /** The nanoseconds that are left. */
    public double left() {
        return allowed - spent;
    }

    public double spent() {
        return spent;
    }

    public long bytes() {
        return bytes;
    }
}
