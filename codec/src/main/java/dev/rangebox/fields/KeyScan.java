package dev.rangebox.fields;

import dev.rangebox.search.BestHits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.SortedNumericSelector;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;

/**
 * Ranks matches by an ordinary numeric field, where no box can: it visits every one.
 *
 * @param docValues whether the field has doc values; if not, it has points
 * @param checkCancelled throws to end the search
 */
public record KeyScan(String field, boolean docValues, boolean descending, Runnable checkCancelled) {

    private static final int DOCS_BETWEEN_CHECKS = 2048;

    private record KeyedDoc(long key, int doc) {}

    /** Offers each live document of {@code docs} that has a value. */
    public void offerAll(DocIdSetIterator docs, LeafReaderContext segment, BestHits best) throws IOException {
        Bits live = segment.reader().getLiveDocs();
        NumericDocValues keys = docValues ? keys(segment) : null;
        FixedBitSet waiting = new FixedBitSet(keys == null ? segment.reader().maxDoc() : 0);
        int seen = 0;
        for (int doc = docs.nextDoc(); doc != DocIdSetIterator.NO_MORE_DOCS; doc = docs.nextDoc()) {
            if (++seen % DOCS_BETWEEN_CHECKS == 0) {
                checkCancelled.run();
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
        PointValues points = keys == null ? segment.reader().getPointValues(field) : null;
        if (points != null) {
            offerInOrder(points.getPointTree(), waiting, segment.docBase, best);
        }
    }

    private NumericDocValues keys(LeafReaderContext segment) throws IOException {
        return SortedNumericSelector.wrap(
                DocValues.getSortedNumeric(segment.reader(), field),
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
                    points.add(new KeyedDoc(FieldKeys.decode(value, 0, value.length), doc));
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
