package dev.rangebox;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds the main code of all modules to the layout that docs/architecture.md describes. */
class LayoutTest {
    private static final List<String> MODULES = List.of("codec", "plugin", "benchmarks", "integ-tests");
    private static final int MAX_FILES = 25;

    /** Two sets of layers, each from the bottom. A package may use only the layers before its own, in the same set. */
    private static final List<String> INDEX_LAYERS = List.of(
            "sort io compat",
            "succinct storage",
            "rank codes",
            "plane grid sided deletions",
            "segment",
            "table",
            "parts",
            "format summary",
            "search selection",
            "cells",
            "plan",
            "aggregate fields");

    private static final List<String> OFFLINE_LAYERS = List.of(
            "sort",
            "batch.problem",
            "batch.location batch.classic",
            "batch.cutting",
            "batch.dominance",
            "batch.distance",
            "batch",
            "offline");

    /** The plugin's layers, which may also use the codec. */
    private static final List<String> PLUGIN_LAYERS = List.of(
            "elasticsearch.compat",
            "elasticsearch.host",
            "elasticsearch.settings",
            "elasticsearch.mapper elasticsearch.aggregations.offline",
            "elasticsearch.auto.learning",
            "elasticsearch.auto.disk",
            "elasticsearch.auto",
            "elasticsearch.engine elasticsearch.filter elasticsearch.stats",
            "elasticsearch.table",
            "elasticsearch.sort",
            "elasticsearch.query",
            "elasticsearch.aggregations.values",
            "elasticsearch.aggregations.panels",
            "elasticsearch.aggregations.panels",
            "elasticsearch.rewrite",
            "elasticsearch.explain",
            "elasticsearch.build",
            "elasticsearch");

    private static final Pattern COMMENT = Pattern.compile("/\\*.*?\\*/", Pattern.DOTALL);
    private static final Pattern USE = Pattern.compile("dev\\.rangebox\\.([a-z.]+)\\.[A-Z]");

    /** @param folder the package, less {@code dev.rangebox} */
    private record Source(String module, String folder, String name, Set<String> uses) {}

    private static final List<Source> SOURCES = new ArrayList<>();

    @BeforeAll
    static void readSources() throws IOException {
        for (String module : MODULES) {
            Path root = Path.of("..", module, "src/main/java/dev/rangebox");
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file :
                        files.filter(path -> path.toString().endsWith(".java")).toList()) {
                    String folder = root.relativize(file.getParent()).toString().replaceAll("[/\\\\]", ".");
                    Set<String> uses = USE.matcher(
                                    COMMENT.matcher(Files.readString(file)).replaceAll(""))
                            .results()
                            .map(use -> use.group(1))
                            .filter(used -> !used.equals(folder))
                            .collect(toSet());
                    SOURCES.add(new Source(
                            module, folder, file.getFileName().toString().replace(".java", ""), uses));
                }
            }
        }
        assertTrue(SOURCES.stream().anyMatch(source -> source.uses().contains("segment")), "no imports were read");
    }

    /** The package's place among the layers, or -1. */
    private static int layer(List<String> layers, String folder) {
        for (int layer = 0; layer < layers.size(); layer++) {
            if (List.of(layers.get(layer).split(" ", -1)).contains(folder)) {
                return layer;
            }
        }
        return -1;
    }

    @Test
    void importsRunDownTheLayers() {
        List<String> faults = new ArrayList<>();
        for (Source source : SOURCES) {
            for (String used : source.uses()) {
                boolean crosses = false;
                for (List<String> layers : List.of(INDEX_LAYERS, OFFLINE_LAYERS, PLUGIN_LAYERS)) {
                    int own = layer(layers, source.folder());
                    boolean inCodec = layer(INDEX_LAYERS, used) >= 0 || layer(OFFLINE_LAYERS, used) >= 0;
                    int other = layer(layers, used);
                    crosses |= own >= 0
                            && (other >= own
                                    || (other < 0 && inCodec && source.module().equals("codec")));
                }
                if (crosses) {
                    faults.add(source.folder() + "." + source.name() + " uses " + used);
                }
            }
        }
        assertEquals(List.of(), faults);
    }

    @Test
    void noPackageDependsOnItselfThroughOthers() {
        Map<String, Set<String>> uses = new HashMap<>();
        SOURCES.forEach(source ->
                uses.computeIfAbsent(source.folder(), folder -> new HashSet<>()).addAll(source.uses()));
        assertEquals(
                List.of(),
                uses.keySet().stream()
                        .filter(folder -> reached(uses, folder).contains(folder))
                        .sorted()
                        .toList());
    }

    private static Set<String> reached(Map<String, Set<String>> uses, String start) {
        Set<String> reached = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(uses.get(start));
        while (!open.isEmpty()) {
            String folder = open.pop();
            if (reached.add(folder)) {
                open.addAll(uses.getOrDefault(folder, Set.of()));
            }
        }
        return reached;
    }

    @Test
    void noPackageIsTooLarge() {
        assertEquals(Set.of(), sharedByMoreThan(MAX_FILES, Source::folder));
    }

    /** The library's query is public API, and search profiles show the name of the plugin's. */
    @Test
    void aClassNameMeansOneThing() {
        assertEquals(Set.of("package-info", "RangeBoxQuery"), sharedByMoreThan(1, Source::name));
    }

    private static Set<String> sharedByMoreThan(int most, Function<Source, String> key) {
        return SOURCES.stream().collect(groupingBy(key, counting())).entrySet().stream()
                .filter(entry -> entry.getValue() > most)
                .map(Map.Entry::getKey)
                .collect(toSet());
    }
}
