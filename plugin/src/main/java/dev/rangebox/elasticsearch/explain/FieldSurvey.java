package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.Dimension;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Terms;
import org.elasticsearch.index.mapper.DataStreamTimestampFieldMapper;
import org.elasticsearch.index.mapper.MappingLookup;
import org.jspecify.annotations.Nullable;

/** What a shard's fields are worth to a box, and where they belong in one. */
final class FieldSurvey {
    /** With fewer documents than this for each term, a segment keeps no checkpoints on the field. */
    private static final int DOCUMENTS_FOR_A_TERM = 4;

    /** A small segment has few documents for each term of any field. Up to here, only unique terms tell against one. */
    private static final int FEW_TERMS = 1000;

    /** Up to here, even those do not. */
    private static final int TOO_FEW_TO_TELL = 100;

    /** The places in a box, from the first. */
    private enum Place {
        CATEGORY,
        GEO,
        NUMBER,
        /** Tables are ordered by their first date. */
        SORTED_DATE,
        DATE,
        /** A box of numbers finds the best few fastest by its last axis. */
        SORTED_NUMBER
    }

    private final Subject subject;
    private final MappingLookup mapping;
    private final Set<String> filtered;
    private final @Nullable LeafReader largest;

    FieldSurvey(Subject subject) {
        this.subject = subject;
        this.mapping = subject.context().getMappingLookup();
        this.filtered = subject.queryFields();
        this.largest = subject.search().searcher().getLeafContexts().stream()
                .map(LeafReaderContext::reader)
                .max(Comparator.comparingInt(LeafReader::maxDoc))
                .orElse(null);
    }

    /** A field as a dimension, or null if it can be none, no document has it or the user may not see it. */
    @Nullable
    Dimension dimension(String field) {
        if (!subject.context().isFieldMapped(field)
                || FieldNames.isShadowed(field, subject.context())
                || isUnused(field)) {
            return null;
        }
        BoxLayout box = Draft.EMPTY.withDimension(field).layout(mapping);
        return box == null ? null : box.dimension(field);
    }

    /** Whether the shard has documents, and none of them has a field. */
    boolean isUnused(String field) {
        String path = FieldNames.path(field, mapping);
        return largest != null
                && subject.search().searcher().getLeafContexts().stream()
                        .allMatch(leaf -> leaf.reader().getFieldInfos().fieldInfo(path) == null);
    }

    /** Whether a dimension has so many distinct terms that a box would only read its rows one by one. */
    boolean hasTooManyTerms(Dimension field) {
        long terms = terms(field);
        long documents = largest == null ? 0 : largest.maxDoc();
        return terms > FEW_TERMS
                ? terms > documents / DOCUMENTS_FOR_A_TERM
                : terms > TOO_FEW_TO_TELL && terms >= documents;
    }

    private long terms(Dimension field) {
        if (largest == null
                || field.kind() != Dimension.Kind.TERMS
                || largest.getFieldInfos().fieldInfo(field.name()) == null) {
            return 0;
        }
        try {
            if (field.docValues()) {
                return DocValues.getSortedSet(largest, field.name()).getValueCount();
            }
            return Terms.getTerms(largest, field.name()).size();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A second axis for a box that needs only one: the time that panels filter by, or else the cheapest at hand. */
    @Nullable
    String companion(Draft draft) {
        return subject.context().getMatchingFieldNames("*").stream()
                .filter(name -> !draft.dimensions().contains(name))
                .map(this::dimension)
                .filter(Objects::nonNull)
                .filter(field -> !hasTooManyTerms(field))
                .min(Comparator.comparing(
                                (Dimension field) -> !draft.metrics().contains(field.name()) && !field.isDate())
                        .thenComparing(field -> !field.name().equals(DataStreamTimestampFieldMapper.DEFAULT_PATH))
                        .thenComparing(field -> !field.isDate())
                        .thenComparingInt(Dimension::axes)
                        .thenComparing(Dimension::name))
                .map(Dimension::name)
                .orElse(null);
    }

    /** The draft with its dimensions in their best order. */
    Draft ordered(Draft draft) {
        List<Dimension> dimensions = draft.dimensions().stream()
                .map(field -> Objects.requireNonNull(dimension(field)))
                .toList();
        boolean onlyNumbers = draft.metrics().isEmpty() && dimensions.stream().noneMatch(Dimension::isCategory);
        return new Draft(
                dimensions.stream()
                        .sorted(Comparator.comparing((Dimension field) -> place(field, onlyNumbers))
                                .thenComparingLong(this::terms)
                                .thenComparing(field -> field.isCategory() && !filtered.contains(field.name())))
                        .map(Dimension::name)
                        .toList(),
                draft.metrics());
    }

    private Place place(Dimension field, boolean onlyNumbers) {
        boolean sorted = field.name().equals(subject.sortField());
        if (field.isCategory()) {
            return Place.CATEGORY;
        } else if (field.geo()) {
            return Place.GEO;
        } else if (sorted && onlyNumbers) {
            return Place.SORTED_NUMBER;
        } else if (field.isDate()) {
            return sorted ? Place.SORTED_DATE : Place.DATE;
        }
        return Place.NUMBER;
    }
}
