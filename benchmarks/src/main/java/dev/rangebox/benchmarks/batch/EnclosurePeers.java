package dev.rangebox.benchmarks.batch;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.apache.lucene.document.IntPoint;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.NumericUtils;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.AbstractNode;
import org.locationtech.jts.index.strtree.Boundable;
import org.locationtech.jts.index.strtree.ItemBoundable;
import org.locationtech.jts.index.strtree.STRtree;

/** Indexes that answer one query for each box: the checksum of the other boxes that enclose it. */
final class EnclosurePeers {
    private EnclosurePeers() {}

    /**
     * JTS's STRtree. Its own query returns every box that intersects, which is quadratic on overlapping boxes, so this
     * walks the tree and enters only the nodes that cover the box.
     */
    static IntToLongFunction strTree(Boxes boxes) {
        STRtree tree = new STRtree();
        for (int row = 0; row < boxes.size; row++) {
            tree.insert(envelope(boxes, row), row);
        }
        AbstractNode root = tree.getRoot();
        return row -> covering(root, envelope(boxes, row)) - Boxes.share(row);
    }

    private static Envelope envelope(Boxes boxes, int row) {
        return new Envelope(
                (double) boxes.minX[row], (double) boxes.maxX[row], (double) boxes.minY[row], (double) boxes.maxY[row]);
    }

    private static long covering(AbstractNode node, Envelope inner) {
        long checksum = 0;
        List<?> children = node.getChildBoundables();
        for (int i = 0; i < children.size(); i++) {
            Boundable child = (Boundable) children.get(i);
            if (((Envelope) child.getBounds()).covers(inner)) {
                checksum += child instanceof ItemBoundable item
                        ? Boxes.share((Integer) item.getItem())
                        : covering((AbstractNode) child, inner);
            }
        }
        return checksum;
    }

    /** Lucene's BKD tree over 4-d int points: one segment in memory, visited directly, with no searcher between. */
    static IntToLongFunction bkd(Boxes boxes) {
        IndexWriterConfig config =
                new IndexWriterConfig().setRAMBufferSizeMB(1900).setUseCompoundFile(false);
        try (IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), config)) {
            IntPoint field = new IntPoint("box", 0, 0, 0, 0);
            List<IntPoint> document = List.of(field);
            for (int row = 0; row < boxes.size; row++) {
                field.setIntValues(corner(boxes, row));
                writer.addDocument(document);
            }
            PointValues values =
                    DirectoryReader.open(writer).leaves().get(0).reader().getPointValues("box");
            return row -> new Below(corner(boxes, row)).checksum(values) - Boxes.share(row);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static int[] corner(Boxes boxes, int row) {
        return new int[] {(int) boxes.minX[row], (int) boxes.minY[row], (int) -boxes.maxX[row], (int) -boxes.maxY[row]};
    }

    private static final class Below implements PointValues.IntersectVisitor {
        private final int[] corner;
        private long checksum;

        Below(int[] corner) {
            this.corner = corner;
        }

        long checksum(PointValues values) {
            try {
                values.intersect(this);
                return checksum;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private boolean holds(byte[] point) {
            boolean holds = true;
            for (int axis = 0; axis < 4; axis++) {
                holds &= NumericUtils.sortableBytesToInt(point, axis * Integer.BYTES) <= corner[axis];
            }
            return holds;
        }

        @Override
        public void visit(int doc) {
            checksum += Boxes.share(doc);
        }

        @Override
        public void visit(int doc, byte[] point) {
            if (holds(point)) {
                visit(doc);
            }
        }

        @Override
        public PointValues.Relation compare(byte[] min, byte[] max) {
            if (!holds(min)) {
                return PointValues.Relation.CELL_OUTSIDE_QUERY;
            }
            return holds(max) ? PointValues.Relation.CELL_INSIDE_QUERY : PointValues.Relation.CELL_CROSSES_QUERY;
        }
    }
}
