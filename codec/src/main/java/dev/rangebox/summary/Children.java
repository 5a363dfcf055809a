package dev.rangebox.summary;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The groups of one cut within one group, by key for a reader and by {@link Label} for a {@link Router}. */
final class Children {
    private static final int FIRST_SLOTS = 4;
    private static final int MIXER = 0x9E3779B9;

    final Map<Object, Group> byKey = new HashMap<>();

    /** An open hash table, in which each group's label number stands beside it, plus one. */
    private @Nullable Group[] groups = new Group[0];

    private int[] numbers = new int[1];
    private int size;

    private int slot(int number) {
        int mask = numbers.length - 1;
        int mixed = number * MIXER;
        int at = (mixed ^ (mixed >>> Short.SIZE)) & mask;
        while (numbers[at] != number && numbers[at] != 0) {
            at = (at + 1) & mask;
        }
        return at;
    }

    @Nullable
    Group get(Label label) {
        return size == 0 ? null : groups[slot(label.number + 1)];
    }

    void add(Label label, Group group) {
        byKey.put(label.key, group);
        if (2 * ++size > groups.length) {
            @Nullable Group[] known = groups;
            int[] theirs = numbers;
            groups = new Group[Math.max(FIRST_SLOTS, 2 * known.length)];
            numbers = new int[groups.length];
            for (int i = 0; i < known.length; i++) {
                if (theirs[i] != 0) {
                    put(theirs[i], known[i]);
                }
            }
        }
        put(label.number + 1, group);
    }

    private void put(int number, @Nullable Group group) {
        int at = slot(number);
        numbers[at] = number;
        groups[at] = group;
    }
}
