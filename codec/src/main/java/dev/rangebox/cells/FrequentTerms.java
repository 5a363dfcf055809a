package dev.rangebox.cells;

import dev.rangebox.summary.Group;
import dev.rangebox.summary.Grouper;
import dev.rangebox.summary.Meter;
import dev.rangebox.summary.Pass;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodedRow;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleToLongFunction;
import java.util.stream.IntStream;
import org.apache.lucene.internal.hppc.IntArrayList;
import org.apache.lucene.internal.hppc.IntObjectHashMap;
import org.apache.lucene.util.BytesRef;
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
public final class FrequentTerms {
    /** Looking a term up in a table takes as long as putting so many cells into buckets. */
    private static final int CELLS_FOR_LOOKUP = 8;

    /** For each term that is wanted, at least so many are expected to pass. */
    private static final int LEAST_CANDIDATES = 2;

    /** This part of the total is shared out evenly, so that a tiny table does not put forward all of its terms. */
    private static final double EVEN_SHARE = 0.2;

    /** A table with so many times fewer rows than the largest would add little to the total. */
    private static final int SMALL_TABLE = 16;

    /** The rows from which the skew of a column is guessed. */
    public static final int SAMPLES = 32;

    private static final int TERM_BYTES = 96;

    private final CodeClasses terms;
    private final CellCounts counts;
    private final CodedRow row;
    private final IntObjectHashMap<BytesRef> read = new IntObjectHashMap<>();
    private long rows;
    private long dropped;
    private int @Nullable [] keptPlaces;

    /** Takes counts in which each cell is one class of the terms, and gives a row the terms that it reads. */
    FrequentTerms(CellCounts counts, CodedRow row) {
        this.terms = counts.axes.getFirst();
        this.counts = counts;
        this.row = row;
        int[] each = counts.rows;
        for (int place = 1, end = counts.places(); place < end; place++) {
            rows += each[place];
        }
    }

    /** The places of the terms that were not dropped, or null for all. */
    int @Nullable [] keptPlaces() {
        return keptPlaces;
    }

    /** The rows whose terms were dropped. */
    long dropped() {
        return dropped;
    }

    /** Guesses the work that is left after dropping, in cells, from the frequencies of some rows' terms. */
    static double cellsLeft(CodeColumn column, int rows, int wanted) throws IOException {
        if (!column.countsRows() || column.size() <= (long) CELLS_FOR_LOOKUP * LEAST_CANDIDATES * wanted) {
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
     * @param root has the groups of the documents that are in none of the tables, which count as one table more
     */
    public static void narrow(List<FrequentTerms> tables, Pass pass, Group root, Meter meter) throws IOException {
        Pass.Level level = pass.levels().getFirst();
        int wanted = level.cut().mostFrequent();
        long cells = tables.stream().mapToLong(table -> table.counts.places()).sum();
        long mostCandidates = cells / CELLS_FOR_LOOKUP / Math.max(1, tables.size());
        if ((long) LEAST_CANDIDATES * wanted > mostCandidates) {
            return;
        }
        Map<BytesRef, Long> known = new HashMap<>();
        long mostRows = tables.stream().mapToLong(table -> table.rows).max().orElse(0);
        for (FrequentTerms table : tables) {
            if (table.rows * SMALL_TABLE > mostRows) {
                table.addBest(wanted, known, meter);
            }
        }
        long reached = known.values().stream()
                .sorted(Comparator.reverseOrder())
                .skip(wanted - 1L)
                .findFirst()
                .orElse(1L);
        Collection<Group> others = root.groups(level.index()).values();
        double otherRows = others.stream().mapToDouble(Group::count).sum();
        double allRows =
                1 + otherRows + tables.stream().mapToDouble(table -> table.rows).sum();
        double even = EVEN_SHARE / (tables.size() + (others.isEmpty() ? 0 : 1));
        DoubleToLongFunction allowed = rows -> (long) ((reached - 1) * (even + (1 - EVEN_SHARE) * rows / allRows));
        Set<Object> candidates = new HashSet<>();
        others.stream()
                .filter(group -> group.count() > allowed.applyAsLong(otherRows) || !(group.key() instanceof BytesRef))
                .forEach(group -> candidates.add(group.key()));
        for (FrequentTerms table : tables) {
            if (!table.addAbove(allowed.applyAsLong((double) table.rows), candidates, mostCandidates, meter)) {
                return;
            }
        }
        // The group of the documents with no value may have a term for its key.
        Object missing = ((Grouper.Values) level.cut().grouper()).missing();
        if (missing != null) {
            candidates.add(missing);
        }
        root.unlistAllBut(level.index(), candidates);
        for (FrequentTerms table : tables) {
            table.retain(candidates);
        }
    }

    private int codeAt(int place) {
        return terms.first(counts.classAt(place, 0));
    }

    /** The term of a place, or null for the rows that have none. */
    private @Nullable BytesRef termAt(int place, Meter meter) throws IOException {
        int code = codeAt(place);
        if (code < terms.values.firstValue()) {
            return null;
        }
        BytesRef term = read.get(code);
        if (term == null) {
            term = terms.values.term(code);
            meter.proceed(TERM_BYTES + term.length);
            read.put(code, term);
        }
        return term;
    }

    private void addBest(int wanted, Map<BytesRef, Long> known, Meter meter) throws IOException {
        LongHeap best = new LongHeap(wanted);
        int[] each = counts.rows;
        int least = 0;
        for (int place = 1, end = counts.places(); place < end; place++) {
            if (each[place] > least) {
                best.insertWithOverflow((long) each[place] << Integer.SIZE | place);
                least = best.size() < wanted ? 0 : (int) (best.top() >>> Integer.SIZE);
            }
        }
        while (best.size() > 0) {
            int place = (int) best.pop();
            BytesRef term = termAt(place, meter);
            if (term != null) {
                known.merge(term, (long) counts.rows[place], Long::sum);
            }
        }
    }

    /** Adds the terms with more than so many rows. Returns false once there are too many. */
    private boolean addAbove(long allowed, Set<Object> candidates, long most, Meter meter) throws IOException {
        int[] each = counts.rows;
        for (int place = 1, end = counts.places(); place < end; place++) {
            BytesRef term = each[place] > allowed ? termAt(place, meter) : null;
            if (term != null && candidates.add(term) && candidates.size() > most) {
                break;
            }
        }
        return candidates.size() <= most;
    }

    private void retain(Set<Object> candidates) throws IOException {
        CodeColumn column = terms.values;
        IntArrayList kept = new IntArrayList();
        IntStream.range(0, column.firstValue()).forEach(none -> kept.add(counts.placeOf(terms.classOf(none))));
        Map<BytesRef, Integer> codes = new HashMap<>();
        read.forEach(term -> codes.put(term.value, term.key));
        for (Object key : candidates) {
            if (key instanceof BytesRef term) {
                Integer known = codes.get(term);
                int code = known != null ? known : column.codeOf(term);
                if (code >= 0) {
                    row.keep(code, term);
                    kept.add(counts.placeOf(terms.classOf(code)));
                }
            }
        }
        keptPlaces = IntStream.of(kept.toArray())
                .filter(place -> place > 0)
                .distinct()
                .toArray();
        dropped = rows
                - IntStream.of(keptPlaces)
                        .mapToLong(place -> counts.rows[place])
                        .sum();
    }
}
