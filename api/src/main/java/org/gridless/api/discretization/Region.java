package org.gridless.api.discretization;

import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;

/** A simple shape that can carry a rule on [-1, 1] to itself, so that any quadrature serves every shape. */
public interface Region {
    /** Writes the rule that these nodes and weights on [-1, 1] give on this region. */
    void carry(double[] nodes, double[] weights, Rule out);

    /**
     * Writes the rule that points of equal weight in the unit cube give on this region, as for Monte Carlo integration.
     *
     * @throws InputException if the region takes product rules only
     */
    default void scatter(Points unit, Rule out) {
        throw new InputException("method.quadrature", "this method needs a product rule, such as gauss-legendre");
    }

    /** The product of finite ranges, one an axis. */
    static Region box(Interval... ranges) {
        return new BoxRegion(List.of(ranges));
    }
}
