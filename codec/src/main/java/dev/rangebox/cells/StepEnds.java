package dev.rangebox.cells;

import dev.rangebox.summary.Grouper;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Finds where the results of a step end. It searches the keys, not a table, so each end is found once for all tables,
 * which then take one predecessor search for it. Threads share it.
 */
final class StepEnds {
    private static final int MAX_KEPT = 1 << 12;

    private final Grouper.Step step;

    /** For some results, the least key beyond them. */
    private final Map<Long, Long> keysAfter = new ConcurrentHashMap<>();

    /** The last end that was found, and its distance from the one before. Most steps are of one width. */
    private volatile long[] last = {0, 0};

    StepEnds(Grouper.Step step) {
        this.step = step;
    }

    Grouper.Step step() {
        return step;
    }

    /** The first code after {@code from} with another result, or {@code limit}. All between are of single keys. */
    int end(CodeColumn values, int from, int limit) throws IOException {
        if (limit - from == 1) {
            return limit;
        }
        long low = values.key(from);
        long result = step.of(low);
        Long after = keysAfter.get(result);
        if (after == null) {
            long high = values.key(limit - 1);
            if (step.of(high) == result) {
                return limit;
            }
            after = search(result, low, high);
            if (keysAfter.size() < MAX_KEPT) {
                keysAfter.put(result, after);
            }
        }
        return Math.clamp(values.ceiling(after), from + 1, limit);
    }

    /** The least key with another result, which {@code beyond} has and {@code within} has not. */
    private long search(long result, long within, long beyond) {
        long[] known = last;
        long guess = known[0] + known[1];
        long low = within;
        long high = beyond;
        if (guess > low && guess <= high && step.of(guess - 1) == result && step.of(guess) != result) {
            low = guess - 1;
            high = guess;
        }
        while (low + 1 < high) {
            long middle = (low & high) + ((low ^ high) >> 1);
            if (step.of(middle) == result) {
                low = middle;
            } else {
                high = middle;
            }
        }
        last = new long[] {high, high - known[0]};
        return high;
    }
}
