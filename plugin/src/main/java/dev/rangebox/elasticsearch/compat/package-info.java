/**
 * What differs between lines of Elasticsearch's releases. The project's {@code compat} folder has these classes for each
 * line. Those of the newest line state what the methods do, and the others say only how they depart from that.
 */
@NullMarked
package dev.rangebox.elasticsearch.compat;

import org.jspecify.annotations.NullMarked;
