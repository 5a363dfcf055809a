package dev.rangebox.elasticsearch.query;

import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.search.BestHits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.SortedNumericSelector;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;
import org.elasticsearch.search.internal.ContextIndexSearcher;

/**
 * Finds a shard's best few documents in a box: by range minimum in the segments that the box answers, and by visiting
 * every match in the others.
 *
 * @param filter the box, with a clause on {@code by}, so that it covers no segment where that is hidden
 * @param others what a hit must meet besides, which the box cannot answer
 */
record BestInBox(BoxFilter filter, List<Query> others, Dimension by, boolean descending, int size) {

    private static final int DOCS_BETWEEN_CHECKS = 2048;

    private record KeyedDoc(long key, int doc) {}

    BestHits find(IndexSearcher searcher) throws IOException {
        BestHits best = new BestHits(filter.layout().field(), filter.box(), by.axis(), descending, size);
        SegmentChooser chooser = new SegmentChooser(filter, searcher, ScoreMode.COMPLETE_NO_SCORES, 1);
        Weight matches = null;
        for (LeafReaderContext segment : searcher.getIndexReader().leaves()) {
            checkCancelled(searcher);
            if (others.isEmpty() && chooser.prefersBox(segment)) {
                best.collect(segment);
                continue;
            }
            if (matches == null) {
                Query query = searcher.rewrite(new ConstantScoreQuery(matches()));
                matches = searcher.createWeight(query, ScoreMode.COMPLETE_NO_SCORES, 1);
            }
            Scorer scorer = matches.scorer(segment);
            if (scorer != null) {
                offerAll(scorer.iterator(), segment, searcher, best);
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
            cancellable.checkCancelled();
        }
    }

    private void offerAll(DocIdSetIterator docs, LeafReaderContext segment, IndexSearcher searcher, BestHits best)
            throws IOException {
        Bits live = segment.reader().getLiveDocs();
        NumericDocValues keys = by.docValues() ? keys(segment) : null;
        FixedBitSet waiting = new FixedBitSet(keys == null ? segment.reader().maxDoc() : 0);
        int seen = 0;
        for (int doc = docs.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = docs.nextDoc()) {
            if (++seen % DOCS_BETWEEN_CHECKS == 0) {
                checkCancelled(searcher);
            }
            if (live != null && !live.get(doc)) {
                continue;
            }
            if (keys == null) {
                waiting.set(doc);
            } else if (keys.advanceExact(doc)) {
                best.offer(segment.docBase + doc, keys.longValue());
            }
        }
        PointValues points = keys == null ? segment.reader().getPointValues(by.name()) : null;
        if (points != null) {
            offerInOrder(points.getPointTree(), waiting, segment.docBase, best);
        }
    }

    private NumericDocValues keys(LeafReaderContext segment) throws IOException {
        return SortedNumericSelector.wrap(
                DocValues.getSortedNumeric(segment.reader(), by.name()),
                descending ? SortedNumericSelector.Type.MAX : SortedNumericSelector.Type.MIN,
                SortField.Type.LONG);
    }

    /** Without doc values, walks the field's points from best to worst: a document's first point is its key. */
    private void offerInOrder(PointValues.PointTree node, FixedBitSet waiting, int docBase, BestHits best)
            throws IOException {
        if (node.moveToChild()) {
            List<PointValues.PointTree> children = new ArrayList<>();
            do {
                children.add(node.clone());
            } while (node.moveToSibling());
            for (PointValues.PointTree child : descending ? children.reversed() : children) {
                offerInOrder(child, waiting, docBase, best);
            }
            return;
        }
        List<KeyedDoc> leaf = pointsOf(node, waiting);
        leaf.sort(Comparator.comparingLong(KeyedDoc::key));
        for (KeyedDoc point : descending ? leaf.reversed() : leaf) {
            if (waiting.getAndClear(point.doc)) {
                best.offer(docBase + point.doc, point.key);
            }
        }
    }

    private static List<KeyedDoc> pointsOf(PointValues.PointTree leaf, FixedBitSet docs) throws IOException {
        List<KeyedDoc> points = new ArrayList<>();
        leaf.visitDocValues(new PointValues.IntersectVisitor() {
            @Override
            public void visit(int doc) {
                throw new IllegalStateException("a crossing cell gives every point with its value");
            }

            @Override
            public void visit(int doc, byte[] value) {
                if (docs.get(doc)) {
                    points.add(new KeyedDoc(Dimension.decodeKey(value, 0, value.length), doc));
                }
            }

            @Override
            public PointValues.Relation compare(byte[] min, byte[] max) {
                return PointValues.Relation.CELL_CROSSES_QUERY;
            }
        });
        return points;
    }
}
