package dev.rangebox.search;

import dev.rangebox.segment.BoxValue;

/** One demand of a box, which some value of a document must meet. */
sealed interface Condition {
    boolean isMetBy(BoxValue value);

    /** A key on one axis lies from {@code min} to {@code max}. */
    record Range(int axis, long min, long max) implements Condition {
        boolean contains(long key) {
            return min <= key && key <= max;
        }

        @Override
        public boolean isMetBy(BoxValue value) {
            for (int i = 0; i < value.count(axis); i++) {
                if (contains(value.key(axis, i))) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public String toString() {
            return axis + ":[" + min + " TO " + max + "]";
        }
    }

    /** The keys at one index on two axes lie in their ranges. The second range wraps around if it is reversed. */
    record Pair(Range first, Range second) implements Condition {
        boolean wraps() {
            return second.min > second.max;
        }

        @Override
        public boolean isMetBy(BoxValue value) {
            int pairs = Math.min(value.count(first.axis), value.count(second.axis));
            for (int i = 0; i < pairs; i++) {
                long key = value.key(second.axis, i);
                boolean inSecond = wraps() ? key >= second.min || key <= second.max : second.contains(key);
                if (inSecond && first.contains(value.key(first.axis, i))) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public String toString() {
            return "(" + first + " " + second + ")";
        }
    }
}
