package dev.rangebox.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.aggregate.BoxAggregator;
import dev.rangebox.aggregate.Bucket;
import dev.rangebox.aggregate.Encoding;
import dev.rangebox.aggregate.Filter;
import dev.rangebox.aggregate.Grouping;
import dev.rangebox.aggregate.Guard;
import dev.rangebox.aggregate.Measure;
import dev.rangebox.aggregate.Summary;
import dev.rangebox.aggregate.TableField;
import dev.rangebox.aggregate.Totals;
import dev.rangebox.search.RangeBoxField;
import dev.rangebox.table.TableValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;

/**
 * The sample indices that have tables, and their answers by brute force. Axis 0 is a time, axis 1 a term or a small
 * number, and axes 2 and 3 small numbers. A line of answers is a range on axis 0 and the greatest key on axis 2, and
 * then for each value of axis 1 its documents, its totals of whole numbers, and its sum of quarters.
 */
final class SampleTables {
    static final String ANSWERS = "summaries.txt";
    static final List<String> NAMES = List.of("TABLE-terms", "TABLE-blocks", "TABLE-metrics", "TABLE-spare");

    private static final int DOCUMENTS = 9000;
    private static final int AXES = 4;

    private final boolean terms;
    private final boolean plain;

    /** For each document or null, the values of its axes and of its two metrics. */
    private final long[][][] documents = new long[DOCUMENTS][][];

    SampleTables(String name) {
        terms = name.equals("TABLE-terms") || name.equals("TABLE-blocks");
        plain = name.equals("TABLE-spare");
        Random random = new Random(name.hashCode());
        for (int doc = 0; doc < DOCUMENTS; doc++) {
            long[][] values = {
                {doc / 40 + (plain ? 0 : random.nextInt(3))},
                {random.nextInt(5)},
                {random.nextInt(4)},
                {random.nextInt(2)},
                {random.nextInt(30) - 9},
                {random.nextInt(9)}
            };
            int odd = 1 + random.nextInt(values.length - 1);
            if (random.nextInt(40) == 0) {
                values[odd] = random.nextBoolean() ? new long[0] : new long[] {1, 3};
            }
            documents[doc] = doc > 0 && random.nextInt(100) == 0 ? null : values;
        }
    }

    List<List<BinaryDocValuesField>> documents() {
        return Arrays.stream(documents)
                .map(values -> values == null ? List.<BinaryDocValuesField>of() : List.of(field(values)))
                .toList();
    }

    private BinaryDocValuesField field(long[][] values) {
        if (plain) {
            RangeBoxField.Builder point = RangeBoxField.builder(UniformIndex.FIELD, AXES);
            IntStream.range(0, AXES).forEach(axis -> LongStream.of(values[axis]).forEach(key -> point.add(axis, key)));
            return point.build();
        }
        TableField.Builder row = new TableField.Layout(
                        AXES, terms ? Set.of(1) : Set.of(), 0, List.of(Encoding.LONG, Encoding.DOUBLE), true)
                .newField(UniformIndex.FIELD);
        for (int axis = 0; axis < AXES; axis++) {
            for (long key : values[axis]) {
                if (terms && axis == 1) {
                    row.add(axis, new BytesRef(Long.toString(key)));
                } else {
                    row.add(axis, key);
                }
            }
        }
        LongStream.of(values[AXES]).forEach(key -> row.add(TableField.metric(0), key));
        LongStream.of(values[AXES + 1])
                .forEach(key -> row.add(TableField.metric(1), NumericUtils.doubleToSortableLong(key / 4.0)));
        return row.build();
    }

    String answers() {
        StringBuilder lines = new StringBuilder();
        for (int query = 0; query < 12; query++) {
            long from = 7L * query;
            long to = 220 - 5L * query;
            long most = query % 4;
            SortedMap<String, String> groups = new TreeMap<>();
            for (long group : new long[] {0, 1, 2, 3, 4}) {
                List<long[][]> hits = Arrays.stream(documents)
                        .filter(doc -> doc != null && doc[0][0] >= from && doc[0][0] <= to)
                        .filter(doc -> LongStream.of(doc[2]).anyMatch(key -> key <= most))
                        .filter(doc -> LongStream.of(doc[1]).anyMatch(key -> key == group))
                        .toList();
                LongSummaryStatistics whole = hits.stream()
                        .flatMapToLong(doc -> LongStream.of(doc[plain ? 3 : AXES]))
                        .summaryStatistics();
                long quarters = plain
                        ? 0
                        : hits.stream()
                                .flatMapToLong(doc -> LongStream.of(doc[AXES + 1]))
                                .sum();
                groups.put(
                        Long.toString(group),
                        List.of(
                                        hits.size(),
                                        whole.getCount(),
                                        whole.getSum(),
                                        whole.getMin(),
                                        whole.getMax(),
                                        quarters / 4.0)
                                .toString());
            }
            lines.append(from + " " + to + " " + most + ";" + groups + "\n");
        }
        return lines.toString();
    }

    static void check(Path index, DirectoryReader reader) throws IOException {
        int whole = index.endsWith("TABLE-spare") ? 3 : TableField.metric(0);
        Summary each = new Summary(
                List.of(
                        new Measure(whole, Encoding.LONG, true, true),
                        new Measure(TableField.metric(1), Encoding.DOUBLE, false, false)),
                List.of());
        Summary grouped = new Summary(List.of(), List.of(new Summary.Split(Grouping.values(1, null), each)));
        assertEquals(
                TableValues.class,
                reader.leaves()
                        .getFirst()
                        .reader()
                        .getBinaryDocValues(UniformIndex.FIELD)
                        .getClass());
        for (String line : Files.readAllLines(index.resolve(ANSWERS))) {
            String bounds = line.substring(0, line.indexOf(';'));
            long[] keys =
                    Arrays.stream(bounds.split(" ")).mapToLong(Long::parseLong).toArray();
            Filter filter = Filter.and(List.of(Filter.range(0, keys[0], keys[1]), Filter.range(2, 0, keys[2])));
            SortedMap<String, String> groups = new TreeMap<>();
            for (Bucket group : new BoxAggregator(filter, grouped, Guard.NONE)
                    .run(reader, UniformIndex.FIELD)
                    .buckets(0)
                    .values()) {
                Totals totals = group.totals(0);
                groups.put(
                        group.key() instanceof BytesRef term
                                ? term.utf8ToString()
                                : group.key().toString(),
                        List.of(
                                        group.count(),
                                        totals.count(),
                                        (long) totals.sum(),
                                        totals.least(),
                                        totals.greatest(),
                                        group.totals(1).sum())
                                .toString());
            }
            assertEquals(line, bounds + ";" + groups, index.toString());
        }
    }
}
