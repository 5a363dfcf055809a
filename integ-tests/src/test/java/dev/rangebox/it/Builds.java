package dev.rangebox.it;

import dev.rangebox.nodes.Checkout;
import dev.rangebox.nodes.Host;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Builds the project as a newcomer does: from a fresh clone, with {@code JAVA_HOME} unset. */
final class Builds {
    private Builds() {}

    /** Clones what is committed in this checkout. */
    static Checkout freshClone(Path folder) {
        Path clone = folder.resolve("range-box");
        run(folder, "git", "clone", "--quiet", Checkout.current().root().toUri().toString(), clone.toString());
        return new Checkout(clone);
    }

    static String maven(Path project, String... arguments) {
        List<String> line = new ArrayList<>(List.of("mvn", "--batch-mode", "--quiet"));
        Collections.addAll(line, arguments);
        return run(project, line.toArray(String[]::new));
    }

    static String run(Path folder, String... line) {
        return Host.run(command(folder, line));
    }

    static ProcessBuilder command(Path folder, String... line) {
        ProcessBuilder command = new ProcessBuilder(line).directory(folder.toFile());
        command.environment().remove("JAVA_HOME");
        return command;
    }
}
