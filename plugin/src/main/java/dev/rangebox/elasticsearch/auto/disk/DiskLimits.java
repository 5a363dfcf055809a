package dev.rangebox.elasticsearch.auto.disk;

import static org.elasticsearch.cluster.routing.allocation.DiskThresholdSettings.CLUSTER_ROUTING_ALLOCATION_DISK_THRESHOLD_ENABLED_SETTING;
import static org.elasticsearch.cluster.routing.allocation.DiskThresholdSettings.CLUSTER_ROUTING_ALLOCATION_LOW_DISK_MAX_HEADROOM_SETTING;
import static org.elasticsearch.cluster.routing.allocation.DiskThresholdSettings.CLUSTER_ROUTING_ALLOCATION_LOW_DISK_WATERMARK_SETTING;

import java.io.IOException;
import java.nio.file.FileStore;
import org.elasticsearch.cluster.service.ClusterService;
import org.elasticsearch.common.settings.ClusterSettings;
import org.elasticsearch.common.settings.Setting;
import org.elasticsearch.common.unit.ByteSizeValue;
import org.elasticsearch.common.unit.RelativeByteSizeValue;
import org.elasticsearch.logging.LogManager;
import org.elasticsearch.logging.Logger;

/** Works out from the settings and from the disk how much automatic boxes may take. */
public record DiskLimits(ClusterService cluster, FileStore disk) {
    private static final String MAX_DISK_KEY = "range_box.auto.max_disk";

    /** The most that automatic boxes take on each node: a size, or a share of the data path's disk. */
    public static final Setting<RelativeByteSizeValue> MAX_DISK =
            new Setting<>(MAX_DISK_KEY, "10%", DiskLimits::parse, Setting.Property.NodeScope, Setting.Property.Dynamic);

    private static final Logger LOGGER = LogManager.getLogger(DiskLimits.class);

    /** What stays free on a node that has no watermark, so that a build never takes the last bytes from a shard. */
    private static final long LEAST_FREE = ByteSizeValue.ofGb(1).getBytes();

    private static RelativeByteSizeValue parse(String text) {
        RelativeByteSizeValue size = RelativeByteSizeValue.parseRelativeByteSizeValue(text, MAX_DISK_KEY);
        if (size.isAbsolute() && size.getAbsolute().getBytes() < 0) {
            throw new IllegalArgumentException("[" + MAX_DISK_KEY
                    + "] must be a size or a percentage that is not negative, but is [" + text + "]");
        }
        return size;
    }

    /** Tells {@code room} its limit as of now. It keeps the last one if the disk does not answer. */
    public void applyTo(DiskRoom room) {
        try {
            ByteSizeValue total = ByteSizeValue.ofBytes(disk.getTotalSpace());
            long limit = cluster.getClusterSettings()
                    .get(MAX_DISK)
                    .calculateValue(total, null)
                    .getBytes();
            room.allow(limit, disk.getUsableSpace() - leastFree(total));
        } catch (IOException e) {
            LOGGER.debug("cannot measure the disk", e);
        }
    }

    private long leastFree(ByteSizeValue total) {
        ClusterSettings settings = cluster.getClusterSettings();
        Setting<RelativeByteSizeValue> watermark = CLUSTER_ROUTING_ALLOCATION_LOW_DISK_WATERMARK_SETTING;
        if (!settings.get(CLUSTER_ROUTING_ALLOCATION_DISK_THRESHOLD_ENABLED_SETTING)
                && !watermark.exists(cluster.getSettings())
                && !watermark.exists(cluster.state().metadata().settings())) {
            return Math.min(LEAST_FREE, total.getBytes() / 20);
        }
        RelativeByteSizeValue low = settings.get(watermark);
        // A watermark in bytes says what stays free, and one in percent says what may be used.
        return low.isAbsolute()
                ? low.getAbsolute().getBytes()
                : total.getBytes()
                        - low.calculateValue(
                                        total, settings.get(CLUSTER_ROUTING_ALLOCATION_LOW_DISK_MAX_HEADROOM_SETTING))
                                .getBytes();
    }
}
