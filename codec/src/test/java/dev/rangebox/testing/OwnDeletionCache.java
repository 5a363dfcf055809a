package dev.rangebox.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.rangebox.deletions.DeletionCache;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Gives a test a cache on a {@link ManualHost}, and checks that it has given all its heap back in the end. */
public final class OwnDeletionCache implements BeforeEachCallback, AfterEachCallback {
    public final ManualHost host = new ManualHost();
    private DeletionCache usual;

    @Override
    public void beforeEach(ExtensionContext context) {
        usual = DeletionCache.share(new DeletionCache(host));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        DeletionCache.share(usual);
        assertEquals(0, host.reserved);
    }
}
