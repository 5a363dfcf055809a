package dev.rangebox.elasticsearch.compat;

import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.elasticsearch.cluster.node.DiscoveryNodes;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.features.NodeFeature;
import org.elasticsearch.index.mapper.IndexType;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.LeafQueryBuilder;
import org.elasticsearch.plugins.ActionPlugin;
import org.elasticsearch.rest.RestHandler;

/** The supertypes that differ between lines of releases, for Elasticsearch 9.5. */
public final class Bases {
    private Bases() {}

    /** A query whose {@code doToQuery} takes only the context. */
    public abstract static class LeafQuery<B extends LeafQuery<B>> extends LeafQueryBuilder<B> {
        protected LeafQuery() {}

        protected LeafQuery(StreamInput in) throws IOException {
            super(in);
        }
    }

    /** A field that has doc values, and is neither indexed nor stored. */
    public abstract static class DocValuesField extends MappedFieldType {
        protected DocValuesField(String name, Map<String, String> meta) {
            super(name, IndexType.docValuesOnly(), /* isStored= */ false, meta);
        }
    }

    /** A plugin with routes. */
    public interface RoutesPlugin extends ActionPlugin {
        Collection<RestHandler> routes(Predicate<NodeFeature> clusterHas);

        @Override
        default Collection<RestHandler> getRestHandlers(
                RestHandlersServices services, Supplier<DiscoveryNodes> nodes, Predicate<NodeFeature> clusterHas) {
            return routes(clusterHas);
        }
    }
}
