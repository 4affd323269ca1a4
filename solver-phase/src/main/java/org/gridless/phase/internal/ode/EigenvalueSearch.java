package org.gridless.phase.internal.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.GlobalSystem;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.Trajectory;
import org.gridless.spi.Spelling;

/** Finds the eigenvalue nearest to a guess, or all in a range, and their modes. Belongs to one thread. */
final class EigenvalueSearch {
    /** The square around a guess grows by this factor while it is empty, at most so many times. */
    private static final double GROWTH = 3;

    private static final int MAX_SQUARES = 48;

    /** The first square reaches this many Newton steps from the guess, and at least this share of the likely spacing. */
    private static final double NEWTON_STEPS = 4;

    private static final double SMALLEST_SQUARE = 1.0 / 81;

    /** A range is widened by this share, so that an eigenvalue on its edge lies inside the contour. */
    private static final double MARGIN = 0.0193;

    /** The least ratio of the height of a contour to its width, or the reverse. */
    private static final double FLATTEST = 1.0 / 16;

    /** Without counting, a segment is searched from at least this many starts, and a rectangle from this many a side. */
    private static final int STARTS_ON_A_LINE = 32;

    private static final int STARTS_A_SIDE = 6;

    /** Numbers that differ by less than this many error estimates count as equal. */
    private static final double SAME = 8;

    private final LinearOde problem;
    private final LinearOde.Eigenvalue wanted;
    private final CharacteristicFunction function;
    private final ParameterDependence dependence;
    private final Run run;
    private final List<String> warnings = new ArrayList<>();

    /** The size against which the error of an eigenvalue near 0 is judged. */
    private double scale;

    EigenvalueSearch(LinearOde problem, PanelBuilder builder, Settings settings, Run run) {
        this.problem = problem;
        this.run = run;
        wanted = problem.eigenvalue().orElseThrow();
        function = new CharacteristicFunction(problem, builder, settings, run);
        dependence = new ParameterDependence(problem);
    }

    OdeSolution solve(AccuracyCheck accuracy) {
        while (true) {
            try {
                warnings.clear();
                CharacteristicFunction.Value first = function.at(wanted.near());
                if (!dependence.isUsed()) {
                    throw new NotSolvedException(
                            "the conditions do not respond to the parameter " + Spelling.quote(wanted.parameter()),
                            "Check that the equation uses it");
                }
                return solution(
                        problem.eigenvalueRange()
                                .map(range -> within(range, first))
                                .orElseGet(() -> nearest(first)),
                        accuracy);
            } catch (CharacteristicFunction.Renormalized deeperCut) {
                // Cuts only get deeper, and have a floor, so this ends.
                run.checkpoint("eigenvalues", Double.NaN);
            }
        }
    }

    private List<ZeroSearch.Zero> nearest(CharacteristicFunction.Value first) {
        Complex guess = wanted.near();
        boolean real = dependence.needsRealValues() || (!dependence.isAnalytic() && function.isReal(first));
        ZeroSearch search = new ZeroSearch(function, dependence, real);
        // The phase is about a power of the parameter, so this is about the spacing of the eigenvalues.
        double radius = 1.0731
                * (guess.abs() == 0 ? 1 : guess.abs())
                / Math.max(3, first.phase() - first.built().panels().size());
        while (guess.abs() == 0
                && radius > 1e-100
                && function.at(Complex.of(radius)).phase() > 2 * first.phase() + 100) {
            radius /= 1000;
        }
        double spacing = radius;
        radius = Math.max(spacing * SMALLEST_SQUARE, Math.min(spacing, reach(first, spacing)));
        for (int square = 0; square < MAX_SQUARES * (guess.abs() == 0 ? 3 : 1); square++) {
            Rectangle region = Rectangle.around(guess, radius);
            search.search(
                    real ? new Rectangle(region.left(), region.right(), 0, 0) : region,
                    Rectangle.around(guess, 0),
                    false,
                    real ? STARTS_ON_A_LINE : STARTS_A_SIDE);
            double distance = search.found().stream()
                    .mapToDouble(zero -> zero.value().minus(guess).abs())
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
            if (distance <= radius) {
                scale = Math.max(radius, spacing);
                search.uncounted().stream()
                        .filter(part -> part.distance(guess) <= distance)
                        .findFirst()
                        .ifPresent(part -> warnUncounted(part, "a nearer one may exist"));
                // Of equally near ones, the one with the greater imaginary part is taken, and then the greater real
                // part.
                return search.found().stream()
                        .filter(zero -> zero.value().minus(guess).abs() <= distance + SAME * zero.error())
                        .max(Comparator.comparingDouble(
                                zero -> zero.value().im() + 1e-3 * zero.value().re()))
                        .map(zero -> List.of(new ZeroSearch.Zero(zero.value(), zero.error(), 1)))
                        .orElseThrow();
            }
            radius = Math.min(GROWTH * radius, (1 + MARGIN) * distance);
        }
        throw new NotSolvedException(
                "no eigenvalue was found within " + Refiner.brief(radius / GROWTH, 1) + " of " + guess,
                "Check the conditions; such a problem may have none");
    }

