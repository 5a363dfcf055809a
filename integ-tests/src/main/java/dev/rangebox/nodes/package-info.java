/**
 * Runs real Elasticsearch nodes on loopback, with the plugin installed as a user installs it.
 *
 * <p>Start from {@link dev.rangebox.nodes.Distribution}. Needs Linux or macOS.
 */
@NullMarked
package dev.rangebox.nodes;

import org.jspecify.annotations.NullMarked;
