/** The {@code range_box} field type: it copies the keys of its dimensions into one point a document. */
@NullMarked
package dev.rangebox.elasticsearch.mapper;

import org.jspecify.annotations.NullMarked;
