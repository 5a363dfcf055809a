package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.io.stream.NamedWriteable;
import org.elasticsearch.common.io.stream.NamedWriteableAwareStreamInput;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.BucketOrder;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.InternalSingleBucketAggregation;
import org.elasticsearch.search.aggregations.bucket.filter.InternalFilter;
import org.elasticsearch.search.aggregations.bucket.missing.InternalMissing;
import org.elasticsearch.search.aggregations.bucket.terms.DoubleTerms;
import org.elasticsearch.search.aggregations.bucket.terms.LongTerms;
import org.elasticsearch.search.aggregations.metrics.InternalWeightedAvg;
import org.elasticsearch.search.aggregations.metrics.Sum;

/**
 * Makes the results whose only public constructor reads them from the wire, as another node's.
 *
 * <p>Each kind has a method that writes its bytes, and a probe that builds one and reads it back through its getters.
 * A caller requires the probe while it plans, so that it declines before any work is done.
 */
public final class WireResults {
    /** Lends the probes' results a name and metadata. */
    static final InternalAggregation SAMPLE = new Sum("sample", 0, DocValueFormat.RAW, Map.of("key", "value"));

    private static final List<Probe> PROBES = new ArrayList<>();

    public static final Probe FILTER = probe("[filter] and [missing]", () -> {
        InternalSingleBucketAggregation filter = oneBucket(SAMPLE, InternalFilter::new, 1L << 40);
        InternalSingleBucketAggregation missing = oneBucket(SAMPLE, InternalMissing::new, 3);
        return isSample(filter) && filter.getDocCount() == 1L << 40 && isSample(missing) && missing.getDocCount() == 3;
    });

    public static final Probe WEIGHTED_AVG = probe("[weighted_avg]", () -> {
        InternalWeightedAvg result = weightedAvg(SAMPLE, DocValueFormat.RAW, 3, 4);
        return isSample(result) && result.getValue() == 0.75;
    });

    public static final Probe DOUBLE_TERMS = probe("[terms] on floating-point numbers", () -> {
        LongTerms.Bucket bucket = new LongTerms.Bucket(
                Double.doubleToLongBits(-2.5), 7, InternalAggregations.EMPTY, false, 0, DocValueFormat.RAW);
        BucketOrder order = BucketOrder.key(true);
        LongTerms bits = new LongTerms(
                SAMPLE.getName(),
                order,
                order,
                10,
                1,
                SAMPLE.getMetadata(),
                DocValueFormat.RAW,
                25,
                false,
                3,
                List.of(bucket),
                null);
        DoubleTerms result = doubleTerms(bits, DocValueFormat.RAW, List.of(InternalAggregations.EMPTY));
        return isSample(result)
                && result.getSumOfOtherDocCounts() == 3
                && result.getBuckets().getFirst().getKey().equals(-2.5)
                && result.getBuckets().getFirst().getDocCount() == 7;
    });

    private WireResults() {}

    /** A {@code filter} or {@code missing} with no inner results, and with the name and metadata of another result. */
    public static <T extends InternalSingleBucketAggregation> T oneBucket(
            InternalAggregation like, Writeable.Reader<T> reader, long documents) throws IOException {
        return read(like, List.of(), reader, out -> {
            out.writeVLong(documents);
            InternalAggregations.EMPTY.writeTo(out);
        });
    }

    /** A {@code weighted_avg}, with the name and metadata of another result. */
    public static InternalWeightedAvg weightedAvg(
            InternalAggregation like, DocValueFormat format, double sum, double weight) throws IOException {
        return read(like, List.of(format), InternalWeightedAvg::new, out -> {
            out.writeNamedWriteable(DocValueFormat.RAW);
            out.writeDouble(sum);
            out.writeDouble(weight);
        });
    }

    /** Terms of doubles, from terms in the raw format whose keys are the doubles' bits: both are written alike. */
    public static DoubleTerms doubleTerms(LongTerms bits, DocValueFormat format, List<InternalAggregations> inners)
            throws IOException {
        DoubleTerms bare = read(List.of(format), DoubleTerms::new, bits);
        List<DoubleTerms.Bucket> buckets = new ArrayList<>(inners.size());
        for (DoubleTerms.Bucket bucket : bare.getBuckets()) {
            buckets.add(bare.createBucket(inners.get(buckets.size()), bucket));
        }
        return bare.create(buckets);
    }

    static List<Probe> probes() {
        return List.copyOf(PROBES);
    }

    private static Probe probe(String kind, Probe.Check check) {
        Probe probe = new Probe("build the result of " + kind, check);
        PROBES.add(probe);
        return probe;
    }

    static boolean isSample(InternalAggregation result) {
        return result.getName().equals(SAMPLE.getName()) && SAMPLE.getMetadata().equals(result.getMetadata());
    }

    /** Reads each raw format in a stream as the next of some others. */
    private static StreamInput withFormats(StreamInput bytes, List<DocValueFormat> formats) {
        Iterator<DocValueFormat> each = formats.iterator();
        return new NamedWriteableAwareStreamInput(bytes, new NamedWriteableRegistry(List.of())) {
            @Override
            public <C extends NamedWriteable> C readNamedWriteable(Class<C> category) throws IOException {
                readString();
                return category.cast(each.next());
            }
        };
    }

    /**
     * Reads a result from the name and metadata of another, which every result starts with, and from its own body.
     *
     * @param formats those that the raw formats in the body stand for
     */
    static <T> T read(
            InternalAggregation like, List<DocValueFormat> formats, Writeable.Reader<T> reader, Writeable body)
            throws IOException {
        return read(formats, reader, out -> {
            out.writeString(like.getName());
            out.writeGenericValue(like.getMetadata());
            body.writeTo(out);
        });
    }

    private static <T> T read(List<DocValueFormat> formats, Writeable.Reader<T> reader, Writeable bytes)
            throws IOException {
        try (BytesStreamOutput out = new BytesStreamOutput()) {
            bytes.writeTo(out);
            StreamInput in = withFormats(out.bytes().streamInput(), formats);
            T result = reader.read(in);
            if (in.available() > 0) {
                throw new Declined("Elasticsearch read only a part of a result that range-box wrote");
            }
            return result;
        }
    }
}
