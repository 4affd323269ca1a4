package org.gridless.spherical.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.surface.SurfaceField;
import org.gridless.api.surface.SurfaceOperator;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.QuadraticStencils;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.Triangulation;
import org.gridless.spherical.internal.pde.ElementLevels;
import org.gridless.spherical.internal.pde.Refinement;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods of the kind {@code surface-operator}. */
public final class OperatorMethods {
    private static final List<Stencils.Functional> GRADIENT =
            List.of(Stencils.Functional.EAST, Stencils.Functional.NORTH);
    private static final List<Stencils.Functional> LAPLACIAN = List.of(Stencils.Functional.LAPLACIAN);
    static final String QUADRATIC = "quadratic-fit";

    private static final int BATCH = 50_000;

    private OperatorMethods() {}

    /** The method {@code rbf-fd}. */
    @Part(name = PdeMethods.RBF_FD, doc = "Stencils of high order in the tangent plane of each point.")
    public record RbfFd(
            @Option(doc = PdeMethods.STENCIL, byDefault = PdeMethods.RBF)
            Basis.Factory basis) implements Method<SurfaceOperator, SurfaceField> {
        @Override
        public SurfaceField solve(SurfaceOperator problem, Run run) {
            return apply(problem, basis, run);
        }
    }

    /** The method {@code gmls}. */
    @Part(
            name = "gmls",
            doc =
                    "Generalized moving least squares (Mirzaei, 2017), which on the sphere reproduces spherical harmonics.")
    public record Gmls(
            @Option(doc = "An mls.", byDefault = PdeMethods.MLS)
            Basis.Factory basis) implements Method<SurfaceOperator, SurfaceField> {
        public Gmls {
            PdeMethods.requireMls(basis);
        }

        @Override
        public SurfaceField solve(SurfaceOperator problem, Run run) {
            return apply(problem, basis, run);
        }
    }

    /** The method {@code quadratic-fit}. */
    @Part(name = QUADRATIC, doc = "Local quadratics by least squares, for meshes and rough clouds.")
    public record QuadraticFit() implements Method<SurfaceOperator, SurfaceField> {
        private static final int MOST_NODES = 300_000;

        @Override
        public SurfaceField solve(SurfaceOperator problem, Run run) {
            ElementLevels levels = ElementLevels.of(problem, run);
            Operand operand = new Operand(problem, levels.surface(), run);
            levels.warnIfCoarse(Double.POSITIVE_INFINITY);
            int size = levels.surface().smoothingSize();
            BiFunction<Triangulation, Run, Applied> level = (mesh, trial) -> {
                Stencils stencils = QuadraticStencils.of(mesh, size);
                return operand.sampled(
                        stencils.nodes(),
                        (nodes, columns, same) -> applied(problem, operand, stencils, columns),
                        trial);
            };
            Optional<Applied> once = problem.data().isPresent()
                    ? Optional.of(operand.solve(
                                    0,
                                    (nodes, columns, trial) ->
                                            applied(problem, operand, QuadraticStencils.of(nodes, size), columns),
                                    (a, b) -> change(a, b, run))
                            .result())
                    : levels.fixed().map(mesh -> level.apply(mesh, run));
            // Where the points are given, a wider fit shows how much the result depends on the fit.
            Refinement.Refined<Applied> refined = once.map(result -> levels.estimated(
                            result,
                            change(
                                    applied(problem, operand, result.stencils().rival(), result.columns()),
                                    result,
                                    run)))
                    .orElseGet(() -> levels.solve(
                            () -> operand.seeing(levels.refinement(MOST_NODES), levels::points),
                            level,
                            (a, b) -> change(a, b, run)));
            return new SurfaceFunction(refined.result().function(), refined.estimate(), run.warnings());
        }
    }

    /** A result, what it was computed from, and the size below which it counts as zero. */
    private record Applied(SurfaceFunction function, Stencils stencils, double[][] columns, double least)
            implements Refinement.Answer {
        @Override
        public SurfaceField finished(OptionalDouble estimate, Run run) {
            return new SurfaceFunction(function, estimate, run.warnings());
        }
    }

