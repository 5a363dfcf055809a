package dev.rangebox.elasticsearch;

import org.elasticsearch.plugins.Plugin;
import org.elasticsearch.plugins.SearchPlugin;

/** Registers everything that range-box adds to a node. */
public final class RangeBoxPlugin extends Plugin implements SearchPlugin {}
