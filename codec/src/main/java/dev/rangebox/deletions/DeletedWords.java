package dev.rangebox.deletions;

import dev.rangebox.compat.LuceneRelease;
import java.io.IOException;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.jspecify.annotations.Nullable;

/** Reads a segment's deleted documents as bits, a window at a time and in any order. It belongs to one thread. */
public final class DeletedWords {
    /** The most documents in a window. */
    public static final int WINDOW = 4096;

    private static final Class<?> READ_ONLY_BITS =
            new FixedBitSet(0).asReadOnlyBits().getClass();

    private final Bits live;
    private final FixedBitSet window = new FixedBitSet(WINDOW);

    /** A reader of the documents that are not live. */
    public DeletedWords(Bits live) {
        this.live = live;
    }

    /**
     * Whether live documents can be read a word at a time. Other kinds, such as those of document-level security, are
     * asked about every document in turn.
     */
    public static boolean isFast(Bits live) {
        return LuceneRelease.listsLive(live) || live instanceof FixedBitSet || READ_ONLY_BITS.isInstance(live);
    }

    /**
     * Returns 64 words in which bit i tells whether document {@code start + i} is deleted. Bits past the segment's end
     * are clear. The caller may change the words, and the next call overwrites them.
     */
    public long[] read(int start) throws IOException {
        int size = Math.min(WINDOW, live.length() - start);
        window.clear();
        DocIdSetIterator deleted = LuceneRelease.deleted(live);
        if (deleted != null) {
            copy(deleted, start, size);
            return window.getBits();
        }
        DocIdSetIterator others = LuceneRelease.live(live);
        if (others != null) {
            copy(others, start, size);
        } else {
            window.set(0, size);
            live.applyMask(window, start);
        }
        window.flip(0, size);
        return window.getBits();
    }

    private void copy(DocIdSetIterator documents, int start, int size) throws IOException {
        if (documents.advance(start) < start + size) {
            documents.intoBitSet(start + size, window, start);
        }
    }

    /**
     * The sorted documents that are deleted here and were not before.
     *
     * @param count how many more are deleted now
     * @return null if the count is wrong, or a document has come back to life
     */
    int @Nullable [] since(@Nullable Bits before, int count) throws IOException {
        DeletedWords earlier = before == null ? null : new DeletedWords(before);
        long[] none = new long[WINDOW / Long.SIZE];
        int[] documents = new int[count];
        int found = 0;
        for (int index = 0; index < Math.ceilDiv(live.length(), WINDOW); index++) {
            int start = index * WINDOW;
            long[] now = read(start);
            long[] then = earlier == null ? none : earlier.read(start);
            for (int word = 0; word < now.length; word++) {
                long bits = now[word] ^ then[word];
                if ((bits & then[word]) != 0 || Long.bitCount(bits) > count - found) {
                    return null;
                }
                for (; bits != 0; bits &= bits - 1) {
                    documents[found++] = start + word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                }
            }
        }
        return found == count ? documents : null;
    }
}
