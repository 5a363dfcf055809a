package dev.rangebox.batch;

/**
 * Offline dominance emptiness on one to three columns, straight from their keys.
 *
 * <p>It is {@link Sweep} with less to prepare. The points pass in lexicographic order, each of them once even if it is
 * both an input and a query, and the last column is never sorted. That is O(n) time for two columns, whose {@link
 * Staircase} has one step, and O(n lg n / lg w) for three.
 */
final class KeySweep {
    private static final int BLOCK = 1024;

    private final Run run;
    private final Answers answers;
    private final Column heights;
    private final Staircase staircase;

    /** For each row, its roles in the low bits and its rank on the staircase's axis above them. */
    private final int[] facts;

    private final long[] sorted;
    private final int size;

    private KeySweep(Run run, Points points, Sides sides, Answers answers) {
        this.run = run;
        this.answers = answers;
        this.size = sides.members().length;
        this.heights = points.column(points.dimensions() - 1);
        this.facts = new int[points.size()];
        this.staircase = new Staircase(points.dimensions() == 3 ? size : 1);
        if (points.dimensions() == 3) {
            long[] across = run.sorter.byKeys(points, 1, 1, sides.members(), 0, size);
            for (int i = 0, rank = 0; i < size; i++) {
                rank = Sorter.tied(across[i]) ? rank : i;
                facts[Sorter.index(across[i])] = rank << Sides.ROLE_BITS;
            }
        }
        sides.addRoles(facts);
        this.sorted = run.sorter.byKeys(points, 0, points.dimensions() - 1, sides.members(), 0, size);
    }

    /** Marks each query that is at least some other input. Where minima are asked for, an equal one does not count. */
    static void mark(Run run, Points points, Sides sides, Answers answers) {
        new KeySweep(run, points, sides, answers).sweep();
    }

    private void sweep() {
        int[] rows = new int[Math.min(BLOCK, size)];
        int[] blockFacts = new int[rows.length];
        long[] blockHeights = new long[rows.length];
        int next = 0;
        while (next < size) {
            // Fetched in short loops of their own, the scattered rows overlap their cache misses.
            int from = next;
            int count = Math.min(BLOCK, size - from);
            for (int i = 0; i < count; i++) {
                rows[i] = Sorter.index(sorted[from + i]);
                blockFacts[i] = facts[rows[i]];
            }
            heights.keys(rows, count, blockHeights);
            while (next < from + count) {
                int end = Sorter.endOfTies(sorted, next, size);
                pass(next, end, blockFacts[next - from], blockHeights[next - from]);
                next = end;
            }
            run.step(next - from);
        }
    }

    /** Takes a group of equal points, given the facts of the first. */
    private void pass(int from, int to, int first, long y) {
        int x = first >>> Sides.ROLE_BITS;
        int inputs = first & Sides.LEFT;
        for (int i = from + 1; i < to; i++) {
            inputs += facts[Sorter.index(sorted[i])] & Sides.LEFT;
        }
        boolean covered = inputs > 0 ? !staircase.add(x, y) : staircase.covers(x, y);
        for (int i = from; i < to; i++) {
            int roles = i == from ? first : facts[Sorter.index(sorted[i])];
            boolean hasEqual = inputs > (roles & Sides.LEFT) && !answers.dropsInputs();
            if ((covered || hasEqual) && (roles & Sides.RIGHT) != 0) {
                answers.mark(Sorter.index(sorted[i]));
            }
        }
    }
}
