package dev.rangebox.search;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import dev.rangebox.compat.LuceneRelease;
import dev.rangebox.deletions.DeletedWords;
import dev.rangebox.deletions.DeletionCache;
import dev.rangebox.rank.Costs;
import dev.rangebox.segment.BoxSearch;
import dev.rangebox.segment.BoxValues;
import dev.rangebox.segment.DeletedPoints;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;

/**
 * Counts the live documents of a box in one segment. The structure's count includes deleted ones. A few hits are each
 * looked up; from more, the count of the {@link DeletedPoints} is subtracted. Where those are not to be had, it checks
 * each hit against the live documents, or each deleted document against the box, whichever is less work.
 */
final class LiveCount {
    private final LeafReader reader;
    private final String field;
    private final BoxValues values;
    private final BoxSearch search;
    private final HitList hits;

    LiveCount(LeafReader reader, String field, BoxValues values, BoxSearch search, HitList hits) {
        this.reader = reader;
        this.field = field;
        this.values = values;
        this.search = search;
        this.hits = hits;
    }

    /** The count, or -1 if it would take checking more than so many documents. */
    int count(int maxChecks) throws IOException {
        Bits live = reader.getLiveDocs();
        if (live == null) {
            return hits.count(0);
        }
        int deleted = reader.numDeletedDocs();
        int listable = Math.min(Math.min(deleted, maxChecks), hits.maxListed());
        double subtracting =
                DeletionCache.canKeep(reader, field) ? DeletedPoints.cost(values, deleted) : Double.POSITIVE_INFINITY;
        int all = hits.count((int) Math.min(listable, subtracting / hits.listCost(1)));
        if (hits.isListed()) {
            return countListed(all, live);
        }
        double byHits = hits.handOverCost(all);
        double byDeleted = DeletedWords.isFast(live) ? costByDeleted(live, deleted) : Double.POSITIVE_INFINITY;
        boolean declines = (byHits < byDeleted ? all : deleted) > maxChecks;
        double checking = Math.min(byHits, byDeleted);
        if (subtracting < checking) {
            List<DeletedPoints> layers =
                    DeletionCache.shared().get(reader, field, DeletedPoints.KIND, declines ? 0 : checking);
            if (layers != null) {
                return all - search.countDeleted(layers, slot -> !live.get(values.docOf(slot)));
            }
        }
        if (declines) {
            return -1;
        }
        if (byDeleted <= byHits) {
            return all - countDeleted(live);
        }
        return all <= hits.maxListed() ? countListed(all, live) : countMarked(all, live);
    }

    private double costByDeleted(Bits live, int deleted) throws IOException {
        double finding = LuceneRelease.listsDeleted(live) ? 0 : reader.maxDoc() * Costs.LIVE_BIT;
        double checking = (double) deleted * Costs.CHECK;
        // A scan is not worth weighing for fewer than a deleted document in each word.
        boolean mayScan = !values.isSparse() && deleted > reader.maxDoc() / Long.SIZE;
        return finding + (mayScan ? Math.min(checking, search.mostScanCost()) : checking);
    }

    private int countListed(int all, Bits live) throws IOException {
        int[] slots = hits.slots();
        int count = 0;
        for (int i = 0; i < all; i++) {
            count += live.get(values.docOf(slots[i])) ? 1 : 0;
        }
        return count;
    }

    private int countMarked(int all, Bits live) throws IOException {
        Matches slots = new BitMatches(search, all, 0);
        int count = 0;
        for (int slot = slots.nextDoc(); slot != NO_MORE_DOCS; slot = slots.nextDoc()) {
            count += live.get(values.docOf(slot)) ? 1 : 0;
        }
        return count;
    }

    private int countDeleted(Bits live) throws IOException {
        int count = 0;
        DocIdSetIterator known = LuceneRelease.deleted(live);
        if (known != null) {
            for (int doc = known.nextDoc(); doc != NO_MORE_DOCS; doc = known.nextDoc()) {
                count += isHit(doc) ? 1 : 0;
            }
            return count;
        }
        DeletedWords deleted = new DeletedWords(live);
        long[] inBox = new long[BoxSearch.ZONE / Long.SIZE];
        for (int zone = 0; zone < Math.ceilDiv(reader.maxDoc(), BoxSearch.ZONE); zone++) {
            int start = zone * BoxSearch.ZONE;
            long[] words = deleted.read(start);
            if (!values.isSparse() && bitCount(words) > words.length) {
                // With a deleted document for each word, comparing whole words is the quicker check.
                search.scan(zone, inBox);
                for (int word = 0; word < words.length; word++) {
                    count += Long.bitCount(words[word] & inBox[word]);
                }
                continue;
            }
            for (int word = 0; word < words.length; word++) {
                for (long bits = words[word]; bits != 0; bits &= bits - 1) {
                    count += isHit(start + word * Long.SIZE + Long.numberOfTrailingZeros(bits)) ? 1 : 0;
                }
            }
        }
        return count;
    }

    private static int bitCount(long[] words) {
        int count = 0;
        for (long word : words) {
            count += Long.bitCount(word);
        }
        return count;
    }

    private boolean isHit(int doc) throws IOException {
        return values.advanceExact(doc) && search.contains(values.slot());
    }
}
