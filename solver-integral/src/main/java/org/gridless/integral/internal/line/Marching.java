package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.Solver;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Solves a Volterra equation one panel at a time, in O(N) memory. Newton's method then always starts near its solution.
 * The errors of each panel are carried along through the linearized equation, so that the estimate sees an instability.
 * Belongs to one thread.
 */
final class Marching {
    private static final int MAX_PANELS = 4000;

    /** Passing an isolated singularity takes fewer tiny panels in a row than this. */
    private static final int MAX_TINY_PANELS = 150;

    /** A solution that starts flat, as exp(-1/x) does, is followed to its own size only once it is above this. */
    private static final double SMALLEST = 1e-100;

    /** A panel is tiny below this share of its distance from the last breakpoint. */
    private static final double TINY = 1e-6;

    /** The next width is this share of the one at which the tail would just meet the tolerance. */
    private static final double SAFETY = 0.9;

    /** The tail of a panel falls like this power of its width. */
    private static final int TAIL_ORDER = Mesh.N - 2;

    /** After this many panels, and after each doubling, {@link ConvolutionMarch} is offered the rest. */
    private static final int FIRST_HANDOVER = 32;

    /** It starts from the mean width of this many last panels. */
    private static final int RECENT = 8;

    private final LineEquations equations;
    private final Model model;
    private final Run run;
    private final double tolerance;
    private final double cap;
    private final NavigableSet<Double> breakpoints;
    private final List<PanelErrors.Panel> panels = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private @Nullable Piecewise past;
    private final SingularPoints singular;
    private double drifted;
    private double forced;
    private double condition;
    private int steps;
    private int tinyPanels;
    private int nextHandover;

    /** A march to a local tolerance, relative to the solution so far but to no more than a cap. */
    Marching(LineEquations equations, double tolerance, double cap, Run run) {
        this.equations = equations;
        this.tolerance = tolerance;
        this.cap = cap;
        this.run = run;
        model = equations.model();
        singular = new SingularPoints(equations);
        nextHandover = ConvolutionMarch.applies(equations) ? FIRST_HANDOVER : Integer.MAX_VALUE;
        breakpoints = Features.breakpoints(
                model, equations.interval().from(), equations.interval().to(), run);
    }

    MeshSolution solve() {
        double left = breakpoints.first();
        PanelSpace space =
                PanelSpace.whole(model.layout(), new Mesh(new double[] {left, edgeAfter(left, equations.length())}));
        PanelSpace drift = space;
        for (int rejected = 0; ; ) {
            Mesh mesh = space.mesh();
            double width = mesh.width(space.first());
            double right = mesh.right(space.first());
            run.checkpoint("marching", (left - breakpoints.first()) / equations.length());
            double narrowest = Mesh.narrowest(left, equations.length());
            boolean last = width < 2 * narrowest;
            Solver.Solved solved = attempt(space, last).orElse(null);
            PanelErrors errors =
                    solved == null ? null : new PanelErrors(equations, solved, Math.min(cap, singular.size()));
            if (errors != null && excess(errors) <= 1) {
                errors.checkResiduals(breakpoints, run);
            }
            if (solved == null || errors == null || ((excess(errors) > 1 || errors.hidesGrowth()) && !last)) {
                rejected++;
                double shrink = rejected < 3 || !breakpoints.contains(left) ? 0.5 : rejected < 5 ? 0.25 : 1.0 / 64;
                space = space.endingAt(left + Math.max(shrink * width, narrowest));
                continue;
            }
            if (last && !breakpoints.contains(left) && errors.panels()[0].error > 1e-3 * errors.scale()) {
                requireBounded(left);
            }
            tinyPanels = width < TINY * (left - Objects.requireNonNull(breakpoints.floor(left))) ? tinyPanels + 1 : 0;
            if (tinyPanels > MAX_TINY_PANELS) {
                requireBounded(left);
                throw new NotSolvedException(
                        "the steps collapse near x = " + (float) left,
                        "The solution may leave the range of a formula there.");
            }
            if (Double.isNaN(excess(errors))) {
                throw new NotSolvedException(
                        "the equation does not determine the solution near x = " + (float) left,
                        "In the first kind, a kernel that vanishes to all orders at xi = x makes it ill-posed.");
            }
            past = new Piecewise(mesh, solved.coefficients());
            panels.add(errors.panels()[0]);
            double reach = singular.pass(past, errors, last && breakpoints.contains(left) && excess(errors) > 1);
            steps += solved.steps();
            condition = Math.max(condition, solved.inverse().condition());
            drift = drift.endingAt(right);
            double[] change = carry(drift, solved, errors, reach);
            if (right == breakpoints.last()) {
                return outcome(past, errors.scale());
            }
            if (mesh.panels() >= nextHandover
                    && breakpoints.tailSet(right, false).size() == 1) {
                nextHandover = 2 * mesh.panels();
                double recent = (right - mesh.left(mesh.panels() - RECENT)) / RECENT;
                Optional<MeshSolution> finished = new ConvolutionMarch(
                                equations, outcome(past, errors.scale()), 4 * tolerance, run)
                        .solve(recent, Objects.requireNonNull(breakpoints.floor(right)));
                if (finished.isPresent()) {
                    return finished.get();
                }
            }
            if (mesh.panels() >= MAX_PANELS + breakpoints.size()) {
                throw new NotSolvedException(
                        "the " + MAX_PANELS + " panels allowed reach only x = " + (float) right,
                        "Take a shorter interval or a larger tolerance.");
            }
            double growth = Math.min(
                    rejected > 0 && !breakpoints.contains(left) ? 1.2 : 3,
                    SAFETY * Math.pow(excess(errors) + 1e-30, -1.0 / TAIL_ORDER));
            double next = edgeAfter(
                    right,
                    breakpoints.contains(right)
                            ? Math.max(2 * width, equations.length() / 64)
                            : width * Math.max(growth, last ? 2 : 0.7));
            // A condition holds for the polynomial of its state, which an unbounded derivative sets off from the
            // constant.
            boolean refit = space.first() == 0 && model.isFirstKindInHighest();
            space = space.next(refit ? space.fit(solved.coefficients()) : solved.unknowns(), next);
            drift = drift.next(change, next);
            left = right;
            rejected = 0;
        }
    }

