package dev.rangebox.cells;

import dev.rangebox.selection.Strip;
import dev.rangebox.summary.Gathering;
import dev.rangebox.summary.Group;
import dev.rangebox.summary.Leaders;
import dev.rangebox.summary.Meter;
import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The {@link Leaders} of each cell. Its score at a place is the least that a row needs to join them. */
final class BestRows extends Extreme {
    private final Gathering.Best wanted;
    private final Leaders.Origin origin;
    private final Meter meter;

    /** The score that a row with no value competes with. */
    private final int missingScore;

    private @Nullable Leaders[] leaders = new Leaders[0];

    BestRows(Gathering.Best wanted, CodeColumn values, int index, Leaders.Origin origin, Meter meter)
            throws IOException {
        super(wanted.column(), values, index, wanted.greatest());
        this.wanted = wanted;
        this.origin = origin;
        this.meter = meter;
        this.missingScore = values.isOneEach() ? 0 : leastScore(wanted.missing());
    }

    /** The least score of the codes whose keys are at least as good as one. It may be above that of every code. */
    private int leastScore(long key) throws IOException {
        if (greatest) {
            return values.ceiling(key) + 1;
        }
        return key == Long.MAX_VALUE ? 1 : values.firstList() - values.ceiling(key + 1) + 1;
    }

    /** At least the best score that a zone's rows compete with. */
    int promiseOf(int zone) throws IOException {
        return Math.max(missingScore, bestInZone(zone));
    }

    @Override
    void grow(int places) {
        super.grow(places);
        scores[0] = Integer.MAX_VALUE;
        leaders = Arrays.copyOf(leaders, places);
    }

    /** A tie joins the leaders too. */
    @Override
    boolean cannotImprove(Strip strip, CellCounts counts) {
        return false;
    }

    /** It goes from the end at which rows in the order of the column are best, so that few of them join. */
    @Override
    void add(Strip strip, int sign) throws IOException {
        long[] found = scores(strip);
        for (int step = 0; step < strip.count; step++) {
            int i = greatest ? strip.count - 1 - step : step;
            int place = strip.places[i];
            if ((found[i] == 0 ? missingScore : found[i]) >= scores[place] && place > 0) {
                offer(place, found[i] == 0 ? wanted.missing() : key((int) found[i]), strip.row(i));
            }
        }
    }

    private void offer(int place, long key, int row) throws IOException {
        Leaders own = leaders[place];
        if (own == null) {
            own = new Leaders(wanted);
            leaders[place] = own;
        }
        own.offer(key, origin, row, meter);
        if (own.isFull()) {
            scores[place] = leastScore(own.lastKey());
        }
    }

    @Override
    void addTo(Group group, int place) {
        Leaders own = leaders[place];
        if (own != null) {
            group.best(index).addAll(own, meter);
        }
    }

    @Override
    void clear(int place) {
        super.clear(place);
        leaders[place] = null;
    }
}
