package dev.rangebox.batch;

/** Upper bounds on the live heap of each task, added up from the arrays of the classes that it uses. */
final class Memory {
    /** Radix counts, blocks, the sieve's sample and small objects. */
    private static final long FIXED = 64 << 10;

    private Memory() {}

    static long bytes(Task task, int size, int dimensions) {
        long forEachPoint = switch (task) {
            case MAXIMA -> dominance(dimensions, false);
            case DOMINANCE -> dominance(dimensions, true);
            case CLOSEST_PAIR -> closestPair(dimensions);
            case SPANNING_TREE -> spanningTree(dimensions);
        };
        long masked = Math.min(2L * size, Tuning.DEFAULT.masks());
        return FIXED + masked * (masked / 32 + Long.BYTES) + size * forEachPoint;
    }

    /** A point may be both an input and a query, and so take two rows. */
    private static long dominance(int dimensions, boolean reports) {
        long rows = 2L * Integer.BYTES * (dimensions + 1);
        long sorter = 2 * 16;
        long verdictsAndMargins = 2 * 8;
        long sweep = reports ? 32 + 8 + 8 : 9;
        long marksAndResult = 5;
        return rows + sorter + verdictsAndMargins + sweep + marksAndResult;
    }

    /** In a cell, a point has one role, and so takes one row. */
    private static long closestPair(int dimensions) {
        long listsAndSamples = 20;
        long queriesAtEachAxis = 4L * (dimensions + 2);
        long cell = 8 + 8L * dimensions + 12 + (dominance(dimensions, false) + 1) / 2;
        return 1 + listsAndSamples + queriesAtEachAxis + cell;
    }

    private static long spanningTree(int dimensions) {
        long edgesAndRows = 16 + 8;
        long tree = 16L * dimensions + 10;
        long components = 24 + 6;
        return edgesAndRows + tree + components + closestPair(dimensions);
    }
}
