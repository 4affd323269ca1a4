package org.gridless.integral.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.ResidualSystem;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Solver;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Solves on some cells, after those of earlier times if there are any. Each round solves with two numbers of points and
 * compares the iterated solutions; then the worst levels get more points, or are split. Belongs to one thread.
 */
final class SlabSolver {
    private static final int MAX_ROUNDS = 60;
    private static final int MOST_IN_TIME = 11;

    /** A larger relative error may be that of waves, and vanish at once when they are resolved. */
    private static final double UNRESOLVED = 0.3;

    /** The most unknowns for a smooth kernel. */
    private static final int MAX_NYSTROM = 7000;

    /** The same for a kernel with a kink. */
    private static final int MAX_KINKED = 4500;

    /** The same for a singular kernel. */
    private static final int MAX_SINGULAR = 3500;

    /** The same in three or more variables. */
    private static final int MAX_SINGULAR_SOLID = 1800;

    /** The first solve may exceed that limit by this factor. */
    private static final double FIRST_EXCESS = 1.3;

    /** On the change between two solutions by product rules, which converge more slowly. */
    private static final double SAFETY = 1.5;

    /** The finer solution is taken to have this share of the coarser one's error. */
    private static final double FINER_ERROR = 0.01;

    /** From this share of the limit on, the error shows where it will end. */
    private static final double TELLING = 0.15;

    /** The best order, in the number of unknowns, across a curved jump or kink. */
    private static final double ORDER_ACROSS_JUMP = 1.5;

    /** Newton's steps from the last solution, before a start from scratch. */
    private static final int WARM_STEPS = 12;

    /** Two solutions are compared this share inside a cell's edges, and at odd shares between them. */
    private static final double EDGE = 1e-6;

    /** A cell of this share of its patch is not halved. */
    private static final double THINNEST = 1e-9;

    /** A level with so many points is halved, and not raised. */
    private static final int MOST_POINTS = 20;

    /** The same for a singular kernel; from here on points are added more slowly. */
    private static final int MOST_SINGULAR_POINTS = 15;

    /** Each half then has so many, and a level with so many is halved if its series stalls. */
    private static final int HALF_POINTS = 11;

    /** Each half of a stalled level has so many. */
    private static final int STALLED_HALF_POINTS = 7;

    private final CellEquations equations;
    private final List<Cell> past;
    private final double[][] history;
    private final Run run;
    private final boolean timed;
    private @Nullable Result last;
    private int steps;
    private @Nullable Result latest;
    private final double[][] pastDrift;
    private double[][] drift;

    /**
     * A solution on the past and the open cells.
     *
     * @param open the open cells with the smaller number of points
     * @param error absolute
     */
    record Result(
            CellSpace space,
            double[][] fields,
            List<Cell> open,
            double scale,
            double error,
            double condition,
            int steps,
            String cause) {}

    /** A slab after a solution, null for the first, whose errors are estimated by {@code pastDrift}. */
    SlabSolver(CellEquations equations, @Nullable Result before, double[][] pastDrift, Run run) {
        this.pastDrift = pastDrift;
        drift = pastDrift;
        this.equations = equations;
        this.run = run;
        past = before == null ? List.of() : before.space().cells();
        history = before == null ? new double[equations.model.layout().fields()][0] : before.fields();
        timed = equations.model.problem().time().isPresent();
        last = before;
    }

    /** The most unknowns of one solve, which keeps it to some seconds. */
    static int limit(CellEquations equations) {
        boolean solid = equations.model.layout().axes() > 2;
        return equations.isNystrom()
                ? MAX_NYSTROM
                : equations.isSingular() ? solid ? MAX_SINGULAR_SOLID : MAX_SINGULAR : MAX_KINKED;
    }

    static List<Cell> raised(List<Cell> cells) {
        return cells.stream()
                .map(cell -> cell.with(Arrays.stream(cell.counts())
                        .map(n -> n + Math.max(3, n / 4))
                        .toArray()))
                .toList();
    }

    private int unknowns(List<Cell> cells) {
        return history.length * Cell.size(cells);
    }

