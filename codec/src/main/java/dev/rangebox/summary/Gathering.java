package dev.rangebox.summary;

import dev.rangebox.table.NumberKind;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What to gather from a column in each group, where the result is more than a few numbers. It is left until a cut has
 * chosen its groups, so a {@link Breakdown.Choice} cannot go by it.
 */
public sealed interface Gathering {
    int column();

    /**
     * The hashes of the distinct values, as {@link DistinctHashes}. A term's is the first half of its MurmurHash3.
     *
     * @param precision the bits of a hash that choose its register, from 4 to 18
     * @param keyHash the hash of a key
     * @param missing the hash for documents with no value, or null to leave them out
     */
    record Distinct(
            int column,
            int precision,
            LongUnaryOperator keyHash,
            @Nullable Long missing) implements Gathering {}

    /**
     * How many values fall into each narrow interval, as {@link ValueCounts}.
     *
     * @param origin what is taken from each number before it is placed
     * @param bits how many bits of a number's fraction choose its interval, at most 20
     * @param withEnds whether to keep the least and the greatest number in each interval
     */
    record Distribution(int column, NumberKind kind, double origin, int bits, boolean withEnds) implements Gathering {}

    /**
     * The documents with the best keys and all that tie with the last of them, as {@link Leaders}. A document with
     * several keys has its best.
     *
     * @param missing the key of a document with no value
     */
    record Best(int column, boolean greatest, int size, long missing) implements Gathering {}
}
