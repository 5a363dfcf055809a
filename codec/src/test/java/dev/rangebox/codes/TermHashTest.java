package dev.rangebox.codes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;

class TermHashTest {
    @Test
    void isTheFirstHalfOfMurmurHash3WithNoSeed() {
        assertEquals(0xE34BBC7BBC071B6CL, TermHash.of(new BytesRef("The quick brown fox jumps over the lazy dog")));
    }

    @Test
    void fourBytesKeepWhatASketchSees() {
        Random random = new Random(5);
        for (int zeros = 0; zeros <= 39; zeros++) {
            long rest = zeros == 39 ? 0 : (random.nextLong() | Long.MIN_VALUE) >>> (25 + zeros);
            long hash = random.nextLong() << 39 | rest;
            long restored = TermHash.restore(TermHash.shorten(hash));
            assertEquals(hash >>> 39, restored >>> 39);
            assertEquals(Long.numberOfLeadingZeros(hash << 25), Long.numberOfLeadingZeros(restored << 25));
        }
    }
}
