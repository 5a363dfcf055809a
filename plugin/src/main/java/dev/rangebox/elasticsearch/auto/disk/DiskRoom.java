package dev.rangebox.elasticsearch.auto.disk;

/**
 * Counts the bytes and the files of a node's automatic boxes against their limits. Bytes are counted before they are
 * written.
 */
public final class DiskRoom {
    /** Builds leave one part in so many free, for the lists of what is in use and for an index that grows a little. */
    private static final int SLACK = 256;

    private final int mostFiles;
    private long allowed;
    private long bytes;
    private int files;
    private long widestYet;
    private int widenings;

    /** Allows no bytes until {@link #allow} is called. */
    public DiskRoom(int mostFiles) {
        this.mostFiles = mostFiles;
    }

    /**
     * Sets the limit anew.
     *
     * @param limit the most that the files may take
     * @param spare how much more the disk can take now; negative if it is too full already
     */
    public synchronized void allow(long limit, long spare) {
        allowed = Math.max(0, Math.min(limit, bytes + spare));
        if (allowed > widestYet + widestYet / 16) {
            widenings++;
            widestYet = allowed;
        }
        widestYet = Math.min(widestYet, allowed);
    }

    /** Changes whenever the limit has risen markedly, so that what did not fit may be tried again. */
    public synchronized int widenings() {
        return widenings;
    }

    /** How many more bytes builds may write. */
    public synchronized long free() {
        return allowed - allowed / SLACK - bytes;
    }

    /** Whether there may be another file. */
    public synchronized boolean takesFile() {
        return files < mostFiles;
    }

    /** Whether something must be deleted. */
    public synchronized boolean isOverfull() {
        return bytes > allowed;
    }

    /** Counts so many more bytes, if they are free. */
    synchronized boolean tryTake(long more) {
        boolean fits = more <= free();
        bytes += fits ? more : 0;
        return fits;
    }

    /** Counts what is on disk already or, with negative numbers, what has gone. */
    public synchronized void count(long moreBytes, int moreFiles) {
        bytes += moreBytes;
        files += moreFiles;
    }
}
