package org.gridless.meshless.internal.interpolation;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.numerics.basis.WeightedFits;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * A stencil in the tangent plane of each point.
 *
 * @param held the nodes that were left out in turn
 * @param errors at those nodes, one array a column; none if the nodes are too few
 */
record Stenciled(SurfaceData data, Stencils stencils, SurfaceFunction.Sampler rule, Oriented held, double[][] errors)
        implements OnSurface.Fit {
    /** A few points may carry most of the error, so that all are left out, or else this many. */
    private static final int HELD = 5000;

    static Stenciled of(Placed placed, Basis.Factory basis, Run run) {
        SurfaceData data = placed.merged(run);
        SurfaceNodes nodes = data.nodes();
        Stencils stencils = Stencils.of(basis, nodes);
        SurfaceFunction.Sampler rule = basis instanceof WeightedFits
                ? (points, sampling) -> apply(stencils, points, data.columns(), sampling)
                : SurfaceFunction.nodal(
                        stencils, data.columns(), placed.surface().diameter());
        int count = Math.min(HELD, nodes.count());
        int[] held = IntStream.range(0, count)
                .map(k -> (int) ((long) k * nodes.count() / count))
                .toArray();
        Oriented sites = nodes.sites().pick(held);
        double[][] errors;
        try {
            errors = apply(Stencils.of(basis, nodes.leavingOut()), sites, data.columns(), new Detached(run));
        } catch (InputException tooFew) {
            errors = new double[0][];
        }
        for (int c = 0; c < errors.length; c++) {
            Vectors.add(-1, Statistics.pick(data.columns()[c], held), errors[c]);
        }
        return new Stenciled(data, stencils, rule, sites, errors);
    }

    private static double[][] apply(Stencils stencils, Oriented points, double[][] columns, Run run) {
        Csr weights = stencils.at(points, List.of(Stencils.Functional.VALUE), run)[0];
        return Stream.of(columns).map(weights::times).toArray(double[][]::new);
    }

    @Override
    public double[][] at(Oriented points, Run run) {
        return rule.at(points, run);
    }

    @Override
    public int duplicates() {
        return data.merged();
    }

    @Override
    public OptionalDouble crossValidation(int component) {
        return errors.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(FieldReport.rms(errors[component]));
    }
}
