package dev.rangebox.elasticsearch.host;

import java.util.regex.Pattern;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.index.IndexSettings;
import org.elasticsearch.index.mapper.MapperService.MergeReason;

/**
 * Before an index is created, the providers of its settings may parse some part of its mapping, as that of logsdb does
 * to choose a sort. Their index is not yet one that a request has named.
 *
 * <p>No probe can see this without creating an index, and no search depends on it. If the names below change, a box
 * that does not fit its template is refused when an index is created from it, and not when the template is written.
 */
public final class IndexPreview {

    /** The throwaway indices that templates are checked in. One kind is named by a bare UUID, in mixed case. */
    private static final Pattern TEMPLATE_CHECK =
            Pattern.compile("(validate-template-|simulate_template_index_).*|.*[A-Z].*");

    private IndexPreview() {}

    /** Whether a mapping is being parsed for such a provider. */
    public static boolean isOne(IndexSettings index, MergeReason reason) {
        return reason == MergeReason.INDEX_TEMPLATE
                && index.getIndexMetadata().mapping() == null
                && !index.getSettings().hasValue(IndexMetadata.SETTING_INDEX_PROVIDED_NAME)
                && !TEMPLATE_CHECK.matcher(index.getIndex().getName()).matches();
    }
}
