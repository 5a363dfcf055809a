package dev.rangebox.search;

import java.util.Arrays;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;

/** Matches the documents that {@link BestHits} chose on one reader. */
final class ChosenDocsQuery extends Query {
    private final String field;
    private final int[] docs;
    private final Object readerId;

    ChosenDocsQuery(String field, int[] sortedDocs, Object readerId) {
        this.field = field;
        this.docs = sortedDocs;
        this.readerId = readerId;
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) {
        if (!searcher.getIndexReader().getContext().id().equals(readerId)) {
            throw new IllegalStateException("the best hits of [" + field + "] were chosen on another reader");
        }
        return new ConstantScoreWeight(this, boost) {
            @Override
            public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext leaf) {
                int[] inLeaf = Arrays.copyOfRange(
                        docs,
                        ceiling(leaf.docBase),
                        ceiling(leaf.docBase + leaf.reader().maxDoc()));
                if (inLeaf.length == 0) {
                    return null;
                }
                Arrays.setAll(inLeaf, i -> inLeaf[i] - leaf.docBase);
                return new DefaultScorerSupplier(
                        new ConstantScoreScorer(score(), scoreMode, new SortedMatches(inLeaf, inLeaf.length)));
            }

            @Override
            public boolean isCacheable(LeafReaderContext leaf) {
                return false;
            }
        };
    }

    private int ceiling(int doc) {
        int found = Arrays.binarySearch(docs, doc);
        return found >= 0 ? found : -found - 1;
    }

    @Override
    public void visit(QueryVisitor visitor) {
        if (visitor.acceptField(field)) {
            visitor.visitLeaf(this);
        }
    }

    @Override
    public String toString(@Nullable String defaultField) {
        return field + ":best " + docs.length;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ChosenDocsQuery query
                && readerId.equals(query.readerId)
                && field.equals(query.field)
                && Arrays.equals(docs, query.docs);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * classHash() + readerId.hashCode()) + Arrays.hashCode(docs);
    }
}
