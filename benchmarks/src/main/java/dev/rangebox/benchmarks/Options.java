package dev.rangebox.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Command-line options. The help text declares them: {@code --name} is a switch, {@code --name VALUE} takes one. */
public final class Options {
    private static final Pattern DECLARATION = Pattern.compile("^ +--([a-z-]+)( [A-Z]+)?", Pattern.MULTILINE);

    private final Map<String, String> values = new HashMap<>();

    /** The body of a command. */
    @FunctionalInterface
    public interface Command {
        void run(Options options) throws Exception;
    }

    /** A mistake on the command line. */
    public static final class UsageException extends IllegalArgumentException {
        private static final long serialVersionUID = 1;

        public UsageException(String message) {
            super(message);
        }
    }

    public Options(String help, String... args) {
        Map<String, Boolean> takesValue = new HashMap<>();
        for (Matcher matcher = DECLARATION.matcher(help); matcher.find(); ) {
            takesValue.put("--" + matcher.group(1), matcher.group(2) != null);
        }
        for (int i = 0; i < args.length; i++) {
            String name = args[i];
            Boolean hasValue = takesValue.get(name);
            if (hasValue == null) {
                throw new UsageException("unknown option " + name);
            }
            if (hasValue && ++i == args.length) {
                throw new UsageException(name + " needs a value");
            }
            values.put(name.substring(2), args[i]);
        }
    }

    /** Runs a command as a program would: prints the help when asked, and exits with 2 on a usage mistake. */
    public static void launch(String help, String[] args, Command command) throws Exception {
        if (List.of(args).contains("--help")) {
            System.out.print(help);
            return;
        }
        try {
            command.run(new Options(help, args));
        } catch (UsageException e) {
            System.err.println(e.getMessage() + " (--help lists the options)");
            System.exit(2);
        }
    }

    /** How a constant is written on the command line and in result files. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean has(String name) {
        return values.containsKey(name);
    }

    public Optional<String> text(String name) {
        return Optional.ofNullable(values.get(name));
    }

    /** A positive number, which may end in k or m. */
    public int number(String name, int fallback) {
        return text(name).map(text -> parseNumber(name, text)).orElse(fallback);
    }

    public List<Integer> numbers(String name, List<Integer> fallback) {
        return list(name, fallback, text -> parseNumber(name, text));
    }

    public <E extends Enum<E>> List<E> choices(String name, Class<E> type, List<E> fallback) {
        List<E> all = List.of(type.getEnumConstants());
        if (text(name).filter("all"::equals).isPresent()) {
            return all;
        }
        List<String> labels = all.stream().map(Options::label).toList();
        return list(name, fallback, text -> {
            if (!labels.contains(text)) {
                throw new UsageException("--" + name + " takes " + labels + ", not [" + text + "]");
            }
            return all.get(labels.indexOf(text));
        });
    }

    /** The comma-separated values of an option, each once. */
    public <T> List<T> list(String name, List<T> fallback, Function<String, T> parser) {
        String text = values.get(name);
        if (text == null) {
            return fallback;
        }
        List<T> parsed = new ArrayList<>();
        Arrays.stream(text.split(",", -1)).map(parser).distinct().forEach(parsed::add);
        return parsed;
    }

    private static int parseNumber(String name, String text) {
        String digits = text.toLowerCase(Locale.ROOT).replaceFirst("k$", "000").replaceFirst("m$", "000000");
        if (!digits.matches("[1-9][0-9]{0,8}")) {
            throw new UsageException("--" + name + " takes a positive number below a billion, not [" + text + "]");
        }
        return Integer.parseInt(digits);
    }
}
