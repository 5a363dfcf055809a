package dev.rangebox.plan;

import dev.rangebox.selection.Selection;
import java.io.IOException;

/** The rows of one table that meet a filter. */
record TableFeed(TableSegment source, Selection selection) implements Feed {
    @Override
    public double hits() {
        return selection.hits();
    }

    @Override
    public double hitsBesideMasks() {
        return selection.hitsBesideMasks();
    }

    @Override
    public double density() {
        return selection.share;
    }

    @Override
    public double candidates() {
        return selection.candidates();
    }

    @Override
    public double setUpNanos() throws IOException {
        return selection.setUpNanos();
    }

    /** The tables of a field read through one input. */
    @Override
    public Object owner() {
        return source.field == null ? selection.table : source;
    }
}
