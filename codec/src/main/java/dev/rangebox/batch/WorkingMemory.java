package dev.rangebox.batch;

import dev.rangebox.batch.cutting.ConflictLists;
import dev.rangebox.batch.problem.Tuning;
import dev.rangebox.sort.RadixSort;

/** Upper bounds on the live heap of each task, added up from the arrays of the classes that it uses. */
final class WorkingMemory {
    /** Radix counts, blocks, the filter's sample and small objects. */
    private static final long FIXED = 64 << 10;

    /** The cutting of one cell of few points. */
    private static final long FIXED_FOR_CUTTINGS = 1 << 20;

    private WorkingMemory() {}

    static long bytes(Task task, Method method, int size, int dimensions) {
        long forEachPoint = switch (task) {
            case MAXIMA -> dominance(dimensions, false);
            case DOMINANCE -> dominance(dimensions, true);
            case CLOSEST_PAIR -> closestPair(dimensions);
            case SPANNING_TREE -> spanningTree(dimensions);
        };
        long masked = Math.min(2L * size, Tuning.DEFAULT.masks());
        long bytes = FIXED + masked * (masked / 32 + Long.BYTES) + size * forEachPoint;
        boolean cuts = method == Method.PAPER && dimensions >= 3;
        return cuts ? bytes + FIXED_FOR_CUTTINGS + size * cuttings(size, dimensions) : bytes;
    }

    /** A point may be both an input and a query, and so take two rows. */
    private static long dominance(int dimensions, boolean reports) {
        long subsets = reports ? 12 + 12 : 4 + 4;
        long rows = 2L * Integer.BYTES * (dimensions + 1);
        long sorter = 2 * 16;
        long verdictsAndMargins = 2 * 8;
        long sweep = reports ? 32 + 8 + 8 : 17;
        long marks = 1;
        return subsets + rows + sorter + verdictsAndMargins + sweep + marks;
    }

    /** What the paper's method adds. Only a cell far larger than Lemma 4.3 allows could exceed it. */
    private static long cuttings(int size, int dimensions) {
        long copiesOfTheRows = 2 * 2 * 20;
        long placesAndSweepLines = 2 * 16;
        long cutting = 32;
        long conflictLists = 32L * ConflictLists.ENTRIES_FOR_EACH_INPUT + 4 + 12;
        long sortedLists = 2 * 20;
        long levels = dimensions < 4 ? 0 : RadixSort.bits(size / Tuning.DEFAULT.spacing(size));
        return copiesOfTheRows + placesAndSweepLines + cutting + conflictLists + sortedLists + 16 * levels;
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
