package org.gridless.numerics.assembly;

import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Points;
import org.gridless.spi.Part;

/** Tests an equation by its value at each node. */
public record Collocation(Nodes nodes) implements TestFunctional {
    /** The part. */
    @Part(name = "collocation", doc = "Requires the equation to hold at each node.")
    public record AtNodes() implements TestFunctional.Factory {
        @Override
        public TestFunctional on(Nodes nodes, Basis trial, Integrator rule) {
            return new Collocation(nodes);
        }
    }

    @Override
    public int size() {
        return nodes.count();
    }

    @Override
    public int patches() {
        return nodes.count();
    }

    @Override
    public Loader loader() {
        Points points = nodes.points();
        return (index, out) -> out.setPoint(Site.STRONG, points, index, index);
    }
}
