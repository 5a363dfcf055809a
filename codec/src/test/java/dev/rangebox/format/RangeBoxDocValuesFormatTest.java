package dev.rangebox.format;

import org.apache.lucene.codecs.Codec;
import org.apache.lucene.tests.index.BaseDocValuesFormatTestCase;
import org.apache.lucene.tests.util.TestUtil;

/** Lucene's own demands of a doc values format. */
public class RangeBoxDocValuesFormatTest extends BaseDocValuesFormatTestCase {
    private final Codec codec = TestUtil.alwaysDocValuesFormat(new RangeBoxDocValuesFormat());

    @Override
    protected Codec getCodec() {
        return codec;
    }
}
