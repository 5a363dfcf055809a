package dev.rangebox.rank;

import dev.rangebox.testing.Input;
import dev.rangebox.testing.RankSpace;
import dev.rangebox.testing.Written;
import java.io.IOException;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RankScanTest {
    @ParameterizedTest
    @EnumSource(Input.class)
    void agreesWithBruteForce(Input input) throws IOException {
        Random random = new Random(input.name().hashCode());
        for (int size : new int[] {1, 2, 63, 64, 65, 700, 4096, 9000}) {
            RankSpace space = new RankSpace(input.ranks(random, 2 + random.nextInt(4), size));
            Written memory = Written.of(out -> space.writeWith(out, 0));
            RankScan scan = new RankScan(space.columns(memory));
            for (int query = 0; query < 25; query++) {
                space.check(memory, scan, random, "" + size);
            }
        }
    }
}
