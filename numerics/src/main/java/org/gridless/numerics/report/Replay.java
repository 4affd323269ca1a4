package org.gridless.numerics.report;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.numerics.parallel.OutOfTime;
import org.gridless.numerics.parallel.PostSolveRun;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem in time again when its solution is first wanted at an earlier time, since a solve keeps only its final
 * state. One solve finds the steps. Where nodes are refined, a second keeps the times of those steps, and refines for all
 * of them. Safe to use from several threads.
 */
public final class Replay {
    /** Interpolation needs some states, however long the steps may be. */
    private static final int FEWEST_INTERVALS = 8;

    /** The most nodes at which refinement compares each state. */
    private static final int WATCHED = 400;

    /** They lie at least this share of the domain's size inside it. */
    private static final double INSIDE = 0.005;

    private final TimeSpan span;
    private final boolean refines;
    private final Function<TimeSpan, Problem<?>> during;
    private final Function<Solution, List<Double>> times;
    private final Solver solver;
    private volatile @Nullable Solution dense;

    /** The method that solved a problem, and the threads for work after that solve. */
    public record Solver(BiFunction<Problem<?>, Run, Solution> method, Executor executor) {}

    /** A solution that may be the end of a history. */
    public interface Subject {
        /** The same solution, able to give {@link Field#overTime()} if the problem is in time. */
        Solution replayable(Problem<?> problem, Solver solver);

        Optional<Replay> replay();
    }

    /**
     * Solves nothing yet.
     *
     * @param during the problem with another span
     * @param times those of the history of a solution
     */
    public Replay(
            TimeSpan span,
            boolean refines,
            Function<TimeSpan, Problem<?>> during,
            Function<Solution, List<Double>> times,
            Solver solver) {
        this.span = span;
        this.refines = refines;
        this.during = during;
        this.times = times;
        this.solver = solver;
    }

    /** That of a field from {@link #ending}. */
    public static Optional<Replay> of(Field field) {
        return field instanceof Final last ? Optional.of(last.replay) : Optional.empty();
    }

    /** Some inner nodes, evenly among all. On the boundary, a start that breaks its values would never settle. */
    public static Points watched(Nodes nodes) {
        Points all = nodes.points();
        Shape shape = Shape.of(nodes.domain());
        int[] inner = IntStream.range(0, all.count())
                .filter(node -> isInner(shape, all.point(node)))
                .toArray();
        int count = Math.min(inner.length, WATCHED);
        return count == 0
                ? all
                : Points.ofRows(IntStream.range(0, count)
                        .mapToObj(k -> all.point(inner[(int) ((long) k * inner.length / count)]))
                        .toArray(double[][]::new));
    }

    private static boolean isInner(Shape shape, double[] point) {
        return IntStream.range(0, 2 * point.length).allMatch(k -> {
            double[] beside = point.clone();
            beside[k / 2] += (k % 2 == 0 ? INSIDE : -INSIDE) * shape.bounds().side(k / 2);
            return shape.contains(beside);
        });
    }

    /** The solution with all its states. The first call solves, under this host but with warnings of its own. */
    public synchronized Solution solve(Run host) {
        Solution known = dense;
        if (known == null) {
            double[] even = IntStream.rangeClosed(0, span.step().isPresent() ? -1 : FEWEST_INTERVALS)
                    .mapToDouble(
                            k -> Math.min(span.to(), span.from() + (span.to() - span.from()) * k / FEWEST_INTERVALS))
                    .toArray();
            known = solve(span.keeping(even).keepingEveryStep(), host);
            if (refines) {
                known = solve(new TimeSpan(span.from(), span.to(), span.step(), times.apply(known), false), host);
            }
            dense = known;
        }
        return known;
    }

    private Solution solve(TimeSpan keeping, Run host) {
        try {
            return solver.method().apply(during.apply(keeping), new Detached(host));
        } catch (NotSolvedException e) {
            throw new NotSolvedException("as a function of time: " + e.reason(), e.advice());
        } catch (OutOfTime stop) {
            throw stop.outward();
        }
    }

    /** The warnings of the first solve, and then those of the history if that has been asked for. */
    public List<String> warnings(List<String> first) {
        return Stream.concat(
                        first.stream(),
                        Stream.ofNullable(dense)
                                .flatMap(known -> known.warnings().stream())
                                .filter(warning -> !first.contains(warning))
                                .map(warning -> "as a function of time: " + warning))
                .toList();
    }

    /**
     * A field of the final state, which knows its past.
     *
     * @param states the same field in each state of the history of a solution
     */
    public Final ending(Field last, Function<Solution, List<Field>> states) {
        Lazy<TimeSeries.States> history = new Lazy<>(() -> {
            Solution whole = solve(new PostSolveRun(solver.executor()));
            return new TimeSeries.States(
                    times.apply(whole).stream().mapToDouble(t -> t).toArray(), states.apply(whole));
        });
        return new Final(last, Optional.of(new TimeSeries(last, history)), this);
    }

    /** A field of the final state. */
    public record Final(Field field, Optional<Field> overTime, Replay replay) implements Forwarding {}
}
