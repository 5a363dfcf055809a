package dev.rangebox.elasticsearch.rewrite;

import dev.rangebox.parts.Part;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The automatic trees and grids that a search's ranges use and lack.
 *
 * @param read those that are ready, in some segment at least, and that the search uses
 * @param lacking those that would serve it better
 * @param fields the fields of the widest of those that it lacks
 * @param wholeQuery whether the query is nothing but ranges on the fields of one
 * @param sortedBy the field by which that one finds the page, or null
 */
public record PointsPlan(
        Set<Part> read,
        Set<Part> lacking,
        List<String> fields,
        boolean wholeQuery,
        @Nullable String sortedBy) {

    static final PointsPlan NONE = new PointsPlan(Set.of(), Set.of(), List.of(), false, null);
}
