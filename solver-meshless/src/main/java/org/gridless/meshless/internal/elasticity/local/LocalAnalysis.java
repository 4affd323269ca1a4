package org.gridless.meshless.internal.elasticity.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Analysis;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.MethodKeys;
import org.gridless.numerics.basis.MlsBasis;
import org.gridless.numerics.basis.MovingFit;
import org.gridless.numerics.basis.WeightedFits;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.local.LocalIntegrals;
import org.gridless.numerics.local.LocalMethod;
import org.gridless.numerics.local.SubdomainTest;
import org.gridless.numerics.method.MlpgOptions;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.sparse.Memory;
import org.gridless.spi.Options;
import org.gridless.spi.Part;

/** The analysis {@code dmlpg5}. */
@Part(
        name = "dmlpg5",
        doc =
                "Balances the forces on a ball around each node. The density at a point is the mean of those of the nodes,"
                        + " under the weight of the fit.")
public record LocalAnalysis(
        @Options(defaults = {"basis: " + LocalBody.MLS, "subdomain: ball"})
        MlpgOptions parts) implements Analysis {

    @Override
    public Prepared on(Body body, NodeLayout layout, Optional<LinearSolver> solver, Run run) {
        MethodKeys.requireServed(body.problem, false);
        InputException.require(body.problem.loadCases().isEmpty(), "load-cases", "need the analysis direct-galerkin");
        LocalMethod method = parts.method(true, SubdomainTest.Balance::new, 1).parts();
        InputException.require(
                !method.test().isGalerkin(), "method.analysis.test", "for galerkin, take the analysis direct-galerkin");
        if (!(parts.basis() instanceof WeightedFits fits)) {
            throw new InputException("method.analysis.basis", "must be mls, whose weight spreads the densities");
        }
        int nodes = layout.cloud().count();
        Memory.require(
                nodes * (body.dimension == 2 ? 4e4 : 1.5e6),
                nodes + " nodes of this analysis",
                "Use fewer, or the analysis direct-galerkin.");
        NodeLayout bounded =
                body.problem.nodes().filter(NodeSet.Given.class::isInstance).isPresent()
                        ? layout.withBoundaryNodes()
                        : layout;
        LinearSolver chosen = solver.orElseGet(LinearSolvers.Direct::new);
        return new Fits(
                new LocalBody(body, bounded, method, Optional.of(chosen.isDirect() ? chosen.forSeries() : chosen), run),
                fits.means(bounded.nodes(bounded.cloud().points)),
                run);
    }

    /** A quadrature point: its functional for a unit modulus, and the weights of some nodes in its density. */
    private record QuadraturePoint(double[][] functional, int[] nodes, double[] weights) {}

    /**
     * What a node's rows keep from one design to the next.
     *
     * @param fit for each monomial, its weights on the stencil
     * @param fixed the functional of the prescribed components
     */
    private record Kept(int[] stencil, double[][] fit, double[][] fixed, List<QuadraturePoint> points) {}

    private static final class Fits implements Prepared {
        private final LocalBody scheme;
        private final Run run;
        private final int d;
        private final Kept[] kept;
        private final double[] load;

        Fits(LocalBody scheme, MlsBasis mean, Run run) {
            this.scheme = scheme;
            this.run = run;
            d = cells().layout().boundary().dimension();
            load = Vectors.times(-1, scheme.residualAtZero(0));
            kept = new Kept[cells().voronoi().count()];
            Parallel.loop(
                    run,
                    "assembling",
                    kept.length,
                    () -> Map.entry(scheme.equations().integrals(), mean.fit()),
                    (work, node) -> kept[node] = keep(node, work.getKey(), work.getValue()));
        }

        private Kept keep(int node, LocalIntegrals rows, MovingFit mean) {
            Patch patch = rows.load(node, false);
            double[][] fit = new double[rows.focus(null)][];
            int[] stencil = {};
            for (int q = 0; q < fit.length; q++) {
                double[] unit = new double[fit.length];
                unit[q] = 1;
                Row row = rows.lifted(unit);
                stencil = IntStream.range(0, row.size()).map(row::column).toArray();
                fit[q] = IntStream.range(0, row.size()).mapToDouble(row::value).toArray();
            }
            Kept own = new Kept(stencil, fit, rows.zero(), new ArrayList<>());
            for (int k = 0; k < patch.pieces(); k++) {
                Points points = patch.piece(k).points();
                if (rows.isValue(k)) {
                    rows.jacobian(k, 0, 0, 1, own.fixed());
                }
                for (int p = 0;
                        p < points.count()
                                && (rows.weighsFlux(k) || patch.piece(k).site() == Site.STRONG);
                        p++) {
                    double[][] functional = rows.zero();
                    rows.jacobian(k, 0, p, p + 1, functional);
                    mean.moveTo(points.point(p));
                    own.points()
                            .add(new QuadraturePoint(functional, mean.stencil().members(), mean.direct(0)[0]));
                }
            }
            return own;
        }

        @Override
        public VoronoiCells cells() {
            return scheme.equations().cells();
        }

        @Override
        public Response solve(double[] densities, DoubleUnaryOperator modulus) {
            double[][][] functionals = new double[kept.length][][];
            Parallel.loop(
                    run,
                    "assembling",
                    kept.length,
                    node -> functionals[node] = functional(kept[node], densities, modulus));
            Csr matrix = Csr.build(
                    d * kept.length,
                    d * kept.length,
                    () -> (row, out) -> {
                        Kept own = kept[row / d];
                        for (int j = 0; j < d; j++) {
                            double[] entries = new double[own.stencil().length];
                            for (int q = 0; q < own.fit().length; q++) {
                                Vectors.add(functionals[row / d][row % d * d + j][q], own.fit()[q], entries);
                            }
                            for (int s = 0; s < entries.length; s++) {
                                out.add(own.stencil()[s] * d + j, entries[s]);
                            }
                        }
                    },
                    run);
            double[] u = scheme.solver().of(matrix).apply(load);
            return new Response(
                    new double[] {scheme.compliance(scheme.state(0, u))},
                    IntStream.range(0, kept.length)
                            .mapToDouble(node -> scheme.sums().strained(node, u))
                            .toArray());
        }

        private static double[][] functional(Kept own, double[] densities, DoubleUnaryOperator modulus) {
            double[][] sum = Arrays.stream(own.fixed()).map(double[]::clone).toArray(double[][]::new);
            for (QuadraturePoint point : own.points()) {
                double density = 0;
                for (int s = 0; s < point.weights().length; s++) {
                    density += point.weights()[s] * densities[point.nodes()[s]];
                }
                double factor = modulus.applyAsDouble(density);
                for (int e = 0; e < sum.length; e++) {
                    Vectors.add(factor, point.functional()[e], sum[e]);
                }
            }
            return sum;
        }
    }
}
