package dev.rangebox.batch;

import dev.rangebox.batch.distance.TreeEdges;
import java.math.BigInteger;

/**
 * An L-infinity minimum spanning tree. Its edges come longest first, then by their left row, then by their right row.
 * The left row of an edge is the lower one.
 */
public final class SpanningTree {
    private final TreeEdges edges;

    SpanningTree(TreeEdges edges) {
        this.edges = edges;
    }

    /** The number of edges: one fewer than the points, or none. */
    public int size() {
        return edges.size();
    }

    /** The edge at this place in the order, where 0 is the longest. */
    public Edge edge(int index) {
        return Edge.of(edges.edge(index));
    }

    /**
     * The sum of the distances. If every column holds integers it is exact: a {@link Long}, or a {@link BigInteger} past
     * {@link Long#MAX_VALUE}. Otherwise it is a {@link Double}, summed with compensation.
     */
    public Number weight() {
        return edges.weight();
    }
}
