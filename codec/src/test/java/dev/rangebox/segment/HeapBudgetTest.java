package dev.rangebox.segment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import org.apache.lucene.index.MergePolicy.MergeAbortedException;
import org.apache.lucene.util.IORunnable;
import org.junit.jupiter.api.Test;

class HeapBudgetTest {
    /** Runs only if the taker has to wait. */
    private static final IORunnable ABORT = () -> {
        throw new MergeAbortedException();
    };

    private final HeapBudget budget = new HeapBudget(1000);

    @Test
    void aMergeThatDoesNotFitWaitsAndCanBeAborted() throws IOException {
        budget.take(600, ABORT);
        assertThrows(MergeAbortedException.class, () -> budget.take(600, ABORT));
        budget.take(400, ABORT);
    }

    @Test
    void aWaitingMergeGoesOnOnceThereIsRoom() throws IOException {
        budget.take(600, ABORT);
        int[] waits = {0};
        budget.take(600, () -> {
            waits[0]++;
            budget.give(600);
        });
        assertEquals(1, waits[0]);
    }

    @Test
    void smallMergesPassAFullBudgetButNotWithoutEnd() throws IOException {
        budget.take(1000, ABORT);
        for (int small = 0; small < 10; small++) {
            budget.take(25, ABORT);
        }
        assertThrows(MergeAbortedException.class, () -> budget.take(25, ABORT));
    }
}
