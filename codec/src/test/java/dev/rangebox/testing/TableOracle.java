package dev.rangebox.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.codes.TermHash;
import dev.rangebox.table.Addends;
import dev.rangebox.table.Checkpoints;
import dev.rangebox.table.CodeColumn;
import dev.rangebox.table.CodeTable;
import dev.rangebox.table.DeletedRows;
import dev.rangebox.table.NumberKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.FixedBitSet;

/** Checks all that a {@link CodeTable} promises against the values that its documents were given. */
public final class TableOracle {
    private final Random random;
    private final LeafReader reader;
    private final CodeTable table;
    private final int rows;
    private final int[] docs;
    private final Map<Integer, int[]> codes = new HashMap<>();

    private TableOracle(Random random, LeafReader reader, CodeTable table) throws IOException {
        this.random = random;
        this.reader = reader;
        this.table = table;
        rows = table.rows();
        docs = table.docsOf(IntStream.range(0, rows).toArray());
    }

    /** Checks a segment's tables, whose columns are those of the map. Returns how many checkpoints they have. */
    public static int check(Random random, LeafReader reader, List<CodeTable> tables, Map<Integer, FieldValues> columns)
            throws IOException {
        int base = 0;
        int checkpoints = 0;
        for (CodeTable table : tables) {
            TableOracle oracle = new TableOracle(random, reader, table);
            oracle.checkRows(base);
            for (int column = 0; column < CodeTable.MAX_COLUMNS; column++) {
                oracle.checkColumn(column, columns.get(column));
            }
            for (Checkpoints counts : table.checkpoints()) {
                oracle.checkCounts(counts);
                checkpoints++;
            }
            base += table.rows();
        }
        assertEquals(reader.maxDoc(), base);
        return checkpoints;
    }

    private void checkRows(int base) throws IOException {
        assertArrayEquals(
                IntStream.range(base, base + rows).toArray(),
                IntStream.of(docs).sorted().toArray());
        int[] few = someRows(5);
        assertArrayEquals(IntStream.of(few).map(row -> docs[row]).toArray(), table.docsOf(few));
        for (double share : new double[] {0, 0.1, 0.9, 1}) {
            FixedBitSet chosen = new FixedBitSet(reader.maxDoc());
            IntStream.range(0, chosen.length())
                    .filter(doc -> random.nextDouble() < share)
                    .forEach(chosen::set);
            FixedBitSet marked = new FixedBitSet(rows);
            IntStream.of(someRows(random.nextInt(2) * 3)).forEach(marked::set);
            FixedBitSet expected = marked.clone();
            IntStream.range(0, rows).filter(row -> chosen.get(docs[row])).forEach(expected::set);
            table.markRows(chosen, marked);
            assertEquals(expected, marked);
        }
    }

    private int[] someRows(int most) {
        return random.ints(most, 0, rows).sorted().distinct().toArray();
    }

    private void checkColumn(int index, FieldValues field) throws IOException {
        CodeColumn column = table.column(index);
        long[] all = field == null
                ? new long[0]
                : IntStream.of(docs)
                        .mapToObj(doc -> field.byDoc()[doc])
                        .flatMapToLong(LongStream::of)
                        .sorted()
                        .toArray();
        if (all.length == 0) {
            assertNull(column);
            return;
        }
        assertNotNull(column);
        assertEquals(field.terms(), column.hasTerms());
        assertEquals(all.length, column.values());
        assertEquals(IntStream.of(docs).allMatch(doc -> field.byDoc()[doc].length == 1), column.isOneEach());
        int[] ofRows = new int[rows];
        column.read(0, rows, ofRows);
        codes.put(index, ofRows);
        for (int row = 0; row < rows; row++) {
            checkValues(column, row, ofRows[row], field.byDoc()[docs[row]]);
            assertTrue(index != table.orderAxis() || row == 0 || ofRows[row - 1] <= ofRows[row]);
        }
        for (int round = 0; round < 20; round++) {
            checkRuns(column, ofRows);
            checkCeiling(column, all[random.nextInt(all.length)] + random.nextInt(3) - 1);
        }
        checkCeiling(column, Long.MIN_VALUE);
        checkCeiling(column, Long.MAX_VALUE);
        if (!field.terms()) {
            checkNumbers(column, ofRows, all, field);
        }
    }

