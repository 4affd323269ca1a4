package org.gridless.spherical.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.QuadraticStencils;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.numerics.surface.Triangulated;
import org.gridless.numerics.surface.Triangulation;
import org.gridless.spherical.internal.pde.ElementLevels;
import org.gridless.spherical.internal.space.Dense;
import org.gridless.spherical.internal.space.ElementMatrices;
import org.gridless.spi.Part;

/** The method {@code finite-elements} of the kind {@code surface-integral}. */
@Part(name = PdeMethods.ELEMENTS, doc = PdeMethods.ON_TRIANGLES + " Data are carried to them by local quadratics.")
public record ElementIntegral() implements Method<SurfaceIntegral, SurfaceIntegral.Result> {
    private static final int MOST_NODES = 600_000;

    /** Data are carried to at least so many nodes. */
    private static final int FEWEST_NODES = 20_000;

    /** The data of one fit, which has 10 coefficients. */
    private static final int NEIGHBORS = 24;

    @Override
    public SurfaceIntegral.Result solve(SurfaceIntegral problem, Run run) {
        ElementLevels levels = ElementLevels.of(problem, run);
        Triangulated surface = levels.surface();
        Operand operand = new Operand(problem, surface, run);
        if (problem.data().isPresent()) {
            return IntegralMethods.integrate(
                    operand,
                    MOST_NODES,
                    true,
                    (nodes, trial) -> weights(surface, nodes, problem.hasTolerance(), trial),
                    run);
        }
        levels.warnIfCoarse(Double.POSITIVE_INFINITY);
        levels.warnOfJumps(operand.function());
        return IntegralMethods.result(
                operand,
                levels.solve(
                        () -> operand.seeing(levels.refinement(MOST_NODES), levels::points),
                        (mesh, trial) -> {
                            ElementMatrices.Quadrature rule = ElementMatrices.quadrature(mesh);
                            if (!levels.refines() && trial.equals(run)) {
                                operand.seeing(ElementLevels.only(rule.points()), size -> rule.points());
                            }
                            return IntegralMethods.Sum.of(
                                    surface, rule.points(), rule.weights(), operand.at(rule.points())[0]);
                        },
                        IntegralMethods.Sum::changeTo),
                run);
    }

    /** The integrals of the shape functions on triangles that are finer than the data, pulled back. Data at the vertices need no finer ones, unless a tolerance is given. */
    private static double[] weights(Triangulated surface, SurfaceNodes sites, boolean refines, Run run) {
        Oriented vertices = surface.base().nodes();
        KdTree.Search search = sites.tree().search();
        boolean atVertices = !refines
                && surface.isFaceted()
                && IntStream.range(0, vertices.count())
                        .allMatch(v -> search.nearest(vertices.point(v), 1) == 1
                                && search.distance(0) < 1e-5 * surface.diameter());
        Triangulation mesh = atVertices
                ? surface.base()
                : surface.sized(Math.max(Math.min(MOST_NODES, 8 * sites.count()), FEWEST_NODES), run);
        double[] shares = new ElementMatrices(mesh)
                .mass(sample -> 1)
                .times(Dense.filled(mesh.nodes().count(), 1));
        return QuadraticStencils.of(sites, NEIGHBORS)
                .at(mesh.nodes(), List.of(Stencils.Functional.VALUE), run)[0]
                .transposed()
                .times(shares);
    }
}
