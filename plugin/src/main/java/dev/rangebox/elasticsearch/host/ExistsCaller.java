package dev.rangebox.elasticsearch.host;

import java.util.Set;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.ExistsQueryBuilder;
import org.elasticsearch.index.query.SearchExecutionContext;

/**
 * Tells a field whether {@code exists} asks it as one of several, for a pattern or an object's name. Elasticsearch does
 * not say, but it asks such a field from another place in its code than a field that is alone. The two places are
 * learned on first use, since that takes the context of an index.
 */
public final class ExistsCaller {
    static final Probe PROBE = new Probe("tell [exists] on a pattern from [exists] on a name");

    private static final int UNKNOWN = -1;

    private static volatile int placeOfSeveral = UNKNOWN;

    private ExistsCaller() {}

    /**
     * Whether the field is known to be one of several. Its {@code existsQuery} must ask this first, and do nothing more
     * if it is.
     */
    public static boolean asksSeveral(MappedFieldType field, SearchExecutionContext context) {
        int place = StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getClassName().equals(ExistsQueryBuilder.class.getName()))
                        .findFirst())
                .map(StackWalker.StackFrame::getByteCodeIndex)
                .orElse(UNKNOWN);
        if (context instanceof Trial trial) {
            trial.place = place;
            return true;
        }
        return place != UNKNOWN
                && PROBE.verify(() -> placeOfSeveral != UNKNOWN || learn(field, context))
                && place == placeOfSeveral;
    }

    private static boolean learn(MappedFieldType field, SearchExecutionContext context) {
        int alone = new Trial(context, field, Set.of("one")).ask();
        int several = new Trial(context, field, Set.of("one", "another")).ask();
        if (alone == UNKNOWN || several == UNKNOWN || alone == several) {
            return false;
        }
        placeOfSeveral = several;
        return true;
    }

    /** A context in which any pattern covers some names, and each of them is the field. */
    private static final class Trial extends SearchExecutionContext {
        private final MappedFieldType field;
        private final Set<String> names;
        private int place = UNKNOWN;

        Trial(SearchExecutionContext context, MappedFieldType field, Set<String> names) {
            super(context);
            this.field = field;
            this.names = names;
        }

        int ask() {
            ExistsQueryBuilder.newFilter(this, "*", false);
            return place;
        }

        @Override
        public Set<String> getMatchingFieldNames(String pattern) {
            return names;
        }

        @Override
        public MappedFieldType getFieldType(String name) {
            return field;
        }
    }
}
