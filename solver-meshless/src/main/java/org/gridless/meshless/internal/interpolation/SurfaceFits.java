package org.gridless.meshless.internal.interpolation;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.api.discretization.Basis;
import org.gridless.api.field.Scope;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.basis.Mls;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.kernel.CompactKernels;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** Interpolation on a closed surface, by a stencil in the tangent plane of each point. */
public final class SurfaceFits {
    static final String NAME = "rbf-fd";

    /** The most points that are left out in turn, to cross-validate. */
    private static final int HELD = 5000;

    private SurfaceFits() {}

    /** The method {@code rbf-fd}. */
    @Part(
            name = NAME,
            doc =
                    "On a closed surface: a polyharmonic spline through the nearest data, in the tangent plane of each point.")
    public record RbfFd(
            @Option(doc = "rbf with a polyharmonic kernel, or mls.", byDefault = "{name: rbf, degree: 6}")
            Basis.Factory basis)
            implements Method<Interpolation, Interpolant> {
        @Override
        public Interpolant solve(Interpolation problem, Run run) {
            if (problem.surface().isEmpty()) {
                throw new InputException(
                        "method", NAME + " needs a domain that is a closed surface; use the default method");
            }
            return local(problem, basis, run);
        }
    }

    private static Samples samples(Interpolation problem, Manifold surface, Run run) {
        return problem.data().orElseGet(() -> {
            Interpolation.Sampling sampling = problem.sampling().orElseThrow();
            Oriented sites = Oriented.of(surface.nodes(sampling.nodes(), run).asGiven());
            SurfaceFormulas formulas = new SurfaceFormulas(Scope.EMPTY, List.of(), false);
            return Samples.of(
                    sites.points(),
                    formulas.at(formulas.parse(sampling.functions(), "function"), sites, "function")
                            .values(0));
        });
    }

    /** Data in the order given, with Cartesian coordinates. */
    private static Samples cartesian(SurfaceData data, Samples given) {
        return Samples.of(
                        data.nodes().asGiven(),
                        Oriented.pick(data.columns(), data.nodes().places()))
                .named(Stream.concat(Stream.of("x", "y", "z"), given.valueNames().stream())
                        .toList());
    }

    /** A gaussian of the plane's default width is too narrow for these stencils, which take Wendland's weight instead. */
    static Interpolant moving(Interpolation problem, Basis.Factory basis, Run run) {
        return local(
                problem,
                basis instanceof Mls mls
                                && mls.weight() instanceof SmoothKernels.Gaussian
                                && mls.shape().isEmpty()
                                && mls.weight().shape().isEmpty()
                        ? new Mls(
                                mls.degree(),
                                new CompactKernels.WendlandC2(OptionalDouble.empty()),
                                mls.support(),
                                mls.shape(),
                                mls.width(),
                                mls.derivatives())
                        : basis,
                run);
    }

    private static Interpolant local(Interpolation problem, Basis.Factory basis, Run run) {
        if (Fitting.smooths(problem)) {
            throw new InputException("smoothing", "stencils on a surface take none; use the method global, or mls");
        }
        Manifold surface = Manifold.of(problem.surface().orElseThrow(), run);
        Samples given = samples(problem, surface, run);
        SurfaceData data = SurfaceData.of(given, surface, problem.data().isPresent() ? "data" : "function", run);
        Stencils stencils = Stencils.of(basis, data.nodes());
        SurfaceFunction.Sampler rule = basis instanceof Mls
                ? (points, sampling) -> apply(stencils, points, data.columns(), sampling)
                : SurfaceFunction.nodal(stencils, data.columns(), surface.diameter());
        return new OnSurface(
                new SurfaceFunction(surface, data.nodes()::asGiven, given.components(), rule),
                cartesian(data, given),
                data,
                leftOut(data, basis, run),
                List.of(),
                run.warnings());
    }

    /** A method for space, on the chord distance. */
    static Interpolant chordal(Interpolation problem, Run run, Function<Interpolation, Interpolant> method) {
        Manifold surface = Manifold.of(problem.surface().orElseThrow(), run);
        Samples given = samples(problem, surface, run);
        SurfaceData data = SurfaceData.of(given, surface, problem.data().isPresent() ? "data" : "function", run);
        Interpolation.Builder builder =
                Interpolation.from(cartesian(data, given)).scale();
        Interpolant inSpace = method.apply((problem.smoothing().isPresent()
                        ? builder.smoothing(problem.smoothing().getAsDouble())
                        : builder.autoSmoothing())
                .build());
        SurfaceFunction.Sampler rule = (points, sampling) -> IntStream.range(0, given.components())
                .mapToObj(FieldReport.sample(inSpace, points.points())::re)
                .toArray(double[][]::new);
        return new OnSurface(
                new SurfaceFunction(surface, data.nodes()::asGiven, given.components(), rule),
                inSpace.data(),
                data,
                IntStream.range(0, given.components())
                        .mapToObj(inSpace::crossValidation)
                        .toList(),
                IntStream.range(0, given.components()).mapToObj(inSpace::noise).toList(),
                run.warnings());
    }

    private static double[][] apply(Stencils stencils, Oriented points, double[][] columns, Run run) {
        Csr weights = stencils.at(points, List.of(Stencils.Functional.VALUE), run)[0];
        return Stream.of(columns).map(weights::times).toArray(double[][]::new);
    }

    /** A few points may carry most of the error, so that all are tried, or else thousands. */
    private static List<OptionalDouble> leftOut(SurfaceData data, Basis.Factory basis, Run run) {
        SurfaceNodes nodes = data.nodes();
        int count = Math.min(HELD, nodes.count());
        int[] held = IntStream.range(0, count)
                .map(k -> (int) ((long) k * nodes.count() / count))
                .toArray();
        double[][] found;
        try {
            found = apply(
                    Stencils.of(basis, nodes.leavingOut()),
                    nodes.sites().pick(held),
                    data.columns(),
                    new Detached(run));
        } catch (InputException tooFew) {
            return List.of();
        }
        double[][] known = Oriented.pick(data.columns(), held);
        return IntStream.range(0, found.length)
                .mapToObj(c -> {
                    Vectors.add(-1, known[c], found[c]);
                    return OptionalDouble.of(FieldReport.rms(found[c]));
                })
                .toList();
    }

    private static final class OnSurface extends SurfaceFunction implements Interpolant {
        private final Samples samples;
        private final int skipped;
        private final List<OptionalDouble> errors;
        private final List<OptionalDouble> noise;
        private final int merged;

        OnSurface(
                SurfaceFunction function,
                Samples samples,
                SurfaceData data,
                List<OptionalDouble> errors,
                List<OptionalDouble> noise,
                List<String> warnings) {
            super(function, OptionalDouble.empty(), warnings);
            this.samples = samples;
            this.errors = errors;
            this.noise = noise;
            skipped = data.skipped();
            merged = data.merged();
        }

        @Override
        public Samples data() {
            return samples;
        }

        @Override
        public int skipped() {
            return skipped;
        }

        @Override
        public int duplicates() {
            return merged;
        }

        @Override
        public OptionalDouble crossValidation(int component) {
            return errors.isEmpty() ? OptionalDouble.empty() : errors.get(component);
        }

        @Override
        public OptionalDouble noise(int component) {
            return noise.isEmpty() ? OptionalDouble.empty() : noise.get(component);
        }

        @Override
        public int poles() {
            return 0;
        }
    }
}
