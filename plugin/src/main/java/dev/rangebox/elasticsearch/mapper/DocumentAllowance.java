package dev.rangebox.elasticsearch.mapper;

import dev.rangebox.aggregate.TableField;
import dev.rangebox.search.RangeBoxField;
import org.apache.lucene.document.BinaryDocValuesField;
import org.apache.lucene.index.IndexableField;
import org.elasticsearch.index.mapper.DocumentParserContext;
import org.elasticsearch.index.mapper.LuceneDocument;

/**
 * The heap that all boxes together may take of one document and its nested ones, while it is indexed.
 *
 * <p>Each box holds a copy of its fields' values, and Lucene cannot flush within a document. So a document is left out
 * of a box that no longer fits. It is then like one that is older than the box: its segment is searched the ordinary
 * way until a merge, which holds one box's copy at a time, adds it.
 */
final class DocumentAllowance {
    private static final int BYTES = 4 << 20;

    /** About what a value's objects take beside its bytes. */
    private static final int FOR_EACH_VALUE = 128;

    private long left = BYTES;

    /** What the boxes that were parsed so far have left over. */
    DocumentAllowance(DocumentParserContext context) {
        chargeBoxesOf(context.rootDoc());
        context.nonRootDocuments().forEach(this::chargeBoxesOf);
    }

    /** Gives a document its value in a box, if it has one that fits. */
    void add(BoxLayout box, LuceneDocument document) {
        BinaryDocValuesField point = box.pointOf(document.getFields(), left - FOR_EACH_VALUE);
        if (point != null) {
            document.add(point);
            charge(point);
        }
    }

    private void chargeBoxesOf(LuceneDocument document) {
        for (IndexableField field : document.getFields()) {
            if (field instanceof TableField || field instanceof RangeBoxField) {
                charge(field);
            }
        }
    }

    private void charge(IndexableField point) {
        left -= FOR_EACH_VALUE + point.binaryValue().length;
    }
}
