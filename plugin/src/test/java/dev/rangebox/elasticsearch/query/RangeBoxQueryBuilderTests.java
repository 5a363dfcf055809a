package dev.rangebox.elasticsearch.query;

import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.instanceOf;

import dev.rangebox.elasticsearch.RangeBoxPlugin;
import dev.rangebox.elasticsearch.filter.RangeBoxQuery;
import dev.rangebox.elasticsearch.sort.TopQuery;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.elasticsearch.ElasticsearchException;
import org.elasticsearch.common.Strings;
import org.elasticsearch.common.compress.CompressedXContent;
import org.elasticsearch.index.mapper.MapperService;
import org.elasticsearch.index.query.GeoBoundingBoxQueryBuilder;
import org.elasticsearch.index.query.QueryBuilder;
import org.elasticsearch.index.query.RangeQueryBuilder;
import org.elasticsearch.index.query.SearchExecutionContext;
import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.rest.RestStatus;
import org.elasticsearch.search.sort.SortOrder;
import org.elasticsearch.test.AbstractQueryTestCase;

public class RangeBoxQueryBuilderTests extends AbstractQueryTestCase<RangeBoxQueryBuilder> {

    @Override
    protected Collection<Class<? extends Plugin>> getPlugins() {
        return List.of(RangeBoxPlugin.class);
    }

    @Override
    protected void initializeAdditionalMappings(MapperService mappers) throws IOException {
        String mapping = """
                {"properties": {"box": {"type": "range_box",
                  "dimensions": ["mapped_int", "mapped_double", "mapped_date", "mapped_geo_point"]}}}""";
        mappers.merge("_doc", new CompressedXContent(mapping), MapperService.MergeReason.MAPPING_UPDATE);
    }

    @Override
    protected RangeBoxQueryBuilder doCreateTestQueryBuilder() {
        List<QueryBuilder> ranges = new ArrayList<>(List.of(
                new RangeQueryBuilder(INT_FIELD_NAME)
                        .from(randomBoolean() ? null : between(-9, 9), randomBoolean())
                        .to(randomBoolean() ? null : "" + between(10, 99), randomBoolean()),
                new RangeQueryBuilder(DOUBLE_FIELD_NAME)
                        .from(randomDouble(), randomBoolean())
                        .boost(randomFrom(1f, 2.5f)),
                new RangeQueryBuilder(DATE_FIELD_NAME)
                        .lte("200" + between(0, 9))
                        .format("yyyy")
                        .timeZone(randomFrom("+01:00", "America/Lima")),
                new GeoBoundingBoxQueryBuilder(GEO_POINT_FIELD_NAME)
                        .setCorners(between(1, 80), between(-170, -1), between(-80, 0), between(0, 170))));
        RangeBoxQueryBuilder query = new RangeBoxQueryBuilder("box", randomNonEmptySubsetOf(ranges));
        if (randomBoolean()) {
            query.top(new Top(INT_FIELD_NAME, randomFrom(SortOrder.values()), between(1, Top.MAX_SIZE)));
        }
        return query.ignoreUnmapped(randomBoolean());
    }

    @Override
    protected void doAssertLuceneQuery(RangeBoxQueryBuilder builder, Query query, SearchExecutionContext context) {
        boolean top = Strings.toString(builder).contains("\"by\"");
        assertThat(query, instanceOf(top ? TopQuery.class : RangeBoxQuery.class));
    }

    private Query toQuery(String body, SearchExecutionContext context) throws IOException {
        return parseQuery(("{'range_box':{" + body + "}}").replace('\'', '"')).toQuery(context);
    }

    private void assertRefused(String body, String cause) {
        ElasticsearchException e =
                expectThrows(ElasticsearchException.class, () -> toQuery(body, createSearchExecutionContext()));
        assertEquals(RestStatus.BAD_REQUEST, e.status());
        assertThat(e.getMessage(), containsString(cause));
    }

    public void testBadQueriesNameTheCause() {
        String ranges = "'ranges':{'mapped_int':{'gt':1}}";
        assertRefused(ranges, "field");
        assertRefused("'field':'box'", "ranges");
        assertRefused("'field':'box','ranges':{}", "[box] has empty [ranges]");
        assertRefused("'field':'nothing'," + ranges, "[nothing] is not mapped");
        assertRefused("'field':'mapped_int'," + ranges, "[mapped_int] is of type [integer]");
        assertRefused("'field':'box','ranges':{'z':{}}", "[z] is none of its dimensions [mapped_int, mapped_double,");
        assertRefused("'field':'box','ranges':{'mapped_int':{'above':1}}", "unknown key [above]");
        assertRefused("'field':'box','ranges':{'mapped_int':{'gt':[1]}}", "[gt] must be a single value");
        assertRefused("'field':'box','ranges':{'mapped_int':1}", "must be an object");
        assertRefused("'field':'box','ranges':{'mapped_date':{'time_zone':'Mars'}}", "Mars");
        assertRefused("'field':'box','ranges':{'mapped_geo_point':{'gt':1}}", "takes a bounding box");
        assertRefused("'field':'box','ranges':{'mapped_int':{'wkt':'BBOX(0,1,1,0)'}}", "takes a range");
        assertRefused("'field':'box','ranges':{'mapped_geo_point':{'top':1,'near':2}}", "near");
        assertRefused("'field':'box','ranges':{'1':{},'2':{},'3':{},'4':{},'5':{},'6':{},'7':{},'8':{},'9':{}}", "8");
        assertRefused("'field':'box','size':1," + ranges, "unknown field [size]");
        String box = "'field':'box'," + ranges;
        assertRefused(box + ",'top':{}", "by");
        assertRefused(box + ",'top':{'by':'z'}", "[z] is none of its dimensions");
        assertRefused(box + ",'top':{'by':'mapped_geo_point'}", "cannot be the geo_point");
        assertRefused(box + ",'top':{'by':'mapped_int','size':10001}", "from 1 to 10000");
        assertRefused(box + ",'top':{'by':'mapped_int','size':0}", "from 1 to 10000");
        assertRefused(box + ",'top':{'by':'mapped_int','order':'up'}", "[asc] or [desc]");
    }

    public void testIgnoreUnmapped() throws IOException {
        String body = "'field':'nothing','ranges':{'a':{}},'ignore_unmapped':true";
        assertThat(toQuery(body, createSearchExecutionContext()), instanceOf(MatchNoDocsQuery.class));
    }

    public void testNowIsNotCached() throws IOException {
        SearchExecutionContext context = createSearchExecutionContext();
        toQuery("'field':'box','ranges':{'mapped_date':{'gt':'2020'}}", context);
        assertTrue(context.isCacheable());
        toQuery("'field':'box','ranges':{'mapped_date':{'gt':'now-1d'}}", context);
        assertFalse(context.isCacheable());
    }

    public void testVisitNamesTheBoxAndItsDimensions() throws IOException {
        Set<String> fields = new HashSet<>();
        toQuery(
                        "'field':'box','ranges':{'mapped_double':{'gt':1}},'top':{'by':'mapped_int'}",
                        createSearchExecutionContext())
                .visit(new QueryVisitor() {
                    @Override
                    public boolean acceptField(String field) {
                        fields.add(field);
                        return true;
                    }
                });
        assertThat(fields, hasItems("box", DOUBLE_FIELD_NAME, INT_FIELD_NAME));
    }
}
