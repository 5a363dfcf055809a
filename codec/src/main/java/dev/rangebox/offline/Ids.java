package dev.rangebox.offline;

import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.lucene.util.BytesRef;

/** The ids of some documents of one shard, packed in UTF-8. */
public final class Ids implements IdSource {
    /** Gives every document the empty id, for answers that list none. */
    public static final Ids BLANK = new Ids(new int[0], new int[0], new byte[0]);

    private final int[] docs;
    private final int[] ends;
    private final byte[] bytes;

    /** {@code docs} ascend; the id of {@code docs[i]} ends at {@code ends[i]}, where the next begins. */
    public Ids(int[] docs, int[] ends, byte[] bytes) {
        this.docs = docs;
        this.ends = ends;
        this.bytes = bytes;
    }

    public BytesRef of(int doc) {
        if (docs.length == 0) {
            return new BytesRef();
        }
        int i = doc < docs.length && docs[doc] == doc ? doc : Arrays.binarySearch(docs, doc);
        int start = i == 0 ? 0 : ends[i - 1];
        return new BytesRef(bytes, start, ends[i] - start);
    }

    @Override
    public Ids covering(Supplier<int[]> wanted) {
        return this;
    }
}
