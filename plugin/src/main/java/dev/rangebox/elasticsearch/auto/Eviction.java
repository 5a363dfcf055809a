package dev.rangebox.elasticsearch.auto;

import dev.rangebox.elasticsearch.auto.disk.DiskRoom;
import dev.rangebox.elasticsearch.auto.disk.IdleFolders;
import dev.rangebox.elasticsearch.auto.learning.Heat;
import dev.rangebox.parts.Part;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * Frees disk. The folders of shards that are not open go first, and then the parts that are used least. A part goes from
 * all segments of its shard at once, since a search gains little from some of them.
 */
record Eviction(Collection<ShardParts> shards, DiskRoom room, IdleFolders idle) {
    private record Victim(ShardParts shard, Part part, Heat heat) {}

    /** Among equally warm parts, those that need most go first, so that nothing else goes with them. */
    private static final Comparator<Victim> COLDEST = Comparator.comparing(Victim::heat)
            .thenComparingInt(victim -> -victim.part.needs().size());

    /** Deletes until the files are within their limit. */
    void shrink() {
        if (room.isOverfull()) {
            evict(victims(heat -> true), () -> !room.isOverfull());
        }
    }

    /**
     * Makes room for so many bytes of a part, and for one more file. Only far colder parts give way, unless an operator
     * has asked for it. Nothing is deleted if that would not be enough.
     *
     * @return whether there is room now
     */
    boolean makeRoom(ShardParts shard, Part part, long bytes) {
        BooleanSupplier enough = () -> room.free() >= bytes && room.takesFile();
        if (enough.getAsBoolean()) {
            return true;
        }
        List<Victim> victims = victims(shard.isRequested(part) ? heat -> true : shard.usage.heat(part)::displaces);
        victims.removeIf(victim -> victim.shard.isRequested(victim.part));
        long reachable = room.free() + idle.bytes();
        for (int i = 0; i < victims.size() && reachable < bytes; i++) {
            reachable += victims.get(i).shard.bytes(victims.get(i).part);
        }
        return reachable >= bytes && evict(victims, enough);
    }

    private List<Victim> victims(Predicate<Heat> coldEnough) {
        List<Victim> victims = new ArrayList<>();
        for (ShardParts shard : shards) {
            shard.usage.all().parts().forEach((part, heat) -> {
                if (coldEnough.test(heat)) {
                    victims.add(new Victim(shard, part, heat));
                }
            });
        }
        victims.sort(COLDEST);
        return victims;
    }

    private boolean evict(List<Victim> victims, BooleanSupplier enough) {
        boolean more = true;
        while (more && !enough.getAsBoolean()) {
            more = idle.deleteOne();
        }
        for (int i = 0; i < victims.size() && !enough.getAsBoolean(); i++) {
            Victim victim = victims.get(i);
            if (victim.shard.bytes(victim.part) > 0) {
                victim.shard.usage.evict(victim.part);
                victim.shard.sync();
            }
        }
        return enough.getAsBoolean();
    }
}
