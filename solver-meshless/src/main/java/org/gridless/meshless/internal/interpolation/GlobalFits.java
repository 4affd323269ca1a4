package org.gridless.meshless.internal.interpolation;

import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.basis.KernelFits;
import org.gridless.numerics.basis.RbfBasis;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods that make one dense fit of all points. */
public final class GlobalFits {
    private GlobalFits() {}

    /** The method {@code global}. */
    @Part(name = "global", doc = "One fit of all points, at a cost of N^3; by default the thin-plate spline.")
    public record Linear(
            @Option(
                    doc = "An rbf; another basis is fitted by least squares.",
                    byDefault = "{name: rbf, kernel: thin-plate}")
            Basis.Factory basis)
            implements Method<Interpolation, Interpolant> {
        @Override
        public Interpolant solve(Interpolation problem, Run run) {
            return Fitting.plain(
                    problem,
                    run,
                    sites -> basis instanceof KernelFits rbf && rbf.neighbors().isEmpty()
                            ? fit(problem, sites, rbf.space(sites.dimension(), new PowerKernel.ThinPlate()), false, run)
                            : BasisFits.leastSquares(problem, sites, basis.on(sites.nodes()), run));
        }
    }

    /** The method {@code rational}. */
    @Part(
            name = "rational",
            doc = "One quotient of radial fits to all points (Farazandeh and Mirzaei, 2021, section 2).")
    public record Rational(
            @Option(doc = PAPER_BASIS, byDefault = "rbf") Basis.Factory basis)
            implements Method<Interpolation, Interpolant> {
        @Override
        public Interpolant solve(Interpolation problem, Run run) {
            Fitting.refuseSmoothing(problem, "rational");
            RadialSpace space = paperSpace(basis, problem.dimension());
            return Fitting.plain(problem, run, sites -> fit(problem, sites, space, true, run));
        }
    }

    static final String PAPER_BASIS = "An rbf; its kernel is polyharmonic of power 3, 4 or 5 in 1, 2 or 3 dimensions.";

    static RadialSpace paperSpace(Basis.Factory basis, int dimension) {
        if (!(basis instanceof KernelFits rbf) || rbf.neighbors().isPresent()) {
            throw new InputException("method.basis", "this method needs the basis rbf, without neighbors");
        }
        return rbf.space(dimension, new PowerKernel.Polyharmonic(dimension + 2));
    }

    private static Surface fit(Interpolation problem, Sites sites, RadialSpace given, boolean rational, Run run) {
        Fitting.requireOrder(problem, given.kernel().smoothness(), "take a smoother kernel");
        RbfBasis.requireMemory(
                sites.count(),
                rational ? 5 : 1,
                "Leave out method: the default needs memory in proportion to the points.");
        int[] all = sites.all();
        Smoothing chosen = settle(problem, sites, given, List.of(all), run);
        Fitter fitter = new Fitter(sites, run).place(all, sites.middle(), 0);
        LocalFit fit = (rational
                        ? fitter.rational(chosen.space(), ShapeSearch.RESIDUAL)
                        : fitter.linear(chosen.space(), ShapeSearch.RESIDUAL))
                .orElseThrow(fitter::failure);
        double[] tally = new double[2];
        fitter.leaveOut(fit, ShapeSearch.spread(all.length, all.length <= 2000 ? 2000 : 400), tally);
        return new Surface(
                PatchFit.single(sites, fit),
                given.kernel().smoothness(),
                Math.sqrt(tally[0] / tally[1]),
                chosen.noise(),
                fit.pole() ? 1 : 0);
    }

    /** A space with its smoothing and its shape, which are chosen on sample patches if they are missing. */
    static Smoothing settle(Interpolation problem, Sites sites, RadialSpace given, List<int[]> patches, Run run) {
        RadialSpace space = given.withSmoothing(problem.smoothing().orElse(0));
        if (space.lacksShape()) {
            Fitter fitter = new Fitter(sites, run);
            space = ShapeSearch.best(space, ShapeSearch.meanSpacing(sites.axes(), sites.tree()), trial -> {
                run.checkpoint("choosing the shape", Double.NaN);
                if (problem.smoothing().isEmpty()) {
                    return Smoothing.choose(sites, trial, patches, run).error();
                }
                double sum = 0;
                for (int[] members : patches) {
                    fitter.place(members, sites.point(members[0]), 0);
                    sum += ShapeSearch.loss(fitter.system(), trial, fitter.data());
                }
                return sum;
            });
        }
        return problem.smoothing().isEmpty()
                ? Smoothing.choose(sites, space, patches, run)
                : new Smoothing(space, Double.NaN, Double.NaN);
    }
}
