package dev.rangebox.elasticsearch.explain;

import dev.rangebox.elasticsearch.auto.AutoShard;
import dev.rangebox.elasticsearch.explain.Verdicts.Topic;
import dev.rangebox.elasticsearch.host.Declined;
import dev.rangebox.elasticsearch.mapper.BoxLayout;
import dev.rangebox.elasticsearch.mapper.FieldNames;
import dev.rangebox.elasticsearch.mapper.RangeBoxFieldType;
import dev.rangebox.elasticsearch.rewrite.SearchPlan;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.elasticsearch.search.aggregations.AggregationBuilder;
import org.elasticsearch.search.aggregations.PipelineAggregationBuilder;
import org.jspecify.annotations.Nullable;

/** Gives each part of a search on one shard its verdict, with the most telling reason. */
final class ShardExplainer {
    private final Subject subject;
    private final Verdicts real;
    private final Adviser adviser;
    private final boolean noBox;
    private final Findings.@Nullable Suggestion suggestion;

    ShardExplainer(Subject subject) throws IOException {
        AutoShard auto = subject.auto();
        this.subject = subject;
        this.real = new Verdicts(subject, new SearchPlan.Boxes(subject.activeBoxes(), auto, true), false);
        this.adviser = new Adviser(subject);
        this.noBox = subject.activeBoxes().isEmpty() && auto == null;
        this.suggestion = subject.veto() == null ? adviser.suggestion() : null;
    }

    Findings findings() throws IOException {
        Map<String, Verdict> aggregations = new LinkedHashMap<>();
        for (AggregationBuilder request : subject.aggregations()) {
            aggregations.put(request.getName(), verdict(verdicts -> verdicts.aggregation(request.getName())));
        }
        if (subject.source().aggregations() != null) {
            for (PipelineAggregationBuilder pipeline :
                    subject.source().aggregations().getPipelineAggregatorFactories()) {
                String name = pipeline.getName();
                aggregations.put(name, Verdict.none("[" + name + "] is a pipeline, which reads no documents"));
            }
        }
        return new Findings(
                queryVerdict(),
                subject.sortsByField() ? verdict(Verdicts::sort) : null,
                aggregations,
                suggestion,
                subject.matchesNothing()
                        ? 0
                        : subject.search().searcher().getIndexReader().maxDoc());
    }

    private Verdict queryVerdict() throws IOException {
        Verdict verdict = verdict(Verdicts::query);
        if (verdict.box() != null || subject.veto() != null || subject.matchesNothing()) {
            return verdict;
        }
        for (BoxLayout box : subject.activeBoxes()) {
            if (adviser.supposing(box).ranges() != null) {
                return Verdict.none("no segment has all of its documents in [" + box.name() + "] yet");
            }
        }
        List<String> ranges = adviser.fieldsOfRanges();
        return noBox && !ranges.isEmpty() ? Verdict.none(noBoxOver(ranges)) : verdict;
    }

    private Verdict verdict(Topic part) throws IOException {
        try {
            return part.in(real);
        } catch (Declined declined) {
            // That a box lacks a field is beside the point if no box would do.
            try {
                if (noBox || declined.field() != null) {
                    List<String> needed = adviser.fieldsFor(part);
                    if (noBox) {
                        return Verdict.none(noBoxOver(needed));
                    }
                }
                return Verdict.none(String.valueOf(declined.getMessage()));
            } catch (Declined always) {
                String link = suggestion == null ? ", and a new box would not help: " : ", and ";
                return Verdict.none((noBox ? "" : declined.getMessage() + link) + always.getMessage());
            }
        }
    }

    private String noBoxOver(List<String> fields) {
        StringBuilder reason = new StringBuilder("the index has no box");
        if (!fields.isEmpty()) {
            reason.append(" over ").append(Verdicts.listed(fields));
        }
        for (BoxLayout inert : subject.boxes()) {
            boolean open = RangeBoxFieldType.all(subject.context().getMappingLookup()).stream()
                    .filter(box -> box.name().equals(inert.name()))
                    .map(RangeBoxFieldType::definition)
                    .flatMap(box -> Stream.concat(box.dimensions().stream(), box.metrics().stream()))
                    .allMatch(name -> subject.visible()
                            .test(FieldNames.path(name, subject.context().getMappingLookup())));
            reason.append("; [").append(inert.name()).append("] is inert").append(open ? ": " + inert.inert() : "");
        }
        return reason.toString();
    }
}
