package dev.rangebox.it.dashboards;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rangebox.nodes.Json;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Repeatable choices. {@code -Dtests.seed=TEXT} gives every test other documents and requests. */
final class Dice {
    static final String SEED = System.getProperty("tests.seed", "");

    private final SplittableRandom random;

    Dice(String purpose) {
        random = new SplittableRandom((SEED + purpose).hashCode());
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    int between(int least, int most) {
        return random.nextInt(least, most + 1);
    }

    double fraction() {
        return random.nextDouble();
    }

    /** From 0 to below the bound, with the weight of i falling as 1 / i. */
    int skewed(int bound) {
        return (int) Math.pow(bound + 1, fraction()) - 1;
    }

    boolean oneIn(int times) {
        return below(times) == 0;
    }

    <T> T among(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    Object any(Object... choices) {
        return choices[below(choices.length)];
    }

    <T> List<T> several(int least, int most, Supplier<T> one) {
        return Stream.generate(one).limit(between(least, most)).toList();
    }

    /** Once in so many times, sets an option to one of the values. */
    void maybe(int times, ObjectNode options, String key, Object... values) {
        if (oneIn(times)) {
            options.set(key, Json.of(any(values)));
        }
    }
}
