package org.gridless.spherical.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.internal.Summary;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.numerics.linalg.GramSchmidt;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.Memory;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.spherical.internal.pde.Refinement;
import org.gridless.spherical.internal.space.Harmonics;
import org.gridless.spherical.internal.space.NodalSpace;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods of the kind {@code surface-eigenvalues}. */
public final class EigenMethods {
    private static final int MAX_ROUNDS = 300;

    private EigenMethods() {}

    /** The method {@code rbf-fd}. */
    @Part(
            name = PdeMethods.RBF_FD,
            doc = "Shift-invert subspace iteration on sparse stencils, which finds every copy of an eigenvalue.")
    public record RbfFd(
            @Option(doc = PdeMethods.STENCIL, byDefault = PdeMethods.RBF)
            Basis.Factory basis) implements Method<SurfaceEigenvalues, SurfaceEigenvalues.Modes> {
        @Override
        public SurfaceEigenvalues.Modes solve(SurfaceEigenvalues problem, Run run) {
            Manifold surface = Refinement.closed(problem, run);
            BiFunction<SurfaceNodes, Run, NodalSpace> spaces =
                    (nodes, trial) -> new NodalSpace(surface, Stencils.of(basis, nodes), Optional.empty(), trial);
            Refinement.Refined<Found> refined = Refinement.fixed(problem, surface, run)
                    .map(nodes -> new Refinement.Refined<>(
                            iterate(
                                    spaces.apply(nodes, run),
                                    surface,
                                    problem,
                                    sketch(nodes, surface, problem, run),
                                    run),
                            OptionalDouble.empty()))
                    .orElseGet(() -> Refinement.stencils(problem, 40 * problem.eigenvalues(), 128_000)
                            .<Found>refine(
                                    (size, coarser, trial) -> iterate(
                                            spaces.apply(surface.nodes(NodeSet.count(size), trial), trial),
                                            surface,
                                            problem,
                                            coarser,
                                            trial),
                                    Found::changeTo,
                                    best -> Optional.of(best.result().finished(best.estimate(), run)),
                                    problem.tolerance(),
                                    run));
            return refined.result().finished(refined.estimate(), run);
        }
    }

    /** The method {@code spherical-harmonics}. */
    @Part(
            name = PdeMethods.HARMONICS,
            doc = "On the sphere, the eigenvalues l(l + 1) and the real spherical harmonics themselves.")
    public record SphericalHarmonics() implements Method<SurfaceEigenvalues, SurfaceEigenvalues.Modes> {
        @Override
        public SurfaceEigenvalues.Modes solve(SurfaceEigenvalues problem, Run run) {
            Manifold surface = Manifold.of(problem.domain(), run);
            if (!surface.isSphere()) {
                throw new InputException("method", PdeMethods.HARMONICS + " is for the domain sphere only; use rbf-fd");
            }
            run.checkpoint("listing harmonics", 0);
            int top = (int) Math.sqrt(problem.eigenvalues() - 1);
            double[][] units = new double[problem.eigenvalues()][(top + 1) * (top + 1)];
            IntStream.range(0, units.length).forEach(k -> units[k][k] = 1 / Math.sqrt(4 * Math.PI));
            SurfaceNodes nodes = surface.nodes(problem.nodes().orElse(NodeSet.count(4000)), run);
            List<Double> values = IntStream.range(0, units.length)
                    .map(k -> (int) Math.sqrt(k))
                    .mapToObj(l -> l * (l + 1.0))
                    .toList();
            SurfaceFunction modes =
                    new SurfaceFunction(surface, nodes::asGiven, units.length, Harmonics.series(top, units));
            return new Found(modes, modes, values, OptionalDouble.of(0), run.warnings());
        }
    }

    /** Eigenfunctions on far fewer nodes, which save most rounds on these. */
    private static Optional<Found> sketch(SurfaceNodes nodes, Manifold surface, SurfaceEigenvalues problem, Run run) {
        int count = Math.max(2000, 100 * problem.eigenvalues());
        if (nodes.count() < 5 * count || surface.ownNodes().isPresent()) {
            return Optional.empty();
        }
        Run quiet = new Detached(run);
        try {
            NodalSpace space = NodalSpace.standard(surface, surface.nodes(NodeSet.count(count), quiet), quiet);
            return Optional.of(iterate(space, surface, problem, Optional.empty(), quiet));
        } catch (InputException | NotSolvedException tooFew) {
            return Optional.empty();
        }
    }

