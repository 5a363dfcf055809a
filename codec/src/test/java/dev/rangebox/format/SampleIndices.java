package dev.rangebox.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rangebox.search.RangeBoxField;
import dev.rangebox.testing.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.lucene.codecs.DocValuesFormat;
import org.apache.lucene.codecs.lucene104.Lucene104Codec;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;

/**
 * Writes the indices that {@link CompatibilityTest} opens: one for each profile and number of axes, and some in shapes
 * so small that they hold every nested structure. Run it once for each new version of the format.
 *
 * <p>Each index has a file of answers found by brute force. A line is the least and greatest key on each axis, and then,
 * each after a semicolon, the hits and the three best by the last axis, descending.
 */
final class SampleIndices {
    static final String ANSWERS = "answers.txt";

    private SampleIndices() {}

    /** Makes a zip file. It does not replace one. */
    static void write(Path file) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(Files.createFile(file)))) {
            for (Profile profile : Profile.values()) {
                for (int axes = 2; axes <= profile.maxAxes(); axes++) {
                    add(zip, profile + "-" + axes, new RangeBoxDocValuesFormat(profile), axes, axes <= 3 ? 1200 : 200);
                }
            }
            for (String name : SampleTables.NAMES) {
                SampleTables tables = new SampleTables(name);
                DocValuesFormat format = name.endsWith("blocks") ? TestFormats.small(1) : new RangeBoxDocValuesFormat();
                index(zip, name, format, tables.documents());
                put(zip, name + "/" + SampleTables.ANSWERS, tables.answers().getBytes(UTF_8));
            }
            // Smaller blocks of these two profiles are only scanned, and a smaller grid stores its coordinates whole.
            for (Profile profile : List.of(Profile.COMPACT, Profile.BALANCED)) {
                add(zip, "LARGE-" + profile + "-2", new RangeBoxDocValuesFormat(profile), 2, 4500);
                add(zip, "LARGE-" + profile + "-3", new RangeBoxDocValuesFormat(profile), 3, 4500);
            }
            add(zip, "COARSE-3", new RangeBoxDocValuesFormat(Profile.COMPACT), 3, 67_000);
            add(zip, "BLOCKS-2", TestFormats.small(1), 2, 4500);
            add(zip, "TRIES-2", new RangeBoxDocValuesFormat(Profile.GUARANTEED), 2, 33_000);
            for (int axes = 3; axes <= 5; axes++) {
                add(zip, "NESTED-" + axes, TestFormats.nested(), axes, axes == 3 ? 900 : 300);
            }
        }
    }

    private static void add(ZipOutputStream zip, String name, DocValuesFormat format, int axes, int count)
            throws IOException {
        Random random = new Random(name.hashCode());
        long[][][] documents = new long[count][][];
        Arrays.setAll(documents, doc -> document(random, axes, doc, count));
        index(
                zip,
                name,
                format,
                Arrays.stream(documents).map(SampleIndices::fields).toList());
        StringBuilder answers = new StringBuilder();
        for (int query = 0; query < 30; query++) {
            answers.append(answer(random, documents, axes)).append('\n');
        }
        put(zip, name + "/" + ANSWERS, answers.toString().getBytes(UTF_8));
    }

    /** A few have no value, lack a key or have two. With five axes, most have no value. A large index compresses well. */
    private static long[][] document(Random random, int axes, int doc, int count) {
        if (count > 10_000) {
            return Arrays.copyOf(new long[][] {{doc}, {doc ^ 0x155}, {doc ^ 0x2AA}}, axes);
        }
        if (random.nextInt(100) < (axes == 5 ? 60 : 3)) {
            return null;
        }
        long[] point = (doc % 20 == 0 ? Input.EXTREMES : Input.PLANE).point(random, axes, doc);
        long[][] keys = new long[axes][];
        Arrays.setAll(keys, axis -> switch (random.nextInt(60)) {
            case 0 -> new long[0];
            case 1 -> new long[] {point[axis] >> 20, 7};
            default -> new long[] {doc % 20 == 0 ? point[axis] : point[axis] >> 20};
        });
        return keys;
    }

    private static List<BinaryDocValuesField> fields(long[][] keys) {
        if (keys == null) {
            return List.of();
        }
        RangeBoxField.Builder builder = RangeBoxField.builder(UniformIndex.FIELD, keys.length);
        for (int axis = 0; axis < keys.length; axis++) {
            for (long key : keys[axis]) {
                builder.add(axis, key);
            }
        }
        return List.of(builder.build());
    }

    private static void index(
            ZipOutputStream zip, String name, DocValuesFormat format, List<List<BinaryDocValuesField>> documents)
            throws IOException {
        Lucene104Codec codec = new Lucene104Codec() {
            @Override
            public DocValuesFormat getDocValuesFormatForField(String field) {
                return format;
            }
        };
        try (Directory directory = new ByteBuffersDirectory()) {
            try (IndexWriter writer = new IndexWriter(
                    directory, UniformIndex.config(Profile.BALANCED).setCodec(codec))) {
                for (List<BinaryDocValuesField> fields : documents) {
                    writer.addDocument(fields);
                }
            }
            for (String file : directory.listAll()) {
                try (IndexInput in = directory.openInput(file, IOContext.READONCE)) {
                    byte[] bytes = new byte[(int) in.length()];
                    in.readBytes(bytes, 0, bytes.length);
                    put(zip, name + "/" + file, bytes);
                }
            }
        }
    }

    private static String answer(Random random, long[][][] documents, int axes) {
        long[][] around = null;
        while (around == null || Arrays.stream(around).anyMatch(keys -> keys.length == 0)) {
            around = documents[random.nextInt(documents.length)];
        }
        long[] bounds = new long[2 * axes];
        IntStream inside = IntStream.range(0, documents.length).filter(doc -> documents[doc] != null);
        for (int i = 0; i < axes; i++) {
            int axis = i;
            long min = Math.min(around[axis][0], around[axis][0] - random.nextInt(100 * axes * axes));
            long max = Math.max(around[axis][0], around[axis][0] + random.nextInt(100 * axes * axes));
            bounds[2 * axis] = min;
            bounds[2 * axis + 1] = max;
            inside =
                    inside.filter(doc -> Arrays.stream(documents[doc][axis]).anyMatch(key -> key >= min && key <= max));
        }
        List<Integer> hits = inside.boxed().toList();
        List<Integer> best = hits.stream()
                .sorted(Comparator.comparingLong(
                        doc -> ~Arrays.stream(documents[doc][axes - 1]).max().orElseThrow()))
                .limit(3)
                .toList();
        return Arrays.toString(bounds).replaceAll("[\\[\\],]", "") + ";" + hits + ";" + best;
    }

    private static void put(ZipOutputStream zip, String name, byte[] bytes) throws IOException {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(bytes);
    }
}
