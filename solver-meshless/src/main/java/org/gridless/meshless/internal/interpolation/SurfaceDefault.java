package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceFunction;
import org.jspecify.annotations.Nullable;

/**
 * The default method on a surface. As in the plane, the data are kriged unless splines of high order win a {@link Contest};
 * here those are the stencils of {@code rbf-fd}. Even then kriging takes over where a stencil cannot be {@linkplain StencilTrust
 * trusted}: in the gaps of the data, and beyond them. Safe to use from several threads.
 */
final class SurfaceDefault implements OnSurface.Fit {
    private static final Rbf BASIS =
            new Rbf(Optional.empty(), OptionalDouble.empty(), OptionalInt.of(6), OptionalInt.empty());

    private final Stenciled stenciled;
    private final StencilTrust trust;
    private final Supplier<Interpolant> kriging;
    private final Run afterwards;
    private @Nullable Regional kriged;

    private SurfaceDefault(Stenciled stenciled, Supplier<Interpolant> kriging, Run afterwards) {
        this.stenciled = stenciled;
        this.kriging = kriging;

        this.afterwards = afterwards;
        trust = new StencilTrust(stenciled, afterwards);
    }

    /** Solves a problem, given the default method's way with data that lie on a surface, taken as points in space. */
    static Interpolant solve(Interpolation problem, Run run, BiFunction<Interpolation, Run, Interpolant> inSpace) {
        Placed placed = Placed.of(problem, run);
        Run stenciling = new Detached(run);
        Optional<Stenciled> stenciled = Fitting.smooths(problem) ? Optional.empty() : stencils(placed, stenciling);
        if (stenciled.isEmpty()) {
            return new OnSurface(placed, Regional.of(inSpace.apply(placed.inSpace(), run)), run);
        }
        Run afterwards = new Detached(run.executor());
        Supplier<Interpolant> kriging = () -> inSpace.apply(placed.inSpace(), afterwards);
        SurfaceData data = stenciled.get().data();
        Run trying = new Detached(run);
        Interpolant rival = null;
        for (int c = 0; c < data.columns().length; c++) {
            int[] trials = telling(stenciled.get(), data.columns()[c]);
            double[] errors = Statistics.pick(stenciled.get().errors()[c], trials);
            if (!Contest.isResolved(errors, data.columns()[c])) {
                Interpolant made = rival == null ? inSpace.apply(placed.inSpace(), trying) : rival;
                rival = made;
                kriging = () -> made;
                if (!Contest.splinesWin(
                        errors,
                        ((Fitted) made)
                                .leftOut(c, stenciled.get().held().pick(trials).points()))) {
                    trying.warnings().forEach(run::warn);
                    return new OnSurface(placed, Regional.of(made), run);
                }
            }
        }
        stenciling.warnings().forEach(run::warn);
        return new OnSurface(placed, new SurfaceDefault(stenciled.get(), kriging, afterwards), run);
    }

    /** The stencils, unless the data are too few or too uneven for them. */
    private static Optional<Stenciled> stencils(Placed placed, Run run) {
        try {
            return Optional.of(Stenciled.of(placed, BASIS, run)).filter(made -> made.errors().length > 0);
        } catch (InputException tooFew) {
            return Optional.empty();
        }
    }

    private static int[] telling(Stenciled stenciled, double[] values) {
        KdTree.Search search = stenciled.data().nodes().tree().search();
        return Arrays.stream(ShapeSearch.spread(stenciled.held().count(), 4 * Contest.TRIALS))
                .filter(k -> Contest.isTelling(search, stenciled.held().point(k), values))
                .toArray();
    }

    private synchronized Regional kriged() {
        if (kriged == null) {
            kriged = Regional.of(kriging.get());
        }
        return kriged;
    }

    /** Blends what kriging gives into what the stencils give. */
    private double[][] blend(
            double[][] ours,
            StencilTrust.Shares shares,
            Oriented points,
            Function<Regional, SurfaceFunction.Sampler> rule) {
        int[] rest = shares.kriged();
        double[][] theirs = rest.length == 0 ? ours : rule.apply(kriged()).at(points.pick(rest), afterwards);
        for (int c = 0; c < ours.length; c++) {
            for (int k = 0; k < rest.length; k++) {
                ours[c][rest[k]] += (1 - shares.share()[rest[k]]) * (theirs[c][k] - ours[c][rest[k]]);
            }
        }
        return ours;
    }

    @Override
    public double[][] at(Oriented points, Run run) {
        StencilTrust.Shares shares = trust.at(points);
        return blend(shares.values(), shares, points, fit -> fit);
    }

    @Override
    public Optional<SurfaceFunction.Sampler> deviation() {
        return Optional.of((points, run) -> {
            StencilTrust.Shares shares = trust.at(points);
            return blend(
                    shares.deviations(), shares, points, fit -> fit.deviation().orElseThrow());
        });
    }

    @Override
    public int duplicates() {
        return stenciled.duplicates();
    }

    @Override
    public OptionalDouble crossValidation(int component) {
        return stenciled.crossValidation(component);
    }

    /** Points among the data count with the stencils' deviation, and those in gaps with the blocks of kriging. */
    @Override
    public OptionalDouble crossValidation(int component, Oriented wanted) {
        Oriented points = wanted.pick(ShapeSearch.spread(wanted.count(), 2000));
        StencilTrust.Shares shares = trust.at(points);
        int[] rest = shares.kriged();
        double[] errors = Vectors.times(shares.share(), shares.deviations()[component]);
        double inGaps = rest.length == 0
                ? 0
                : kriged().crossValidation(component, points.pick(rest)).orElse(0);
        Arrays.stream(rest).forEach(p -> errors[p] += (1 - shares.share()[p]) * inGaps);
        return OptionalDouble.of(
                Math.max(FieldReport.rms(errors), crossValidation(component).orElse(0)));
    }
}
