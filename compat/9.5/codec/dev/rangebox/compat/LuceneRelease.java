package dev.rangebox.compat;

import java.io.IOException;
import org.apache.lucene.index.MergeState;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.LiveDocs;
import org.apache.lucene.util.SparseLiveDocs;
import org.jspecify.annotations.Nullable;

/** The calls that only some releases of Lucene have, for Lucene 10.5. */
public final class LuceneRelease {
    private LuceneRelease() {}

    /** Whether the live documents can be iterated over. */
    public static boolean listsLive(Bits live) {
        return live instanceof LiveDocs;
    }

    /** Whether the deleted documents can be iterated over without a look at the live ones. */
    public static boolean listsDeleted(Bits live) {
        return live instanceof SparseLiveDocs;
    }

    /** The live documents, or null unless {@link #listsLive}. */
    public static @Nullable DocIdSetIterator live(Bits live) {
        return live instanceof LiveDocs known ? known.liveDocsIterator() : null;
    }

    /** The deleted documents, or null unless {@link #listsDeleted}. */
    public static @Nullable DocIdSetIterator deleted(Bits live) {
        return live instanceof SparseLiveDocs known ? known.deletedDocsIterator() : null;
    }

    /** Throws if the merge has been aborted. */
    public static void checkAborted(MergeState merge) throws IOException {
        merge.checkAborted();
    }
}
