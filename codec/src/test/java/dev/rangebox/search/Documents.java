package dev.rangebox.search;

import dev.rangebox.testing.Input;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;

/** Random documents and boxes, and which are in which by brute force. A document is its keys on each axis, or null. */
final class Documents {
    final int axes;
    final List<long[][]> keys = new ArrayList<>();

    /** A box, and the same question written plainly. */
    record Question(Box box, Predicate<long[][]> holds) {}

    Documents(Random random, Input input, int axes, int count) {
        this.axes = axes;
        double absent = pick(random, 0, 0, 0.1, 0.9);
        double missing = pick(random, 0, 0, 0.05, 0.6);
        double several = pick(random, 0, 0, 0.02, 0.7);
        for (int id = 0; id < count; id++) {
            long[][] document = new long[axes][];
            long[] point = input.point(random, axes, id);
            boolean isMultiValued = random.nextDouble() < several;
            for (int axis = 0; axis < axes; axis++) {
                int values = random.nextDouble() < missing ? 0 : isMultiValued ? 1 + random.nextInt(3) : 1;
                document[axis] = new long[values];
                for (int i = 0; i < values; i++) {
                    document[axis][i] = i == 0 ? point[axis] : input.point(random, axes, id)[axis];
                }
            }
            keys.add(random.nextDouble() < absent ? null : document);
        }
    }

    private static double pick(Random random, double... choices) {
        return choices[random.nextInt(choices.length)];
    }

    RangeBoxField field(String name, int id) {
        RangeBoxField.Builder builder = RangeBoxField.builder(name, axes);
        for (int axis = 0; axis < axes; axis++) {
            for (long key : keys.get(id)[axis]) {
                builder.add(axis, key);
            }
        }
        return builder.build();
    }

    Question question(Random random) {
        Box.Builder box = Box.builder(axes);
        Predicate<long[][]> holds = document -> document != null;
        for (int left = random.nextInt(20) == 0 ? 0 : 1 + random.nextInt(axes + 1); left > 0; left--) {
            int axis = random.nextInt(axes);
            long[] range = range(random, axis);
            if (axis + 1 < axes && random.nextInt(5) == 0) {
                long[] next = range(random, axis + 1);
                long start = next[random.nextInt(2)];
                long end = start == next[0] ? next[1] : next[0];
                box.pairRange(axis, range[0], range[1], start, end);
                holds = holds.and(document -> holdsPair(document[axis], document[axis + 1], range, start, end));
            } else {
                box.range(axis, range[0], range[1]);
                holds = holds.and(
                        document -> Arrays.stream(document[axis]).anyMatch(key -> key >= range[0] && key <= range[1]));
            }
        }
        return new Question(box.build(), holds);
    }

    private static boolean holdsPair(long[] firsts, long[] seconds, long[] range, long start, long end) {
        for (int i = 0; i < Math.min(firsts.length, seconds.length); i++) {
            boolean inSecond =
                    start <= end ? seconds[i] >= start && seconds[i] <= end : seconds[i] >= start || seconds[i] <= end;
            if (inSecond && firsts[i] >= range[0] && firsts[i] <= range[1]) {
                return true;
            }
        }
        return false;
    }

    private long[] range(Random random, int axis) {
        long a = key(random, axis);
        long b = random.nextInt(5) == 0 ? a + random.nextInt(1 << random.nextInt(26)) : key(random, axis);
        return switch (random.nextInt(12)) {
            case 0 -> new long[] {Long.MIN_VALUE, a};
            case 1 -> new long[] {a, Long.MAX_VALUE};
            case 2 -> new long[] {Long.MIN_VALUE, Long.MAX_VALUE};
            case 3 -> new long[] {a, b};
            default -> new long[] {Math.min(a, b), Math.max(a, b)};
        };
    }

    private long key(Random random, int axis) {
        for (int tries = 0; tries < 50 && !keys.isEmpty(); tries++) {
            long[][] document = keys.get(random.nextInt(keys.size()));
            if (document != null && document[axis].length > 0) {
                return document[axis][0] + random.nextInt(3) - 1;
            }
        }
        return random.nextLong();
    }
}