    /**
     * The solution; empty if the slab must be shorter in time.
     *
     * @param mayShorten whether that is allowed
     */
    Optional<Result> solve(List<Cell> start, double tolerance, boolean mayShorten) {
        List<Cell> cells = start;
        if (unknowns(raised(cells)) > FIRST_EXCESS * limit(equations)) {
            throw new NotSolvedException(
                    "the " + cells.size() + " patches of the domain need " + unknowns(raised(cells))
                            + " unknowns, and the limit is " + limit(equations),
                    "Simplify the outline, or take a method on nodes.");
        }
        cells = timed ? cells : revealing(cells);
        for (int round = 0; ; round++) {
            List<Cell> finer = raised(cells);
            Solver.Solved coarse = solveOn(cells, mayShorten || round == 0).orElse(null);
            Solver.Solved fine = coarse == null && mayShorten
                    ? null
                    : solveOn(finer, mayShorten).orElse(null);
            if (fine == null) {
                return Optional.empty();
            }
            double scale = Arrays.stream(fine.coefficients())
                    .mapToDouble(Vectors::largest)
                    .max()
                    .orElseThrow();
            double rounding = rounding(fine);
            Indicators indicators = new Indicators(equations, fine, finer, scale);
            double error = coarse == null
                    ? Double.POSITIVE_INFINITY
                    : difference(coarse, fine, cells) * (equations.isNystrom() ? 1 : SAFETY);
            error = Math.max(
                    error,
                    indicators.findHiddenPeaks() ? Math.max(scale, Double.MIN_NORMAL) : indicators.rough() * scale);
            double goal = Math.max(tolerance * scale - rounding, 4 * rounding);
            error = error <= goal ? Math.max(error, indicators.missedSource() * scale) : error;
            boolean late = timed && IntStream.range(0, cells.size()).anyMatch(c -> indicators.marks(c, 0));
            if (error > goal && late && mayShorten && cells.get(0).rules[0].size() >= MOST_IN_TIME) {
                return Optional.empty();
            }
            List<Cell> next = error <= goal ? cells : refined(cells, indicators::marks, indicators::stalls, late);
            if (!timed) {
                AdaptiveLoop.log(run, fine.system().space().unknowns(), "unknowns", error / scale);
                latest = new Result(
                        (CellSpace) fine.system().space(),
                        fine.coefficients(),
                        cells,
                        scale,
                        error + rounding,
                        fine.inverse().condition(),
                        steps,
                        "");
            }
            if (error <= goal
                    || round == MAX_ROUNDS
                    || unknowns(raised(next)) > limit(equations)
                    || Cell.size(next) == Cell.size(cells)) {
                double condition = fine.inverse().condition();
                drift = timed ? carry(fine, scale, rounding + FINER_ERROR * error) : drift;
                String cause = error <= 4 * rounding
                        ? "rounding limits the accuracy, with a condition number of " + Accuracy.show(condition)
                        : "the " + limit(equations)
                                + " unknowns allowed do not resolve the kernel, the source or the solution";
                return Optional.of(new Result(
                        (CellSpace) fine.system().space(),
                        fine.coefficients(),
                        cells,
                        scale,
                        error + rounding,
                        condition,
                        steps,
                        cause));
            }
            if (!timed) {
                requireHope(finer, error / scale);
            }
            cells = next;
        }
    }

    /** Across a curved jump or kink the error falls no faster than N^-1.5, which soon shows where it will end. */
    private void requireHope(List<Cell> cells, double error) {
        double spent = (double) unknowns(cells) / limit(equations);
        if (spent > TELLING
                && error < UNRESOLVED
                && error * Math.pow(spent, ORDER_ACROSS_JUMP) > equations.accuracy.acceptable()
                && equations.peaks.switchAcross(cells)) {
            throw new NotSolvedException(
                    "a formula jumps or kinks along a curve that the cells cannot follow, which holds the error at "
                            + Accuracy.show(error) + " of the solution's size",
                    "Ask for a tolerance of " + Accuracy.show(2 * error)
                            + " or more, smooth the formula, or state a jump of the kernel by the limits from and to.");
        }
    }

    /** Without time, the solution of the last round that has ended. */
    Optional<Result> latest() {
        return Optional.ofNullable(latest);
    }

