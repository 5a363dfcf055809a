package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.offline.IdSource;
import dev.rangebox.offline.Ids;
import dev.rangebox.offline.WorkBudget;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BitSet;
import org.elasticsearch.common.lucene.search.Queries;
import org.elasticsearch.index.fieldvisitor.LeafStoredFieldLoader;
import org.elasticsearch.index.fieldvisitor.StoredFieldLoader;
import org.elasticsearch.index.mapper.IdFieldMapper;
import org.elasticsearch.index.mapper.IdLoader;
import org.elasticsearch.search.internal.SearchContext;
import org.jspecify.annotations.Nullable;

/** Fetches ids from a shard, in one pass in index order. A nested document has the id of its root. */
final class ShardIds implements IdSource {
    /** From one document in this many, decompressing whole blocks of stored fields is cheaper than seeking to each. */
    private static final int DENSE = 32;

    private static final int BATCH = 1024;
    private static final int TYPICAL_ID_BYTES = 20;

    private final SearchContext search;
    private final WorkBudget budget;

    ShardIds(SearchContext search, WorkBudget budget) {
        this.search = search;
        this.budget = budget;
    }

    @Override
    public Ids covering(Supplier<int[]> wanted) {
        int[] docs = wanted.get();
        Arrays.sort(docs);
        int distinct = 0;
        for (int doc : docs) {
            if (distinct == 0 || docs[distinct - 1] != doc) {
                docs[distinct++] = doc;
            }
        }
        budget.reserve(2L * Integer.BYTES * distinct);
        try {
            return new Pass(Arrays.copyOf(docs, distinct)).run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private @Nullable BitSet roots(LeafReaderContext segment) throws IOException {
        var shard = search.getSearchExecutionContext();
        return shard.nestedLookup().getNestedMappers().isEmpty()
                ? null
                : shard.bitsetFilter(Queries.newNonNestedFilter(shard.indexVersionCreated()))
                        .getBitSet(segment);
    }

    private final class Pass {
        private final int[] docs;
        private final int[] ends;
        private byte[] bytes = {};
        private int length;

        Pass(int[] docs) {
            this.docs = docs;
            ends = new int[docs.length];
        }

        Ids run() throws IOException {
            int from = 0;
            for (LeafReaderContext segment : search.searcher().getIndexReader().leaves()) {
                int found = Arrays.binarySearch(
                        docs, segment.docBase + segment.reader().maxDoc());
                int to = found < 0 ? ~found : found;
                if (from < to) {
                    read(segment, from, to);
                }
                from = to;
            }
            return new Ids(docs, ends, bytes);
        }

        private void read(LeafReaderContext segment, int from, int to) throws IOException {
            IdLoader loader = search.newIdLoader();
            boolean dense = to - from > DENSE && (docs[to - 1] - docs[from]) / (to - from) < DENSE;
            StoredFieldLoader fields = loader instanceof IdLoader.StoredIdLoader
                    ? StoredFieldLoader.create(false, Set.of(IdFieldMapper.NAME), dense)
                    : StoredFieldLoader.empty();
            LeafStoredFieldLoader stored = fields.getLoader(segment, null);
            BitSet roots = roots(segment);
            IntUnaryOperator rootOf =
                    i -> roots == null ? docs[i] - segment.docBase : roots.nextSetBit(docs[i] - segment.docBase);
            for (int start = from; start < to; start += BATCH) {
                int end = Math.min(to, start + BATCH);
                // Some loaders must be told their documents beforehand, and then give each id once.
                int[] batch = IntStream.range(start, end).map(rootOf).distinct().toArray();
                IdLoader.Leaf ids = loader.leaf(stored, segment.reader(), batch);
                int i = start;
                for (int root : batch) {
                    stored.advanceTo(root);
                    byte[] id = ids.getId(root).getBytes(StandardCharsets.UTF_8);
                    for (; i < end && rootOf.applyAsInt(i) == root; i++) {
                        budget.tick();
                        append(id);
                        ends[i] = length;
                    }
                }
            }
        }

        private void append(byte[] id) {
            long needed = (long) length + id.length;
            if (needed > bytes.length) {
                if (needed > ArrayUtil.MAX_ARRAY_LENGTH) {
                    throw new IllegalArgumentException(
                            "the ids of [" + docs.length + "] documents of one shard take more than 2 GB");
                }
                long roomy = Math.max(needed + needed / 2, (long) docs.length * Math.min(id.length, TYPICAL_ID_BYTES));
                int capacity = (int) Math.min(roomy, ArrayUtil.MAX_ARRAY_LENGTH);
                int old = bytes.length;
                budget.reserve(capacity);
                bytes = Arrays.copyOf(bytes, capacity);
                budget.release(old);
            }
            System.arraycopy(id, 0, bytes, length, id.length);
            length += id.length;
        }
    }
}
