package dev.rangebox.elasticsearch.filter;

import java.io.IOException;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.TwoPhaseIterator;
import org.elasticsearch.common.lucene.Lucene;
import org.elasticsearch.test.ESTestCase;

public class CaughtMatchesTests extends ESTestCase {
    private static final ScoreMode MODE = ScoreMode.COMPLETE_NO_SCORES;

    public void testDamageDoesNotLookLikeACorruptIndex() throws IOException {
        TwoPhaseIterator damaged = new TwoPhaseIterator(DocIdSetIterator.all(10)) {
            @Override
            public boolean matches() throws IOException {
                if (approximation.docID() == 2) {
                    throw new CorruptIndexException("damaged", "a test");
                }
                return approximation.docID() == 1;
            }

            @Override
            public float matchCost() {
                return 1;
            }
        };
        Scorer inner = randomBoolean()
                ? new ConstantScoreScorer(1, MODE, damaged)
                : new ConstantScoreScorer(1, MODE, TwoPhaseIterator.asDocIdSetIterator(damaged));
        DocIdSetIterator docs =
                CaughtMatches.of(inner, 1, MODE, e -> new IOException("other")).iterator();
        assertEquals(1, docs.nextDoc());
        assertFalse(Lucene.isCorruptionException(expectThrows(IOException.class, docs::nextDoc)));
    }
}
