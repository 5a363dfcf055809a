package dev.rangebox.elasticsearch.filter;

import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.Query;

/** What becomes of a subquery's score. */
public enum Scoring {
    /** It is thrown away. */
    NONE,
    /** It is scaled only by whole boosts. */
    WHOLE,
    /** It meets a fractional boost. */
    FRACTIONAL;

    public Scoring under(Query wrapper) {
        return this == WHOLE && wrapper instanceof BoostQuery boost && boost.getBoost() % 1 != 0 ? FRACTIONAL : this;
    }

    public Scoring of(BooleanClause clause) {
        return clause.isScoring() ? this : NONE;
    }
}
