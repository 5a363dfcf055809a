package dev.rangebox.elasticsearch.aggregations.stock;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.io.stream.NamedWriteableAwareStreamInput;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.common.io.stream.Writeable;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.filter.InternalFilter;
import org.elasticsearch.search.aggregations.bucket.geogrid.InternalGeoGridBucket;
import org.elasticsearch.search.aggregations.bucket.geogrid.InternalGeoHashGridBucket;
import org.elasticsearch.search.aggregations.bucket.geogrid.InternalGeoTileGridBucket;
import org.elasticsearch.search.aggregations.bucket.terms.DoubleTerms;
import org.elasticsearch.search.aggregations.bucket.terms.LongTerms;
import org.elasticsearch.search.aggregations.metrics.HyperLogLogPlusPlus;
import org.elasticsearch.search.aggregations.metrics.InternalCardinality;

/** Makes the results whose only public constructor reads them from the wire, as another node's. */
final class WireResults {
    private static final NamedWriteableRegistry RAW_FORMAT = formatAs(DocValueFormat.RAW);

    private WireResults() {}

    /** Reads the raw format as another one. */
    private static NamedWriteableRegistry formatAs(DocValueFormat format) {
        return new NamedWriteableRegistry(List.of(new NamedWriteableRegistry.Entry(
                DocValueFormat.class, DocValueFormat.RAW.getWriteableName(), in -> format)));
    }

    private static <T> T read(Writeable bytes, NamedWriteableRegistry formats, Writeable.Reader<T> reader)
            throws IOException {
        try (BytesStreamOutput out = new BytesStreamOutput()) {
            bytes.writeTo(out);
            return reader.read(new NamedWriteableAwareStreamInput(out.bytes().streamInput(), formats));
        }
    }

    private static void writeHead(InternalAggregation like, StreamOutput out) throws IOException {
        out.writeString(like.getName());
        out.writeGenericValue(like.getMetadata());
    }

    static InternalFilter filter(InternalAggregation like, long documents) throws IOException {
        Writeable bytes = out -> {
            writeHead(like, out);
            out.writeVLong(documents);
            InternalAggregations.EMPTY.writeTo(out);
        };
        return read(bytes, RAW_FORMAT, InternalFilter::new);
    }

    static InternalCardinality cardinality(InternalAggregation like, HyperLogLogPlusPlus sketch) throws IOException {
        Writeable bytes = out -> {
            writeHead(like, out);
            out.writeNamedWriteable(DocValueFormat.RAW);
            out.writeBoolean(true);
            sketch.writeTo(0, out);
        };
        return read(bytes, RAW_FORMAT, InternalCardinality::new);
    }

    static InternalGeoGridBucket cell(boolean tile, long key, long documents) throws IOException {
        Writeable bytes = out -> {
            out.writeLong(key);
            out.writeVLong(documents);
            InternalAggregations.EMPTY.writeTo(out);
        };
        return tile
                ? read(bytes, RAW_FORMAT, InternalGeoTileGridBucket::new)
                : read(bytes, RAW_FORMAT, InternalGeoHashGridBucket::new);
    }

    /** Terms of doubles, from terms in the raw format whose keys are the doubles' bits: both are written alike. */
    static DoubleTerms doubleTerms(LongTerms bits, DocValueFormat format, List<InternalAggregations> inners)
            throws IOException {
        DoubleTerms bare = read(bits, formatAs(format), DoubleTerms::new);
        List<DoubleTerms.Bucket> buckets = new ArrayList<>(inners.size());
        for (DoubleTerms.Bucket bucket : bare.getBuckets()) {
            buckets.add(bare.createBucket(inners.get(buckets.size()), bucket));
        }
        return bare.create(buckets);
    }
}
