package dev.rangebox.format;

import dev.rangebox.segment.Shapes;
import dev.rangebox.storage.FormatVersion;
import java.io.IOException;
import java.util.Objects;
import java.util.function.IntFunction;
import org.apache.lucene.codecs.DocValuesConsumer;
import org.apache.lucene.codecs.DocValuesFormat;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;

/**
 * Stores the binary doc values of box fields as range structures and tables, from which it also gives the values back.
 *
 * <p>Any binary value is kept, but only a {@code RangeBoxField} with at most one key an axis enters the range structures.
 * Other kinds of doc values go to Lucene's own format, under this format's suffix followed by {@code std}. A field with
 * more axes than {@link Profile#maxAxes} is written as {@link Profile#BALANCED}.
 *
 * <p>This is version 1 of the bytes. Both files have Lucene's index header and checksum footer. Between them, {@code .dvm}
 * has an entry for each field, and then the number -1 (int), whether Lucene's own format wrote files too (byte), and the
 * length of the data file (long). An entry is:
 *
 * <ol>
 *   <li>The field's number (int).
 *   <li>Its parts (byte): 1 for tables, 2 for points, and 3 for both. Version 0 has no such byte, and only points.
 *   <li>If it has tables: its documents, those whose value fits no column, and its axes (vInt); for each of the 16
 *       possible columns, eight axes and then eight metrics, the documents with a value in it (vInt); the number of
 *       tables (vInt); and a region for each table.
 *   <li>If it has points: its documents, and those that are no single point (vInt); its axes (byte), and the documents
 *       with a key on each (vInt); its slots, and the slots in a block (vInt); a region for the slot map; and a region
 *       for each block.
 * </ol>
 *
 * <p>A region is given there by its offset, its length and the address of its header (vLong). {@code .dvd} has the regions
 * in the same order, each at a multiple of 64 bytes and ending in 128 zero bytes. A region is little-endian and addressed
 * from its start. A structure is its arrays and parts, and then its header: a row of 8-byte fields, listed in the comment
 * of the structure's class. {@code docs/format.md} leads from the header of a block or a table to each of those.
 *
 * <p>A reader keeps only headers on the heap. A writer holds one block or table at a time, cut to fit a quarter of the
 * heap, and makes a temporary file only while another merge waits for that heap.
 */
public final class RangeBoxDocValuesFormat extends DocValuesFormat {
    /** The name that segments record, and that Lucene finds this format by. */
    public static final String NAME = "RangeBox1";

    static final String DATA_CODEC = "RangeBoxData";
    static final String META_CODEC = "RangeBoxMeta";

    // Elasticsearch maps a file into memory only if it knows the extension.
    static final String DATA_EXTENSION = "dvd";
    static final String META_EXTENSION = "dvm";

    static final int VERSION_START = FormatVersion.START;
    static final int VERSION_CURRENT = FormatVersion.CURRENT;

    static final int END_OF_FIELDS = -1;

    private final String label;
    private final IntFunction<Shapes> shapes;
    private final boolean spareTables;

    /** A format that writes the balanced profile. Any instance reads every profile. */
    public RangeBoxDocValuesFormat() {
        this(Profile.BALANCED);
    }

    /** A format that writes the given profile. */
    public RangeBoxDocValuesFormat(Profile profile) {
        this(
                Objects.requireNonNull(profile, "profile").name(),
                axes -> ProfileShapes.of(profile, axes),
                profile != Profile.COMPACT);
    }

    RangeBoxDocValuesFormat(String label, IntFunction<Shapes> shapes) {
        this(label, shapes, true);
    }

    private RangeBoxDocValuesFormat(String label, IntFunction<Shapes> shapes, boolean spareTables) {
        super(NAME);
        this.label = label;
        this.shapes = shapes;
        this.spareTables = spareTables;
    }

    /** The suffix of the files of Lucene's own format. A further underscore would read as a generation. */
    static String standardSuffix(String suffix) {
        return suffix + "std";
    }

    @Override
    public DocValuesConsumer fieldsConsumer(SegmentWriteState state) throws IOException {
        return new RangeBoxConsumer(state, shapes, spareTables);
    }

    @Override
    public DocValuesProducer fieldsProducer(SegmentReadState state) throws IOException {
        return new RangeBoxProducer(state);
    }

    @Override
    public String toString() {
        return NAME + "(" + label + ")";
    }
}
