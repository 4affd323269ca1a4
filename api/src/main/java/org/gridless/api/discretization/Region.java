package org.gridless.api.discretization;

import java.util.List;
import org.gridless.api.domain.Interval;

/** A simple shape that can carry a rule on [-1, 1] to itself, so that any quadrature serves every shape. */
public interface Region {
    /** Writes the rule that these nodes and weights on [-1, 1] give on this region. */
    void carry(double[] nodes, double[] weights, Rule out);

    /** The product of finite ranges, one an axis. */
    static Region box(Interval... ranges) {
        return new BoxRegion(List.of(ranges));
    }
}
