package dev.rangebox.benchmarks.lucene;

import java.io.IOException;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.index.PointValues.PointTree;
import org.apache.lucene.index.PointValues.Relation;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.FilterWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** A multi-dimensional {@code LongPoint} range that counts a subtree inside the box by its size, without visiting it. */
final class SubtreeCountQuery extends Query {
    private final String field;
    private final long[] min;
    private final long[] max;
    private final Query range;

    SubtreeCountQuery(String field, long[] min, long[] max) {
        this.field = field;
        this.min = min;
        this.max = max;
        range = LongPoint.newRangeQuery(field, min, max);
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) throws IOException {
        return new FilterWeight(this, range.createWeight(searcher, scoreMode, boost)) {
            @Override
            public int count(LeafReaderContext context) throws IOException {
                PointValues values = context.reader().getPointValues(field);
                if (values == null || context.reader().hasDeletions() || values.size() != values.getDocCount()) {
                    return -1;
                }
                Counter counter = new Counter();
                counter.descend(values.getPointTree());
                return Math.toIntExact(counter.count);
            }
        };
    }

    private final class Counter implements PointValues.IntersectVisitor {
        long count;

        void descend(PointTree tree) throws IOException {
            Relation relation = compare(tree.getMinPackedValue(), tree.getMaxPackedValue());
            if (relation == Relation.CELL_INSIDE_QUERY) {
                count += tree.size();
            } else if (relation == Relation.CELL_CROSSES_QUERY) {
                if (tree.moveToChild()) {
                    descend(tree);
                    while (tree.moveToSibling()) {
                        descend(tree);
                    }
                    tree.moveToParent();
                } else {
                    tree.visitDocValues(this);
                }
            }
        }

        @Override
        public void visit(int doc) {
            count++;
        }

        @Override
        public void visit(int doc, byte[] point) {
            count += contains(point) ? 1 : 0;
        }

        @Override
        public void visit(DocIdSetIterator docs, byte[] point) {
            // A leaf's run of equal points knows its exact length.
            count += contains(point) ? docs.cost() : 0;
        }

        private boolean contains(byte[] point) {
            for (int axis = 0; axis < min.length; axis++) {
                long key = LongPoint.decodeDimension(point, axis * Long.BYTES);
                if (key < min[axis] || key > max[axis]) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public Relation compare(byte[] cellMin, byte[] cellMax) {
            boolean inside = true;
            for (int axis = 0; axis < min.length; axis++) {
                long low = LongPoint.decodeDimension(cellMin, axis * Long.BYTES);
                long high = LongPoint.decodeDimension(cellMax, axis * Long.BYTES);
                if (high < min[axis] || low > max[axis]) {
                    return Relation.CELL_OUTSIDE_QUERY;
                }
                inside &= low >= min[axis] && high <= max[axis];
            }
            return inside ? Relation.CELL_INSIDE_QUERY : Relation.CELL_CROSSES_QUERY;
        }
    }

    @Override
    public void visit(QueryVisitor visitor) {
        range.visit(visitor);
    }

    @Override
    public String toString(String defaultField) {
        return "SubtreeCount(" + range.toString(defaultField) + ")";
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SubtreeCountQuery that && range.equals(that.range);
    }

    @Override
    public int hashCode() {
        return 31 * classHash() + range.hashCode();
    }
}
