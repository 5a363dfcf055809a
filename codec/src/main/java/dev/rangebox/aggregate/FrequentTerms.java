package dev.rangebox.aggregate;

import dev.rangebox.table.CodeColumn;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.LongHeap;
import org.jspecify.annotations.Nullable;

/**
 * One table's rows by term, from which the terms that cannot be among the most frequent of all tables are dropped
 * before any is read. This goes beyond the paper: it is the threshold method of Cao and Wang (PODC 2004).
 *
 * <p>The best few of each table give a total that so many terms reach. That total, less one, is shared out among the
 * tables, so a term that passes its share in none of them cannot reach it. With v codes and c terms that do pass, a
 * table takes O(v) steps on counts and reads O(c lg v) terms. Where c is near v, as without skew, nothing is dropped.
 */
final class FrequentTerms {
    /** Looking a term up in a table takes as long as putting so many cells into buckets. */
    private static final int CELLS_FOR_LOOKUP = 8;

    /** For each term that is wanted, at least so many are expected to pass. */
    private static final int LEAST_CANDIDATES = 2;

    /** This part of the total is shared out evenly, so that a tiny table does not put forward all of its terms. */
    private static final double EVEN_SHARE = 0.2;

    private static final int SAMPLES = 32;
    private static final int TERM_BYTES = 96;

    private final CodeClasses terms;
    private final CellCounts counts;
    private long rows;
    private long dropped;

    /** Takes counts in which each cell is one class of the terms. */
    FrequentTerms(CodeClasses terms, CellCounts counts) {
        this.terms = terms;
        this.counts = counts;
    }

    /** The rows whose terms were dropped. */
    long dropped() {
        return dropped;
    }

    /** Guesses the work that is left after dropping, in cells, from the frequencies of some rows' terms. */
    static double cellsLeft(CodeColumn column, int rows, int wanted) throws IOException {
        if (column.size() <= (long) CELLS_FOR_LOOKUP * LEAST_CANDIDATES * wanted) {
            return Double.POSITIVE_INFINITY;
        }
        int[] frequencies = new int[SAMPLES];
        for (int i = 0; i < SAMPLES; i++) {
            int code = column.codeAt((int) ((2L * i + 1) * rows / (2 * SAMPLES)));
            frequencies[i] = Math.max(1, column.rowsBelow(code + 1) - column.rowsBelow(code));
        }
        Arrays.sort(frequencies);
        double passing = 0;
        int lastWanted = 0;
        for (int i = SAMPLES - 1; i >= 0 && (passing < wanted || 2L * frequencies[i] >= lastWanted); i--) {
            lastWanted = passing < wanted ? frequencies[i] : lastWanted;
            passing += (double) rows / SAMPLES / frequencies[i];
        }
        return passing * CELLS_FOR_LOOKUP;
    }

    /**
     * Drops counts from some tables, but none of a term whose total may be among the greatest so many, ties included.
     *
     * @param spared a key whose bucket may have rows from elsewhere, or null
     */
    static void narrow(List<FrequentTerms> tables, int wanted, @Nullable Object spared, Guard guard)
            throws IOException {
        long cells = tables.stream().mapToLong(table -> table.counts.places()).sum();
        long mostCandidates = cells / CELLS_FOR_LOOKUP / Math.max(1, tables.size());
        if ((long) LEAST_CANDIDATES * wanted > mostCandidates) {
            return;
        }
        Map<BytesRef, Long> known = new HashMap<>();
        for (FrequentTerms table : tables) {
            table.addBest(wanted, known, guard);
        }
        long reached = known.values().stream()
                .sorted(Comparator.reverseOrder())
                .skip(wanted - 1L)
                .findFirst()
                .orElse(1L);
        double allRows = 1 + tables.stream().mapToDouble(table -> table.rows).sum();
        Set<BytesRef> candidates = new HashSet<>();
        for (FrequentTerms table : tables) {
            double share = EVEN_SHARE / tables.size() + (1 - EVEN_SHARE) * table.rows / allRows;
            if (!table.addAbove((long) ((reached - 1) * share), candidates, mostCandidates, guard)) {
                return;
            }
        }
        if (spared instanceof BytesRef term) {
            candidates.add(term);
        }
        for (FrequentTerms table : tables) {
            table.retain(candidates);
        }
    }

    private int codeAt(int place) {
        return terms.codeIn(counts.cellAt(place));
    }

    /** The term of a place, or null for the rows that have none. */
    private @Nullable BytesRef termAt(int place, Guard guard) throws IOException {
        int code = codeAt(place);
        if (code < terms.column.firstValue()) {
            return null;
        }
        BytesRef term = terms.column.term(code);
        guard.proceed(TERM_BYTES + term.length);
        return term;
    }

    private void addBest(int wanted, Map<BytesRef, Long> known, Guard guard) throws IOException {
        LongHeap best = new LongHeap(wanted);
        for (int place = 1; place < counts.places(); place++) {
            rows += counts.rows[place];
            best.insertWithOverflow((long) counts.rows[place] << Integer.SIZE | place);
        }
        while (best.size() > 0) {
            int place = (int) best.pop();
            BytesRef term = termAt(place, guard);
            if (term != null) {
                known.merge(term, (long) counts.rows[place], Long::sum);
            }
        }
    }

    /** Adds the terms with more than so many rows. Returns false once there are too many. */
    private boolean addAbove(long allowed, Set<BytesRef> candidates, long most, Guard guard) throws IOException {
        for (int place = 1; place < counts.places() && candidates.size() <= most; place++) {
            BytesRef term = counts.rows[place] > allowed ? termAt(place, guard) : null;
            if (term != null) {
                candidates.add(term);
            }
        }
        return candidates.size() <= most;
    }

    private void retain(Set<BytesRef> candidates) throws IOException {
        CodeColumn column = terms.column;
        FixedBitSet kept = new FixedBitSet(counts.places());
        IntStream.range(0, column.firstValue()).forEach(none -> kept.set(counts.placeOf(terms.classOf(none))));
        for (BytesRef term : candidates) {
            int code = column.ceiling(term);
            if (code < column.firstList() && column.term(code).equals(term)) {
                kept.set(counts.placeOf(terms.classOf(code)));
            }
        }
        for (int place = 1; place < counts.places(); place++) {
            if (!kept.get(place)) {
                dropped += counts.rows[place];
                counts.rows[place] = 0;
            }
        }
    }
}
