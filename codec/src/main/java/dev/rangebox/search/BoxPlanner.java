package dev.rangebox.search;

import dev.rangebox.rank.Hits;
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
import org.jspecify.annotations.Nullable;

/**
 * Picks how one segment hands over a box's hits, from their exact count and the cost of the clause that leads.
 *
 * <p>Few hits are listed and sorted. Many are marked in a bit set, or found by a scan of the stored ranks if that is
 * less work or the search may stop early. If another clause has fewer candidates than any of that would cost, only
 * those are checked. The constants are rough times in nanoseconds.
 */
final class BoxPlanner extends ScorerSupplier {
    private static final double CHECK_NANOS = 12;
    private static final double LIST_NANOS = 5;
    private static final double MARK_NANOS = 2.5;

    /** Clearing and reading a bit set, for each of its bits. */
    private static final double BIT_NANOS = 0.02;

    /** A count of at most this time is taken before Lucene has said whether it needs the hits. */
    private static final double CHEAP_NANOS = 6000;

    /** A count decides the plan only if checking the other clause's candidates would take so many times as long. */
    private static final double WORTH_COUNTING = 10;

    /** Hits are sorted if they are fewer than one in so many slots. */
    private static final int SORTED_SHARE = 40;

    /** Where Lucene may not read all hits, only so many are listed before their number is known. */
    private static final int FEW = 2048;

    /** A search for the first hits reads at most about so many, to report a total. */
    private static final double FIRST_HITS = 10_000;

    private final LeafReader reader;
    private final BoxValues values;
    private final BoxSearch search;
    private final ScoreMode scoreMode;
    private final float score;
    private @Nullable Hits gathered;

    BoxPlanner(LeafReader reader, BoxValues values, BoxSearch search, ScoreMode scoreMode, float score) {
        this.reader = reader;
        this.values = values;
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
            return gathered != null || (search.estimate() <= 8 * FEW && search.countCost() <= CHEAP_NANOS)
                    ? gather(Long.SIZE).count()
                    : Math.min(search.bound(), values.cost());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Scorer get(long leadCost) throws IOException {
        if (leadCost < Long.MAX_VALUE && isCheckingQuicker(leadCost * CHECK_NANOS)) {
            return new ConstantScoreScorer(score, scoreMode, checker());
        }
        return new ConstantScoreScorer(score, scoreMode, matches(!scoreMode.isExhaustive(), leadCost < Long.MAX_VALUE));
    }

    private boolean isCheckingQuicker(double checking) throws IOException {
        if (gathered == null) {
            // Where the count itself is a fair part of the work, a guess stands in for it.
            double counting = search.countCost();
            if (checking < WORTH_COUNTING * counting && checking < counting + handOverCost((int) search.estimate())) {
                return true;
            }
        }
        Hits hits = gather(FEW);
        return !hits.isComplete() && checking < handOverCost(hits.count());
    }

    @Override
    public BulkScorer bulkScorer() throws IOException {
        return scoreMode.isExhaustive() ? new BatchScorer(this, score) : super.bulkScorer();
    }

    /** The hits for a collector that will read them all. */
    Matches allMatches() throws IOException {
        gather(search.hitCost() > 0 ? FEW : Math.max(FEW, search.slots() / SORTED_SHARE));
        return matches(false, false);
    }

    /** The number of live hits. */
    int countLive() throws IOException {
        return new LiveCount(reader, values, search).count(Integer.MAX_VALUE);
    }

    LeafReader reader() {
        return reader;
    }

    /** Counts the hits, once. The same pass lists them if they promise to be within a limit. */
    private Hits gather(int limit) throws IOException {
        if (gathered == null) {
            gathered = search.search(search.estimate() <= limit ? Hits.list(limit) : Hits.counter());
        }
        return gathered;
    }

    private double handOverCost(int count) throws IOException {
        return Math.min(listCost(count), markCost(count));
    }

    private double listCost(int count) throws IOException {
        return count * (LIST_NANOS + search.hitCost());
    }

    private double markCost(int count) throws IOException {
        return count * (MARK_NANOS + search.hitCost()) + search.slots() * BIT_NANOS;
    }

    private Matches matches(boolean mayStop, boolean mayBeSkipped) throws IOException {
        Matches slots = slotMatches(mayStop, mayBeSkipped);
        return values.isSparse() ? new SparseMatches(slots, values) : slots;
    }

    private Matches slotMatches(boolean mayStop, boolean mayBeSkipped) throws IOException {
        Hits hits = gather(FEW);
        int count = hits.count();
        boolean few = count <= Math.max(Long.SIZE, search.slots() / SORTED_SHARE);
        if (!few || (count > FEW && !hits.isComplete())) {
            double scanning = search.scanCost();
            double building = few ? listCost(count) : markCost(count);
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
        Hits listed = hits.isComplete() ? hits : search.search(Hits.exactly(count));
        return new SortedMatches(IntRadixSort.sort(listed.slots(), count, search.slots()), count);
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
