package dev.rangebox.testing;

import dev.rangebox.io.Memory;
import java.io.IOException;

/** Memory that counts each read of other memory as one probe. */
public class CountingMemory extends Memory {
    private final Memory bytes;
    private long probes;

    public CountingMemory(Memory bytes) {
        this.bytes = bytes;
    }

    /** The probes since the last call. */
    public long takeProbes() {
        long taken = probes;
        probes = 0;
        return taken;
    }

    @Override
    public int getByte(long at) throws IOException {
        probes++;
        return bytes.getByte(at);
    }

    @Override
    public int getShort(long at) throws IOException {
        probes++;
        return bytes.getShort(at);
    }

    @Override
    public int getInt(long at) throws IOException {
        probes++;
        return bytes.getInt(at);
    }

    @Override
    public long getLong(long at) throws IOException {
        probes++;
        return bytes.getLong(at);
    }

    @Override
    public long bytesBetween(long at, int min, int max) throws IOException {
        probes++;
        return bytes.bytesBetween(at, min, max);
    }

    @Override
    public long retainShorts(long at, int min, int max, int edge, int otherEdge, long[] masks, int words)
            throws IOException {
        for (int word = 0; word < words; word++) {
            probes += masks[word] == 0 ? 0 : 2;
        }
        return bytes.retainShorts(at, min, max, edge, otherEdge, masks, words);
    }

    /** Two cache lines, so two probes. */
    @Override
    public long shortsBetween(long at, int min, int max) throws IOException {
        probes += 2;
        return bytes.shortsBetween(at, min, max);
    }
}
