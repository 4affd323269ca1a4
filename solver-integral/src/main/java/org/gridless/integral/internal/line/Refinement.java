package org.gridless.integral.internal.line;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.Eigenvalues;
import org.gridless.integral.internal.engine.ResidualSystem;
import org.gridless.integral.internal.engine.Solver;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.jspecify.annotations.Nullable;

/** Solves on the whole interval, and divides the panels that cause the error. Belongs to one thread. */
final class Refinement {
    /** Toward an infinite end, the panels first reach 2 to this power. */
    static final int OCTAVES = 40;

    static final int MAX_UNKNOWNS = 6000;

    private static final int MAX_OCTAVES = 160;
    private static final int MAX_ROUNDS = 120;
    private static final int MAX_LEVELS = 8;

    /** Newton's failure with more unknowns than this is not put down to a coarse mesh. */
    private static final int MAX_RETRIED = 200;

    /** Up to this many panels, a mesh must also resolve the response to a smooth source. */
    private static final int MAX_PROBING = 64;

    /** A series that decays by this factor over four degrees shows no singularity. */
    private static final double SMOOTH_DECAY = 0.1;

    private final LineEquations equations;
    private final Model model;
    private final Run run;
    private final NavigableSet<Double> breakpoints;
    private final NavigableSet<Double> edges;

    /** How often in a row the panel on one side of a breakpoint has failed. */
    private final Map<List<Double>, Integer> failures = new HashMap<>();

    private int octaves = OCTAVES;
    private int steps;
    private Supplier<Optional<MeshSolution>> latest = Optional::empty;
    private @Nullable Discrete earlier;
    private @Nullable Piecewise solution;

    Refinement(LineEquations equations, Run run) {
        this.equations = equations;
        this.run = run;
        model = equations.model();
        edges = reach(equations.interval().from(), equations.interval().to(), equations.length(), octaves);
        breakpoints = Features.breakpoints(model, edges.first(), edges.last(), run);
        model.conditions().forEach(condition -> edges.add(condition.at() + 0.0));
        edges.addAll(breakpoints);
        breakpoints.removeIf(this::isNearTruncation);
    }

    /** The ends of an interval; toward an infinite one, the edges of panels that grow by 4. */
    static NavigableSet<Double> reach(double from, double to, double unit, int octaves) {
        NavigableSet<Double> edges = new TreeSet<>(List.of(from + 0.0, to + 0.0));
        double origin = origin(from, to);
        for (int octave = 0; octave <= octaves && Double.isInfinite(to - from); octave += 2) {
            double step = Math.scalb(Math.max(unit, 1e-9 * Math.abs(origin)), octave);
            edges.addAll(List.of(origin + 0.0, origin - step, origin + step));
        }
        edges.removeIf(edge -> edge < from || edge > to || Double.isInfinite(edge));
        return edges;
    }

    /** The finite end of a half line, or 0. */
    static double origin(double from, double to) {
        return Double.isFinite(from) ? from : Double.isFinite(to) ? to : 0;
    }

    /** Whether a place lies in the last two panels toward an infinite end, which its truncation spoils. */
    private boolean isNearTruncation(double x) {
        Interval interval = equations.interval();
        double origin = origin(interval.from(), interval.to());
        return !interval.isFinite()
                && Math.abs(x - origin)
                        > Math.scalb(Math.max(equations.length(), 1e-9 * Math.abs(origin)), octaves - 4);
    }

    /** The solution of the last round that has ended. */
    Optional<MeshSolution> latest() {
        return latest.get();
    }

    MeshSolution solve(double tolerance) {
        for (int round = 0; ; round++) {
            Mesh mesh = Mesh.of(edges);
            boolean stale = equations.hasUrysohnTerm()
                    && (solution == null || solution.mesh().panels() != mesh.panels());
            Solver.Solved solved = solveOn(mesh);
            mesh = ((PanelSpace) solved.system().space()).mesh();
            PanelErrors errors = new PanelErrors(equations, solved, Double.POSITIVE_INFINITY);
            double goal = tolerance * errors.scale();
            List<Integer> bad = failing(errors, mesh, goal);
            if (bad.isEmpty()) {
                errors.checkResiduals(breakpoints, run);
                bad = failing(errors, mesh, goal);
            }
            double beyond = beyond(solved, mesh);
            Mesh used = mesh;
            latest = () -> Optional.of(outcome(solved, errors, used, beyond, true));
            AdaptiveLoop.log(
                    run, solved.system().space().unknowns(), "unknowns", total(errors, mesh, false) / errors.scale());
            boolean room = round < MAX_ROUNDS
                    && Mesh.N * model.layout().fields() * (mesh.panels() + bad.size()) <= MAX_UNKNOWNS;
            room &= !looksUnbounded(errors, mesh);
            if (room && beyond > goal / 10 && octaves < MAX_OCTAVES) {
                octaves += OCTAVES;
                edges.addAll(
                        reach(equations.interval().from(), equations.interval().to(), equations.length(), octaves));
                earlier = null;
            } else if (!room || (bad.isEmpty() && !stale)) {
                return outcome(solved, errors, mesh, beyond, room);
            }
            for (int p : bad) {
                divide(mesh, p, errors.panels()[p].decay);
            }
        }
    }

