package dev.rangebox.sort;

/** One column that {@link RadixSort} orders rows by. */
@FunctionalInterface
public interface SortKeys {
    /** A signed long that sorts as the row's value does. */
    long key(int row);

    /** False if the keys are the sortable bits of doubles, which the sort then spreads by their values. */
    default boolean isInteger() {
        return true;
    }
}
