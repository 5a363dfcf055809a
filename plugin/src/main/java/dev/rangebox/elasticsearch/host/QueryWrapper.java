package dev.rangebox.elasticsearch.host;

import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.jspecify.annotations.Nullable;

/** Runs as another query does, and shows as that one. It belongs to one search, so it equals only itself. */
public abstract class QueryWrapper extends Query {
    private final Query shown;

    protected QueryWrapper(Query shown) {
        this.shown = shown;
    }

    @Override
    public void visit(QueryVisitor visitor) {
        shown.visit(visitor);
    }

    @Override
    public String toString(String field) {
        return shown.toString(field);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public final int hashCode() {
        return System.identityHashCode(this);
    }
}