    /** A failure of Newton's method on a coarse mesh earns two refinements. */
    private Solver.Solved solveOn(Mesh start) {
        Mesh mesh = start;
        for (int attempt = 0; ; attempt++) {
            PanelSpace space = space(mesh);
            ResidualSystem system = equations.collocate(space, solution, earlier, run);
            earlier = system.discrete();
            Solver solver = new Solver(system, run);
            Optional<Solver.Solved> solved = Optional.ofNullable(solution)
                    .flatMap(last -> solver.from(space.fit(last)))
                    .or(() -> solver.fromScratch(space::fit));
            if (solved.isPresent()) {
                solution = new Piecewise(mesh, solved.get().coefficients());
                steps += solved.get().steps();
                return solved.get();
            }
            if (attempt == 2 || space.unknowns() > MAX_RETRIED) {
                throw solver.failure("");
            }
            mesh = halved(mesh);
        }
    }

    private PanelSpace space(Mesh mesh) {
        PanelSpace space = PanelSpace.whole(model.layout(), mesh);
        if (space.unknowns() > 1.2 * MAX_UNKNOWNS) {
            throw new NotSolvedException(
                    "the formulas switch so often that " + space.unknowns() + " unknowns are needed, and the limit is "
                            + MAX_UNKNOWNS,
                    "Take a shorter interval.");
        }
        return space;
    }

    private Mesh halved(Mesh mesh) {
        for (int p = 0; p < mesh.panels(); p++) {
            if (canDivide(mesh, p)) {
                edges.add(mesh.left(p) + mesh.width(p) / 2 + 0.0);
            }
        }
        return Mesh.of(edges);
    }

    private boolean canDivide(Mesh mesh, int panel) {
        double middle = mesh.left(panel) + mesh.width(panel) / 2;
        return mesh.width(panel) / 2 >= Mesh.narrowest(middle, equations.length()) && !isNearTruncation(middle);
    }

    /** Errors that act through the integrals add up; those of a polynomial that is reported stay in its panel. */
    private double total(PanelErrors errors, Mesh mesh, boolean divisibleOnly) {
        double squares = 0;
        double largest = 0;
        for (int p = 0; p < mesh.panels(); p++) {
            PanelErrors.Panel panel = errors.panels()[p];
            if (divisibleOnly ? canDivide(mesh, p) : !isNearTruncation(mesh.left(p) + mesh.width(p) / 2)) {
                squares = Math.hypot(squares, panel.iterates ? panel.error : 0);
                largest = Math.max(largest, panel.error);
            }
        }
        return Math.max(largest, squares);
    }

    /** Whether a panel far narrower than any layer still has an error of the solution's own order. */
    private boolean looksUnbounded(PanelErrors errors, Mesh mesh) {
        return IntStream.range(0, mesh.panels())
                .anyMatch(p ->
                        mesh.width(p) < 1e-13 * equations.length() && errors.panels()[p].error > errors.scale() / 10);
    }

    private List<Integer> failing(PanelErrors errors, Mesh mesh, double goal) {
        PanelErrors.Panel[] panels = errors.panels();
        double worst = IntStream.range(0, panels.length)
                .filter(p -> canDivide(mesh, p))
                .mapToDouble(p -> panels[p].error)
                .max()
                .orElse(0);
        // Nothing is gained far below the error of a panel that cannot be divided.
        double total = total(errors, mesh, true);
        double aim = Math.max(goal / 2, (total(errors, mesh, false) - total) / 10);
        double threshold =
                total <= aim ? Double.POSITIVE_INFINITY : Math.max(1e-6 * worst, Math.min(aim / 2, worst / 4));
        boolean probing = model.isLinear()
                && mesh.panels() < MAX_PROBING
                && equations.interval().isFinite();
        return IntStream.range(0, panels.length)
                .filter(p ->
                        canDivide(mesh, p) && (panels[p].error > threshold || (probing && errors.hidesSpectrum(p))))
                .boxed()
                .toList();
    }

