package dev.rangebox.search;

import dev.rangebox.rank.Costs;
import dev.rangebox.segment.BoxSearch;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.sort.IntRadixSort;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.TwoPhaseIterator;

/**
 * Picks how one segment hands over a box's hits, from their exact count and the cost of the clause that leads.
 *
 * <p>Few hits are listed and sorted. Many are marked in a bit set, or found by a scan of the stored ranks if that is
 * less work or the search may stop early. If another clause has fewer candidates than any of that would cost, only
 * those are checked.
 */
final class BoxPlanner extends ScorerSupplier {
    /** A count decides the plan only if checking the other clause's candidates would take so many times as long. */
    private static final double WORTH_COUNTING = 10;

    /** Where Lucene may not read all hits, only so many are listed before their number is known. */
    private static final int FEW = 2048;

    /** A search for the first hits reads at most about so many, to report a total. */
    private static final double FIRST_HITS = 10_000;

    private final LeafReader reader;
    private final String field;
    private final BoxValues values;
    private final BoxSearch search;
    private final ScoreMode scoreMode;
    private final float score;
    private final HitList hits;

    BoxPlanner(LeafReader reader, String field, BoxValues values, BoxSearch search, ScoreMode scoreMode, float score) {
        this.reader = reader;
        this.field = field;
        this.values = values;
        this.hits = new HitList(search);
        this.search = search;
        this.scoreMode = scoreMode;
        this.score = score;
    }

    /**
     * The exact count if that is cheap and the box may well lead. Otherwise a bound, since too low a cost would mislead
     * other clauses.
     */
    @Override
    public long cost() {
        try {
            return hits.isCounted() || (search.estimate() <= 8 * FEW && search.countCost() <= Costs.CHEAP_COUNT)
                    ? hits.count(search.hitCost() > 0 ? Long.SIZE : FEW)
                    : Math.min(search.bound(), values.cost());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Scorer get(long leadCost) throws IOException {
        // Unless another clause is cheaper, the lead cost is this box's own, and says nothing of the candidates.
        if (leadCost < Long.MAX_VALUE && leadCost < cost() && isCheckingQuicker((double) leadCost * Costs.CHECK)) {
            return new ConstantScoreScorer(score, scoreMode, checker());
        }
        return new ConstantScoreScorer(score, scoreMode, matches(!scoreMode.isExhaustive(), leadCost < Long.MAX_VALUE));
    }

    private boolean isCheckingQuicker(double checking) throws IOException {
        if (!hits.isCounted()) {
            // Where the count itself is a fair part of the work, a guess stands in for it.
            double counting = search.countCost();
            if (checking < WORTH_COUNTING * counting
                    && checking < counting + hits.handOverCost((int) search.estimate())) {
                return true;
            }
        }
        int count = hits.count(FEW);
        return !hits.isListed() && checking < hits.handOverCost(count);
    }

    @Override
    public BulkScorer bulkScorer() throws IOException {
        return scoreMode.isExhaustive() ? new BatchScorer(this, score) : super.bulkScorer();
    }

    /** The hits for a collector that will read them all. */
    Matches allMatches() throws IOException {
        hits.count(search.hitCost() > 0 ? FEW : Math.max(FEW, hits.maxListed()));
        return matches(false, false);
    }

    /** The number of live hits. */
    int countLive() throws IOException {
        return new LiveCount(reader, field, values, search, hits).count(Integer.MAX_VALUE);
    }

    LeafReader reader() {
        return reader;
    }

    private Matches matches(boolean mayStop, boolean mayBeSkipped) throws IOException {
        Matches slots = slotMatches(mayStop, mayBeSkipped);
        return values.isSparse() ? new SparseMatches(slots, values) : slots;
    }

    private Matches slotMatches(boolean mayStop, boolean mayBeSkipped) throws IOException {
        int count = hits.count(FEW);
        boolean few = count <= hits.maxListed();
        if (!few || (count > FEW && !hits.isListed())) {
            double scanning = search.scanCost();
            double building = few ? hits.listCost(count) : hits.markCost(count);
            if (scanning <= building) {
                return new BitMatches(search, count, Double.POSITIVE_INFINITY);
            }
            double firstHits = scanning * FIRST_HITS / count;
            if (mayStop && firstHits < 2 * building) {
                return new BitMatches(search, count, firstHits < building ? building : building / 4);
            }
            if (!few) {
                // Lucene does not tell a filter whether the search will stop early, so a short scan tries it.
                return new BitMatches(search, count, mayBeSkipped ? building / 16 : 0);
            }
        }
        return new SortedMatches(IntRadixSort.sort(hits.slots(), count, search.slots()), count);
    }

    private TwoPhaseIterator checker() {
        boolean sparse = values.isSparse();
        return new TwoPhaseIterator(sparse ? values : DocIdSetIterator.all(search.slots())) {
            @Override
            public boolean matches() throws IOException {
                return search.contains(sparse ? values.slot() : approximation.docID());
            }

            @Override
            public float matchCost() {
                return 2f * values.entry().axes();
            }
        };
    }
}