    /** The Laplacian is symmetric under the weights, up to the order of the stencils; the Ritz values use that part. */
    private static Found iterate(
            NodalSpace space, Manifold surface, SurfaceEigenvalues problem, Optional<Found> coarser, Run run) {
        int count = problem.eigenvalues();
        int n = space.size();
        int block = 2 * count + 6;
        if (n < 10 * count) {
            throw new InputException(
                    "eigenvalues", count + " need at least " + 10 * count + " nodes, and there are " + n);
        }
        if (n < 40 * count) {
            run.warn("the highest eigenfunctions are under-resolved, with fewer than 40 nodes an eigenvalue");
        }
        Memory.require(24.0 * block * n, "the eigenfunctions", "Ask for fewer, or use fewer nodes.");
        double[] w = space.weights(Refinement.residual(problem));
        Csr laplacian = space.laplacian();
        double shift = 4 * Math.PI / surface.roughArea();
        UnaryOperator<double[]> inverse = space.shiftedInverse(shift);
        SplittableRandom random = new SplittableRandom(1);
        double[][] q = Stream.generate(() -> random.doubles(n, -1, 1).toArray())
                .limit(block)
                .toArray(double[][]::new);
        coarser.ifPresent(
                found -> System.arraycopy(found.sketch.at(space.samples(), new Detached(run)), 0, q, 0, count));
        double[] before = new double[count];
        double unwanted = 0;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double[][] weighted = new double[block][];
            double bound = unwanted;
            Parallel.loop(run, "iterating on eigenfunctions", block, k -> q[k] = filtered(inverse, bound, q[k]));
            for (int k = 0; k < block; k++) {
                run.checkpoint("orthogonalizing eigenfunctions", (double) k / block);
                GramSchmidt.subtractTwice(Arrays.asList(q).subList(0, k), Arrays.asList(weighted), q[k]);
                q[k] = Vectors.times(1 / Math.sqrt(Math.abs(Vectors.dot(Vectors.times(w, q[k]), q[k]))), q[k]);
                weighted[k] = Vectors.times(w, q[k]);
            }
            double[][] images = Stream.of(q).map(x -> laplacian.times(x, run)).toArray(double[][]::new);
            double[][] ritz = new double[block][];
            double[][] rotated = new double[block][block];
            for (int k = 0; k < block; k++) {
                run.checkpoint("projecting on eigenfunctions", (double) k / block);
                int row = k;
                ritz[k] = IntStream.rangeClosed(0, k)
                        .mapToDouble(j ->
                                -(Vectors.dot(weighted[row], images[j]) + Vectors.dot(weighted[j], images[row])) / 2)
                        .toArray();
                rotated[k][k] = 1;
            }
            double[] all = Spectrum.of(ritz, block, rotated, share -> run.checkpoint("finding eigenvalues", share));
            unwanted = 1 / (Vectors.largest(all) + shift);
            int[] order = IntStream.range(0, block)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> all[k]))
                    .limit(count)
                    .mapToInt(k -> k)
                    .toArray();
            double[] values = Arrays.stream(order).mapToDouble(k -> all[k]).toArray();
            Vectors.add(-1, values, before);
            double scale = Math.max(values[count - 1], 1 / surface.roughArea());
            if (Vectors.largest(before) <= Math.max(1e-12, Refinement.residual(problem)) * scale && round > 0) {
                if (values[0] < -1e-3 * scale) {
                    break;
                }
                double[][] coordinates = Vectors.transposed(rotated);
                double[][] modes = Arrays.stream(order)
                        .mapToObj(k -> Vectors.combination(coordinates[k], q))
                        .toArray(double[][]::new);
                int pieces = space.constants().size();
                return new Found(
                        space.function(modes),
                        space.rival().function(modes),
                        IntStream.range(0, count)
                                .mapToObj(k -> k < pieces ? 0 : values[k])
                                .toList(),
                        OptionalDouble.empty(),
                        List.of());
            }
            before = values;
        }
        throw new NotSolvedException("the eigenvalues did not settle", "Use more nodes, or more even ones.");
    }

    /** Chebyshev's polynomial of degree 2 in the inverse, which is least on its eigenvalues from 0 to a bound. */
    private static double[] filtered(UnaryOperator<double[]> inverse, double bound, double[] x) {
        double[] once = inverse.apply(x);
        double[] twice = inverse.apply(once);
        Vectors.add(-bound, once, twice);
        Vectors.add(bound * bound / 8, x, twice);
        return twice;
    }

    /** Eigenvalues with their functions. */
    static final class Found extends SurfaceFunction implements SurfaceEigenvalues.Modes, Refinement.Answer {
        private final List<Double> values;

        /** The same functions by cheaper stencils, as a start on other nodes. */
        private final SurfaceFunction sketch;

        Found(
                SurfaceFunction function,
                SurfaceFunction sketch,
                List<Double> values,
                OptionalDouble estimate,
                List<String> warnings) {
            super(function, estimate, warnings);
            this.values = values;
            this.sketch = sketch;
        }

        @Override
        public Found finished(OptionalDouble estimate, Run run) {
            return new Found(this, sketch, values, estimate, run.warnings());
        }

        Change changeTo(Found fine) {
            return new Change(
                    IntStream.range(0, values.size())
                            .mapToDouble(k -> Math.abs(fine.values.get(k) - values.get(k)))
                            .max()
                            .orElse(0),
                    fine.values.get(values.size() - 1));
        }

        @Override
        public List<Double> eigenvalues() {
            return values;
        }

        @Override
        public String toString() {
            return Summary.ofSolution(SurfaceEigenvalues.Modes.class, this, "eigenvalues", eigenvalues());
        }
    }
}
