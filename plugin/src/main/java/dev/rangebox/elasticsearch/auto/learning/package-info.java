/** Decides from a shard's searches which parts are worth having. It touches no file and reads no clock. */
@NullMarked
package dev.rangebox.elasticsearch.auto.learning;

import org.jspecify.annotations.NullMarked;
