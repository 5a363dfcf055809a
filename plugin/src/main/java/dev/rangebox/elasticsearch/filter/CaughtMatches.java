package dev.rangebox.elasticsearch.filter;

import java.io.IOException;
import java.util.function.Function;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.FilterDocIdSetIterator;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.util.FixedBitSet;

/** The matches of a scorer, which throw something else in the place of a {@link CorruptIndexException}. */
final class CaughtMatches extends FilterDocIdSetIterator {
    private final Function<CorruptIndexException, IOException> instead;

    private CaughtMatches(DocIdSetIterator docs, Function<CorruptIndexException, IOException> instead) {
        super(docs);
        this.instead = instead;
    }

    /** The same matches with a constant score. */
    static Scorer of(Scorer scorer, float score, ScoreMode mode, Function<CorruptIndexException, IOException> instead) {
        TwoPhaseIterator checked = scorer.twoPhaseIterator();
        if (checked == null) {
            return new ConstantScoreScorer(score, mode, new CaughtMatches(scorer.iterator(), instead));
        }
        return new ConstantScoreScorer(
                score, mode, new TwoPhaseIterator(new CaughtMatches(checked.approximation(), instead)) {
                    @Override
                    public boolean matches() throws IOException {
                        try {
                            return checked.matches();
                        } catch (CorruptIndexException e) {
                            throw instead.apply(e);
                        }
                    }

                    @Override
                    public float matchCost() {
                        return checked.matchCost();
                    }
                });
    }

    @Override
    public int nextDoc() throws IOException {
        try {
            return in.nextDoc();
        } catch (CorruptIndexException e) {
            throw instead.apply(e);
        }
    }

    @Override
    public int advance(int target) throws IOException {
        try {
            return in.advance(target);
        } catch (CorruptIndexException e) {
            throw instead.apply(e);
        }
    }

    @Override
    public void intoBitSet(int upTo, FixedBitSet bits, int offset) throws IOException {
        try {
            in.intoBitSet(upTo, bits, offset);
        } catch (CorruptIndexException e) {
            throw instead.apply(e);
        }
    }

    @Override
    public int docIDRunEnd() throws IOException {
        try {
            return in.docIDRunEnd();
        } catch (CorruptIndexException e) {
            throw instead.apply(e);
        }
    }
}
