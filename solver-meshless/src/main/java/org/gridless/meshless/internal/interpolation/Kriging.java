package org.gridless.meshless.internal.interpolation;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.interpolation.Variogram;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.kernel.Jet;
import org.gridless.spi.Entry;
import org.gridless.spi.Inline;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The method {@code kriging}. */
@Part(name = "kriging", doc = "Ordinary kriging: on all points up to 4000, and beyond that on overlapping patches.")
public record Kriging(
        @Option(
                doc =
                        "{name, sill, range, nugget}, where name is spherical, exponential, gaussian, matern or another positive"
                                + " definite kernel, with its options. What is left out is fitted by restricted likelihood, but"
                                + " beside a sill and a range the nugget is 0.",
                byDefault = "auto")
        Optional<Model> variogram)
        implements Method<Interpolation, Interpolant> {
    private static final int TOGETHER = 4000;

    /** Up to so many sites the likelihood is exact. */
    private static final int WHOLE = 700;

    /** A variogram as it is written; an empty number is to be fitted. */
    public record Model(
            @Inline RadialKernel kernel,

            @Option(doc = "The partial sill.", byDefault = "auto")
            OptionalDouble sill,

            @Option(doc = "What distances are divided by.", byDefault = "auto")
            OptionalDouble range,

            @Option(doc = "The variance of a measurement about the field.", byDefault = "default")
            Entry nugget) {
        public Model {
            if (!kernel.definite() || kernel.leastDegree() >= 0 || !(kernel.value(0) > 0)) {
                throw new InputException(
                        "name",
                        "kriging needs a kernel that is positive definite, such as spherical, exponential, gaussian or matern");
            }
            if (kernel.shape().isPresent()) {
                throw new InputException("shape", "a variogram takes range, which is 1/shape");
            }
            require("sill", sill.orElse(1), false);
            require("range", range.orElse(1), false);
            require("nugget", nugget(nugget, sill, range).orElse(0), true);
        }

        private static void require(String key, double value, boolean zero) {
            if (!(Double.isFinite(value) && (value > 0 || (zero && value == 0)))) {
                throw new InputException(key, "must be finite and " + (zero ? "0 or " : "") + "positive, not " + value);
            }
        }

        private static OptionalDouble nugget(Entry given, OptionalDouble sill, OptionalDouble range) {
            return switch (given.text()) {
                case "auto" -> OptionalDouble.empty();
                case "default" -> sill.isPresent() && range.isPresent() ? OptionalDouble.of(0) : OptionalDouble.empty();
                default -> OptionalDouble.of(given.number());
            };
        }

        /** The covariance, in the units of the sites. */
        Covariance fit(Likelihood likelihood) {
            double unit = likelihood.sites().unit();
            return new VariogramFit(likelihood, List.of(kernel), false)
                    .holding(
                            sill.stream()
                                    .map(s -> s / unit / unit / kernel.value(0))
                                    .findFirst(),
                            range,
                            nugget(nugget, sill, range).stream()
                                    .map(s -> s / unit / unit)
                                    .findFirst())
                    .solve()
                    .covariance();
        }
    }

    @Override
    public Interpolant solve(Interpolation problem, Run run) {
        if (problem.smoothing().orElse(0) > 0) {
            throw new InputException(
                    "smoothing", "kriging takes 0 or auto; give the variogram a nugget in place of a number");
        }
        variogram.ifPresent(model ->
                Fitting.requireOrder(problem, model.kernel().smoothness(), "take the variogram matern or gaussian"));
        double range = variogram.map(model -> model.range().orElse(0)).orElse(0.0);
        if (range > Math.PI
                && problem.surface()
                        .filter(ClosedSurface.Sphere.class::isInstance)
                        .isPresent()) {
            run.warn("on the sphere range is in radii, and " + range
                    + " is more than half way round; divide kilometers by 6371, or degrees by 57.3");
        }
        return Fitting.plain(problem, run, true, sites -> fit(problem, sites, run));
    }

    private Surface fit(Interpolation problem, Sites sites, Run run) {
        boolean given = variogram
                .filter(model -> model.sill().isPresent() && model.range().isPresent())
                .isPresent();
        if (!given && sites.count() < 3) {
            throw new NotSolvedException(
                    "a variogram cannot be fitted to fewer than 3 points",
                    "Give its name, sill and range, or add points.");
        }
        Likelihood likelihood = new Likelihood(sites, WHOLE, run);
        Covariance covariance = variogram
                .map(model -> model.fit(likelihood))
                .orElseGet(() -> Variograms.ranked(likelihood, problem.derivatives(), false)
                        .get(0)
                        .covariance());
        KrigedField field = new KrigedField(sites, covariance, TOGETHER, false, run);
        Surface surface =
                field.surface(Trend.none(sites), Fitting.smooths(problem) ? -1 : 0, covariance.smoothness(), run);
        if (field.noise() == 0) {
            requireExact(sites, field.probe());
        }
        Covariance.Structure only = covariance.structures().get(0);
        double unit = sites.unit();
        return surface.with(new Variogram(
                only.kernel(),
                only.sill() * only.kernel().value(0) * unit * unit,
                only.range(),
                covariance.nugget() * unit * unit));
    }

    /** Without a nugget the data must come back; where they do not, rounding has decided the result. */
    private static void requireExact(Sites sites, Surface.Probe probe) {
        double[] jet = new double[Jet.SIZE];
        for (int site : ShapeSearch.spread(sites.count(), 1000)) {
            probe.at(sites.point(site), 0, jet);
            if (!(Math.abs(jet[0] - sites.values()[site]) <= ShapeSearch.RESIDUAL)) {
                throw new NotSolvedException(
                        "without a nugget this variogram is too smooth for the data: its matrix is singular to rounding",
                        "Give it a nugget, a shorter range, or a rougher model such as exponential.");
            }
        }
    }
}
