package dev.rangebox.elasticsearch.host;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.document.SortedSetDocValuesField;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.jspecify.annotations.Nullable;

/**
 * The bounds of a range query on a keyword that is not indexed. The query shows them only in its text, in hexadecimal.
 * What is read from that is trusted only if it builds an equal query.
 */
public record DocValuesRange(
        String field, @Nullable BytesRef from, @Nullable BytesRef to, boolean withFrom, boolean withTo) {
    private static final Pattern TEXT = Pattern.compile(
            "(?<field>.+):(?<open>[\\[{])(?:\\*|\\[(?<from>[0-9a-f ]*)]) TO (?:\\*|\\[(?<to>[0-9a-f ]*)])(?<close>[]}])");

    static final Probe PROBE = new Probe("read a query on a keyword that is not indexed", DocValuesRange::isReadBack);

    /** Builds the query that this release has for such a range. The probe finds it. */
    private static volatile @Nullable Method factory;

    /** The range that a query stands for, or null if it is no such query. */
    public static @Nullable DocValuesRange of(Query query) {
        if (!PROBE.holds() || !query.getClass().getName().endsWith("SortedSetDocValuesRangeQuery")) {
            return null;
        }
        Matcher text = TEXT.matcher(query.toString(""));
        if (!text.matches()) {
            return null;
        }
        DocValuesRange range = new DocValuesRange(
                text.group("field"),
                hexadecimal(text.group("from")),
                hexadecimal(text.group("to")),
                text.group("open").equals("["),
                text.group("close").equals("]"));
        return range.builds(query) ? range : null;
    }

    private boolean builds(Query query) {
        try {
            return query.equals(toQuery());
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    private @Nullable Query toQuery() throws ReflectiveOperationException {
        Method known = factory;
        return known == null ? null : (Query) known.invoke(null, field, from, to, withFrom, withTo);
    }

    private static boolean isReadBack() throws ReflectiveOperationException {
        factory = owner().getMethod(
                        "newSlowRangeQuery",
                        String.class,
                        BytesRef.class,
                        BytesRef.class,
                        boolean.class,
                        boolean.class);
        BytesRef odd = new BytesRef(new byte[] {0, 9, -1});
        for (DocValuesRange range : List.of(
                new DocValuesRange("a:[b", new BytesRef(), odd, true, false),
                new DocValuesRange("a", null, odd, false, true))) {
            if (!range.equals(of(Objects.requireNonNull(range.toQuery())))) {
                return false;
            }
        }
        return true;
    }

    /** Elasticsearch 9.5.3 has its own copy of Lucene's query. Earlier releases have none. */
    private static Class<?> owner() {
        try {
            return Class.forName("org.elasticsearch.lucene.queries.XSortedSetDocValuesRangeQuery");
        } catch (ClassNotFoundException e) {
            return SortedSetDocValuesField.class;
        }
    }

    private static @Nullable BytesRef hexadecimal(@Nullable String bytes) {
        if (bytes == null) {
            return null;
        }
        BytesRefBuilder term = new BytesRefBuilder();
        Arrays.stream(bytes.split(" ", -1))
                .filter(each -> !each.isEmpty())
                .forEach(each -> term.append((byte) Integer.parseInt(each, 16)));
        return term.toBytesRef();
    }
}
