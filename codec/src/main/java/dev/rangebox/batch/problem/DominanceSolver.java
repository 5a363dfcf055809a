package dev.rangebox.batch.problem;

/** An algorithm for offline dominance. It may reorder the problem's inputs among themselves, and its queries. */
@FunctionalInterface
public interface DominanceSolver {
    void solve(Problem problem, PairSink sink);
}
