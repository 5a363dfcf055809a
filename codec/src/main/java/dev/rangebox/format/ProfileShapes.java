package dev.rangebox.format;

import dev.rangebox.segment.Shapes;
import dev.rangebox.segment.StandardShapes;

/** Which of the {@link StandardShapes} each {@link Profile} writes. */
final class ProfileShapes {
    private ProfileShapes() {}

    /** The shapes of a profile. One that cannot have so many axes gives way to balanced: a flush must not fail. */
    static Shapes of(Profile profile, int axes) {
        return switch (axes > profile.maxAxes() ? Profile.BALANCED : profile) {
            case COMPACT -> StandardShapes.compact(axes);
            case BALANCED -> StandardShapes.balanced(axes);
            case GUARANTEED -> StandardShapes.guaranteed(axes);
        };
    }
}
