package dev.rangebox.cells;

import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Group;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.util.IntsRef;

/** The least or the greatest key. It is kept as a <i>score</i>, which is greater for a better code and zero for none. */
class Extreme extends Tally {
    /** With more cells, looking at each takes as long as the strip does. */
    private static final int MAX_COMPARED = 64;

    final boolean greatest;
    int[] scores = IntsRef.EMPTY_INTS;

    Extreme(int column, CodeColumn values, int index, boolean greatest) {
        super(column, values, index);
        this.greatest = greatest;
    }

    @Override
    void grow(int places) {
        scores = Arrays.copyOf(scores, places);
    }

    /** The score of a code of no value or of a single one. */
    final int score(int code) {
        return code < values.firstValue() ? 0 : greatest ? code + 1 : values.firstList() - code;
    }

    /** The key of a score above zero. */
    final long key(int score) throws IOException {
        return values.key(greatest ? score - 1 : values.firstList() - score);
    }

    /** The score of each entry of a strip. */
    final long[] scores(Strip strip) throws IOException {
        int[] codes = strip.codes(column, values);
        long[] found = strip.numbers;
        int first = values.firstValue();
        int lists = values.firstList();
        int sign = greatest ? 1 : -1;
        int base = greatest ? 1 : lists;
        for (int i = 0, count = strip.count; i < count; i++) {
            int score = (base + sign * codes[i]) & ~((codes[i] - first) >> 31);
            found[i] = score;
        }
        for (int i = 0; lists < values.size() && i < strip.count; i++) {
            if (codes[i] >= lists) {
                found[i] = 0;
                for (int member = values.count(codes[i]) - 1; member >= 0; member--) {
                    found[i] = Math.max(found[i], score(values.member(codes[i], member)));
                }
            }
        }
        return found;
    }

    @Override
    void add(Strip strip, int sign) throws IOException {
        long[] found = scores(strip);
        int[] best = scores;
        int[] places = strip.places;
        for (int i = 0, count = strip.count; i < count; i++) {
            if (found[i] > best[places[i]] && (!strip.weighted || strip.weights[i] > 0)) {
                best[places[i]] = (int) found[i];
            }
        }
    }

    /** Whether the zones of a strip of counted rows show that it has nothing better for any of a few cells. */
    boolean cannotImprove(Strip strip, CellCounts counts) throws IOException {
        if (counts.places() > MAX_COMPARED) {
            return false;
        }
        int first = strip.row(0) / CodeColumn.ZONE;
        int last = strip.row(strip.count - 1) / CodeColumn.ZONE;
        return Math.max(bestInZone(first), bestInZone(last)) <= worstCounted(counts);
    }

    /** The worst score of the cells that have a row. */
    final int worstCounted(CellCounts counts) {
        int worst = Integer.MAX_VALUE;
        for (int place = 1; place < counts.places(); place++) {
            worst = counts.rows[place] > 0 ? Math.min(worst, scores[place]) : worst;
        }
        return worst;
    }

    /** At least the best score in a zone. */
    final int bestInZone(int zone) throws IOException {
        int code = greatest ? values.greatestInZone(zone) : values.leastInZone(zone);
        return code >= values.firstList() ? 0 : score(code);
    }

    @Override
    void addTo(Group group, int place) throws IOException {
        if (scores[place] > 0) {
            group.moments(index).addExtreme(key(scores[place]));
        }
    }

    @Override
    void clear(int place) {
        scores[place] = 0;
    }
}
