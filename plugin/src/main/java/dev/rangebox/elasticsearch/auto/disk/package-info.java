/** The files of automatic boxes, and the room that they may take. */
@NullMarked
package dev.rangebox.elasticsearch.auto.disk;

import org.jspecify.annotations.NullMarked;
