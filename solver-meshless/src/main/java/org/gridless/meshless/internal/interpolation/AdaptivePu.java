package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The default method. */
@Part(
        name = AdaptivePu.NAME,
        doc =
                "A smooth partition of unity on patches that adapt to the points. Smooth data get polyharmonic splines of high"
                        + " order, or rational ones where they prove a pole; rough and noisy data are kriged.")
public record AdaptivePu(
        @Option(doc = "auto tries rational fits where linear ones are poor; none never does.", byDefault = "auto")
        Rational rational)
        implements Method<Interpolation, Interpolant> {
    static final String NAME = "adaptive-pu";

    /** Up to so many sites are kriged in one system. */
    private static final int TOGETHER = 600;

    /** Fewer sites than this cannot show that splines are wrong for them. */
    private static final int FEWEST = 20;

    /** Smoothing is suggested if noise is above this share of the leave-one-out error. */
    private static final double NOISY = 0.5;

    /** It is not suggested for noise below this share of the deviation of the values. */
    private static final double FAINT = 1e-3;

    /** Whether patches may be rational. */
    public enum Rational {
        AUTO,
        NONE
    }

    @Override
    public Interpolant solve(Interpolation problem, Run run) {
        if (problem.surface().isPresent()) {
            return SurfaceDefault.solve(
                    problem,
                    run,
                    (inSpace, inner) -> Fitting.plain(inSpace, inner, true, sites -> fit(inSpace, sites, true, inner)));
        }
        return Fitting.adaptive(problem, run, sites -> fit(problem, sites, false, run));
    }

    private Surface fit(Interpolation problem, Sites sites, boolean onSurface, Run run) {
        if (sites.count() == 1) {
            double constant = sites.values()[0];
            Surface.Probe probe = (point, order, jet) -> Arrays.setAll(jet, k -> k == 0 ? constant : 0);
            return new Surface(() -> probe, 2, Double.NaN, Double.NaN, 0);
        }
        int order = problem.derivatives();
        double lambda = problem.smoothing().orElse(0);
        if (lambda > 0) {
            return new Splines(sites, order, true, false, run).smoothed(lambda);
        }
        boolean smooths = Fitting.smooths(problem);
        // A plane through one region of a surface says nothing of its other side.
        Trend trend = onSurface ? Trend.none(sites) : Trend.of(sites);
        if (smooths || onSurface) {
            return surface(kriged(trend.residuals(sites), order, run), trend, smooths, order, run);
        }
        Splines splines = new Splines(sites, order, false, rational == Rational.AUTO, run);
        if (sites.count() < FEWEST) {
            return splines.interpolant(Optional.empty());
        }
        List<Blocks.Block> gaps = Contest.telling(
                sites, Blocks.near(sites, Contest.between(sites, 4 * Contest.TRIALS), 4 * Contest.TRIALS));
        double[] inGaps = splines.trial(gaps);
        List<Blocks.Block> tracks = Contest.tracks(sites);
        double[] onTracks = splines.trial(tracks);
        if (Contest.isResolved(inGaps, sites.values()) && Contest.isResolved(onTracks, sites.values())) {
            return splines.interpolant(Optional.empty());
        }
        KrigedField kriged = kriged(trend.residuals(sites), order, run);
        List<Blocks.Block> single = Contest.telling(sites, Blocks.single(sites, 4 * Contest.TRIALS));
        if (!Contest.splinesWin(splines.trial(single), kriged.errors(single, run))) {
            Surface surface = surface(kriged, trend, false, order, run);
            // On a line a spline is what is expected, and cannot stray far between two points.
            return sites.dimension() == 1 ? splines.interpolant(Optional.empty()) : surface;
        }
        boolean trusted = sites.dimension() == 1
                || (Contest.splinesWin(inGaps, kriged.errors(gaps, run))
                        && Contest.splinesWin(onTracks, kriged.errors(tracks, run)));
        return splines.interpolant(trusted ? Optional.empty() : Optional.of(kriged.covariance()));
    }

    private static KrigedField kriged(Sites sites, int order, Run run) {
        return new KrigedField(sites, Variograms.averaged(sites, order, run), TOGETHER, true, run);
    }

    private static Surface surface(KrigedField kriged, Trend trend, boolean smooths, int order, Run run) {
        Surface surface = kriged.surface(trend, smooths ? -1 : Bumps.WIDEST, order, run);
        if (!smooths
                && kriged.noise()
                        > Math.max(
                                NOISY * surface.crossValidation(),
                                FAINT * Statistics.deviation(kriged.sites().values()))) {
            run.warn("the data look noisy: try smoothing: auto, which does not pass through every point");
        }
        return surface;
    }
}
