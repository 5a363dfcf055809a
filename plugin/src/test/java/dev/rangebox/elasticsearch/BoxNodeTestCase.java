package dev.rangebox.elasticsearch;

import dev.rangebox.elasticsearch.stats.StatsAction;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.elasticsearch.action.bulk.BulkRequestBuilder;
import org.elasticsearch.action.bulk.BulkResponse;
import org.elasticsearch.action.search.SearchRequest;
import org.elasticsearch.action.search.SearchResponse;
import org.elasticsearch.action.support.IndicesOptions;
import org.elasticsearch.action.support.WriteRequest;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.xcontent.XContentHelper;
import org.elasticsearch.common.xcontent.support.XContentMapValues;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.search.builder.SearchSourceBuilder;
import org.elasticsearch.test.ESSingleNodeTestCase;
import org.elasticsearch.test.InternalSettingsPlugin;
import org.elasticsearch.xcontent.NamedXContentRegistry;
import org.elasticsearch.xcontent.XContentParser;
import org.elasticsearch.xcontent.XContentParserConfiguration;
import org.elasticsearch.xcontent.XContentType;
import org.elasticsearch.xcontent.json.JsonXContent;

/** A node in this process, with one index of one shard. JSON here is written with single quotes. */
public abstract class BoxNodeTestCase extends ESSingleNodeTestCase {

    protected static final String INDEX = "test";

    private int nextId;

    @Override
    protected Collection<Class<? extends Plugin>> getPlugins() {
        return List.of(RangeBoxPlugin.class, StandInTypes.class, InternalSettingsPlugin.class);
    }

    protected static String json(String text) {
        return text.replace('\'', '"');
    }

    /** The mapping of a field named {@code box}, in any profile that takes three axes. */
    protected static String box(String dimensions) {
        String profile = randomFrom("compact", "balanced", "guaranteed");
        return "'box':{'type':'range_box','profile':'" + profile + "','dimensions':[" + dimensions + "]}";
    }

    protected static Settings noRewrite() {
        return Settings.builder().put("index.range_box.rewrite", false).build();
    }

    protected void create(Settings settings, String properties) {
        createIndex(
                INDEX,
                indicesAdmin()
                        .prepareCreate(INDEX)
                        .setSettings(settings)
                        .setMapping(json("{'properties':{" + properties + "}}")));
    }

    protected void drop() {
        indicesAdmin().prepareDelete(INDEX).get();
        nextId = 0;
    }

    protected void putMapping(String properties) {
        indicesAdmin()
                .preparePutMapping(INDEX)
                .setSource(json("{'properties':{" + properties + "}}"), XContentType.JSON)
                .get();
    }

    protected void reopen() {
        indicesAdmin().prepareClose(INDEX).get();
        indicesAdmin().prepareOpen(INDEX).get();
        ensureGreen(INDEX);
    }

    /** Adds documents with the ids 0, 1, 2 and so on, and refreshes. */
    protected void add(List<String> documents) {
        BulkRequestBuilder bulk = client().prepareBulk().setRefreshPolicy(WriteRequest.RefreshPolicy.IMMEDIATE);
        for (String document : documents) {
            bulk.add(prepareIndex(INDEX).setId("" + nextId++).setSource(json(document), XContentType.JSON));
        }
        BulkResponse response = bulk.get();
        assertFalse(response.buildFailureMessage(), response.hasFailures());
    }

    /** Adds the next document, and leaves it in the indexing buffer. */
    protected void addUnseen(String document) {
        prepareIndex(INDEX)
                .setId("" + nextId++)
                .setSource(json(document), XContentType.JSON)
                .get();
    }

    protected void deleteSome(int count) {
        BulkRequestBuilder bulk = client().prepareBulk().setRefreshPolicy(WriteRequest.RefreshPolicy.IMMEDIATE);
        for (int i = 0; i < count; i++) {
            bulk.add(client().prepareDelete(INDEX, "" + randomInt(nextId - 1)));
        }
        assertFalse(bulk.get().hasFailures());
    }

    protected void forceMerge() {
        indicesAdmin().prepareForceMerge(INDEX).setMaxNumSegments(1).get();
        indicesAdmin().prepareRefresh(INDEX).get();
    }

    protected Map<String, Object> search(String body) throws IOException {
        return search(body, false);
    }

    protected Map<String, Object> search(String body, boolean mayBePartial) throws IOException {
        SearchSourceBuilder source;
        try (XContentParser parser = JsonXContent.jsonXContent.createParser(
                XContentParserConfiguration.EMPTY.withRegistry(getInstanceFromNode(NamedXContentRegistry.class)),
                json(body))) {
            source = new SearchSourceBuilder().parseXContent(parser, true, feature -> true);
        }
        SearchResponse response = client().search(
                        new SearchRequest(INDEX).source(source).allowPartialSearchResults(mayBePartial))
                .actionGet();
        try {
            return XContentHelper.convertToMap(JsonXContent.jsonXContent, response.toString(), true);
        } finally {
            response.decRef();
        }
    }

    /** The values at a dotted path of each hit, in order. */
    protected static List<?> ofHits(Map<String, Object> response, String path) {
        return ((List<?>) at(response, "hits.hits"))
                .stream()
                        .map(hit -> XContentMapValues.extractValue(path, (Map<?, ?>) hit))
                        .toList();
    }

    protected static Object at(Map<String, Object> response, String path) {
        return XContentMapValues.extractValue(path, response);
    }

    /** The ids that a query matches. Its count, which takes another route, must agree. */
    protected Set<String> ids(String query) throws IOException {
        Set<String> ids = new TreeSet<>();
        ofHits(search("{'size':10000,'_source':false,'query':" + query + "}"), "_id")
                .forEach(id -> ids.add((String) id));
        assertEquals(
                query,
                ids.size(),
                at(search("{'size':0,'track_total_hits':true,'query':" + query + "}"), "hits.total.value"));
        return ids;
    }

    protected static String rangeBox(String ranges) {
        return "{'range_box':{'field':'box','ranges':{" + ranges + "}}}";
    }

    protected static String range(String field, String bounds) {
        return "{'range':{'" + field + "':{" + bounds + "}}}";
    }

    protected static String filter(String... clauses) {
        return "{'bool':{'filter':[" + String.join(",", clauses) + "]}}";
    }

    /** One figure of the statistics route for a box. */
    protected long stat(String box, String name) {
        return ((Number) statOrNull(box, name)).longValue();
    }

    protected Object statOrNull(String box, String name) {
        return at(stats(), "indices." + INDEX + ".fields." + box + "." + name);
    }

    /** The response of the statistics route. */
    protected Map<String, Object> stats() {
        StatsAction.Request request = new StatsAction.Request(IndicesOptions.strictExpandOpen(), INDEX);
        String response =
                Strings.toString(client().execute(StatsAction.TYPE, request).actionGet());
        return XContentHelper.convertToMap(JsonXContent.jsonXContent, response, true);
    }
}
