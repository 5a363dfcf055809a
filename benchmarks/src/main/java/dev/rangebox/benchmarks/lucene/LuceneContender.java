package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.workload.Mark;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Work;
import dev.rangebox.search.Box;
import dev.rangebox.search.RangeBoxQuery;
import dev.rangebox.search.RangeBoxTopQuery;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.lucene.document.LongField;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.MultiReader;
import org.apache.lucene.index.ParallelLeafReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortedNumericSelector;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopDocs;
import org.apache.lucene.search.TopFieldCollectorManager;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOFunction;
import org.apache.lucene.util.IOUtils;

/**
 * A peer that is asked through an {@link IndexSearcher}: one thread, no
 * query cache. Only the query differs between the peers; the calls and the collectors are the same.
 */
final class LuceneContender implements Contender {
    private final Peer peer;
    private final IOFunction<Path, Directory> store;
    private final IndexSearcher searcher;
    private final Deque<Closeable> resources = new ArrayDeque<>();

    /** Opens the peer's own index, with the plain fields beside it as they would be in a user's index. */
    LuceneContender(Peer peer, Path own, Path plain, IOFunction<Path, Directory> store) throws IOException {
        this.peer = peer;
        this.store = store;
        searcher = new IndexSearcher(own.equals(plain) ? open(plain) : sideBySide(open(own), open(plain)));
        searcher.setQueryCache(null);
    }

    private DirectoryReader open(Path path) throws IOException {
        Directory directory = store.apply(path);
        resources.push(directory);
        DirectoryReader reader = DirectoryReader.open(directory);
        resources.push(reader);
        return reader;
    }

    private IndexReader sideBySide(DirectoryReader own, DirectoryReader plain) throws IOException {
        LeafReader[] leaves = new LeafReader[own.leaves().size()];
        for (int i = 0; i < leaves.length; i++) {
            LeafReader ownLeaf = own.leaves().get(i).reader();
            leaves[i] =
                    new ParallelLeafReader(false, ownLeaf, plain.leaves().get(i).reader()) {
                        @Override
                        public CacheHelper getCoreCacheHelper() {
                            return ownLeaf.getCoreCacheHelper();
                        }

                        @Override
                        public CacheHelper getReaderCacheHelper() {
                            return ownLeaf.getReaderCacheHelper();
                        }
                    };
        }
        MultiReader reader = new MultiReader(leaves);
        resources.push(reader);
        return reader;
    }

    @Override
    public long answer(Work work, Question box) throws IOException {
        return switch (work) {
            case COLLECT -> searcher.search(query(box), DigestCollector.MANAGER);
            case COUNT -> searcher.count(query(box));
            case TOP -> top(box);
            case RARE -> searcher.search(join(box, Mark.RARE), DigestCollector.MANAGER);
            case COMMON -> searcher.search(join(box, Mark.COMMON), DigestCollector.MANAGER);
            case SEARCH -> search(box);
        };
    }

    private Query query(Question box) {
        return switch (peer) {
            case BOOL -> ranges(box, LongField::newRangeQuery).build();
            case BKD -> LongPoint.newRangeQuery(Structure.POINT_FIELD, box.min(), box.max());
            case BKD_COUNT -> new SubtreeCountQuery(Structure.POINT_FIELD, box.min(), box.max());
            default -> new RangeBoxQuery(Structure.POINT_FIELD, toBox(box));
        };
    }

    private Query join(Question box, Mark mark) {
        BooleanQuery.Builder join = switch (peer) {
            case BOOL -> ranges(box, LongField::newRangeQuery);
            case BKD -> {
                Query check = ranges(box, SortedNumericDocValuesField::newSlowRangeQuery)
                        .build();
                yield new BooleanQuery.Builder().add(new IndexOrDocValuesQuery(query(box), check), Occur.FILTER);
            }
            default -> new BooleanQuery.Builder().add(query(box), Occur.FILTER);
        };
        return join.add(new TermQuery(new Term(Structure.TERM_FIELD, mark.name())), Occur.FILTER)
                .build();
    }

    /** Asks for no total, so that Lucene skips the hits that cannot compete as early as it can. */
    private long top(Question box) throws IOException {
        int axis = box.axes() - 1;
        Query query = peer.isRangeBox()
                ? new RangeBoxTopQuery(Structure.POINT_FIELD, toBox(box), axis, box.descending(), Work.PAGE)
                : query(box);
        long missing = box.descending() ? Long.MIN_VALUE : Long.MAX_VALUE;
        Sort sort = new Sort(LongField.newSortField(
                Structure.axisField(axis), box.descending(), SortedNumericSelector.Type.MIN, missing));
        return digest(searcher.search(query, new TopFieldCollectorManager(sort, Work.PAGE, null, Work.PAGE)));
    }

    private long search(Question box) throws IOException {
        TopDocs page = searcher.search(
                new ConstantScoreQuery(query(box)), new TopScoreDocCollectorManager(Work.PAGE, Work.TOTAL_HITS_LIMIT));
        return digest(page) + Math.min(page.totalHits.value(), Work.TOTAL_HITS_LIMIT);
    }

    private static long digest(TopDocs page) {
        long digest = 0;
        for (ScoreDoc hit : page.scoreDocs) {
            digest = Work.addToList(digest, hit.doc);
        }
        return digest;
    }

    private static Box toBox(Question box) {
        var builder = Box.builder(box.axes());
        for (int axis = 0; axis < box.axes(); axis++) {
            if (box.constrains(axis)) {
                builder.range(axis, box.min()[axis], box.max()[axis]);
            }
        }
        return builder.build();
    }

    private static BooleanQuery.Builder ranges(Question box, RangeFactory factory) {
        BooleanQuery.Builder builder = new BooleanQuery.Builder();
        for (int axis = 0; axis < box.axes(); axis++) {
            if (box.constrains(axis)) {
                builder.add(factory.range(Structure.axisField(axis), box.min()[axis], box.max()[axis]), Occur.FILTER);
            }
        }
        return builder;
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(resources);
    }

    @FunctionalInterface
    private interface RangeFactory {
        Query range(String field, long min, long max);
    }
}
