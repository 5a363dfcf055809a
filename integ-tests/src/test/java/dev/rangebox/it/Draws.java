package dev.rangebox.it;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The random choices that parts of requests are drawn with. */
abstract class Draws {

    final Random random;

    Draws(Random random) {
        this.random = random;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    boolean oneIn(int n) {
        return random.nextInt(n) == 0;
    }

    List<JsonNode> some(int min, int max, Supplier<JsonNode> item) {
        return Stream.generate(item).limit(random.nextInt(min, max + 1)).toList();
    }
}
