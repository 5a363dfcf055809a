package dev.rangebox.batch;

import dev.rangebox.batch.distance.RowPair;

/**
 * Two rows and the L-infinity distance between them.
 *
 * @param left one row
 * @param right the other row
 * @param distance exact if an integer column gives it: a {@link Long}, or a {@link java.math.BigInteger} past {@link
 *     Long#MAX_VALUE}. Otherwise a {@link Double}: the difference of two values, as Java rounds it.
 */
public record Edge(int left, int right, Number distance) {
    static Edge of(RowPair pair) {
        return new Edge(pair.left(), pair.right(), pair.distance());
    }
}
