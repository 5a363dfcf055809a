package dev.rangebox.io;

import java.io.IOException;
import org.apache.lucene.store.DataOutput;
import org.apache.lucene.util.BitUtil;
import org.apache.lucene.util.IORunnable;

/**
 * Writes the bytes of one block, little-endian, and tells their addresses.
 *
 * <p>A structure writes its arrays and its parts first and its header last, so every address in a header is below the
 * header's own.
 */
public final class Output {
    /** The bytes after the last structure, which wide reads may touch. */
    public static final int PADDING = 128;

    private static final int CACHE_LINE = 64;

    private final DataOutput sink;
    private final IORunnable abortCheck;
    private final byte[] buffer = new byte[1 << 14];
    private int used;
    private long flushed;
    private long pendingBits;
    private int pendingCount;

    /** An output that runs {@code abortCheck}, which may throw, every few kilobytes. */
    public Output(DataOutput sink, IORunnable abortCheck) {
        this.sink = sink;
        this.abortCheck = abortCheck;
    }

    /** The address of the next byte. */
    public long position() {
        return flushed + used;
    }

    /** Runs the abort check, for long steps that write nothing. */
    public void checkAborted() throws IOException {
        abortCheck.run();
    }

    /** Starts an array of about so many bytes, on a cache line of its own if it is large, and returns its address. */
    public long startArray(long bytes) throws IOException {
        while (bytes >= 16 * CACHE_LINE && position() % CACHE_LINE != 0) {
            putByte(0);
        }
        return position();
    }

    /** Writes a header, which is a row of 8-byte fields, and returns its address. */
    public long header(long... fields) throws IOException {
        long at = position();
        for (long field : fields) {
            putLong(field);
        }
        return at;
    }

    /** Writes the first {@code count} values as an array of 4-byte integers, and returns its address. */
    public long ints(int[] values, int count) throws IOException {
        long at = startArray((long) count * Integer.BYTES);
        for (int i = 0; i < count; i++) {
            putInt(values[i]);
        }
        return at;
    }

    /** Writes the first {@code count} values as an array of 8-byte integers, and returns its address. */
    public long longs(long[] values, int count) throws IOException {
        long at = startArray((long) count * Long.BYTES);
        for (int i = 0; i < count; i++) {
            putLong(values[i]);
        }
        return at;
    }

    /** Writes the 16 bits after the lowest {@code shift} of each value's distance from {@code min}. */
    public void putShorts(int[] values, int count, int min, int shift) throws IOException {
        for (int done = 0; done < count; ) {
            makeRoom();
            int run = Math.min(count - done, (buffer.length - used) / Short.BYTES);
            for (int i = 0, at = used; i < run; i++) {
                BitUtil.VH_LE_SHORT.set(buffer, at + i * Short.BYTES, (short) ((values[done + i] - min) >>> shift));
            }
            used += run * Short.BYTES;
            done += run;
        }
    }

    /** Writes a byte with the lowest {@code bits} of each value's distance from {@code min}. */
    public void putLowBytes(int[] values, int count, int min, int bits) throws IOException {
        for (int done = 0; done < count; ) {
            makeRoom();
            int run = Math.min(count - done, buffer.length - used);
            for (int i = 0, at = used; i < run; i++) {
                buffer[at + i] = (byte) ((values[done + i] - min) & ((1 << bits) - 1));
            }
            used += run;
            done += run;
        }
    }

    public void putBytes(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            makeRoom();
            int run = Math.min(length - done, buffer.length - used);
            System.arraycopy(bytes, offset + done, buffer, used, run);
            used += run;
            done += run;
        }
    }

    public void putByte(int value) throws IOException {
        makeRoom();
        buffer[used++] = (byte) value;
    }

    public void putShort(int value) throws IOException {
        makeRoom();
        BitUtil.VH_LE_SHORT.set(buffer, used, (short) value);
        used += Short.BYTES;
    }

    public void putInt(int value) throws IOException {
        makeRoom();
        BitUtil.VH_LE_INT.set(buffer, used, value);
        used += Integer.BYTES;
    }

    public void putLong(long value) throws IOException {
        makeRoom();
        BitUtil.VH_LE_LONG.set(buffer, used, value);
        used += Long.BYTES;
    }

    /** Appends a value of at most 56 bits to a run of bits, lowest first. {@link #endBits} ends the run. */
    public void putBits(long value, int bits) throws IOException {
        makeRoom();
        long word = pendingBits | value << pendingCount;
        int count = pendingCount + bits;
        BitUtil.VH_LE_LONG.set(buffer, used, word);
        used += count >>> 3;
        pendingBits = word >>> (count & ~7);
        pendingCount = count & 7;
    }

    /** Pads a run of bits to a whole byte. */
    public void endBits() throws IOException {
        putBits(0, -pendingCount & 7);
    }

    /** Pads the block, hands over what is buffered and returns the block's length. */
    public long finish() throws IOException {
        for (int i = 0; i < PADDING; i++) {
            putByte(0);
        }
        flush();
        return flushed;
    }

    private void makeRoom() throws IOException {
        if (used > buffer.length - Long.BYTES) {
            flush();
        }
    }

    private void flush() throws IOException {
        abortCheck.run();
        sink.writeBytes(buffer, 0, used);
        flushed += used;
        used = 0;
    }
}
