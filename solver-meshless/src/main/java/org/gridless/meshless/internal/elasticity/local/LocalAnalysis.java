package org.gridless.meshless.internal.elasticity.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Row;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Analysis;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.numerics.basis.Mls;
import org.gridless.numerics.basis.MlsBasis;
import org.gridless.numerics.basis.MovingFit;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.local.LocalForm;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.VoronoiCells;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.sparse.Memory;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The analysis {@code dmlpg5}. */
@Part(
        name = "dmlpg5",
        doc =
                "Balances the forces on a ball around each node. The density at a point is the mean of those of the nodes,"
                        + " under the weight of the fit.")
public record LocalAnalysis(
        @Option(doc = "The trial functions: mls, with its options.", byDefault = ElasticMlpg.PRESET)
        Basis.Factory basis,

        @Option(doc = LocalForm.SUBDOMAIN, byDefault = "ball")
        LocalForm.Form subdomain,

        @Option(doc = LocalForm.SIZE, byDefault = "auto") OptionalDouble size)
        implements Analysis {

    @Override
    public Prepared on(Body body, NodeLayout layout, Optional<LinearSolver> solver, Run run) {
        LocalForm form = new LocalForm(5, true, basis, subdomain, size, new GaussLegendre());
        if (!(basis instanceof Mls mls)) {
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
        LinearSolver chosen =
                solver.filter(one -> !(one instanceof LinearSolvers.Direct)).orElse(new LinearSolvers.SamePattern());
        Mls mean = new Mls(
                0,
                mls.weight(),
                Optional.of(Formula.of(mls.radius())),
                OptionalDouble.of(mls.weightShape()),
                mls.width(),
                Mls.Derivatives.DIRECT);
        return new Fits(
                new LocalBody(body, bounded, form, chosen, run), mean.on(bounded.nodes(bounded.cloud().points)), run);
    }

    /** A quadrature point: its functional for a unit modulus, and the weights of some nodes in its density. */
    private record Spot(double[][] functional, int[] nodes, double[] weights) {}

    /**
     * What a node's rows keep from one design to the next.
     *
     * @param fit for each monomial, its weights on the stencil
     * @param fixed the functional of the prescribed components
     */
    private record Kept(int[] stencil, double[][] fit, double[][] fixed, List<Spot> spots) {}

    private static final class Fits implements Prepared {
        private final LocalBody scheme;
        private final Run run;
        private final int d;
        private final Kept[] kept;

        Fits(LocalBody scheme, MlsBasis mean, Run run) {
            this.scheme = scheme;
            this.run = run;
            d = cells().layout().boundary().dimension();
            kept = new Kept[cells().voronoi().count()];
            Parallel.loop(
                    run,
                    "assembling",
                    kept.length,
                    () -> Map.entry(scheme.rows(), mean.fit()),
                    (work, node) -> kept[node] = keep(node, work.getKey(), work.getValue()));
        }

        private Kept keep(int node, ElasticRows rows, MovingFit mean) {
            double[][] fit = new double[scheme.focus(rows, node)][];
            int[] stencil = {};
            for (int q = 0; q < fit.length; q++) {
                double[] unit = new double[fit.length];
                unit[q] = 1;
                Row row = rows.lifted(unit);
                stencil = IntStream.range(0, row.size()).map(row::column).toArray();
                fit[q] = IntStream.range(0, row.size()).mapToDouble(row::value).toArray();
            }
            Kept own = new Kept(stencil, fit, rows.zero(), new ArrayList<>());
            for (int k = 0; k < rows.patch.pieces(); k++) {
                Points points = rows.patch.piece(k).points();
                if (rows.isValue(k)) {
                    rows.stiffness(k, 0, 1, own.fixed());
                }
                for (int p = 0; p < points.count() && rows.isStressed(k); p++) {
                    double[][] functional = rows.zero();
                    rows.stiffness(k, p, p + 1, functional);
                    mean.moveTo(points.point(p));
                    own.spots().add(new Spot(functional, mean.stencil().members(), mean.direct(0)[0]));
                }
            }
            return own;
        }

        @Override
        public VoronoiCells cells() {
            return scheme.cells();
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
            double[] u = scheme.inverter().of(matrix).apply(scheme.load(0));
            return new Response(
                    scheme.compliance(scheme.state(0, u)),
                    IntStream.range(0, kept.length)
                            .mapToDouble(node -> scheme.sums().strained(node, u))
                            .toArray());
        }

        private static double[][] functional(Kept own, double[] densities, DoubleUnaryOperator modulus) {
            double[][] sum = Arrays.stream(own.fixed()).map(double[]::clone).toArray(double[][]::new);
            for (Spot spot : own.spots()) {
                double density = 0;
                for (int s = 0; s < spot.weights().length; s++) {
                    density += spot.weights()[s] * densities[spot.nodes()[s]];
                }
                double factor = modulus.applyAsDouble(density);
                for (int e = 0; e < sum.length; e++) {
                    Vectors.add(factor, spot.functional()[e], sum[e]);
                }
            }
            return sum;
        }
    }
}
