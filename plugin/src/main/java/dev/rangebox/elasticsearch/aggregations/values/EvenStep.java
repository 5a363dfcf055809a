package dev.rangebox.elasticsearch.aggregations.values;

import dev.rangebox.summary.Grouper;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;

/**
 * A step whose results lie about evenly along some scale.
 *
 * @param position where a key lies on that scale
 * @param width the length of one step on it
 */
public record EvenStep(LongUnaryOperator function, LongToDoubleFunction position, double width)
        implements Grouper.Step {
    /** Steps of about so many keys. */
    public EvenStep(LongUnaryOperator function, double width) {
        this(function, key -> (double) key, width);
    }

    @Override
    public long of(long key) {
        return function.applyAsLong(key);
    }

    @Override
    public double count(long least, long greatest) {
        double steps = (position.applyAsDouble(greatest) - position.applyAsDouble(least)) / width;
        return steps >= 0 ? 1 + steps : 1;
    }
}
