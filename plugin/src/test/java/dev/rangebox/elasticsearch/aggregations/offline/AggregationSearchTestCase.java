package dev.rangebox.elasticsearch.aggregations.offline;

import dev.rangebox.elasticsearch.RangeBoxPlugin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import org.elasticsearch.action.bulk.BulkRequestBuilder;
import org.elasticsearch.action.bulk.BulkResponse;
import org.elasticsearch.action.index.IndexRequest;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.search.SearchResponse;
import org.elasticsearch.action.support.WriteRequest.RefreshPolicy;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.search.aggregations.InternalAggregation;
import org.elasticsearch.search.aggregations.InternalAggregations;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.test.ESSingleNodeTestCase;
import org.elasticsearch.xcontent.NamedXContentRegistry;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.XContentParserConfiguration;
import org.elasticsearch.xcontent.XContentType;

/** Runs aggregations, written as JSON with single quotes, on a node in this JVM. */
abstract class AggregationSearchTestCase extends ESSingleNodeTestCase {
    @Override
    protected Collection<Class<? extends Plugin>> getPlugins() {
        return List.of(RangeBoxPlugin.class);
    }

    static String json(String singleQuoted) {
        return singleQuoted.replace('\'', '"');
    }

    void create(String index, int shards, String properties) {
        indicesAdmin()
                .prepareCreate(index)
                .setSettings(
                        Settings.builder().put("index.number_of_shards", shards).put("index.number_of_replicas", 0))
                .setMapping(json("{'properties':{" + properties + "}}"))
                .get();
    }

    /** Indexes documents with the ids {@code firstId} and up, as one new segment on each shard. */
    void add(String index, int firstId, List<String> documents) {
        if (documents.isEmpty()) {
            return;
        }
        BulkRequestBuilder bulk = client().prepareBulk().setRefreshPolicy(RefreshPolicy.IMMEDIATE);
        int id = firstId;
        for (String document : documents) {
            bulk.add(new IndexRequest(index).id(String.valueOf(id++)).source(json(document), XContentType.JSON));
        }
        BulkResponse response = bulk.get();
        assertFalse(response.buildFailureMessage(), response.hasFailures());
    }

    void add(String index, String... documents) {
        add(index, 0, List.of(documents));
    }

    /** The result of one aggregation, given by its body, with a random amount of partial reducing. */
    InternalAggregation aggregate(String indices, String aggregation) {
        return aggregate(indices, "{'match_all':{}}", aggregation).get("it");
    }

    InternalAggregations aggregate(String indices, String query, String aggregation) {
        String body = json("{'size':0,'query':" + query + ",'aggs':{'it':" + aggregation + "}}");
        var config = XContentParserConfiguration.EMPTY.withRegistry(getInstanceFromNode(NamedXContentRegistry.class));
        SearchRequest request = new SearchRequest(indices.split(",", -1));
        try (XContentParser parser = XContentType.JSON.xContent().createParser(config, body)) {
            request.source(new SearchSourceBuilder().parseXContent(parser, true, feature -> true));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        request.setBatchedReduceSize(randomFrom(2, 3, 512));
        SearchResponse response = client().search(request).actionGet();
        try {
            assertEquals(List.of(), List.of(response.getShardFailures()));
            return response.getAggregations();
        } finally {
            response.decRef();
        }
    }
}
