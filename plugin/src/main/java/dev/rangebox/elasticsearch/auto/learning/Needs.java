package dev.rangebox.elasticsearch.auto.learning;

import dev.rangebox.parts.Part;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How parts depend on each other. */
public final class Needs {
    private Needs() {}

    /** Some parts and all that they need, each after what it needs. */
    public static Set<Part> withNeeds(Collection<? extends Part> parts) {
        Set<Part> all = new LinkedHashSet<>();
        parts.forEach(part -> add(part, all));
        return all;
    }

    private static void add(Part part, Set<Part> all) {
        if (!all.contains(part)) {
            part.needs().forEach(need -> add(need, all));
            all.add(part);
        }
    }

    /** The order of a part's rows, or null if it has no rows. */
    public static Part.@Nullable Order orderOf(Part part) {
        if (part instanceof Part.Order order) {
            return order;
        }
        return part.needs().isEmpty() ? null : orderOf(part.needs().getFirst());
    }

    /** The part that does the same job in another order of rows, or null if that order needs none. */
    static @Nullable Part inOrder(Part part, Part.Order order) {
        Part.Order own = orderOf(part);
        if (own == null || own.equals(order)) {
            return part;
        }
        if (part instanceof Part.Column column) {
            return order.partOf(column.name());
        }
        if (part instanceof Part.Counts counts && counts.axes().stream().noneMatch(order::holds)) {
            return new Part.Counts(order, counts.axes(), counts.sums());
        }
        return null;
    }
}
