package dev.rangebox.elasticsearch.auto;

import java.util.List;
import org.elasticsearch.cluster.metadata.DataStream;
import org.elasticsearch.cluster.metadata.IndexAbstraction;
import org.elasticsearch.cluster.metadata.IndexMetadata;
import org.elasticsearch.cluster.metadata.Metadata;
import org.elasticsearch.cluster.metadata.ProjectMetadata;
import org.elasticsearch.common.regex.Regex;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.index.Index;
import org.jspecify.annotations.Nullable;

/** The indices that get automatic boxes. As in a request's path, the last pattern that matches a name decides. */
public record IndexPatterns(List<String> patterns) {
    private static final String KEY = "range_box.auto.indices";
    private static final String EXCLUDE = "-";

    /** Patterns of index and data stream names. */
    public static final Setting<List<String>> SETTING = Setting.listSetting(
            KEY, List.of(), IndexPatterns::parse, Setting.Property.NodeScope, Setting.Property.Dynamic);

    private static String parse(String text) {
        String pattern = text.strip();
        if (pattern.isEmpty() || pattern.equals(EXCLUDE)) {
            throw new IllegalArgumentException("[" + KEY
                    + "] takes names of indices and data streams, or patterns of them, but has [" + text + "]");
        }
        return pattern;
    }

    /** Whether an index gets automatic boxes. A partly mounted snapshot does not, since a build would download it. */
    public boolean match(Metadata metadata, Index index) {
        ProjectMetadata project =
                patterns.isEmpty() ? null : metadata.lookupProject(index).orElse(null);
        IndexMetadata found = project == null ? null : project.index(index);
        if (project == null || found == null || found.isSystem() || found.isPartialSearchableSnapshot()) {
            return false;
        }
        IndexAbstraction named = project.getIndicesLookup().get(index.getName());
        DataStream stream = named == null ? null : named.getParentDataStream();
        return match(index.getName(), stream == null ? null : stream.getName());
    }

    boolean match(String index, @Nullable String stream) {
        for (String written : patterns.reversed()) {
            boolean excludes = written.startsWith(EXCLUDE);
            String pattern = excludes ? written.substring(EXCLUDE.length()) : written;
            if (pattern.equals(Metadata.ALL)
                    || Regex.simpleMatch(pattern, index)
                    || (stream != null && Regex.simpleMatch(pattern, stream))) {
                return !excludes;
            }
        }
        return false;
    }
}
