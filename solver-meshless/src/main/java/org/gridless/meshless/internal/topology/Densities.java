package org.gridless.meshless.internal.topology;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Solid;
import org.gridless.api.elasticity.Design;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.report.Forwarding;
import org.gridless.numerics.report.NodalField;

/** A finished design. */
record Densities(
        Field field,
        double compliance,
        double solidCompliance,
        double volume,
        double gray,
        Map<String, Double> loadCases,
        List<Iteration> history,
        DesignShape shape,
        Nodes nodes,
        List<String> warnings)
        implements Design, Forwarding {
    Densities {
        field = new NodalField(field, nodes);
    }

    @Override
    public Optional<Solid> solid() {
        return shape.solid();
    }

    /** The value of the nearest node. */
    record Nearest(KdTree tree, double[] values) implements Field {
        @Override
        public int dimension() {
            return tree.dimension();
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            KdTree.Search search = tree.search();
            for (int p = 0; p < x.count(); p++) {
                search.nearest(x.point(p), 1);
                out.re(Partial.VALUE)[p] = values[search.index(0)];
            }
        }
    }

    @Override
    public String toString() {
        return Summary.ofSolution(Design.class, this, "compliance", compliance(), "volume", volume());
    }
}
