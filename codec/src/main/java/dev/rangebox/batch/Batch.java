package dev.rangebox.batch;

import dev.rangebox.batch.distance.ClosestPair;
import dev.rangebox.batch.distance.TreeEdges;
import dev.rangebox.batch.dominance.OfflineDominance;
import dev.rangebox.batch.problem.CallContext;
import dev.rangebox.batch.problem.PairSink;
import dev.rangebox.batch.problem.PointSet;
import dev.rangebox.batch.problem.Subsets;
import dev.rangebox.batch.problem.Tuning;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Answers questions about a whole set of points at once.
 *
 * <pre>{@code
 * Points offers = Points.of(n, Column.ofLongs(prices), Column.ofDoubles(ratings).reversed());
 * int[] unbeaten = new Batch().minima(offers);
 * }</pre>
 *
 * <p>Subsets are given as tests on rows, each asked once for each row. Two subsets may overlap, but a row is never paired
 * with itself. No answer depends on the method or the seed; only the order in which pairs stream does. An instance is
 * immutable and may be shared between threads. Each call runs on the caller's thread.
 */
public final class Batch {
    private final Method method;
    private final long seed;
    private final Runnable cancellation;
    private final Tuning tuning;

    /** The faster method, a fixed seed, and no cancellation. */
    public Batch() {
        this(Method.AUTO, 0, () -> {}, Tuning.DEFAULT);
    }

    Batch(Method method, long seed, Runnable cancellation, Tuning tuning) {
        this.method = Objects.requireNonNull(method, "method");
        this.seed = seed;
        this.cancellation = Objects.requireNonNull(cancellation, "cancellation");
        this.tuning = tuning;
    }

    /** A copy that uses this method. */
    public Batch withMethod(Method method) {
        return new Batch(method, seed, cancellation, tuning);
    }

    /** A copy that draws its samples from this seed. */
    public Batch withSeed(long seed) {
        return new Batch(method, seed, cancellation, tuning);
    }

    /**
     * A copy that runs a check after every 65,536 steps, or after a pass over the points if that is longer. The check
     * cancels the call by throwing, and its exception reaches the caller unchanged.
     */
    public Batch withCancellation(Runnable cancellation) {
        return new Batch(method, seed, cancellation, tuning);
    }

    /** The rows, ascending, that no other row beats by being as large in every column and larger in one. */
    public int[] maxima(Points points) {
        return new OfflineDominance(start()).minima(points.set.reversed());
    }

    /** The rows, ascending, that no other row beats by being as small in every column and smaller in one. */
    public int[] minima(Points points) {
        return new OfflineDominance(start()).minima(points.set);
    }

    /**
     * Streams each pair of a left row and a right row such that the left is at most the right in every column.
     *
     * @return false if the consumer stopped the run
     */
    public boolean dominancePairs(Points points, IntPredicate left, IntPredicate right, PairConsumer consumer) {
        return pairs(points.set, left, right, consumer);
    }

    /**
     * Streams each pair of an outer box and an inner box that it encloses, in that order. Boxes are closed and have 1 to
     * 4 axes, so equal boxes enclose each other. Mins are compared with mins and maxes with maxes, never with each other.
     *
     * @return false if the consumer stopped the run
     */
    public boolean enclosurePairs(
            Points min, Points max, IntPredicate outer, IntPredicate inner, PairConsumer consumer) {
        return pairs(PointSet.ofBoxes(min.set, max.set), outer, inner, consumer);
    }

    private boolean pairs(PointSet points, IntPredicate left, IntPredicate right, PairConsumer consumer) {
        Objects.requireNonNull(consumer, "consumer");
        return new OfflineDominance(start())
                .solve(points, Subsets.of(points.size(), left, right), PairSink.pairs(consumer::accept));
    }

    /** The right rows, ascending, that are in some pair of {@link #dominancePairs}: offline dominance emptiness. */
    public int[] dominating(Points points, IntPredicate left, IntPredicate right) {
        return new OfflineDominance(start()).dominating(points.set, Subsets.of(points.size(), left, right));
    }

    /** Whether {@link #dominancePairs} has any pair. Uses no randomness. */
    public boolean anyDominance(Points points, IntPredicate left, IntPredicate right) {
        return !new OfflineDominance(start())
                .solve(points.set, Subsets.of(points.size(), left, right), PairSink.first());
    }

    /**
     * The left row and the right row that are closest in the L-infinity metric, if there are two such rows. Ties go to
     * the lowest left row, then to the lowest right row.
     *
     * @throws IllegalArgumentException if a value is infinite
     */
    public Optional<Edge> closestPair(Points points, IntPredicate left, IntPredicate right) {
        points.set.checkFinite();
        Subsets subsets = Subsets.of(points.size(), left, right);
        return subsets.isEitherEmpty()
                ? Optional.empty()
                : new ClosestPair(start(), points.set, subsets).lowest(false).map(Edge::of);
    }

    /**
     * The minimum spanning tree in the L-infinity metric. Of equally long edges it prefers the one with the lower left
     * row, then the lower right row.
     *
     * @throws IllegalArgumentException if a value is infinite
     */
    public SpanningTree spanningTree(Points points) {
        points.set.checkFinite();
        return new SpanningTree(TreeEdges.of(start(), points.set));
    }

    /** The most heap that a call holds at one time on any points of this shape: its result, but not the columns. */
    public long workingBytes(Task task, int size, int dimensions) {
        PointSet.checkShape(size, dimensions);
        return WorkingMemory.bytes(task, method, size, dimensions);
    }

    private CallContext start() {
        return new CallContext(method == Method.PAPER, tuning, seed, cancellation);
    }
}
