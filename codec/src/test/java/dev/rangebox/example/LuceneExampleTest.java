package dev.rangebox.example;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.rangebox.testing.ChildJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LuceneExampleTest {
    @Test
    void countsItsBoxWithNoJvmOption(@TempDir Path folder) throws Exception {
        String output = ChildJvm.run(List.of(), LuceneExample.class, folder.toString());
        assertTrue(output.lines().anyMatch("50 hits"::equals), output);
    }

    @Test
    void theManualShowsThisCode() throws Exception {
        String source = Files.readString(Path.of("src/test/java/dev/rangebox/example/LuceneExample.java"));
        List<String> lines = source.lines().map(String::strip).toList();
        String manual = Files.readString(Path.of("../docs/lucene.md"));
        int start = manual.indexOf("```java\n") + "```java\n".length();
        List<String> shown = manual.substring(start, manual.indexOf("```", start))
                .lines()
                .map(String::strip)
                .toList();
        assertTrue(shown.size() > 10 && Collections.indexOfSubList(lines, shown) >= 0, shown.toString());
    }
}
