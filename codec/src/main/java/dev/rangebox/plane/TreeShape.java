package dev.rangebox.plane;

import dev.rangebox.succinct.AlphabetRank;

/**
 * Where a {@link PlaneTree} stands on the trade-offs of Theorem 2.1.
 *
 * @param stride the binary levels that one stored level spans, 1 to 8: nodes have {@code 2^stride} children
 * @param tradeOff which skip pointers of Lemma 2.2 are stored
 * @param base the parameter B of Lemma 2.2, counted in stored levels
 * @param checkpointShift the log of the distance between the rank checkpoints of a wide level
 * @param scanHeight nodes of at most {@code 2^scanHeight} points are compared directly, and have no index
 * @param rangeMinimum whether nodes have the range-minimum indexes of Lemma 2.4
 * @param predecessorEvery the distance between the stored levels that have a predecessor index
 */
public record TreeShape(
        int stride,
        TradeOff tradeOff,
        int base,
        int checkpointShift,
        int scanHeight,
        boolean rangeMinimum,
        int predecessorEvery) {

    /** The two halves of Lemma 2.2. */
    public enum TradeOff {
        /** A level that is a multiple of B^i points to the next multiple of B^(i+1): O(log_B lg n) hops. */
        FEW_HOPS,
        /** A level that is a multiple of B^i points B^i levels down: O(B lg lg n) hops, and the least space. */
        FEW_BITS
    }

    public TreeShape {
        if (stride < 1 || stride > Byte.SIZE || base < 2 || predecessorEvery < 1) {
            throw new IllegalArgumentException("no tree has stride " + stride + ", B " + base
                    + " and a predecessor index every " + predecessorEvery + " levels");
        }
    }

    /**
     * The level that the balls of a level point to, where {@code leaves} is the last. The root, a multiple of every
     * power, points to the leaves. So does a level whose pointer would be as wide as a slot.
     */
    int target(int level, int leaves) {
        if (level == 0) {
            return leaves;
        }
        int power = 1;
        while (level % (power * base) == 0) {
            power *= base;
        }
        int target = tradeOff == TradeOff.FEW_BITS ? level + power : (level / (power * base) + 1) * power * base;
        return (target - level) * stride > AlphabetRank.MAX_SYMBOL_BITS ? leaves : Math.min(target, leaves);
    }
}
