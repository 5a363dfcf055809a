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

    private final HeapBudget budget = new HeapBudget(1000, 0);

    @Test
    void aMergeThatDoesNotFitWaitsAndCanBeAborted() throws IOException {
        budget.take(600, ABORT);
        assertThrows(MergeAbortedException.class, () -> budget.take(600, ABORT));
        assertEquals(400, budget.take(400, ABORT).bytes());
    }

    @Test
    void aMergeWaitsForAsLongAsTheHolderWorks() throws IOException {
        HeapBudget.Lease holder = budget.take(600, ABORT);
        int[] polls = {0};
        HeapBudget.Lease next = budget.take(5000, () -> {
            holder.showProgress();
            if (++polls[0] == 500) {
                holder.close();
            }
        });
        assertEquals(500, polls[0]);
        assertEquals(1000, next.bytes());
    }

    @Test
    void aPausedHolderDoesNotBlockTheMergeThatItWasPausedFor() throws IOException {
        budget.take(1000, ABORT);
        assertEquals(125, budget.take(800, () -> {}).bytes());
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
