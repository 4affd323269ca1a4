package org.gridless.api.domain;

import java.util.List;
import org.gridless.api.InputException;

/** A disk or a ball, by the length of its center. */
public record Ball(List<Double> center, double radius) implements Domain {
    /** Checks the center and the radius. */
    public Ball {
        center = List.copyOf(center);
        if ((center.size() != 2 && center.size() != 3) || !center.stream().allMatch(Double::isFinite)) {
            throw new InputException("domain.ball.center", "a center has 2 or 3 finite coordinates");
        }
        if (!(radius > 0) || Double.isInfinite(radius)) {
            throw new InputException("domain.ball.radius", "must be positive and finite, not " + radius);
        }
    }

    @Override
    public int dimension() {
        return center.size();
    }
}
