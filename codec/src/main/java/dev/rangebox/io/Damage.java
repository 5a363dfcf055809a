package dev.rangebox.io;

import org.apache.lucene.index.CorruptIndexException;

/**
 * The checks that keep a search of a damaged file from running forever. A search does not verify checksums, so it may
 * still fail in other ways or answer wrongly; an integrity check or a merge finds any damage.
 */
public final class Damage {
    private static final String RESOURCE = "range-box structure";

    private Damage() {}

    /** Returns the address of a part, which was written before the header that names it. So no links form a cycle. */
    public static long checkPart(long part, long header) throws CorruptIndexException {
        check(part >= 0 && part < header, "a link does not lead back");
        return part;
    }

    /** Reports corruption unless something that the writer ensures holds. */
    public static void check(boolean holds, String otherwise) throws CorruptIndexException {
        if (!holds) {
            throw new CorruptIndexException(otherwise, RESOURCE);
        }
    }

    /** Whether one of these checks found the corruption, as opposed to one of Lucene's. */
    public static boolean isInStructure(CorruptIndexException corruption) {
        return RESOURCE.equals(corruption.getResourceDescription());
    }
}
