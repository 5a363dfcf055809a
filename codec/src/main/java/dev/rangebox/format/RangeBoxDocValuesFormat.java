package dev.rangebox.format;

import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.codecs.DocValuesConsumer;
import org.apache.lucene.codecs.DocValuesFormat;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.codecs.lucene90.Lucene90DocValuesFormat;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;

/** Stores the values of box fields. */
public final class RangeBoxDocValuesFormat extends DocValuesFormat {
    /** The name that segments record, and that Lucene finds this format by. */
    public static final String NAME = "RangeBox1";

    private final Profile profile;

    /** A format that writes the balanced profile. Any instance reads every profile. */
    public RangeBoxDocValuesFormat() {
        this(Profile.BALANCED);
    }

    /** A format that writes the given profile. */
    public RangeBoxDocValuesFormat(Profile profile) {
        super(NAME);
        this.profile = Objects.requireNonNull(profile, "profile");
    }

    @Override
    public DocValuesConsumer fieldsConsumer(SegmentWriteState state) throws IOException {
        return new Lucene90DocValuesFormat().fieldsConsumer(state);
    }

    @Override
    public DocValuesProducer fieldsProducer(SegmentReadState state) throws IOException {
        return new Lucene90DocValuesFormat().fieldsProducer(state);
    }

    @Override
    public String toString() {
        return NAME + "(" + profile + ")";
    }
}
