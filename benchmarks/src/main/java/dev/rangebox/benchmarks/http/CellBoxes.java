package dev.rangebox.benchmarks.http;

import dev.rangebox.benchmarks.Cell;
import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Work;
import java.util.List;

/** The boxes of one cell, and what is asked of them. */
record CellBoxes(Cell cell, Work work, List<Question> boxes) {}
