package dev.rangebox.offline;

import java.util.function.Supplier;

/** Where the ids of a {@link ShardRows} come from: memory, or the shard itself while it is still open. */
public interface IdSource {
    /** Ids for at least the wanted documents, which come in any order, in an array that may be changed. */
    Ids covering(Supplier<int[]> wanted);
}
