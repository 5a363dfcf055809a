package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.Options;
import dev.rangebox.benchmarks.Result;
import dev.rangebox.benchmarks.workload.Layout;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Work;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One peer in one cell. It walks through the cell's boxes, and checks every answer, timed or not. */
final class Trial {
    /** Each axis is the odd one equally often. */
    private static final int COLD_BOXES = 12;

    private final Cell cell;
    private final Peer peer;
    private final Contender contender;
    private final Work work;
    private final List<Question> boxes;
    private final long[] expected;
    private final List<Double> roundMeans = new ArrayList<>();
    private int next;
    private int timed;

    Trial(Cell cell, Peer peer, Contender contender, Layout layout, Work work, List<Question> boxes) {
        this.cell = cell;
        this.peer = peer;
        this.contender = contender;
        this.work = work;
        this.boxes = boxes;
        expected = boxes.stream().mapToLong(box -> box.answer(layout, work)).toArray();
    }

    Cell cell() {
        return cell;
    }

    Peer peer() {
        return peer;
    }

    private void askNext() throws IOException {
        long answer = contender.answer(work, boxes.get(next));
        if (answer != expected[next]) {
            throw new IllegalStateException("wrong answer from " + Options.label(peer) + " in " + cell + " for the box "
                    + boxes.get(next) + ": digest " + answer + ", expected " + expected[next]);
        }
        next = (next + 1) % boxes.size();
    }

    /** Asks for about this long, and at least once, with no record of the time. */
    void warm(long nanos) throws IOException {
        long start = System.nanoTime();
        do {
            askNext();
        } while (System.nanoTime() - start < nanos);
    }

    /** Times one round: whole turns of the odd axis until the time is up, and no box twice. */
    void round(long nanos) throws IOException {
        long start = System.nanoTime();
        long elapsed;
        int asked = 0;
        do {
            for (int turn = 0; turn < cell.axes(); turn++) {
                askNext();
            }
            asked += cell.axes();
            elapsed = System.nanoTime() - start;
        } while (elapsed < nanos && asked + cell.axes() <= boxes.size());
        roundMeans.add(elapsed / 1e3 / asked);
        timed += asked;
    }

    /** Asks some boxes, and gives the mean number of pages that one reads, and of its waits for the disk. */
    List<Result> countPages(PageLog log) throws IOException {
        int asked = Math.min(boxes.size(), COLD_BOXES);
        double pages = 0;
        double waits = 0;
        for (int i = 0; i < asked; i++) {
            log.clear();
            askNext();
            pages += log.pages();
            waits += log.waits();
        }
        return List.of(result(pages / asked, Result.PAGES, asked), result(waits / asked, Result.WAITS, asked));
    }

    /** The median of the rounds' means: a slow kind of box counts in full, and one disturbed round does not. */
    Result result() {
        List<Double> sorted = roundMeans.stream().sorted().toList();
        double median = (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
        return result(median, Result.MICROS, timed);
    }

    private Result result(double value, String unit, int samples) {
        long found =
                Math.round(boxes.stream().mapToLong(Question::hits).average().orElse(0));
        return new Result(cell, Options.label(peer), value, unit, found, samples);
    }
}
