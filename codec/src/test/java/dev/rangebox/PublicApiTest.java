package dev.rangebox;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the public packages to a checked-in list. A line may be added to it, and never taken out or changed. */
class PublicApiTest {
    private static final Path LIST = Path.of("public-api.txt");
    private static final Path TODAY = Path.of("target/public-api.txt");
    private static final List<String> PACKAGES = List.of("aggregate", "batch", "format", "search");

    @Test
    void theApiIsWhatTheListPromises() throws Exception {
        SortedSet<String> api = new TreeSet<>();
        for (String name : PACKAGES) {
            for (String type : topLevelTypes(name)) {
                describe(Class.forName("dev.rangebox." + name + "." + type), api);
            }
        }
        Files.write(TODAY, api);
        List<String> promised = Files.readAllLines(LIST);
        assertEquals(
                List.of(),
                promised.stream().filter(line -> !api.contains(line)).toList(),
                "programs may rely on these");
        assertEquals(
                List.of(),
                api.stream().filter(line -> !promised.contains(line)).toList(),
                "to promise these too, copy " + TODAY + " over " + LIST);
    }

    @Test
    void theModuleExportsThesePackagesAndNoOthers() throws IOException {
        List<String> exported = Files.readAllLines(Path.of("src/main/module/module-info.java")).stream()
                .map(String::strip)
                .filter(line -> line.startsWith("exports "))
                .sorted()
                .toList();
        assertEquals(
                PACKAGES.stream()
                        .map(name -> "exports dev.rangebox." + name + ";")
                        .sorted()
                        .toList(),
                exported);
    }

    private static List<String> topLevelTypes(String name) throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/main/java/dev/rangebox", name))) {
            return files.filter(Files::isRegularFile)
                    .map(file -> file.getFileName().toString().replace(".java", ""))
                    .filter(type -> !type.equals("package-info"))
                    .toList();
        }
    }

    /** The nearest public superclass. */
    private static String parentOf(Class<?> type) {
        Class<?> parent = type.getSuperclass();
        return Modifier.isPublic(parent.getModifiers()) ? parent.getName() : parentOf(parent);
    }

    private static void describe(Class<?> type, SortedSet<String> api) {
        if (!Modifier.isPublic(type.getModifiers())) {
            return;
        }
        api.add(type.toGenericString() + (type.isInterface() ? "" : " extends " + parentOf(type)));
        Stream.of(type.getInterfaces()).forEach(parent -> api.add(type.getName() + " implements " + parent.getName()));
        Stream.of(type.getConstructors()).forEach(constructor -> api.add(constructor.toGenericString()));
        Stream.of(type.getDeclaredFields())
                .filter(field -> Modifier.isPublic(field.getModifiers()))
                .forEach(field -> api.add(field.toGenericString()));
        Stream.of(type.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()) && !method.isSynthetic())
                .forEach(method -> api.add(method.toGenericString()));
        Stream.of(type.getDeclaredClasses()).forEach(nested -> describe(nested, api));
    }
}
