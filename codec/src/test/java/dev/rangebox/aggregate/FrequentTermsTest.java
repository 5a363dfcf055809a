package dev.rangebox.aggregate;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.format.Profile;
import dev.rangebox.format.RangeBoxCodec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FrequentTermsTest {
    private static final int TERMS = 6000;
    private static final int TIMES = 1000;
    private static final int[] SEGMENTS = {20_000, 7000, 300, 1};
    private static final Summary MEASURED =
            new Summary(List.of(new Measure(TableField.metric(0), Encoding.LONG, false, true)), List.of());

    enum Skew {
        /** The i-th term has a weight of 1 / i. */
        ZIPF,
        /** The same, but each segment has its own favourites. */
        DRIFTING,
        /** Forty terms have exactly as many documents, and the rest have one. */
        TIED,
        NONE
    }

    private record Doc(int time, BytesRef term, int level, int value) {}

    @ParameterizedTest
    @EnumSource(Skew.class)
    void listsEveryTermThatMayBeAmongTheMostFrequent(Skew skew) throws IOException {
        Random random = new Random(skew.name().hashCode());
        IndexWriterConfig config = new IndexWriterConfig()
                .setCodec(new RangeBoxCodec(Profile.BALANCED, "box"))
                .setMergePolicy(NoMergePolicy.INSTANCE);
        try (Directory directory = new ByteBuffersDirectory();
                IndexWriter writer = new IndexWriter(directory, config)) {
            List<Doc> live = fill(writer, skew, random);
            int narrowed = 0;
            try (DirectoryReader reader = DirectoryReader.open(writer)) {
                for (int round = 0; round < 40; round++) {
                    narrowed += check(reader, live, round, random) ? 1 : 0;
                }
            }
            assertTrue(skew == Skew.NONE || narrowed >= 20, narrowed + " searches left most terms out");
        }
    }

    private static List<Doc> fill(IndexWriter writer, Skew skew, Random random) throws IOException {
        TableField.Layout layout = new TableField.Layout(3, Set.of(1), 0, List.of(Encoding.LONG), false);
        List<Doc> live = new ArrayList<>();
        for (int size : SEGMENTS) {
            for (int i = 0; i < size; i++) {
                int zipf = (int) Math.pow(TERMS, random.nextDouble());
                int term = switch (skew) {
                    case ZIPF -> zipf;
                    case DRIFTING -> zipf + size % 11;
                    case TIED -> i % 2 == 0 ? i / 2 % 40 : size * TIMES + i;
                    case NONE -> random.nextInt(TERMS);
                };
                boolean irregular = skew != Skew.TIED && random.nextInt(20) == 0;
                boolean deleted = irregular && size > 1 && random.nextBoolean();
                Doc doc = new Doc(
                        random.nextInt(TIMES), irregular ? null : term(term), random.nextInt(4), random.nextInt(900));
                TableField.Builder field = layout.newField("box")
                        .add(0, doc.time)
                        .add(2, doc.level)
                        .add(TableField.metric(0), doc.value);
                if (doc.term != null || deleted) {
                    field.add(1, term(term));
                }
                writer.addDocument(List.of(field.build(), new StringField("deleted", "" + deleted, Field.Store.NO)));
                if (!deleted) {
                    live.add(doc);
                }
            }
            writer.flush();
        }
        writer.deleteDocuments(new Term("deleted", "true"));
        return live;
    }

    private static BytesRef term(int number) {
        return new BytesRef(Integer.toHexString(Integer.reverse(number)));
    }

    /** Returns whether fewer than half of the terms were listed. */
    private static boolean check(DirectoryReader reader, List<Doc> live, int round, Random random) throws IOException {
        int gapFrom = random.nextInt(TIMES);
        int gapTo = round % 4 == 0 ? -1 : gapFrom + random.nextInt(TIMES / 2);
        int leastLevel = round % 4 == 0 ? 0 : random.nextInt(3);
        BytesRef without = term(1 + random.nextInt(9));
        BytesRef missing = random.nextBoolean() ? null : term(1 + random.nextInt(TERMS));
        int wanted = 1 + random.nextInt(25);
        Filter filter = Filter.and(List.of(
                Filter.range(0, gapFrom, gapTo).not(),
                Filter.terms(1, List.of(without)).not(),
                Filter.range(2, leastLevel, 9)));
        Map<Object, LongSummaryStatistics> expected = new HashMap<>();
        int hits = 0;
        for (Doc doc : live) {
            if ((doc.time < gapFrom || doc.time > gapTo) && !without.equals(doc.term) && doc.level >= leastLevel) {
                hits++;
                expected.computeIfAbsent(doc.term == null ? missing : doc.term, key -> new LongSummaryStatistics())
                        .accept(doc.value);
            }
        }
        expected.remove(null);
        Summary.Split split = new Summary.Split(Grouping.values(1, missing), MEASURED, null, wanted);
        Bucket all = new BoxAggregator(filter, new Summary(List.of(), List.of(split)), Guard.NONE).run(reader, "box");

        assertEquals(hits, all.count());
        long last = expected.values().stream()
                .map(LongSummaryStatistics::getCount)
                .sorted(Comparator.reverseOrder())
                .toList()
                .get(wanted - 1);
        long unlisted = 0;
        for (Map.Entry<Object, LongSummaryStatistics> term : expected.entrySet()) {
            LongSummaryStatistics values = term.getValue();
            Bucket bucket = all.buckets(0).get(term.getKey());
            if (bucket == null) {
                assertTrue(values.getCount() < last, term.toString());
                unlisted += values.getCount();
            } else {
                assertEquals(values.getCount(), bucket.count());
                assertEquals(values.getSum(), (long) bucket.totals(0).sum());
                assertEquals(values.getMax(), bucket.totals(0).greatest());
            }
        }
        assertEquals(unlisted, all.unlisted(0));
        return 2 * all.buckets(0).size() < expected.size();
    }
}
