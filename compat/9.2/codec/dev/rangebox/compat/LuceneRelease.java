package dev.rangebox.compat;

import java.io.IOException;
import org.apache.lucene.index.MergeState;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.jspecify.annotations.Nullable;

/** For Lucene 10.3, whose live documents are always a plain bit set. */
public final class LuceneRelease {
    private LuceneRelease() {}

    public static boolean listsLive(Bits live) {
        return false;
    }

    public static boolean listsDeleted(Bits live) {
        return false;
    }

    public static @Nullable DocIdSetIterator live(Bits live) {
        return null;
    }

    public static @Nullable DocIdSetIterator deleted(Bits live) {
        return null;
    }

    /** A format cannot ask. Lucene ends an aborted merge when that next writes, after at most one block's work. */
    public static void checkAborted(MergeState merge) throws IOException {}
}