    /**
     * A few Newton steps from a value. The phase misses the waves on collocated panels, and a square that is too large
     * holds many eigenvalues, which are costly to part.
     */
    private double reach(CharacteristicFunction.Value value, double spacing) {
        double dx = 1e-4 * spacing;
        return ZeroSearch.attempt(() -> Optional.of(value)
                        .filter(here -> dependence.isAnalytic())
                        .map(here -> here.over(function.beside(here, Complex.of(dx)))))
                .map(ratio ->
                        NEWTON_STEPS * dx * ratio.over(Complex.ONE.minus(ratio)).abs())
                .filter(Double::isFinite)
                .orElse(spacing);
    }

    private List<ZeroSearch.Zero> within(LinearOde.EigenvalueRange range, CharacteristicFunction.Value first) {
        Rectangle target = new Rectangle(
                range.lower().re(),
                range.upper().re(),
                range.lower().im(),
                range.upper().im());
        boolean real = (target.bottom() == 0 && target.top() == 0) || dependence.needsRealValues();
        scale = target.size();
        // An oscillating solution has about one eigenvalue for each π radians that its phase gains.
        double waves = first.phase() * Math.min(4, 2 * scale / first.at().abs()) / Math.PI;
        if (target.bottom() <= 0 && target.top() >= 0 && waves > LinearOde.MAX_EIGENVALUES) {
            double count = ZeroSearch.attempt(
                            () -> Optional.of(function.at(range.upper()).radians() - first.radians()))
                    .map(radians -> 2 * Math.abs(radians) / Math.PI)
                    .orElse(0.0);
            if (count > 10.0 * LinearOde.MAX_EIGENVALUES) {
                throw ZeroSearch.tooMany(count);
            }
        }
        double thickness = Math.min(FLATTEST * scale, 4 * scale / waves);
        Rectangle region = !dependence.isAnalytic() && real
                ? new Rectangle(target.left(), target.right(), 0, 0)
                : target.grown(
                        Math.max(MARGIN * target.width(), (thickness - target.width()) / 2),
                        Math.max(MARGIN * target.height(), (thickness - target.height()) / 2));
        ZeroSearch search = new ZeroSearch(function, dependence, real);
        search.search(
                region,
                target.grown(1e-9 * scale, 1e-9 * scale),
                true,
                real ? Math.max(STARTS_ON_A_LINE, 4 * waves) : STARTS_A_SIDE + 2 * Math.sqrt(waves));
        search.uncounted().stream().findFirst().ifPresent(part -> warnUncounted(part, "some may be missing"));
        List<ZeroSearch.Zero> inside = new ArrayList<>();
        for (ZeroSearch.Zero zero : search.found()) {
            if (target.distance(zero.value()) <= SAME * zero.error()) {
                inside.add(
                        real
                                ? new ZeroSearch.Zero(Complex.of(zero.value().re()), zero.error(), zero.multiplicity())
                                : zero);
            }
        }
        if (inside.isEmpty()) {
            warnings.add(
                    real
                            ? "there is no real eigenvalue in this range; within finds complex ones"
                            : "there is no eigenvalue in this range");
        }
        return ordered(inside);
    }

    /** By increasing real part; where those agree, as in a conjugate pair, by increasing imaginary part. */
    private static List<ZeroSearch.Zero> ordered(List<ZeroSearch.Zero> zeros) {
        zeros.sort(Comparator.comparingDouble(zero -> zero.value().re()));
        for (int from = 0, to = 1; to <= zeros.size(); to++) {
            if (to == zeros.size()
                    || zeros.get(to).value().re() - zeros.get(to - 1).value().re()
                            > SAME * (zeros.get(to).error() + zeros.get(to - 1).error())) {
                zeros.subList(from, to)
                        .sort(Comparator.comparingDouble(zero -> zero.value().im()));
                from = to;
            }
        }
        return zeros;
    }

    /** A complex number for a message or a legend. */
    static String brief(Complex z, int digits) {
        return Refiner.brief(z.re(), digits)
                + (z.im() == 0 ? "" : (z.im() < 0 ? " - " : " + ") + Refiner.brief(Math.abs(z.im()), digits) + "*i");
    }

    private void warnUncounted(Rectangle part, String consequence) {
        Complex place = part.center();
        String cause = "the problem is not analytic in " + Spelling.quote(wanted.parameter());
        warnings.add((dependence.isAnalytic()
                        ? "near " + brief(place, 2) + " "
                                + (dependence.isAnalyticOn(part)
                                        ? "rounding or a singularity spoils the solutions"
                                        : cause)
                        : cause)
                + ", so eigenvalues could not be counted: the search was local, and " + consequence);
    }

