package dev.rangebox.elasticsearch.host;

import dev.rangebox.summary.DistinctHashes;
import dev.rangebox.summary.Meter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.elasticsearch.common.bytes.BytesReference;
import org.elasticsearch.common.hash.MurmurHash3;
import org.elasticsearch.common.io.stream.BytesStreamOutput;
import org.elasticsearch.common.util.BigArrays;
import org.elasticsearch.search.DocValueFormat;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.AbstractHyperLogLogPlusPlus;
import org.elasticsearch.search.aggregations.metrics.HyperLogLogPlusPlus;
import org.elasticsearch.search.aggregations.metrics.InternalCardinality;

/**
 * Writes a set of hashes as Elasticsearch's HyperLogLog++ sketch would write itself after it had seen them. That is
 * several times quicker than to feed a sketch, and takes no more heap than the result.
 */
public final class WireSketch {
    /** Compares what this writes with a real sketch, on both sides of the turn from a list to registers. */
    public static final Probe PROBE = new Probe("build the result of [cardinality]", () -> {
        return isLikeRealSketch(6, 12)
                && isLikeRealSketch(6, 13)
                && isLikeRealSketch(6, 200)
                && isLikeRealSketch(18, 600);
    });

    private static final int LISTED_BITS = 25;
    private static final int RUN_BITS = 6;
    private static final int RESULT_BYTES = 300;

    private WireSketch() {}

    /** A sketch lists its hashes until they fill three quarters of a table as large as its registers. */
    private static boolean isListed(DistinctHashes hashes) {
        return hashes.listed() <= 3 << (hashes.precision() - 4);
    }

    /** About the heap of the result for a set. */
    public static long bytes(DistinctHashes hashes) {
        return RESULT_BYTES + (isListed(hashes) ? (long) Integer.BYTES * hashes.listed() : 1L << hashes.precision());
    }

    /** A {@code cardinality} of a set, with the name and metadata of another result. */
    public static InternalCardinality cardinality(InternalAggregation like, DistinctHashes hashes) throws IOException {
        return WireResults.read(like, List.of(DocValueFormat.RAW), InternalCardinality::new, out -> {
            out.writeNamedWriteable(DocValueFormat.RAW);
            out.writeBoolean(true);
            out.writeVInt(hashes.precision());
            if (isListed(hashes)) {
                out.writeBoolean(AbstractHyperLogLogPlusPlus.LINEAR_COUNTING);
                out.writeVLong(hashes.listed());
                ByteBuffer entries = ByteBuffer.allocate(Integer.BYTES * hashes.listed());
                hashes.forEach(hash -> entries.putInt(entry(hash, hashes.precision())));
                out.writeBytes(entries.array());
            } else {
                out.writeBoolean(AbstractHyperLogLogPlusPlus.HYPERLOGLOG);
                out.writeBytes(hashes.registers());
            }
        });
    }

    /** The paper's sparse encoding: the top bits, and the run after them if they do not end the register's run. */
    private static int entry(long hash, int precision) {
        int top = (int) (hash >>> (Long.SIZE - LISTED_BITS));
        if (Integer.numberOfTrailingZeros(top) < LISTED_BITS - precision) {
            return top << 1;
        }
        int run = 1 + Long.numberOfLeadingZeros(hash << LISTED_BITS | 1L << (LISTED_BITS - 1));
        return (top << RUN_BITS | run) << 1 | 1;
    }

    private static boolean isLikeRealSketch(int precision, int terms) throws IOException {
        DistinctHashes hashes = new DistinctHashes(precision);
        try (HyperLogLogPlusPlus real = new HyperLogLogPlusPlus(precision, BigArrays.NON_RECYCLING_INSTANCE, 1)) {
            for (int i = 0; i < terms; i++) {
                BytesRef term = new BytesRef("term " + i);
                hashes.add(DistinctHashes.hash(term), Meter.NONE);
                real.collect(0, MurmurHash3.hash128(term.bytes, 0, term.length, 0, new MurmurHash3.Hash128()).h1);
            }
            InternalCardinality result = cardinality(WireResults.SAMPLE, hashes);
            return WireResults.isSample(result)
                    && result.getValue() == real.cardinality(0)
                    && real.equals(0, result.getCounts(), 0)
                    && (isListed(hashes) || Arrays.equals(written(real), written(result.getCounts())));
        }
    }

    private static byte[] written(AbstractHyperLogLogPlusPlus sketch) throws IOException {
        try (BytesStreamOutput out = new BytesStreamOutput()) {
            sketch.writeTo(0, out);
            return BytesReference.toBytes(out.bytes());
        }
    }
}
