package dev.rangebox.benchmarks.batch;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;

/** Runs the benchmarks of the offline algorithms, and prints Markdown tables. */
public final class BatchBenchmark {
    private static final String USAGE = """
            Usage: ./benchmark batch [smoke|quick|full] [OPTIONS]

              smoke        5,000 points, to check that everything runs and agrees
              quick        200,000 points (the default)
              full         1,000,000 points

              --only LIST  parts to run, of skyline,enclosure,unpaired,dominance,distance
              --size N     another number of points
              --data DIR   check the known answers on diamonds.csv.gz and us-boxes.csv.gz in DIR, and nothing else
              --cpu-time   time the thread's CPU use, for a rough figure on a busy machine
            """;
    private static final List<String> PARTS = List.of("skyline", "enclosure", "unpaired", "dominance", "distance");
    private static final int LEAST_SIZE = 1000;

    private int size = 200_000;
    private double seconds = 0.3;
    private boolean cpuTime;
    private List<String> parts = PARTS;
    private String data = "";

    private BatchBenchmark() {}

    public static void main(String[] args) throws IOException {
        if (List.of(args).contains("--help")) {
            System.out.print(USAGE);
            return;
        }
        BatchBenchmark benchmark;
        try {
            benchmark = parse(args);
        } catch (IllegalArgumentException e) {
            System.err.print(e.getMessage() + "\n\n" + USAGE);
            System.exit(2);
            return;
        }
        benchmark.run(System.out);
    }

    static BatchBenchmark parse(String... args) {
        BatchBenchmark benchmark = new BatchBenchmark();
        for (int i = 0; i < args.length; i++) {
            switch (args[i]) {
                case "smoke" -> benchmark.form(5_000, 0);
                case "quick" -> benchmark.form(200_000, 0.3);
                case "full" -> benchmark.form(1_000_000, 0.8);
                case "--only" -> benchmark.parts = List.of(value(args, ++i).split(",", -1));
                case "--size" -> benchmark.size = Integer.parseInt(value(args, ++i));
                case "--data" -> benchmark.data = value(args, ++i);
                case "--cpu-time" -> benchmark.cpuTime = true;
                default -> throw new IllegalArgumentException("unknown argument " + args[i]);
            }
        }
        if (!PARTS.containsAll(benchmark.parts)) {
            throw new IllegalArgumentException("--only takes " + PARTS + ", not " + benchmark.parts);
        }
        if (benchmark.size < LEAST_SIZE) {
            throw new IllegalArgumentException("--size must be at least " + LEAST_SIZE);
        }
        return benchmark;
    }

    private static String value(String[] args, int at) {
        if (at == args.length) {
            throw new IllegalArgumentException(args[at - 1] + " needs a value");
        }
        return args[at];
    }

    private void form(int size, double seconds) {
        this.size = size;
        this.seconds = seconds;
    }

    void run(PrintStream out) throws IOException {
        if (!data.isEmpty()) {
            KnownAnswers.check(Path.of(data), out);
            return;
        }
        Timer timer = new Timer(seconds, cpuTime);
        for (String part : parts) {
            switch (part) {
                case "skyline" -> SkylineRace.run(size, timer, out);
                case "enclosure" -> EnclosureRace.run(size, timer, out);
                case "unpaired" -> UnpairedRace.run(size, timer, out);
                case "dominance" -> new Growth(size, timer, out).dominance();
                default -> new Growth(size, timer, out).distance();
            }
        }
    }
}
