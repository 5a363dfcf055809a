package dev.rangebox.elasticsearch.table;

import java.lang.reflect.Method;
import java.util.Arrays;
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
record DocValuesRange(
        String field, @Nullable BytesRef from, @Nullable BytesRef to, boolean withFrom, boolean withTo) {
    private static final Pattern TEXT = Pattern.compile(
            "(?<field>.+):(?<open>[\\[{])(?:\\*|\\[(?<from>[0-9a-f ]*)]) TO (?:\\*|\\[(?<to>[0-9a-f ]*)])(?<close>[]}])");

    private static final Method FACTORY = factory();

    /** The range that a query stands for, or null if it is no such query. */
    static @Nullable DocValuesRange of(Query query) {
        if (!query.getClass().getName().endsWith("SortedSetDocValuesRangeQuery")) {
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
            return query.equals(FACTORY.invoke(null, field, from, to, withFrom, withTo));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot build a range query on the doc values of [" + field + "]", e);
        }
    }

    private static Method factory() {
        try {
            return owner().getMethod(
                            "newSlowRangeQuery",
                            String.class,
                            BytesRef.class,
                            BytesRef.class,
                            boolean.class,
                            boolean.class);
        } catch (NoSuchMethodException e) {
            throw new LinkageError("this Elasticsearch has no known range query on doc values", e);
        }
    }

    /** Elasticsearch 9.5.3 has its own copy of Lucene's query. 9.5.2, which this source also builds for, has none. */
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