    private static void checkValues(CodeColumn column, int row, int code, long[] values) throws IOException {
        assertTrue(code >= 0 && code < column.size());
        assertEquals(values.length, column.count(code));
        assertEquals(values.length > 1, code >= column.firstList());
        for (int i = 0; i < values.length; i++) {
            int member = column.member(code, i);
            if (!column.hasTerms()) {
                assertEquals(values[i], column.key(member));
                assertTrue(column.leastInZone(row / CodeColumn.ZONE) <= member);
                assertTrue(column.greatestInZone(row / CodeColumn.ZONE) >= member);
            } else if (row % 4 == 0) {
                assertEquals(FieldValues.term(values[i]), column.term(member));
                long[] hash = new long[1];
                column.hashes(new int[] {member}, 1, hash);
                assertEquals(TermHash.shorten(TermHash.of(FieldValues.term(values[i]))), TermHash.shorten(hash[0]));
            }
        }
    }

    private void checkRuns(CodeColumn column, int[] ofRows) throws IOException {
        int from = random.nextInt(rows);
        int[] run = new int[random.nextInt(Math.min(rows - from, 200) + 1)];
        column.read(from, run.length, run);
        assertArrayEquals(Arrays.copyOfRange(ofRows, from, from + run.length), run);
        int[] some = someRows(30);
        int[] gathered = new int[some.length];
        column.gather(some, some.length, gathered);
        assertArrayEquals(IntStream.of(some).map(row -> ofRows[row]).toArray(), gathered);
        int low = ofRows[random.nextInt(rows)];
        int high = random.nextInt(4) == 0 ? column.size() : ofRows[random.nextInt(rows)] + 1;
        int start = (random.nextBoolean() ? rows - 1 : from) & -Long.SIZE;
        long inside = column.hasLanes() ? column.within(start, low, high) : 0;
        for (int row = start; column.hasLanes() && row < Math.min(rows, start + Long.SIZE); row++) {
            assertEquals(ofRows[row] >= low && ofRows[row] < high, (inside >>> row & 1) != 0);
        }
        if (column.countsRows()) {
            assertEquals(IntStream.of(ofRows).filter(code -> code < high).count(), column.rowsBelow(high));
            int code = column.codeAt(from);
            assertTrue(column.rowsBelow(code) <= from && from < column.rowsBelow(code + 1));
        }
    }

    private static void checkCeiling(CodeColumn column, long value) throws IOException {
        int code = column.hasTerms() ? column.ceiling(FieldValues.term(value)) : column.ceiling(value);
        assertTrue(code >= column.firstValue() && code <= column.firstList());
        assertTrue(code == column.firstList() || compare(column, code, value) >= 0);
        assertTrue(code == column.firstValue() || compare(column, code - 1, value) < 0);
    }

    private static int compare(CodeColumn column, int code, long value) throws IOException {
        return column.hasTerms()
                ? column.term(code).compareTo(FieldValues.term(value))
                : Long.compare(column.key(code), value);
    }

