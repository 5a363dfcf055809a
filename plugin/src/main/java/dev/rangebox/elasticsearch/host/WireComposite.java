package dev.rangebox.elasticsearch.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.bytes.BytesReference;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.io.stream.StreamOutput;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.aggregations.bucket.composite.DateHistogramValuesSourceBuilder;
import org.elasticsearch.search.aggregations.bucket.composite.InternalComposite;
import org.elasticsearch.search.aggregations.bucket.composite.MissingOrder;
import org.elasticsearch.search.aggregations.bucket.histogram.DateHistogramInterval;
import org.jspecify.annotations.Nullable;

/** The parts of a {@code composite} aggregation that only its wire format gives access to. */
public final class WireComposite {
    public static final Probe PROBE = new Probe("build the result of [composite]", WireComposite::isReadBack);

    /** A source, whose sign is 1 if its keys rise and -1 if they fall. */
    public record Source(String name, DocValueFormat format, int sign, MissingOrder missingOrder) {}

    /** A bucket, whose key has a term, a long, a double or null for each source. */
    public record Bucket(List<@Nullable Object> key, long documents, InternalAggregations inner) {}

    private WireComposite() {}

    /** The {@code offset} of a source, which it neither prints nor has a getter of. It writes that last. */
    public static long offset(DateHistogramValuesSourceBuilder source) throws IOException {
        try (BytesStreamOutput out = new BytesStreamOutput()) {
            source.writeTo(out);
            BytesReference bytes = out.bytes();
            return bytes.slice(bytes.length() - Long.BYTES, Long.BYTES)
                    .streamInput()
                    .readLong();
        }
    }

    /** A page of buckets, in order, with the name and metadata of another result. */
    public static InternalComposite result(
            InternalAggregation like, int size, List<Source> sources, List<Bucket> buckets) throws IOException {
        List<DocValueFormat> formats = sources.stream().map(Source::format).toList();
        InternalComposite bare = WireResults.read(like, formats, InternalComposite::new, out -> {
            out.writeVInt(size);
            out.writeCollection(sources, (to, source) -> to.writeString(source.name));
            for (int i = 0; i < sources.size(); i++) {
                out.writeNamedWriteable(DocValueFormat.RAW);
            }
            out.writeIntArray(sources.stream().mapToInt(Source::sign).toArray());
            out.writeCollection(sources, (to, source) -> source.missingOrder.writeTo(to));
            out.writeCollection(buckets, (to, bucket) -> {
                to.writeCollection(bucket.key, StreamOutput::writeGenericValue);
                to.writeVLong(bucket.documents);
                InternalAggregations.EMPTY.writeTo(to);
            });
            out.writeBoolean(!buckets.isEmpty());
            if (!buckets.isEmpty()) {
                out.writeCollection(buckets.getLast().key, StreamOutput::writeGenericValue);
            }
            // Whether it stopped early, which no response shows.
            out.writeBoolean(false);
        });
        List<InternalComposite.InternalBucket> whole = new ArrayList<>(buckets.size());
        for (InternalComposite.InternalBucket bucket : bare.getBuckets()) {
            whole.add(bare.createBucket(buckets.get(whole.size()).inner, bucket));
        }
        return bare.create(whole);
    }

    private static boolean isReadBack() throws IOException {
        List<Source> sources = List.of(
                new Source("term", DocValueFormat.RAW, 1, MissingOrder.DEFAULT),
                new Source("flag", DocValueFormat.BOOLEAN, -1, MissingOrder.LAST));
        Bucket bucket = new Bucket(Arrays.asList(new BytesRef("a"), 1L), 7, InternalAggregations.EMPTY);
        InternalComposite result = result(WireResults.SAMPLE, 3, sources, List.of(bucket));
        Map<String, Object> key = Map.of("term", "a", "flag", true);
        DateHistogramValuesSourceBuilder days = new DateHistogramValuesSourceBuilder("days")
                .calendarInterval(DateHistogramInterval.DAY)
                .offset(-12_345);
        return WireResults.isSample(result)
                && result.getSize() == 3
                && key.equals(result.afterKey())
                && key.equals(result.getBuckets().getFirst().getKey())
                && result.getBuckets().getFirst().getDocCount() == 7
                && offset(days) == -12_345;
    }
}
