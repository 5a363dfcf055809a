package dev.rangebox.batch;

/** An algorithm for offline dominance. It may reorder the problem's inputs among themselves, and its queries. */
@FunctionalInterface
interface Solver {
    void solve(Problem problem, Answers answers);
}
