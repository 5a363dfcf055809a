package dev.rangebox.parts;

import dev.rangebox.testing.FieldValues;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.document.SortedSetDocValuesField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;
import org.apache.lucene.util.StringHelper;

/** One segment with given values, and the parts that have been built of it. */
public final class PartedSegment implements PartSource, Closeable {
    /** A field of terms whose name starts so has binary doc values. */
    static final String BINARY = "binary";

    final Directory files;
    public final Map<Part, OpenPart> built = new HashMap<>();
    public int blockDocs = BLOCK_DOCS;
    long spareHeap = Long.MAX_VALUE;
    long reserved;

    private final Map<String, FieldValues> fields;
    private final byte[] id = StringHelper.randomId();
    private final Directory index = new ByteBuffersDirectory();
    private final IndexWriter writer;
    private DirectoryReader reader;

    /** Takes over the directory, in which it keeps the parts. */
    public PartedSegment(Directory files, Map<String, FieldValues> fields) throws IOException {
        this.files = files;
        this.fields = fields;
        writer = new IndexWriter(
                index,
                new IndexWriterConfig().setMergePolicy(NoMergePolicy.INSTANCE).setRAMBufferSizeMB(256));
        for (int doc = 0; doc < fields.values().iterator().next().byDoc().length; doc++) {
            writer.addDocument(document(doc));
        }
        reader = DirectoryReader.open(writer);
    }

    private Document document(int doc) {
        Document document = new Document();
        fields.forEach((name, field) -> {
            if (name.startsWith(BINARY)) {
                document.add(new BinaryDocValuesField(name, new BytesRef()));
                return;
            }
            for (long value : field.byDoc()[doc]) {
                document.add(
                        field.terms()
                                ? new SortedSetDocValuesField(name, FieldValues.term(value))
                                : new SortedNumericDocValuesField(name, value));
            }
        });
        return document;
    }

    /** Deletes some documents, but never the first, and opens a new reader. */
    public void delete(IntPredicate which) throws IOException {
        for (int doc = 1; doc < reader.maxDoc(); doc++) {
            if (which.test(doc)) {
                writer.tryDeleteDocument(reader, doc);
            }
        }
        DirectoryReader last = reader;
        reader = DirectoryReader.open(writer);
        last.close();
    }

    /** Builds a part and those that it needs, unless they are there. */
    public OpenPart build(Part part) throws IOException {
        if (!built.containsKey(part)) {
            for (Part needed : part.needs()) {
                build(needed);
            }
            reserved = 0;
            IOUtils.deleteFilesIgnoringExceptions(files, part.id());
            try (IndexOutput file = files.createOutput(part.id(), IOContext.DEFAULT)) {
                PartWriter.write(part, this, built, file, () -> {});
            }
            built.put(part, OpenPart.open(files.openInput(part.id(), IOContext.DEFAULT), id));
        }
        return built.get(part);
    }

    @Override
    public LeafReader reader() {
        return reader.leaves().getFirst().reader();
    }

    @Override
    public byte[] segmentId() {
        return id;
    }

    /** Gives each term twice, and the last first. */
    @Override
    public DocumentTerms terms(String field) {
        FieldValues values = fields.get(field);
        return !values.terms()
                ? null
                : (doc, action) -> {
                    long[] terms = values.byDoc()[doc];
                    for (int i = terms.length - 1; i >= 0; i--) {
                        action.accept(FieldValues.term(terms[i]));
                    }
                };
    }

    @Override
    public boolean tryReserve(long bytes) {
        boolean fits = bytes <= spareHeap - reserved;
        reserved += fits ? bytes : 0;
        return fits;
    }

    @Override
    public int blockDocs() {
        return blockDocs;
    }

    @Override
    public void close() throws IOException {
        List<Closeable> all = new ArrayList<>(built.values());
        all.addAll(List.of(reader, writer, index, files));
        IOUtils.close(all);
    }
}
