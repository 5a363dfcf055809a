package dev.rangebox.search;

import dev.rangebox.segment.KeyBox;
import java.util.ArrayList;
import java.util.List;

/** What the conditions of a box demand of a document with at most one key an axis. */
final class KeyBoxes {
    private KeyBoxes() {}

    /**
     * Boxes that do not overlap and together hold those points. Each range that wraps around takes one gap out of its
     * axis, so there are at most one more than those ranges on each axis, multiplied over the axes.
     *
     * @return at most {@code limit + 1} boxes; if there are that many, they are not all
     */
    static List<KeyBox> of(List<Condition> conditions, int limit) {
        List<KeyBox> boxes = List.of(KeyBox.ALL);
        for (int i = 0; i < conditions.size() && boxes.size() <= limit; i++) {
            if (conditions.get(i) instanceof Condition.Pair pair) {
                boxes = within(within(boxes, pair.first(), false), pair.second(), pair.wraps());
            } else {
                boxes = within(boxes, (Condition.Range) conditions.get(i), false);
            }
        }
        return boxes.size() > limit ? boxes.subList(0, limit + 1) : boxes;
    }

    private static List<KeyBox> within(List<KeyBox> boxes, Condition.Range range, boolean wraps) {
        int axis = range.axis();
        List<KeyBox> parts = new ArrayList<>(2);
        for (KeyBox box : boxes) {
            parts.add(box.within(axis, range.min(), wraps ? Long.MAX_VALUE : range.max()));
            if (wraps) {
                parts.add(box.within(axis, Long.MIN_VALUE, range.max()));
            }
        }
        parts.removeIf(part -> part.isVoidOn(axis));
        return parts;
    }
}
