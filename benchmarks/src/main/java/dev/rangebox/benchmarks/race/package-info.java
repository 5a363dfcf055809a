/** Keeps indices on a real node, and times searches of them with boxes off and on. It knows no particular data. */
@NullMarked
package dev.rangebox.benchmarks.race;

import org.jspecify.annotations.NullMarked;
