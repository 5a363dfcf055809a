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
 * @param slots where slots are stored; the trade-off and its base matter only to {@link Slots#BY_TRADE_OFF}
 */
public record TreeShape(
        int stride,
        TradeOff tradeOff,
        int base,
        int checkpointShift,
        int scanHeight,
        boolean rangeMinimum,
        int predecessorEvery,
        Slots slots) {

    /** Where the slots of the balls are stored. */
    public enum Slots {
        /** In the leaves, and wherever a skip pointer of the trade-off would lead to those. This is the paper's way. */
        BY_TRADE_OFF,
        /** On every level, so that no ball is followed and the leaves are left out. */
        EVERY_LEVEL,
        /** Only on the last level but one. Balls above hop down to it, and those below are found in their parent. */
        ONE_LEVEL
    }

    /** The two halves of Lemma 2.2. */
    public enum TradeOff {
        /** A level that is a multiple of B^i points to the next multiple of B^(i+1): O(log_B lg n) hops. */
        FEW_HOPS,
        /** A level that is a multiple of B^i points B^i levels down: O(B lg lg n) hops, and the least space. */
        FEW_BITS,
        /**
         * Few bits for a tree of up to 2^18 points, whose depth bounds its hops by a constant, and few hops for a larger
         * one. With B = 5, that constant is seven.
         */
        BY_SIZE
    }

    private static final int MAX_POINTS_OF_FEW_BITS = 1 << 18;

    public TreeShape {
        if (stride < 1 || stride > Byte.SIZE || base < 2 || predecessorEvery < 1) {
            throw new IllegalArgumentException("no tree has stride " + stride + ", B " + base
                    + " and a predecessor index every " + predecessorEvery + " levels");
        }
    }

    /** This shape for a tree of so many points, with one of the two halves as its trade-off. */
    TreeShape forPoints(int points) {
        if (tradeOff != TradeOff.BY_SIZE) {
            return this;
        }
        TradeOff half = points <= MAX_POINTS_OF_FEW_BITS ? TradeOff.FEW_BITS : TradeOff.FEW_HOPS;
        return new TreeShape(stride, half, base, checkpointShift, scanHeight, rangeMinimum, predecessorEvery, slots);
    }

    /** The deepest level that has slots, where {@code leaves} is the last. */
    int deepestSlots(int leaves) {
        return switch (slots) {
            case BY_TRADE_OFF -> leaves;
            case EVERY_LEVEL -> leaves - 1;
            case ONE_LEVEL -> Math.max(0, leaves - 2);
        };
    }

    /**
     * The level that the balls of a level point to, where {@code leaves} is the last. The root, a multiple of every
     * power, points to the leaves. So does a level whose pointer would be as wide as a slot.
     */
    int target(int level, int leaves) {
        if (slots == Slots.ONE_LEVEL && level < deepestSlots(leaves)) {
            return level + 1;
        }
        if (level == 0 || slots != Slots.BY_TRADE_OFF) {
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
