/**
 * Automatic boxes on a node: which shards have them, what their segments hold, and the builds that fill them.
 *
 * <p>Searches come in through {@link dev.rangebox.elasticsearch.auto.AutoBoxes#of}, and never wait for a build or for
 * the disk.
 */
@NullMarked
package dev.rangebox.elasticsearch.auto;

import org.jspecify.annotations.NullMarked;
