package org.gridless.integral.internal.nodal;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;

/** Collocation at the nodes and at further points: between them on an interval, and else Halton points. */
record OversampledCollocation(int factor) implements TestFunctional.Factory {
    OversampledCollocation {
        if (factor < 1 || factor > 100) {
            throw new InputException("method.overtest", "must be from 1 to 100, not " + factor);
        }
    }

    @Override
    public TestFunctional on(Nodes nodes, Basis trial, Integrator rule) {
        Points points = nodes.points();
        if (nodes.dimension() == 1) {
            double[] x =
                    Arrays.stream(points.axis(0), 0, nodes.count()).sorted().toArray();
            for (int k = 1; k < x.length; k++) {
                for (int part = 1; part < factor; part++) {
                    points.add(x[k - 1] + (x[k] - x[k - 1]) * part / factor);
                }
            }
        } else {
            Points more = Lattices.halton(Shape.of(nodes.domain()), (factor - 1) * nodes.count());
            IntStream.range(0, more.count()).forEach(p -> points.add(more.point(p)));
        }
        return new Collocation(Nodes.of(nodes.domain(), points));
    }
}
