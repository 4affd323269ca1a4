package org.gridless.spherical.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.spherical.internal.pde.Refinement;
import org.gridless.spherical.internal.space.NodalSpace;
import org.gridless.spherical.internal.space.Rings;
import org.gridless.spherical.internal.space.SphereRule;
import org.gridless.spherical.internal.space.ThinPlateWeights;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods of the kind {@code surface-integral}. */
public final class IntegralMethods {
    static final String RINGS = "gauss-rings";

    private IntegralMethods() {}

    /** The method {@code rbf-fd}. */
    @Part(
            name = PdeMethods.RBF_FD,
            doc = "Weights of high order from the null vector of the transposed Laplacian, with no mesh.")
    public record RbfFd(
            @Option(doc = PdeMethods.STENCIL, byDefault = PdeMethods.RBF)
            Basis.Factory basis) implements Method<SurfaceIntegral, SurfaceIntegral.Result> {
        @Override
        public SurfaceIntegral.Result solve(SurfaceIntegral problem, Run run) {
            Operand operand = new Operand(problem, Refinement.closed(problem, run), run);
            return integrate(
                    operand,
                    Integer.MAX_VALUE,
                    problem.hasTolerance(),
                    (nodes, trial) -> weights(operand.surface(), nodes, 0.01 * Refinement.residual(problem), trial),
                    run);
        }

        /** On uneven points the null vector swings widely; there the weights of even points are pulled back. */
        private double[] weights(Manifold surface, SurfaceNodes nodes, double accuracy, Run run) {
            Stencils stencils = Stencils.of(basis, nodes);
            SurfaceNodes even = nodes.isEven()
                    ? nodes
                    : surface.ownNodes()
                            .orElseGet(() -> surface.nodes(NodeSet.count(Math.max(4000, 4 * nodes.count())), run));
            double[] weights =
                    new NodalSpace(surface, Stencils.of(basis, even), Optional.empty(), run).weights(accuracy);
            return even.equals(nodes)
                    ? weights
                    : stencils.at(even.sites(), List.of(Stencils.Functional.VALUE), run)[0]
                            .transposed()
                            .times(weights);
        }
    }

    /** The method {@code thin-plate}. */
    @Part(
            name = "thin-plate",
            doc =
                    "On the sphere, the weights that integrate thin-plate splines exactly (Fuselier, Hangelbroek, Narcowich, Ward and Wright, 2014).")
    public record ThinPlate() implements Method<SurfaceIntegral, SurfaceIntegral.Result> {
        @Override
        public SurfaceIntegral.Result solve(SurfaceIntegral problem, Run run) {
            if (!(problem.domain() instanceof ClosedSurface.Sphere)) {
                throw new InputException("method", "thin-plate is for the domain sphere only; use rbf-fd");
            }
            return integrate(
                    new Operand(problem, Refinement.closed(problem, run), run),
                    16_000,
                    problem.hasTolerance(),
                    ThinPlateWeights::of,
                    run);
        }
    }

    /** The method {@code gauss-rings}. */
    @Part(
            name = RINGS,
            doc =
                    "For a formula on the sphere: Gauss-Legendre rings, doubled until their sums agree; around narrow features, such rules on patches.")
    public record GaussRings() implements Method<SurfaceIntegral, SurfaceIntegral.Result> {
        /** Beside a singular point two sums agree by chance too often, so each size is summed about several axes. */
        private static final int AXES = 4;

        /** Whether it applies. */
        static boolean suits(SurfaceIntegral problem) {
            return problem.domain() instanceof ClosedSurface.Sphere
                    && problem.data().isEmpty()
                    && problem.nodes().isEmpty();
        }

        @Override
        public SurfaceIntegral.Result solve(SurfaceIntegral problem, Run run) {
            if (!suits(problem)) {
                throw new InputException(
                        "method", RINGS + " is for a function on the domain sphere, without nodes; use rbf-fd");
            }
            Operand operand = new Operand(problem, Refinement.closed(problem, run), run);
            Optional<PatchRule> patches = PatchRule.of(operand, problem.tolerance(), run);
            Refinement.Refined<List<Sum>> refined = patches.map(PatchRule::refinement)
                    .orElseGet(() -> operand.refinement(Integer.MAX_VALUE, size -> turned(upright(size), size)))
                    .refine(
                            (size, coarser, trial) -> sums(operand, patches, size, trial),
                            (coarse, fine) -> Stream.concat(Stream.of(coarse.get(0)), fine.stream())
                                    .map(other -> other.changeTo(fine.get(0)))
                                    .max(Comparator.comparingDouble(Change::amount))
                                    .orElseThrow(),
                            problem.tolerance(),
                            run);
            return result(operand, new Refinement.Refined<>(refined.result().get(0), refined.estimate()), run);
        }

        private static List<Sum> sums(Operand operand, Optional<PatchRule> patches, int size, Run run) {
            SphereRule rings = upright(patches.isPresent() ? 1 : size);
            List<Sum> sums = new ArrayList<>();
            for (int k = 0; k < AXES; k++) {
                run.checkpoint("summing", Double.NaN);
                SphereRule rule = patches.isPresent()
                        ? patches.get().rule(size, k)
                        : new SphereRule(turned(rings, size + k), rings.weights());
                sums.add(Sum.of(operand.surface(), rule.points(), rule.weights(), operand.at(rule.points())[0]));
            }
            return sums;
        }

        private static SphereRule upright(int size) {
            return Rings.of((int) Math.ceil(Math.sqrt(size / 2.0))).placed();
        }

