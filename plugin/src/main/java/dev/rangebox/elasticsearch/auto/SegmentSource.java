package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.compat.Release;
import dev.rangebox.parts.PartSource;
import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.elasticsearch.common.breaker.CircuitBreaker;
import org.elasticsearch.common.breaker.CircuitBreakingException;
import org.elasticsearch.core.Releasable;
import org.elasticsearch.index.fielddata.IndexFieldData;
import org.elasticsearch.index.fielddata.IndexFieldDataCache;
import org.elasticsearch.index.fielddata.SortedBinaryDocValues;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.shard.IndexShard;
import org.elasticsearch.indices.breaker.NoneCircuitBreakerService;
import org.elasticsearch.search.aggregations.support.CoreValuesSourceType;
import org.jspecify.annotations.Nullable;

/** A segment as one build reads it, and the heap that the build has charged to the circuit breaker. */
final class SegmentSource implements PartSource, Releasable {
    private static final String LABEL = "range_box build";

    private final IndexShard shard;
    private final LeafReaderContext leaf;
    private final byte[] id;
    private final CircuitBreaker breaker;
    private long reserved;

    SegmentSource(IndexShard shard, LeafReaderContext leaf, byte[] id, CircuitBreaker breaker) {
        this.shard = shard;
        this.leaf = leaf;
        this.id = id;
        this.breaker = breaker;
    }

    @Override
    public LeafReader reader() {
        return leaf.reader();
    }

    @Override
    public byte[] segmentId() {
        return id;
    }

    /** Each type packs its binary doc values in its own way, so only its own field data can read them. */
    @Override
    public @Nullable DocumentTerms terms(String field) throws IOException {
        MappedFieldType type = shard.mapperService().fieldType(field);
        if (type == null || !type.hasDocValues()) {
            return null;
        }
        IndexFieldData<?> data = type.fielddataBuilder(
                        Release.noRuntimeFields(shard.shardId().getIndexName(), LABEL))
                .build(new IndexFieldDataCache.None(), new NoneCircuitBreakerService());
        if (data.getValuesSourceType() != CoreValuesSourceType.KEYWORD
                && data.getValuesSourceType() != CoreValuesSourceType.IP) {
            return null;
        }
        SortedBinaryDocValues values = data.load(leaf).getBytesValues();
        return (doc, action) -> {
            for (int left = values.advanceExact(doc) ? values.docValueCount() : 0; left > 0; left--) {
                action.accept(values.nextValue());
            }
        };
    }

    /** Charges the breaker, or throws its exception. */
    void reserve(long bytes) {
        breaker.addEstimateBytesAndMaybeBreak(bytes, LABEL);
        reserved += bytes;
    }

    @Override
    public boolean tryReserve(long bytes) {
        try {
            reserve(bytes);
            return true;
        } catch (CircuitBreakingException e) {
            return false;
        }
    }

    @Override
    public void close() {
        breaker.addWithoutBreaking(-reserved);
        reserved = 0;
    }
}
