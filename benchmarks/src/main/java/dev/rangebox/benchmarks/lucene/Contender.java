package dev.rangebox.benchmarks.lucene;

import dev.rangebox.benchmarks.workload.Question;
import dev.rangebox.benchmarks.workload.Work;
import java.io.Closeable;
import java.io.IOException;

/** A peer, ready to be asked. */
interface Contender extends Closeable {
    /** Does the work and returns the digest of the answer, as {@link Work} defines it. */
    long answer(Work work, Question box) throws IOException;

    @Override
    default void close() throws IOException {}
}