    private OdeSolution solution(List<ZeroSearch.Zero> zeros, AccuracyCheck accuracy) {
        List<String> all = new ArrayList<>(run.warnings());
        all.addAll(warnings);
        all.addAll(accuracy.judge(zeros.stream()
                .mapToDouble(zero -> zero.error() / Math.max(zero.value().abs(), Math.min(1, scale)))
                .max()
                .orElse(0)));
        List<OdeSolution> modes = new ArrayList<>();
        for (ZeroSearch.Zero zero : zeros) {
            CharacteristicFunction.Value value = onAxisIfReal(zero);
            Complex reported = Math.abs(value.at().im()) <= Double.MIN_NORMAL
                    ? Complex.of(value.at().re())
                    : value.at();
            PanelSolution.Outcome outcome =
                    new PanelSolution.Outcome(zero.error(), reported, accuracy, List.of(), List.copyOf(all));
            for (int copy = 0; copy < zero.multiplicity(); copy++) {
                modes.add(mode(value, zero.multiplicity() > 1 ? copy : -1, outcome));
            }
        }
        return problem.eigenvalueRange().isPresent()
                ? new ModesInRange(problem, modes, function.evaluations(), List.copyOf(all))
                : modes.get(0);
    }

    private CharacteristicFunction.Value onAxisIfReal(ZeroSearch.Zero zero) {
        if (Math.abs(zero.value().im()) <= SAME * zero.error()) {
            CharacteristicFunction.Value value =
                    function.at(Complex.of(zero.value().re()));
            if (function.isReal(value) || zero.value().im() == 0) {
                return value;
            }
        }
        return function.at(zero.value());
    }

    /**
     * One step of inverse iteration: the response to jumps at the edges of the panels is the mode.
     *
     * @param copy which mode of a multiple eigenvalue; -1 for a simple one
     */
    private PanelSolution mode(CharacteristicFunction.Value value, int copy, PanelSolution.Outcome outcome) {
        FundamentalSolution last = value.built();
        FundamentalSolution built = new FundamentalSolution(
                last.panels(), last.ends(), last.sources(), last.real(), function.evaluations());
        List<Panel> panels = built.panels();
        Trajectory path = response(value, edge -> 2 + edge + Math.max(0, copy) * panels.size());
        if (copy < 0) {
            // A single jump where the mode is largest leaves the least trace in it.
            Trajectory rough = path;
            int top = IntStream.range(0, panels.size() - 1)
                    .boxed()
                    .max(Comparator.comparingDouble(p -> rough.state(panels.get(p).to, new Panel.Point(problem.size()))
                                    .scaleRows(panels.get(p).scale, true)
                                    .norm()
                            * Math.sqrt(Math.min(
                                    panels.get(p).to - panels.get(p).from,
                                    panels.get(p + 1).to - panels.get(p + 1).from))))
                    .orElse(0);
            path = response(value, edge -> edge == top ? 1 : 0);
        }
        PanelSolution raw = new PanelSolution(problem, built, path, Complex.ONE, false, outcome);
        Complex anywhere = largest(
                raw,
                panels.stream()
                        .flatMapToDouble(panel -> Arrays.stream(panel.grid.x)
                                .map(u -> panel.from + (u + 1) / 2 * (panel.to - panel.from))));
        Complex reported = largest(raw, Arrays.stream(problem.watched()));
        return new PanelSolution(
                problem,
                built,
                path,
                Complex.ONE.over(reported.abs() > 1e-6 * anywhere.abs() ? reported : anywhere),
                function.isReal(value),
                outcome);
    }

    private Trajectory response(CharacteristicFunction.Value value, IntUnaryOperator jumps) {
        FundamentalSolution built = value.built();
        List<GlobalSystem.Constraint> constraints = function.constraints(value);
        List<Trajectory> solved = new GlobalSystem(built.panels(), constraints, built.sources(), false, jumps).solve();
        if (solved.isEmpty()) {
            solved = new GlobalSystem(Panel.perturbed(built.panels()), constraints, built.sources(), true, jumps)
                    .solve();
        }
        if (solved.isEmpty()) {
            throw new NotSolvedException(
                    "the mode of the eigenvalue " + value.at() + " is not unique",
                    "Check that the conditions are independent");
        }
        return solved.get(1);
    }

    private static Complex largest(PanelSolution solution, DoubleStream points) {
        return points.boxed()
                .flatMap(t -> solution.state(t).stream().limit(solution.components()))
                .max(Comparator.comparingDouble(Complex::abs))
                .orElse(Complex.ZERO);
    }
}