    private void checkNumbers(CodeColumn column, int[] ofRows, long[] all, FieldValues field) throws IOException {
        NumberKind kind = field.kind();
        assertEquals(all[0], column.key(column.firstValue()));
        assertEquals(all[all.length - 1], column.key(column.firstList() - 1));
        double[] numbers = LongStream.of(all).mapToDouble(kind::decode).toArray();
        assertEquals(
                Arrays.stream(numbers)
                        .map(Math::abs)
                        .filter(size -> size > 0)
                        .min()
                        .orElse(0),
                column.leastSize(kind),
                0);
        Addends addends = Addends.of(column, kind);
        double sum = 0;
        long[] bulk = new long[rows];
        for (int lane = 0; lane < Addends.LANES; lane++) {
            if (addends.has(lane)) {
                addends.get(lane, ofRows, rows, bulk);
                for (int row = 0; row < rows; row++) {
                    assertEquals(addends.get(lane, ofRows[row]), bulk[row]);
                }
                sum += lane == Addends.COUNT
                        ? 0
                        : addends.worth(lane, LongStream.of(bulk).sum());
            }
        }
        if (addends.parts() > 0) {
            assertEquals(
                    Arrays.stream(numbers).sum(),
                    sum,
                    1e-12 * Arrays.stream(numbers).map(Math::abs).sum());
        }
    }

    private void checkCounts(Checkpoints counts) throws IOException {
        int[] combinationOf = combinations(counts);
        int steps = Math.ceilDiv(rows, counts.step());
        int first = random.nextInt(steps);
        int last = first + 1 + random.nextInt(steps - first);
        int from = first * counts.step();
        int to = Math.min(rows, last * counts.step());
        int size = counts.combinations();
        int[] which = IntStream.range(0, size).toArray();
        int[] found = new int[size];
        counts.count(first, last, which, 0, size, found);
        assertArrayEquals(
                totals(size, combinationOf, from, to, row -> 1),
                IntStream.of(found).asLongStream().toArray());

        List<DeletedRows> layers = table.deletedRows(reader, counts, Double.POSITIVE_INFINITY);
        Bits live = reader.getLiveDocs();
        IntToLongFunction gone = row -> live == null || live.get(docs[row]) ? 0 : 1;
        long[] deleted = new long[size];
        layers.forEach(layer -> layer.addCounts(from, to, deleted));
        assertArrayEquals(totals(size, combinationOf, from, to, gone), deleted);
        for (int column = 0; column < CodeTable.MAX_COLUMNS; column++) {
            for (int lane = 0; lane < Addends.LANES; lane++) {
                if (!counts.sums(column, lane)) {
                    continue;
                }
                long[] addends = new long[rows];
                Addends.of(table.column(column), table.summedAs(column)).get(lane, codes.get(column), rows, addends);
                long[] sums = new long[size];
                counts.sum(column, lane, first, last, which, 0, size, sums);
                assertArrayEquals(totals(size, combinationOf, from, to, row -> addends[row]), sums);
                Arrays.fill(sums, 0);
                for (DeletedRows layer : layers) {
                    layer.addSums(column, lane, from, to, sums);
                }
                assertArrayEquals(
                        totals(size, combinationOf, from, to, row -> gone.applyAsLong(row) * addends[row]), sums);
            }
        }
    }

    private int[] combinations(Checkpoints counts) throws IOException {
        List<int[]> ofCombinations = new ArrayList<>();
        List<int[]> ofRows = new ArrayList<>();
        for (long rest = counts.axes(); rest != 0; rest &= rest - 1) {
            int axis = Long.numberOfTrailingZeros(rest);
            ofCombinations.add(new int[counts.combinations()]);
            counts.readCodes(axis, 0, counts.combinations(), ofCombinations.getLast());
            ofRows.add(codes.get(axis));
        }
        Map<List<Integer>, Integer> numbers = new HashMap<>();
        for (int i = 0; i < counts.combinations(); i++) {
            assertNull(numbers.put(across(ofCombinations, i), i));
        }
        return IntStream.range(0, rows)
                .map(row -> numbers.get(across(ofRows, row)))
                .toArray();
    }

    private static List<Integer> across(List<int[]> axes, int index) {
        return axes.stream().map(axis -> axis[index]).toList();
    }

    private static long[] totals(int size, int[] combinationOf, int from, int to, IntToLongFunction weight) {
        long[] totals = new long[size];
        for (int row = from; row < to; row++) {
            totals[combinationOf[row]] += weight.applyAsLong(row);
        }
        return totals;
    }
}
