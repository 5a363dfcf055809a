package dev.rangebox.elasticsearch.mapper;

import java.io.IOException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.util.FixedBitSet;
import org.elasticsearch.index.mapper.NestedPathFieldMapper;
import org.elasticsearch.index.mapper.SeqNoFieldMapper;

/** Tells the documents that users indexed from the nested documents and deletion markers that lie among them. */
public final class RootDocuments {

    private RootDocuments() {}

    /** Whether a segment has any nested document. */
    public static boolean areMixedWithNested(LeafReader segment) throws IOException {
        return segment.terms(NestedPathFieldMapper.NAME) != null;
    }

    /** How many a segment has, deleted or not. */
    static long count(LeafReader segment) throws IOException {
        Terms nested = segment.terms(NestedPathFieldMapper.NAME);
        NumericDocValues markers = segment.getNumericDocValues(SeqNoFieldMapper.TOMBSTONE_NAME);
        return segment.maxDoc() - (nested == null ? 0 : nested.getDocCount()) - (markers == null ? 0 : markers.cost());
    }

    /** All the other documents of a segment. */
    static FixedBitSet others(LeafReader segment) throws IOException {
        FixedBitSet others = new FixedBitSet(segment.maxDoc());
        others.or(DocValues.getNumeric(segment, SeqNoFieldMapper.TOMBSTONE_NAME));
        TermsEnum paths = Terms.getTerms(segment, NestedPathFieldMapper.NAME).iterator();
        while (paths.next() != null) {
            others.or(paths.postings(null, PostingsEnum.NONE));
        }
        return others;
    }
}