    /** A panel ends at the next breakpoint, and leaves no sliver before it. */
    private double edgeAfter(double left, double width) {
        double stop = Objects.requireNonNull(breakpoints.higher(left));
        double step = Math.max(width, Mesh.narrowest(left, equations.length()));
        return left + 1.1 * step >= stop ? stop : left + Math.min(step, (stop - left) / 2);
    }

    private double excess(PanelErrors errors) {
        double error = errors.panels()[0].error;
        return error == 0 ? 0 : error / (tolerance * Math.max(errors.scale(), SMALLEST));
    }

    private Optional<Solver.Solved> attempt(PanelSpace space, boolean last) {
        Piecewise before = past;
        Solver solver;
        try {
            solver = new Solver(equations.collocate(space, before, null, run), run);
        } catch (NotSolvedException unresolved) {
            // The first panel that is tried is the whole interval, which may hold more waves than one row can take.
            if (before != null || space.mesh().width(0) < equations.length() / MAX_PANELS) {
                throw unresolved;
            }
            return Optional.empty();
        }
        Optional<Solver.Solved> solved;
        try {
            solved = before == null ? solver.fromScratch(space::fit) : solver.from(space.fit(before), last ? 40 : 8);
        } catch (NotSolvedException illConditioned) {
            // A long panel of a growing solution is ill-conditioned, and a shorter one is not.
            if (last) {
                throw illConditioned;
            }
            return Optional.empty();
        }
        if (solved.isEmpty() && last) {
            requireBounded(space.mesh().left(space.first()));
            throw solver.failure(" near x = " + (float) space.mesh().left(space.first()));
        }
        if (solved.isPresent() && equations.hasUrysohnTerm()) {
            Piecewise trial = new Piecewise(space.mesh(), solved.get().coefficients());
            return new Solver(equations.collocate(space, trial, null, run), run)
                    .from(solved.get().unknowns());
        }
        return solved;
    }

    /** Refuses a solution whose steps have collapsed while it grows. */
    private void requireBounded(double place) {
        Piecewise before = past;
        for (int s = 0; before != null && s < before.states().length; s++) {
            double[] values = before.states()[s];
            double atEnd = Math.abs(values[values.length - 1]);
            if (atEnd >= Vectors.largest(values) / 2
                    && atEnd > 3 * Math.abs(before.at(s, (breakpoints.first() + place) / 2))) {
                throw new NotSolvedException(
                        "the solution blows up near x = " + (float) place + ": the steps collapse while it grows to "
                                + Accuracy.show(atEnd),
                        "End the interval before that point.");
            }
        }
    }

    /** The change of the open panel's unknowns that the earlier errors and its own cause. */
    private double[] carry(PanelSpace drift, Solver.Solved solved, PanelErrors errors, double reach) {
        double[] forcing = errors.uncertainty();
        Arrays.setAll(forcing, k -> forcing[k] * random.nextDouble(-0.75, 1.25));
        double[] change = solved.responseTo(drift.expand(new double[drift.unknowns()]), errors.scale());
        Vectors.add(1, solved.inverse().solve(forcing), change);
        drifted = Math.max(drifted, reach * errors.visible(drift.expand(change)));
        forced = Math.max(forced, reach * (errors.rounding() + errors.panels()[0].passedOn));
        return change;
    }

    private MeshSolution outcome(Piecewise solution, double scale) {
        int worst = IntStream.range(0, panels.size())
                .boxed()
                .max(Comparator.comparingDouble(p -> panels.get(p).error))
                .orElseThrow();
        double local = Math.max(panels.get(worst).error, singular.judge(solution, tolerance * scale, run));
        double carried = Math.max(forced, 2 * drifted);
        double growth = Math.max(condition, forced > 0 ? drifted / forced : 1);
        String cause = carried > local
                ? "errors of rounding grow along the interval, with a condition number of " + Accuracy.show(growth)
                : MeshSolution.unresolved(solution.mesh(), worst);
        return new MeshSolution(solution, panels, scale, local + carried, cause, growth, steps);
    }
}
