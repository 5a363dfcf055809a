/** The statistics route: what each box costs, and how often it is used. */
@NullMarked
package dev.rangebox.elasticsearch.stats;

import org.jspecify.annotations.NullMarked;
