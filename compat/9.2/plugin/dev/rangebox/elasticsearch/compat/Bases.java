package dev.rangebox.elasticsearch.compat;

import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.elasticsearch.cluster.metadata.IndexNameExpressionResolver;
import org.elasticsearch.cluster.node.DiscoveryNodes;
import org.elasticsearch.common.io.stream.NamedWriteableRegistry;
import org.elasticsearch.common.io.stream.StreamInput;
import org.elasticsearch.common.settings.ClusterSettings;
import org.elasticsearch.common.settings.IndexScopedSettings;
import org.elasticsearch.common.settings.Settings;
import org.elasticsearch.common.settings.SettingsFilter;
import org.elasticsearch.features.NodeFeature;
import org.elasticsearch.index.mapper.MappedFieldType;
import org.elasticsearch.index.query.AbstractQueryBuilder;
import org.elasticsearch.plugins.ActionPlugin;
import org.elasticsearch.rest.RestController;
import org.elasticsearch.rest.RestHandler;

/** For Elasticsearch 9.2. */
public final class Bases {
    private Bases() {}

    public abstract static class LeafQuery<B extends LeafQuery<B>> extends AbstractQueryBuilder<B> {
        protected LeafQuery() {}

        protected LeafQuery(StreamInput in) throws IOException {
            super(in);
        }
    }

    public abstract static class DocValuesField extends MappedFieldType {
        protected DocValuesField(String name, Map<String, String> meta) {
            super(name, /* isIndexed= */ false, /* isStored= */ false, /* hasDocValues= */ true, meta);
        }
    }

    public interface RoutesPlugin extends ActionPlugin {
        Collection<RestHandler> routes(Predicate<NodeFeature> clusterHas);

        @Override
        default Collection<RestHandler> getRestHandlers(
                Settings settings,
                NamedWriteableRegistry writeables,
                RestController controller,
                ClusterSettings clusterSettings,
                IndexScopedSettings indexSettings,
                SettingsFilter filter,
                IndexNameExpressionResolver names,
                Supplier<DiscoveryNodes> nodes,
                Predicate<NodeFeature> clusterHas) {
            return routes(clusterHas);
        }
    }
}
