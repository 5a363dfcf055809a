package dev.rangebox.offline;

/** One of the two documents of a pair. */
public enum Side {
    /** The document that is at most the other, or encloses it. */
    LEFT,
    RIGHT;

    /** What an operation's requests and responses call this side. */
    public String nameIn(Operation operation) {
        return this == LEFT ? operation.left : operation.right;
    }
}
