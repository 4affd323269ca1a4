package org.gridless.api.ode;

import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;

/** Checks that the problems of this package share. */
final class Checks {
    private Checks() {}

    static void inside(String key, double point, Interval domain) {
        if (!(point >= domain.from() && point <= domain.to()) || Double.isInfinite(point)) {
            throw new InputException(
                    key, point + " is outside the interval [" + domain.from() + ", " + domain.to() + "]");
        }
    }
}
