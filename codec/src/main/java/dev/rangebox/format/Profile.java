package dev.rangebox.format;

/** The space and time trade-off of a box field. Every profile gives the same answers. */
public enum Profile {
    /**
     * The least space: O(n) words. A box of two axes with k hits takes O((1 + k) lg n) probes. One of more axes may scan a
     * fixed share of the points.
     */
    COMPACT(8),
    /**
     * The fastest on ordinary work, in a few more copies of the points. A box of two axes takes O(lg n + k) probes. One of
     * more axes may scan a smaller fixed share of the points.
     */
    BALANCED(8),
    /**
     * Bounds the probes for k hits whatever the points: by the trade-offs of the paper's Theorem 2.1 on two axes, by
     * O(lg lg n + k) on three, and by O(lg n lg lg n + k) on four. It takes tens of bytes a point on two axes, hundreds on
     * three and thousands on four; that grows with lg² n on three, and with lg³ n on four. The best hit by the last of
     * three axes takes O(lg lg n) probes if its range is open at the better end and no tie is to be broken, and
     * O((lg lg n)²) otherwise. {@code docs/guaranteed.md} has the other cases.
     */
    GUARANTEED(4);

    private final int maxAxes;

    Profile(int maxAxes) {
        this.maxAxes = maxAxes;
    }

    /** The most axes that this profile can index in a sane size. */
    public int maxAxes() {
        return maxAxes;
    }
}
