package dev.rangebox.summary;

/**
 * The key of some groups of one cut, of which a root has one instance for each key. So a term is hashed and compared
 * once for each table, and not for each cell.
 */
final class Label {
    static final int BYTES = 64;

    final Object key;

    /** Counts up from zero within the cut. */
    final int number;

    Label(Object key, int number) {
        this.key = key;
        this.number = number;
    }
}
