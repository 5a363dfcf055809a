package dev.rangebox.elasticsearch.sort;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.elasticsearch.filter.AutoPoints;
import dev.rangebox.elasticsearch.filter.BoxFilter;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.filter.SegmentChooser;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.fields.KeyScan;
import dev.rangebox.search.BestHits;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;
import org.elasticsearch.search.internal.ContextIndexSearcher;

/**
 * Finds a shard's best few documents in a box: by range minimum in the segments that the box answers, and by visiting
 * every match in the others.
 *
 * @param filter the box, with a clause on {@code by}, so that it covers no segment where that is hidden
 * @param others what a hit must meet besides, which the box cannot answer
 */
public record BestInBox(BoxFilter filter, List<Query> others, Dimension by, boolean descending, int size) {

    /** The largest {@code size}. */
    public static final int MAX_SIZE = 10_000;

    BestHits find(IndexSearcher searcher) throws IOException {
        BestHits best = new BestHits(filter.layout().field(), filter.box(), by.axis(), descending, size);
        SegmentChooser chooser = new SegmentChooser(filter, searcher, ScoreMode.COMPLETE_NO_SCORES, 1);
        KeyScan scan = new KeyScan(by.name(), by.docValues(), descending, () -> checkCancelled(searcher));
        Weight matches = null;
        List<LeafReaderContext> segments = searcher.getIndexReader().leaves();
        List<LeafReaderContext> withPoints = filter.withPoints(segments);
        for (LeafReaderContext segment : segments) {
            checkCancelled(searcher);
            if (others.isEmpty() && chooser.prefersBox(segment)) {
                try {
                    best.collect(withPoints.get(segment.ord), scan.checkCancelled());
                } catch (IOException | RuntimeException e) {
                    AutoPoints auto = filter.auto();
                    if (auto == null || !auto.discardsAfter(e, segment)) {
                        throw e;
                    }
                    // Some of the best so far may be wrong.
                    return find(searcher);
                }
                continue;
            }
            if (matches == null) {
                Query query = searcher.rewrite(new ConstantScoreQuery(matches()));
                matches = searcher.createWeight(query, ScoreMode.COMPLETE_NO_SCORES, 1);
            }
            Scorer scorer = matches.scorer(segment);
            if (scorer != null) {
                scan.offerAll(scorer.iterator(), segment, best);
            }
        }
        return best;
    }

    /** Every document that competes. */
    Query matches() {
        BooleanQuery.Builder all =
                new BooleanQuery.Builder().add(new RangeBoxQuery(filter), BooleanClause.Occur.FILTER);
        others.forEach(other -> all.add(other, BooleanClause.Occur.FILTER));
        return all.build();
    }

    static void checkCancelled(IndexSearcher searcher) {
        if (searcher instanceof ContextIndexSearcher cancellable) {
            Release.checkCancelled(cancellable);
        }
    }
}