        /** The points about an oblique axis: along a ring, the errors at a kink or a jump would all add up. */
        private static Oriented turned(SphereRule rule, int seed) {
            double[][] frame = Oriented.fibonacci(1000).frame(new SplittableRandom(seed).nextInt(150, 350));
            double[][] x = new double[3][rule.weights().length];
            for (int e = 0; e < 9; e++) {
                Vectors.add(frame[e / 3][e % 3], rule.points().x()[e / 3], x[e % 3]);
            }
            return Oriented.onSphere(x);
        }
    }

    /** The integral by a rule for any nodes; {@code estimates} says whether one of data gets an estimate, for five more rules. */
    static SurfaceIntegral.Result integrate(
            Operand operand, int most, boolean estimates, BiFunction<SurfaceNodes, Run, double[]> rule, Run run) {
        Operand.Use<Sum> use = (nodes, columns, trial) -> {
            requireCovered(operand.surface(), nodes, trial);
            double[] weights = rule.apply(nodes, trial);
            if (Vectors.sumAbs(weights, 0, weights.length)
                    > 10 * Arrays.stream(weights).sum()) {
                trial.warn("the points are so uneven that the weights magnify errors in the data more than ten times");
            }
            double[][] given = Oriented.pick(new double[][] {weights, columns[0]}, nodes.places());
            return Sum.of(operand.surface(), nodes.sites().pick(nodes.places()), given[0], given[1]);
        };
        Optional<SurfaceData> data = estimates ? operand.data() : Optional.empty();
        if (data.isEmpty()) {
            return result(operand, operand.solve(most, use, Sum::changeTo), run);
        }
        Sum sum = use.of(data.get().nodes(), data.get().columns(), run);
        return result(
                operand,
                new Refinement.Refined<>(sum, HalfSamples.estimate(operand.problem(), data.get(), sum, rule, run)),
                run);
    }

    static SurfaceIntegral.Result result(Operand operand, Refinement.Refined<Sum> refined, Run run) {
        Sum sum = refined.result();
        return new Sum(
                sum.moments(),
                sum.modulus(),
                sum.rule(),
                sum.shares(),
                refined.estimate(),
                operand.surface().noise(),
                run.warnings());
    }

    /**
     * The sum, and then those with a long wave along each axis. Where a function has a kink or a jump, two rules may agree
     * in one sum by chance, but hardly in all.
     */
    private static double[] moments(Manifold surface, Oriented sites, double[] terms) {
        double[] moments = new double[7];
        moments[0] = Arrays.stream(terms).sum();
        for (int a = 0; a < 3; a++) {
            for (int i = 0; i < terms.length; i++) {
                double phase = 4 * sites.x()[a][i] / surface.diameter();
                moments[1 + 2 * a] += terms[i] * Math.cos(phase);
                moments[2 + 2 * a] += terms[i] * Math.sin(phase);
            }
        }
        return moments;
    }

    /** A place lies in a gap if its nearest point is almost as far as the last of a stencil. */
    private static void requireCovered(Manifold surface, SurfaceNodes nodes, Run run) {
        if (nodes.isEven()) {
            return;
        }
        Oriented probes = surface.probes();
        KdTree.Search search = nodes.tree().search();
        int stride = 1 + probes.count() / 5000;
        double share = 0;
        double widest = 0;
        int worst = 0;
        for (int i = 0; i < probes.count(); i += stride) {
            int found = search.nearest(probes.point(i), Math.min(56, Math.max(12, nodes.count() / 2)));
            if (search.distance(0) > 0.7 * search.distance(found - 1)) {
                share += (double) stride / probes.count();
                worst = search.distance(0) > widest ? i : worst;
                widest = Math.max(widest, search.distance(0));
            }
        }
        String gaps = String.format(
                Locale.ROOT,
                "%.0f%% of the surface lies far from every point, as at %s",
                Math.ceil(100 * share),
                PointFunction.show(probes.point(worst)));
        if (share > 0.1 && widest > 0.2 * Math.sqrt(surface.roughArea())) {
            throw new InputException(
                    "data",
                    gaps
                            + ", and the integral is over all of it; add rows there, with the value 0 to leave that part out");
        }
        if (share > 0) {
            run.warn(gaps + "; the integral includes what is extrapolated there");
        }
    }

    /** A rule and its sums. */
    record Sum(
            double[] moments,
            double modulus,
            Oriented rule,
            double[] shares,
            OptionalDouble errorEstimate,
            OptionalDouble cloudNoise,
            List<String> warnings)
            implements SurfaceIntegral.Result, Refinement.Answer {
        @Override
        public Sum finished(OptionalDouble estimate, Run run) {
            return new Sum(moments, modulus, rule, shares, estimate, cloudNoise, run.warnings());
        }

        static Sum of(Manifold surface, Oriented points, double[] weights, double[] values) {
            double[] terms = Vectors.times(weights, values);
            return new Sum(
                    IntegralMethods.moments(surface, points, terms),
                    Vectors.sumAbs(terms, 0, terms.length),
                    points,
                    weights,
                    OptionalDouble.empty(),
                    OptionalDouble.empty(),
                    List.of());
        }

        Change changeTo(Sum fine) {
            double[] differences = fine.moments.clone();
            Vectors.add(-1, moments, differences);
            return new Change(Vectors.largest(differences), fine.modulus);
        }

        @Override
        public double value() {
            return moments[0];
        }

        @Override
        public double area() {
            return Arrays.stream(shares).sum();
        }

        @Override
        public Points points() {
            return rule.points();
        }

        @Override
        public double[] weights() {
            return shares.clone();
        }

        @Override
        public String toString() {
            return Summary.ofSolution(SurfaceIntegral.Result.class, this, "value", value(), "area", area());
        }
    }
}
