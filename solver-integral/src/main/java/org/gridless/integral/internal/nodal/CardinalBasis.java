package org.gridless.integral.internal.nodal;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.basis.PointwiseLocal;
import org.gridless.numerics.linalg.DenseLu;

/** The functions of a space that are 1 at one node and 0 at the others. */
record CardinalBasis(int size, Function<double[], double[]> values) implements Basis {
    /** Those of any basis with one function for each node. */
    static CardinalBasis of(Basis basis, Nodes nodes) {
        Discretization plain = new PatchDiscretization(nodes.dimension(), basis, new Collocation(nodes));
        DenseLu atNodes =
                new DenseLu(plain.sample(nodes.points(), Partial.VALUE).toArray());
        if (atNodes.isSingular()) {
            throw new NotSolvedException(
                    "the basis cannot interpolate at these nodes", "Take a smaller support, or imls.");
        }
        return new CardinalBasis(
                nodes.count(),
                point -> atNodes.solveTransposed(
                        plain.sample(Points.ofRows(point), Partial.VALUE).toArray()[0]));
    }

    @Override
    public int order() {
        return 0;
    }

    @Override
    public boolean conforming() {
        return true;
    }

    @Override
    public Local local() {
        int[] all = IntStream.range(0, size).toArray();
        return new PointwiseLocal(size) {
            @Override
            protected Shapes at(double[] point, int order) {
                return new Shapes(all, new double[][] {values.apply(point)});
            }
        };
    }
}
