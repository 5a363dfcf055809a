package dev.rangebox.elasticsearch.auto.learning;

import dev.rangebox.parts.Part;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Which parts one copy of a shard should have, by the rule of renting until the rent has reached the price.
 *
 * <p>A part that searches lack has an account, to which each of them pays a share of its time. It comes into use once
 * two searches have lacked it and its account covers its build. What is left over pays for other parts that recur, so
 * that the quick panels of a dashboard are built with the slow ones. All builds together, other than those of the
 * cheap {@link Part.Counts}, are thus expected to take at most {@link #LEVERAGE} times as long as the searches did.
 *
 * <p>Threads may share it. It holds a bounded number of parts and of accounts, whatever the searches ask for.
 */
public final class Usage {
    /** Costs are guesses, and a dashboard should be built for by its second load, so a quarter of the price will do. */
    static final int LEVERAGE = 4;

    private static final int RECURRING = 2;

    /** How long what is left over stays on offer, which is about one sitting at a dashboard. */
    private static final long SURPLUS_MILLIS = Duration.ofMinutes(10).toMillis();

    private final IntSupplier capacity;
    private final LongSupplier clock;
    private final Map<Part, Heat> inUse = new HashMap<>();
    private final LinkedHashMap<Part, Account> accounts = new LinkedHashMap<>();
    private int lacksVersion;
    private double surplus;
    private long surplusSince;
    private volatile Part.@Nullable Order dated;
    private volatile int version;

    private static final class Account {
        Heat heat = Heat.NONE;
        int searches;
        double paid;
        long price;

        double balance() {
            return paid * LEVERAGE - price;
        }
    }

    /**
     * Knows nothing yet.
     *
     * @param capacity how many parts may be in use, and how many more may have an account
     * @param clock gives the milliseconds since 1970
     */
    public Usage(IntSupplier capacity, LongSupplier clock) {
        this.capacity = capacity;
        this.clock = clock;
    }

    /** The order by a date that has come into use, if any has. Parts in any other order give way to it. */
    public Part.@Nullable Order datedOrder() {
        return dated;
    }

    /** Changes whenever a part comes into use, leaves it or becomes current again. */
    public int version() {
        return version;
    }

    /** Changes whenever a search lacks a part that none lacked before. */
    public synchronized int lacksVersion() {
        return lacksVersion;
    }

    /** The parts that searches have lacked and that are not in use, each with the nanoseconds paid for it. */
    public synchronized Map<Part, Long> lacks() {
        Map<Part, Long> lacks = new HashMap<>();
        accounts.forEach((part, account) -> {
            if (account.searches > 0) {
                lacks.put(part, (long) account.paid);
            }
        });
        return lacks;
    }

    /**
     * Notes what the searches of another copy have lacked, so that the next such search recurs on whichever copy it
     * reaches. Hearing the same again changes nothing.
     */
    public synchronized void hear(Map<Part, Long> lacks) {
        long now = clock.getAsLong();
        lacks.forEach((part, paid) -> {
            if (!inUse.containsKey(part) && !accounts.containsKey(part)) {
                Account account = open(part, now);
                account.heat = account.heat.usedAt(now);
                account.searches = 1;
                account.paid = paid;
            }
        });
        trimAccounts();
    }

    /** Notes that a search read some parts. */
    public synchronized void used(Collection<Part> parts) {
        long now = clock.getAsLong();
        Needs.withNeeds(parts).forEach(part -> warm(part, now));
    }

    private boolean warm(Part part, long now) {
        Heat heat = inUse.get(part);
        if (heat != null) {
            inUse.put(part, heat.usedAt(now));
            if (!heat.isCurrent(now)) {
                changed();
            }
        }
        return heat != null;
    }

    /**
     * Notes that a search took so long for want of some parts.
     *
     * @param price the nanoseconds that a part would take to build for the whole shard
     */
    public synchronized void wanted(Collection<Part> parts, long nanos, ToLongFunction<Part> price) {
        long now = clock.getAsLong();
        Map<Part, Account> lacking = new LinkedHashMap<>();
        double total = 0;
        for (Part part : Needs.withNeeds(parts)) {
            if (!warm(part, now)) {
                Account account = open(part, now);
                account.heat = account.heat.usedAt(now);
                lacksVersion += account.searches == 0 ? 1 : 0;
                account.searches = Math.min(RECURRING, account.searches + 1);
                account.price = part instanceof Part.Counts ? 0 : price.applyAsLong(part);
                total += account.price;
                lacking.put(part, account);
            }
        }
        boolean recurs = !lacking.isEmpty();
        double balance = 0;
        for (Map.Entry<Part, Account> entry : lacking.entrySet()) {
            Account account = entry.getValue();
            account.paid += total == 0 ? 0 : Math.max(0, nanos) * (account.price / total);
            balance += account.balance();
            recurs &= account.searches == RECURRING || entry.getKey() instanceof Part.Counts;
        }
        if (now - surplusSince > SURPLUS_MILLIS) {
            surplus = 0;
        }
        if (recurs && balance + surplus >= 0) {
            lacking.forEach((part, account) -> buy(part, account, now));
            buyOthers(now);
        }
        trimAccounts();
    }

    /** The account of a part, which becomes the last to be forgotten. */
    private Account open(Part part, long now) {
        Account known = accounts.remove(part);
        Account account = known != null && known.heat.isCurrent(now) ? known : new Account();
        accounts.put(part, account);
        return account;
    }

    private void trimAccounts() {
        while (accounts.size() > capacity.getAsInt()) {
            accounts.pollFirstEntry();
        }
    }

    /** Spends what is left on the other parts that recur, those that lack least first. */
    private void buyOthers(long now) {
        List<Map.Entry<Part, Account>> recurring = new ArrayList<>();
        accounts.forEach((part, account) -> {
            if (account.searches == RECURRING && account.heat.isCurrent(now)) {
                recurring.add(Map.entry(part, account));
            }
        });
        recurring.sort(Comparator.comparing((Map.Entry<Part, Account> entry) -> entry.getKey() instanceof Part.Counts)
                .thenComparingDouble(entry -> -entry.getValue().balance()));
        for (Map.Entry<Part, Account> entry : recurring) {
            // An order is of no use alone, and comes with the first search that pays for all that it lacks.
            if (!(entry.getKey() instanceof Part.Order) && entry.getValue().balance() + Math.max(0, surplus) >= 0) {
                buy(entry.getKey(), entry.getValue(), now);
            }
        }
    }

    private void buy(Part part, Account account, long now) {
        if (account.searches == RECURRING && admit(part, account.heat, false)) {
            surplus += account.balance();
            surplusSince = account.balance() > 0 ? now : surplusSince;
        }
    }

    /** Puts a part into use, unless something that it needs is not, or the parts in use are many and all warmer. */
    private boolean admit(Part part, Heat heat, boolean forced) {
        if (inUse.containsKey(part) || !part.equals(dated == null ? part : Needs.inOrder(part, dated))) {
            return false;
        }
        while (inUse.size() >= capacity.getAsInt()) {
            Set<Part> needed = Needs.withNeeds(List.of(part));
            Map.Entry<Part, Heat> coldest = inUse.entrySet().stream()
                    .filter(entry -> !needed.contains(entry.getKey()))
                    .min(Map.Entry.comparingByValue())
                    .orElse(null);
            if (coldest == null || !(forced || heat.displaces(coldest.getValue()))) {
                return false;
            }
            evict(coldest.getKey());
        }
        if (!inUse.keySet().containsAll(part.needs())) {
            return false;
        }
        inUse.put(part, heat);
        accounts.remove(part);
        changed();
        if (dated == null && part instanceof Part.Order order && order.field() != null) {
            reorder(order);
        }
        return true;
    }

    /** Replaces the parts whose rows are in no order, so that no field is stored twice. */
    private void reorder(Part.Order order) {
        dated = order;
        Map<Part, Heat> before = Map.copyOf(inUse);
        inUse.keySet().removeIf(part -> !part.equals(Needs.inOrder(part, order)));
        accounts.keySet().removeIf(part -> !part.equals(Needs.inOrder(part, order)));
        merge(before, true);
    }

    private void merge(Map<Part, Heat> parts, boolean forced) {
        long now = clock.getAsLong();
        for (Part given : Needs.withNeeds(parts.keySet())) {
            Part.Order order = dated;
            Part part = order == null ? given : Needs.inOrder(given, order);
            if (part == null) {
                continue;
            }
            Heat heat = parts.getOrDefault(given, Heat.NONE);
            admit(part, heat, forced);
            // What a part needs is at least as warm as the part, and so is evicted after it.
            for (Part warmed : inUse.containsKey(part) ? Needs.withNeeds(List.of(part)) : Set.<Part>of()) {
                Heat old = Objects.requireNonNull(inUse.get(warmed));
                inUse.put(warmed, old.max(heat));
                if (heat.isCurrent(now) && !old.isCurrent(now)) {
                    changed();
                }
            }
        }
    }

    /** Takes over what an earlier run of this node, another copy or the index before this one had in use. */
    public synchronized void inherit(InUse other) {
        merge(other.parts(), false);
        trimAccounts();
    }

    /** Puts parts into use because an operator asked for them. */
    public synchronized void adopt(Collection<Part> parts) {
        long now = clock.getAsLong();
        Map<Part, Heat> heats = new HashMap<>();
        parts.forEach(part -> heats.put(part, heat(part).usedAt(now)));
        merge(heats, true);
        trimAccounts();
    }

    /** What must be built before {@link #adopt} loses nothing: the parts, and those in use, all in one order of rows. */
    public synchronized Set<Part> neededToAdopt(Collection<Part> parts) {
        List<Part> all = new ArrayList<>(parts);
        Part.Order order = dated;
        for (Part part : Needs.withNeeds(parts)) {
            if (order == null && part instanceof Part.Order first && first.field() != null) {
                order = first;
                all.addAll(inUse.keySet());
            }
        }
        List<Part> ordered = new ArrayList<>();
        for (Part part : all) {
            Part own = order == null ? part : part instanceof Part.Order ? order : Needs.inOrder(part, order);
            if (own != null) {
                ordered.add(own);
            }
        }
        return Needs.withNeeds(ordered);
    }

    /** Takes a part out of use, with all that need it. To come back, they must be paid for again. */
    public synchronized void evict(Part part) {
        for (Part other : List.copyOf(inUse.keySet())) {
            if (Needs.withNeeds(List.of(other)).contains(part)) {
                Account account = new Account();
                account.heat = Objects.requireNonNull(inUse.remove(other));
                accounts.put(other, account);
                changed();
            }
        }
        trimAccounts();
    }

    /** How much a part is used. */
    public synchronized Heat heat(Part part) {
        return inUse.getOrDefault(part, Heat.NONE);
    }

    /** All the parts in use. */
    public synchronized InUse all() {
        return new InUse(Map.copyOf(inUse));
    }

    /** The parts in use that new segments should get. The others keep the files that they have. */
    public synchronized InUse current() {
        long now = clock.getAsLong();
        Map<Part, Heat> current = new HashMap<>(inUse);
        current.values().removeIf(heat -> !heat.isCurrent(now));
        return new InUse(current);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only ever under the lock.
    private void changed() {
        version++;
    }
}
