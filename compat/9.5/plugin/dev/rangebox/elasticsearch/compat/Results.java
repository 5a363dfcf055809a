package dev.rangebox.elasticsearch.compat;

import org.elasticsearch.search.SearchHits;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.metrics.HistogramUnionState;
import org.elasticsearch.search.aggregations.metrics.InternalTDigestPercentileRanks;
import org.elasticsearch.search.aggregations.metrics.InternalTDigestPercentiles;
import org.elasticsearch.search.aggregations.metrics.TDigestState;
import org.elasticsearch.search.internal.SearchContext;

/** What differs between lines of releases in the results of aggregations, for Elasticsearch 9.5. */
public final class Results {
    private Results() {}

    /** An empty t-digest for many values. */
    public static TDigestState largeDigest(double compression) {
        return TDigestState.createOfType(HistogramUnionState.NOOP_BREAKER, TDigestState.Type.MERGING, compression);
    }

    /** The percentiles or percentile ranks of a t-digest, in the form of their empty result. */
    public static InternalAggregation digest(InternalAggregation empty, TDigestState digest) {
        HistogramUnionState state = HistogramUnionState.wrap(HistogramUnionState.NOOP_BREAKER, digest);
        if (empty instanceof InternalTDigestPercentiles like) {
            return new InternalTDigestPercentiles(
                    like.getName(), like.getKeys(), state, like.keyed(), like.formatter(), like.getMetadata());
        }
        InternalTDigestPercentileRanks like = (InternalTDigestPercentileRanks) empty;
        return new InternalTDigestPercentileRanks(
                like.getName(), like.getKeys(), state, like.keyed(), like.formatter(), like.getMetadata());
    }

    /** Keeps the hits of a {@code top_hits} for as long as a search's result. */
    public static void keepWithSearch(SearchHits hits, SearchContext search) {
        search.registerTopHitsForRelease(hits);
    }
}
