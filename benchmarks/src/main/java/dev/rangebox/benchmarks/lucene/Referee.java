package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Result;
import dev.rangebox.benchmarks.ResultFile;
import dev.rangebox.benchmarks.workload.Work;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Times the cells of one work on one index, alike for every peer.
 *
 * <p>First each peer is warmed on all the cells until the compiler has settled, which also checks its answers. Then
 * each round visits every cell and peer once. So a peer meets a box again only after all the others have been through
 * the processor's caches, and a slow spell of the machine falls on all peers.
 */
final class Referee {
    /** The warm-up is cut into passes over all cells, so that the compiler has seen every cell before it settles. */
    private static final int WARM_PASSES = 4;
    /** The compiler has settled once it works for less than this share of a pass. */
    private static final double SETTLED = 0.1;
    /** How many times the usual warm-up to wait for that. */
    private static final int PATIENCE = 5;

    private final long warmNanos;
    private final long roundNanos;
    private final int rounds;
    private final Set<Code> compiled = new HashSet<>();

    private record Code(Peer peer, Work work, int axes) {}

    Referee(int warmMillis, int roundMillis, int rounds) {
        this.warmNanos = warmMillis * 1_000_000L;
        this.roundNanos = roundMillis * 1_000_000L;
        this.rounds = rounds;
    }

    void measure(Work work, List<Trial> trials, ResultFile out) throws IOException {
        Map<Peer, List<Trial>> byPeer =
                trials.stream().collect(Collectors.groupingBy(Trial::peer, LinkedHashMap::new, Collectors.toList()));
        for (List<Trial> own : byPeer.values()) {
            Trial first = own.get(0);
            boolean cold =
                    compiled.add(new Code(first.peer(), work, first.cell().axes()));
            warm(own, cold ? warmNanos : 0);
        }
        for (int round = 0; round < rounds; round++) {
            for (Trial trial : trials) {
                trial.round(roundNanos);
            }
        }
        Map<Cell, List<Result>> byCell = new LinkedHashMap<>();
        for (Trial trial : trials) {
            byCell.computeIfAbsent(trial.cell(), cell -> new ArrayList<>()).add(trial.result());
        }
        for (List<Result> results : byCell.values()) {
            out.add(results);
        }
    }

    private void warm(List<Trial> trials, long leastNanos) throws IOException {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long start = System.nanoTime();
        long spent = 0;
        boolean settled;
        do {
            long compiledBefore = compiler.getTotalCompilationTime();
            long spentBefore = spent;
            for (Trial trial : trials) {
                trial.warm(warmNanos / WARM_PASSES / trials.size());
            }
            spent = System.nanoTime() - start;
            settled = (compiler.getTotalCompilationTime() - compiledBefore) * 1e6 < SETTLED * (spent - spentBefore);
        } while (spent < leastNanos || (!settled && spent < PATIENCE * warmNanos));
    }
}
