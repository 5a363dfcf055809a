package dev.rangebox.storage;

/** The versions of the bytes on disk. Writers make only the current one, and readers take them all. */
public final class FormatVersion {
    /** The first release. */
    public static final int START = 0;

    /** Blocks leave out what can be derived, and may hold further structures. */
    public static final int LEAN = 1;

    public static final int CURRENT = LEAN;

    private FormatVersion() {}
}