    /** Refines until no feature hides between the nodes. The formulas show that, so no solve is spent on it. */
    private List<Cell> revealing(List<Cell> start) {
        List<Cell> cells = start;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            run.checkpoint("refining", Double.NaN);
            Map<Integer, BitSet> hiding = equations.peaks.hiddenIn(raised(cells));
            List<Cell> next = refined(
                    cells, (c, l) -> hiding.getOrDefault(c, new BitSet()).get(l), (c, l) -> true, false);
            if (Cell.size(next) == Cell.size(cells)) {
                break;
            }
            if (unknowns(raised(next)) > limit(equations)) {
                throw new NotSolvedException(
                        "a bell, band or window in the formulas is too narrow for the " + limit(equations)
                                + " unknowns allowed",
                        "Widen it, or lay it along an axis of a box.");
            }
            cells = next;
        }
        return cells;
    }

    private Optional<Solver.Solved> solveOn(List<Cell> open, boolean mayFail) {
        CellSpace space =
                new CellSpace(Stream.concat(past.stream(), open.stream()).toList(), history);
        Points nodes = Cell.nodes(open);
        Solver solver = new Solver(
                ResidualSystem.of(equations.at(space, Sites.nodal(nodes, space.known()), run), null, List.of()), run);
        Model model = equations.model;
        Optional<Solver.Solved> solved = Optional.ofNullable(model.isLinear() ? null : last)
                .flatMap(known -> solver.from(known.space().interpolate(known.fields(), nodes), WARM_STEPS));
        if (solved.isEmpty() && (past.isEmpty() || model.isLinear())) {
            solved = solver.fromScratch(formulas -> Arrays.stream(new Batch(model.graph(), formulas).at(nodes))
                    .flatMapToDouble(Arrays::stream)
                    .toArray());
        }
        if (solved.isEmpty() && !mayFail) {
            throw solver.failure(
                    timed
                            ? " near t = " + (float) nodes.axis(model.layout().space())[0]
                                    + ", where the solution may blow up"
                            : "");
        }
        solved.ifPresent(found -> {
            steps += found.steps();
            last = new Result(space, found.coefficients(), open, 0, 0, 0, 0, "");
        });
        return solved;
    }

    /** The estimated errors at all nodes so far, which show an instability in time. */
    double[][] drift() {
        return drift;
    }

    /** What the earlier steps' drift and this step's error leave in the solution. */
    private double[][] carry(Solver.Solved solved, double scale, double error) {
        CellSpace space = new CellSpace(((CellSpace) solved.system().space()).cells(), pastDrift);
        double[] change = solved.responseTo(space.expand(new double[space.unknowns()]), scale);
        SplittableRandom random = new SplittableRandom(space.size());
        Arrays.setAll(change, k -> change[k] + error * random.nextDouble(-0.5, 1.5));
        return space.expand(change);
    }

    private static double rounding(Solver.Solved solved) {
        Discrete discrete = solved.system().discrete();
        double[][] noise = discrete.noise(solved.coefficients(), discrete.inputs(solved.coefficients(), 1));
        double[] forcing = solved.system().apply(noise);
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(forcing, k -> forcing[k] * random.nextDouble(-1, 3));
        return Vectors.largest(solved.inverse().solve(forcing));
    }

    private double difference(Solver.Solved coarse, Solver.Solved fine, List<Cell> cells) {
        Points probes = new Points(cells.get(0).levels());
        for (Cell cell : cells) {
            Points own = cell.levels() > 2 ? cell.at(EDGE, 0.43, 1 - EDGE) : cell.at(EDGE, 0.13, 0.43, 0.78, 1 - EDGE);
            IntStream.range(0, own.count()).forEach(p -> probes.add(own.point(p)));
        }
        double[][] first = equations.evaluate((CellSpace) coarse.system().space(), coarse.coefficients(), probes, run);
        double[][] second = equations.evaluate((CellSpace) fine.system().space(), fine.coefficients(), probes, run);
        double largest = 0;
        for (int f = 0; f < first.length; f++) {
            Vectors.add(-1, second[f], first[f]);
            largest = Math.max(largest, Vectors.largest(first[f]));
        }
        return largest;
    }

    private List<Cell> refined(
            List<Cell> cells, BiPredicate<Integer, Integer> marks, BiPredicate<Integer, Integer> stalls, boolean late) {
        List<Cell> next = new ArrayList<>();
        int most = equations.isSingular() ? MOST_SINGULAR_POINTS : MOST_POINTS;
        for (int c = 0; c < cells.size(); c++) {
            Cell cell = cells.get(c);
            int[] counts = cell.counts();
            List<Integer> halved = new ArrayList<>();
            for (int l = 0; l < counts.length; l++) {
                if (timed && l == 0) {
                    counts[0] = late ? MOST_IN_TIME : counts[0];
                } else if (marks.test(c, l)
                        && (counts[l] >= most || (counts[l] >= HALF_POINTS && stalls.test(c, l)))
                        && cell.to[l] - cell.from[l] > THINNEST) {
                    counts[l] = counts[l] >= most ? HALF_POINTS : STALLED_HALF_POINTS;
                    halved.add(l);
                } else if (marks.test(c, l)) {
                    counts[l] += counts[l] < MOST_SINGULAR_POINTS ? 4 : 3;
                }
            }
            List<Cell> parts = List.of(cell.with(counts));
            for (int l : halved) {
                double middle = (cell.from[l] + cell.to[l]) / 2;
                parts = parts.stream()
                        .flatMap(
                                part -> Stream.of(part.with(l, cell.from[l], middle), part.with(l, middle, cell.to[l])))
                        .toList();
            }
            next.addAll(parts);
        }
        return next;
    }
}
