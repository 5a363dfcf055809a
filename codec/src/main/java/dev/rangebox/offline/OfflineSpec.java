package dev.rangebox.offline;

import dev.rangebox.batch.Method;
import dev.rangebox.batch.Points;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one aggregation is to compute, checked.
 *
 * @param fields one for each axis: those of {@code min} and then those of {@code max}, or those of {@code fields}
 * @param firstMax the first axis that {@code max} named, or the number of axes
 * @param unpaired the side whose documents with no partner are wanted in place of the pairs, or null
 */
public record OfflineSpec(
        Operation operation,
        List<String> fields,
        int firstMax,
        int size,
        long maxPairs,
        Method method,
        @Nullable Side unpaired) {
    public OfflineSpec {
        String type = "[" + operation.type() + "] ";
        int axes = fields.size();
        if (operation == Operation.ENCLOSURE_PAIRS) {
            if (axes == 0 || axes != 2 * firstMax || axes > Points.MAX_DIMENSIONS) {
                throw new IllegalArgumentException(type
                        + "needs the same number of fields in [min] and [max], from 1 to " + Points.MAX_DIMENSIONS / 2
                        + ", but got [" + firstMax + "] and [" + (axes - firstMax) + "]");
            }
            // A field may be both ends of an axis: the boxes are flat there.
            requireDistinct(type, fields.subList(0, firstMax));
            requireDistinct(type, fields.subList(firstMax, axes));
        } else {
            if (axes == 0 || axes > Points.MAX_DIMENSIONS) {
                throw new IllegalArgumentException(type + "needs 1 to " + Points.MAX_DIMENSIONS + " fields in "
                        + (operation.takesMinAndMax() ? "[min] and [max] together" : "[fields]") + ", but got [" + axes
                        + "]");
            }
            requireDistinct(type, fields);
        }
        if (size < 0) {
            throw new IllegalArgumentException(type + "[size] must not be negative, but was [" + size + "]");
        }
        if (maxPairs < 1) {
            throw new IllegalArgumentException(type + "[max_pairs] must be positive, but was [" + maxPairs + "]");
        }
        fields = List.copyOf(fields);
        // One pair decides a document, so any other limit would only tell equal requests apart.
        maxPairs = unpaired == null ? maxPairs : 1;
    }

    private static void requireDistinct(String type, List<String> fields) {
        Set<String> seen = new HashSet<>();
        for (String field : fields) {
            if (field == null || field.isBlank()) {
                throw new IllegalArgumentException(type + "was given an empty field name");
            }
            if (!seen.add(field)) {
                throw new IllegalArgumentException(type + "names field [" + field + "] more than once");
            }
        }
    }

    public int axes() {
        return fields.size();
    }

    /** Whether a pair's left document has the larger value on the axis, as an outer box has on its upper ends. */
    boolean leftIsLarger(int axis) {
        return operation == Operation.ENCLOSURE_PAIRS && axis >= firstMax;
    }

    /** Whether a larger value on the axis is the better one, and so is listed first. */
    boolean descends(int axis) {
        return operation == Operation.SKYLINE && axis >= firstMax;
    }
}
