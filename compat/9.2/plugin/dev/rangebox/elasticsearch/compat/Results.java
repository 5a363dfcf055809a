package dev.rangebox.elasticsearch.compat;

import org.elasticsearch.common.breaker.NoopCircuitBreaker;
import org.elasticsearch.search.SearchHits;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.InternalTDigestPercentileRanks;
import org.elasticsearch.search.aggregations.metrics.InternalTDigestPercentiles;
import org.elasticsearch.search.aggregations.metrics.TDigestState;
import org.elasticsearch.search.internal.SearchContext;

/** What differs between lines of releases in the results of aggregations, for Elasticsearch 9.2. */
public final class Results {
    private Results() {}

    /** An empty t-digest for many values. */
    public static TDigestState largeDigest(double compression) {
        return TDigestState.create(new NoopCircuitBreaker("digest"), compression);
    }

    /** The percentiles or percentile ranks of a t-digest, in the form of their empty result. */
    public static InternalAggregation digest(InternalAggregation empty, TDigestState digest) {
        return empty instanceof InternalTDigestPercentiles like
                ? new InternalTDigestPercentiles(
                        like.getName(), like.getKeys(), digest, like.keyed(), like.formatter(), like.getMetadata())
                : ranks((InternalTDigestPercentileRanks) empty, digest);
    }

    private static InternalAggregation ranks(InternalTDigestPercentileRanks like, TDigestState digest) {
        return new InternalTDigestPercentileRanks(
                like.getName(), like.getKeys(), digest, like.keyed(), like.formatter(), like.getMetadata());
    }

    /** Does nothing, since a {@code top_hits} takes its own copy of the hits. */
    public static void keepWithSearch(SearchHits hits, SearchContext search) {}
}