    private static SurfaceField apply(SurfaceOperator problem, Basis.Factory basis, Run run) {
        run.checkpoint("fitting stencils", 0);
        // One-sided stencils serve at the rim of a trimmed surface.
        Operand operand = new Operand(
                problem,
                problem.domain() instanceof ClosedSurface.Trimmed
                        ? Manifold.of(problem.domain(), run)
                        : Refinement.closed(problem, run),
                run);
        Refinement.Refined<Applied> refined = operand.solve(
                Integer.MAX_VALUE,
                (nodes, columns, trial) -> applied(problem, operand, Stencils.of(basis, nodes), columns),
                (coarse, fine) -> change(coarse, fine, run));
        return new SurfaceFunction(refined.result().function(), refined.estimate(), run.warnings());
    }

    private static Change change(Applied coarse, Applied fine, Run run) {
        return Refinement.change(
                coarse.function(), fine.function(), coarse.function().nodes(), fine.least(), run);
    }

    private static Applied applied(SurfaceOperator problem, Operand operand, Stencils stencils, double[][] columns) {
        Manifold surface = operand.surface();
        SurfaceOperator.Operation operation = problem.operation();
        int components =
                operation == SurfaceOperator.Operation.GRADIENT || operation == SurfaceOperator.Operation.NORMAL
                        ? 3
                        : 1;
        double size = Stream.of(columns)
                .mapToDouble(column -> Refinement.range(column) + 1e-3 * Vectors.largest(column))
                .max()
                .orElse(0);
        SurfaceFunction.Sampler rule = (points, sampling) -> {
            double[][] all = new double[components][points.count()];
            for (int from = 0; from < points.count(); from += BATCH) {
                double[][] part = values(
                        operation,
                        stencils,
                        columns,
                        points.pick(IntStream.range(from, Math.min(points.count(), from + BATCH))
                                .toArray()),
                        sampling);
                for (int c = 0; c < components; c++) {
                    System.arraycopy(part[c], 0, all[c], from, part[c].length);
                }
            }
            return all;
        };
        return new Applied(
                new SurfaceFunction(surface, stencils.nodes()::asGiven, components, rule),
                stencils,
                columns,
                size / Math.pow(surface.diameter(), operation == SurfaceOperator.Operation.LAPLACIAN ? 2 : 1));
    }

    private static double[][] values(
            SurfaceOperator.Operation operation, Stencils stencils, double[][] columns, Oriented points, Run run) {
        return switch (operation) {
            case NORMAL -> points.normal();
            case LAPLACIAN -> new double[][] {stencils.at(points, LAPLACIAN, run)[0].times(columns[0])};
            case GRADIENT ->
                points.cartesian(Stream.of(stencils.at(points, GRADIENT, run))
                        .map(g -> g.times(columns[0]))
                        .toArray(double[][]::new));
            case DIVERGENCE, CURL -> {
                Csr[] g = stencils.at(points, GRADIENT, run);
                // Entry [k][j] is the derivative along tangent k of the component along tangent j.
                double[][][] slopes = Stream.of(g)
                        .map(d -> points.tangential(
                                Stream.of(columns).map(d::times).toArray(double[][]::new)))
                        .toArray(double[][][]::new);
                boolean curl = operation == SurfaceOperator.Operation.CURL;
                Vectors.add(curl ? -1 : 1, slopes[1][curl ? 0 : 1], slopes[0][curl ? 1 : 0]);
                yield new double[][] {slopes[0][curl ? 1 : 0]};
            }
            case MEAN_CURVATURE -> {
                Csr laplacian = stencils.at(points, LAPLACIAN, run)[0];
                Oriented sites = stencils.nodes().sites();
                yield new double[][] {
                    IntStream.range(0, points.count())
                            .mapToDouble(i -> {
                                double[] origin = points.point(i);
                                double[] normal = points.normalAt(i);
                                return -IntStream.range(laplacian.start(i), laplacian.start(i + 1))
                                                .mapToDouble(e -> laplacian.re(e)
                                                        * sites.along(laplacian.column(e), origin, normal))
                                                .sum()
                                        / 2;
                            })
                            .toArray()
                };
            }
        };
    }
}
