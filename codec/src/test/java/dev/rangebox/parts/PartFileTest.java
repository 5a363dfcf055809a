package dev.rangebox.parts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.table.NumberKind;
import dev.rangebox.testing.FieldValues;
import dev.rangebox.testing.FieldValues.Spread;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.lucene.store.ByteBuffersDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.ByteBuffersIndexInput;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.StringHelper;
import org.junit.jupiter.api.Test;

/** The names of parts, damage to their files, and what a build may take. */
class PartFileTest {
    private static final Part.Order ORDER = new Part.Order("time");
    private static final ColumnName A = ColumnName.of("a");
    private static final ColumnName B = new ColumnName("../b ö", ColumnName.Half.LATITUDE);
    private static final List<Part> PARTS = List.of(
            ORDER,
            new Part.Order(null),
            new Part.Column(ORDER, A),
            new Part.Column(new Part.Order(null), A),
            new Part.Column(ORDER, B),
            new Part.Counts(ORDER, List.of(), Map.of()),
            new Part.Counts(ORDER, List.of(A, B), Map.of()),
            new Part.Counts(ORDER, List.of(A), Map.of(B, NumberKind.LONG)),
            new Part.Counts(ORDER, List.of(A), Map.of(B, NumberKind.FLOAT)),
            new Part.Points(List.of(A, B)),
            new Part.Points(List.of(B, A)));

    private final Random random = new Random(11);

    @Test
    void eachPartHasItsOwnNameAndComesBackAsItWasWritten() throws IOException {
        for (Part part : PARTS) {
            ByteBuffersDataOutput out = new ByteBuffersDataOutput();
            part.write(out);
            assertEquals(part, Part.read(out.toDataInput()));
            assertTrue(part.id().matches("[a-z]+-[0-9a-f]{32}"), part.id());
        }
        assertEquals(PARTS.size(), PARTS.stream().map(Part::id).distinct().count());
        assertEquals(PARTS.get(6).id(), new Part.Counts(ORDER, List.of(B, A), Map.of()).id());
    }

    private PartedSegment segment(int docs, String name, boolean terms, Spread spread, double lists)
            throws IOException {
        return new PartedSegment(
                new ByteBuffersDirectory(),
                Map.of(
                        "time",
                        FieldValues.of(random, docs, false, NumberKind.LONG, Spread.NEARLY_RISING, 0, 0),
                        name,
                        FieldValues.of(random, docs, terms, NumberKind.LONG, spread, 0, lists)));
    }

    private static byte[] bytes(PartedSegment segment, Part part) throws IOException {
        segment.build(part);
        try (IndexInput in = segment.files.openInput(part.id(), IOContext.DEFAULT)) {
            byte[] bytes = new byte[(int) in.length()];
            in.readBytes(bytes, 0, bytes.length);
            return bytes;
        }
    }

    private static Part open(byte[] bytes, byte[] segmentId) throws IOException {
        IndexInput in = new ByteBuffersIndexInput(new ByteBuffersDataInput(List.of(ByteBuffer.wrap(bytes))), "part");
        try (OpenPart open = OpenPart.open(in, segmentId)) {
            return open.part();
        }
    }

    @Test
    void aFileThatIsChangedCutOrAnotherSegmentsDoesNotOpen() throws IOException {
        try (PartedSegment segment = segment(300, "a", true, Spread.FEW, 0.1)) {
            byte[] id = segment.segmentId();
            for (Part part : List.of(
                    ORDER,
                    ORDER.partOf(A),
                    new Part.Counts(ORDER, List.of(A), Map.of()),
                    new Part.Points(List.of(ColumnName.of("time"), B)))) {
                byte[] whole = bytes(segment, part);
                assertEquals(part, open(whole, id));
                assertThrows(IOException.class, () -> open(whole, StringHelper.randomId()));
                for (int at = 0; at < whole.length; at++) {
                    byte[] changed = whole.clone();
                    changed[at] ^= (byte) (1 << random.nextInt(Byte.SIZE));
                    assertThrows(IOException.class, () -> open(changed, id));
                    byte[] cut = Arrays.copyOf(whole, at);
                    assertThrows(IOException.class, () -> open(cut, id));
                }
            }
        }
    }

    /** Columns outlive their order's file, so it must come out the same again. */
    @Test
    void anOrderWithTiesIsAlwaysBuiltAlike() throws IOException {
        Part.Order order = new Part.Order("a");
        try (PartedSegment segment = segment(3000, "a", false, Spread.EXTREME, 0)) {
            byte[] first = bytes(segment, order);
            segment.built.remove(order).close();
            segment.delete(doc -> doc % 3 == 0);
            assertTrue(Arrays.equals(first, bytes(segment, order)));
        }
    }

    @Test
    void plainFieldsNeedNoMoreHeapThanTheGuess() throws IOException {
        try (PartedSegment segment = segment(20_000, "a", true, Spread.SOME, 0)) {
            segment.spareHeap = 0;
            Part counts = new Part.Counts(ORDER, List.of(A), Map.of(ColumnName.of("time"), NumberKind.LONG));
            assertTrue(segment.build(counts).sizeInBytes() < 2 * 20_000);
        }
    }

    @Test
    void aBuildAsksForMoreHeapAndGivesUpWithout() throws IOException {
        Part column = ORDER.partOf(ColumnName.of(PartedSegment.BINARY));
        try (PartedSegment segment = segment(20_000, PartedSegment.BINARY, true, Spread.ANY, 1)) {
            segment.spareHeap = 2 << 20;
            PartRefusedException refusal = assertThrows(PartRefusedException.class, () -> segment.build(column));
            assertTrue(refusal.getMessage().contains("heap"), refusal.getMessage());
            segment.spareHeap = Long.MAX_VALUE;
            segment.build(column);
            assertNotEquals(0, segment.reserved);

            // The heap is that of one block.
            segment.built.remove(column).close();
            segment.built.remove(ORDER).close();
            segment.blockDocs = 1000;
            segment.spareHeap = 0;
            segment.build(column);
        }
    }

    @Test
    void binaryValuesThatAreNoTermsAreRefused() throws IOException {
        try (PartedSegment segment = segment(10, PartedSegment.BINARY, false, Spread.FEW, 0)) {
            assertThrows(
                    PartRefusedException.class, () -> segment.build(ORDER.partOf(ColumnName.of(PartedSegment.BINARY))));
        }
    }

    @Test
    void aBuildEndsWhenItsPollThrows() throws IOException {
        try (PartedSegment segment = segment(10, "a", false, Spread.FEW, 0);
                IndexOutput file = segment.files.createOutput("part", IOContext.DEFAULT)) {
            IOException cancelled = new IOException("cancelled");
            assertEquals(
                    cancelled,
                    assertThrows(
                            IOException.class,
                            () -> PartWriter.write(ORDER, segment, Map.of(), file, () -> {
                                throw cancelled;
                            })));
        }
    }
}
