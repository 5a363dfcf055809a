package dev.rangebox.storage;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.util.Random;
import org.apache.lucene.index.MergePolicy.MergeAbortedException;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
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
    void eachLeaseIsChargedAndRefundedOnceToTheMeterThatItFound() throws IOException {
        long[] charged = {0};
        HeapBudget.Lease earlier = budget.take(100, ABORT);
        budget.chargeTo(bytes -> charged[0] += bytes);
        HeapBudget.Lease large = budget.take(600, ABORT);
        HeapBudget.Lease small = budget.take(25, ABORT);
        assertThrows(MergeAbortedException.class, () -> budget.take(600, ABORT));
        earlier.close();
        assertEquals(625, charged[0]);
        large.close();
        large.close();
        small.close();
        assertEquals(0, charged[0]);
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
    void anyNumberOfPausedMergesStayWithinTheReserve() throws IOException {
        long taken = 0;
        for (int paused = 0; paused < 30; paused++) {
            taken += budget.take(1000, () -> {}).bytes();
        }
        assertEquals(1249, taken);
    }

    @Test
    void aStandstillLeavesTheNextMergeAllThatIsFree() throws IOException {
        budget.take(100, ABORT);
        assertEquals(900, budget.take(1000, () -> {}).bytes());
    }

    @Test
    void smallMergesTakeNothingFromALargeOne() throws IOException {
        budget.take(25, ABORT);
        assertEquals(1000, budget.take(1000, ABORT).bytes());
    }

    @Test
    void aHolderThatIsWaitedForWritesAroundItsThrottledFile() throws IOException {
        byte[] bytes = new byte[3000];
        new Random(1).nextBytes(bytes);
        try (Directory directory = new ByteBuffersDirectory()) {
            IndexOutput file = directory.createOutput("data", IOContext.DEFAULT);
            try (Spool spool = new Spool(file, directory, "_0", IOContext.DEFAULT, budget)) {
                HeapBudget.Lease holder = budget.take(1000, ABORT);
                spool.writeBytes(bytes, 0, 1000);
                HeapBudget.Lease next = budget.take(1000, () -> {
                    spool.writeBytes(bytes, 1000, 1000);
                    holder.close();
                });
                assertEquals(1000, file.getFilePointer());
                assertEquals(2000, spool.getFilePointer());
                next.close();
                spool.writeBytes(bytes, 2000, 1000);
                assertEquals(3000, file.getFilePointer());
            }
            assertArrayEquals(new String[] {"data"}, directory.listAll());
            byte[] written = new byte[bytes.length];
            try (IndexInput in = directory.openInput("data", IOContext.DEFAULT)) {
                in.readBytes(written, 0, written.length);
            }
            assertArrayEquals(bytes, written);
        }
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