    /** Halves a panel; one that keeps failing at a breakpoint gets 2, 4 and then 8 dyadic levels at once. */
    private void divide(Mesh mesh, int panel, double decay) {
        edges.add(mesh.left(panel) + mesh.width(panel) / 2 + 0.0);
        for (int side = 0; side < 2; side++) {
            double edge = mesh.edges()[panel + side];
            if (breakpoints.contains(edge)) {
                int failed = failures.merge(List.of(edge, (double) side), 1, Integer::sum);
                int levels = decay < SMOOTH_DECAY ? 1 : Math.min(MAX_LEVELS, 1 << Math.min(failed - 1, 8));
                for (int level = 2; level <= levels; level++) {
                    double width = Math.scalb(mesh.width(panel), -level);
                    if (width >= Mesh.narrowest(edge, equations.length())) {
                        edges.add(edge + (1 - 2 * side) * width + 0.0);
                    }
                }
            }
        }
    }

    /** What the last two panels toward an infinite end add to the solution well before them. */
    private double beyond(Solver.Solved solved, Mesh mesh) {
        if (equations.interval().isFinite()) {
            return 0;
        }
        Discrete discrete = solved.system().discrete();
        double[] x = mesh.nodes(0).axis(0);
        double largest = 0;
        double[][] whole = discrete.inputs(solved.coefficients(), 1);
        double[][] cut =
                Arrays.stream(solved.coefficients()).map(double[]::clone).toArray(double[][]::new);
        for (double[] state : cut) {
            Arrays.setAll(state, k -> isNearTruncation(x[k]) ? 0 : state[k]);
        }
        double[][] without = discrete.inputs(cut, 1);
        for (int v = model.layout().unknown(model.layout().states()); v < whole.length; v++) {
            for (int i = 0; i < discrete.targets().count(); i++) {
                double change = Math.abs(whole[v][i] - without[v][i]);
                largest = isNearTruncation(1e4 * x[i]) || Double.isNaN(change) ? largest : Math.max(largest, change);
            }
        }
        return largest;
    }

    private MeshSolution outcome(Solver.Solved solved, PanelErrors errors, Mesh mesh, double beyond, boolean room) {
        List<PanelErrors.Panel> panels = List.of(errors.panels());
        int worst = IntStream.range(0, panels.size())
                .filter(p -> !isNearTruncation(mesh.left(p) + mesh.width(p) / 2))
                .boxed()
                .max(Comparator.comparingDouble(p -> panels.get(p).error))
                .orElseThrow();
        double truncation = total(errors, mesh, false);
        double rounding = errors.rounding();
        double condition = solved.inverse().condition();
        String cause = beyond > Math.max(truncation, rounding)
                ? "the integrals converge too slowly toward infinity, if at all"
                : rounding > truncation
                        ? "rounding limits the accuracy, with a condition number of " + Accuracy.show(condition)
                        : MeshSolution.unresolved(mesh, worst)
                                + (room || looksUnbounded(errors, mesh)
                                        ? ""
                                        : " by the " + MAX_UNKNOWNS + " unknowns allowed");
        return new MeshSolution(
                new Piecewise(mesh, solved.coefficients()),
                panels,
                errors.scale(),
                truncation + rounding + beyond,
                cause,
                condition,
                steps);
    }

    /** Halves all panels, and grades those at the breakpoints, until the eigenvalues settle. */
    IntegralSolution eigenvalues(int count, Accuracy accuracy) {
        if (equations.isVolterra()) {
            throw new NotSolvedException(
                    "the terms are a Volterra operator, whose spectrum is 0 alone", "Eigenvalues need fixed limits.");
        }
        Optional<IntegralSolution> smooth =
                new SmoothSpectrum(equations, run).solve(count, List.copyOf(breakpoints), accuracy);
        if (smooth.isPresent()) {
            return smooth.get();
        }
        Eigenvalues search = new Eigenvalues(count, accuracy.tolerance(), run);
        List<Complex> last = List.of();
        Mesh mesh = Mesh.of(edges);
        // An eigenfunction has about as many zeros as its index, and each half wave needs two points or more.
        while (Mesh.N * mesh.panels() < 2 * count) {
            mesh = halved(mesh);
        }
        for (int round = 0; ; round++) {
            PanelSpace space = space(mesh);
            List<Complex> values = search.of(equations.collocate(space, null, null, run));
            double change = values.size() < count ? Double.POSITIVE_INFINITY : Eigenvalues.distance(values, last);
            AdaptiveLoop.log(run, space.unknowns(), "unknowns", change);
            if (change <= accuracy.tolerance() / 2 || change < 2e-14 || space.unknowns() > MAX_UNKNOWNS / 3) {
                return accuracy.judgeEigenvalues(
                        values,
                        space.unknowns(),
                        change,
                        "the eigenvalues do not settle, as happens with a continuous spectrum",
                        run);
            }
            last = values;
            for (int p = 0; p < mesh.panels() && round >= 2; p++) {
                if (canDivide(mesh, p)) {
                    divide(mesh, p, 1);
                }
            }
            mesh = halved(mesh);
        }
    }
}
