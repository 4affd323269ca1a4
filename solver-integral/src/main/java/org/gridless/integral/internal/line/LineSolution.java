package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.SolutionField;
import org.gridless.integral.internal.model.Layout;
import org.gridless.numerics.parallel.PostSolveRun;
import org.gridless.numerics.quadrature.Lagrange;

/** Evaluates a solution on an interval: by the equation itself where that gains accuracy, else as a polynomial. */
final class LineSolution implements SolutionField.Sampler {
    private static final int N = Mesh.N;

    private final LineEquations equations;
    private final Layout layout;
    private final MeshSolution outcome;
    private final Piecewise solution;
    private final Mesh mesh;
    private final double goal;

    LineSolution(LineEquations equations, MeshSolution outcome, double tolerance) {
        this.equations = equations;
        this.outcome = outcome;
        layout = equations.model().layout();
        solution = outcome.solution();
        mesh = solution.mesh();
        goal = Math.max(tolerance * outcome.scale(), outcome.error());
    }

    @Override
    public double[][] at(Points points, int derivative) {
        double[] x = Arrays.stream(points.axis(0), 0, points.count())
                .map(this::inside)
                .toArray();
        for (double at : x) {
            int panel = mesh.panelOf(Math.nextUp(at));
            if (at == mesh.left(panel) && outcome.panels().get(panel).unbounded) {
                throw new InputException("evaluate", "the solution is not finite at x = " + (float) at);
            }
        }
        double[][] values = new double[layout.fields()][];
        for (int f = 0; f < values.length; f++) {
            double[] nodal = nodal(f, derivative);
            values[f] = Arrays.stream(x).map(at -> mesh.interpolate(nodal, at)).toArray();
        }
        int[] chosen = IntStream.range(0, derivative == 0 ? x.length : 0)
                .filter(k -> outcome.panels().get(mesh.panelOf(x[k])).iterates)
                .toArray();
        if (chosen.length > 0) {
            iterate(x, chosen, values, true);
        }
        return values;
    }

    /** Far out on a half line the solution is taken well before the truncation, provided that it has settled there. */
    private double inside(double x) {
        Interval interval = equations.interval();
        double nearest = Math.max(interval.from(), Math.min(interval.to(), x));
        if (!(Math.abs(nearest - x) <= 1e-12 * equations.length() + 8 * Math.ulp(nearest))) {
            throw new InputException("evaluate", "x = " + x + " is outside the interval of the integral equation");
        }
        double trusted = Math.max(
                Double.isInfinite(interval.from()) ? mesh.left(0) / 1e4 : nearest,
                Double.isInfinite(interval.to()) ? Math.min(nearest, mesh.right(mesh.panels() - 1) / 1e4) : nearest);
        trusted = Double.isInfinite(interval.from()) && nearest > trusted && Double.isFinite(interval.to())
                ? nearest
                : trusted;
        for (int s = 0; s < layout.states() && trusted != nearest; s++) {
            if (Math.abs(solution.at(s, trusted) - solution.at(s, trusted / 4)) > goal) {
                throw new InputException(
                        "evaluate", "x = " + x + " is outside the range solved for, which ends at " + (float) trusted);
            }
        }
        return trusted;
    }

    private double[] nodal(int field, int derivative) {
        if (derivative <= layout.order(field)) {
            return solution.states()[layout.state(field, derivative)];
        }
        double[] lower = nodal(field, derivative - 1);
        double[] slopes = new double[lower.length];
        Arrays.setAll(slopes, k -> Mesh.GAUSS.slope(lower, k - k % N, k % N) / mesh.width(k / N));
        return slopes;
    }

    /** A source such as x log x has no value at its end; it is then taken just inside. */
    private void iterate(double[] x, int[] chosen, double[][] values, boolean mayMove) {
        Points points = Points.of(Arrays.stream(chosen).mapToDouble(k -> x[k]).toArray());
        Discrete discrete = equations.at(PanelSpace.whole(layout, mesh), points, solution, PostSolveRun.SERIAL);
        double[][] inputs = discrete.inputs(solution.states(), 1);
        double[][] iterated = discrete.iterate(inputs);
        double[][] residuals = discrete.residuals(inputs);
        double[][] noise = discrete.noise(solution.states(), inputs);
        List<Integer> again = new ArrayList<>();
        for (int i = 0; i < chosen.length; i++) {
            int target = i;
            int k = chosen[i];
            boolean resolved = outcome.panels().get(mesh.panelOf(x[k])).tail <= goal / 10;
            boolean finite = Arrays.stream(iterated).allMatch(field -> Double.isFinite(field[target]));
            boolean informative = IntStream.range(0, noise.length)
                    .anyMatch(e -> Math.abs(residuals[e][target])
                            > noise[e][target] * (noise[e][target] > goal / 10 ? 4 : 0.25));
            if (finite && (informative || !resolved)) {
                IntStream.range(0, values.length).forEach(f -> values[f][k] = iterated[f][target]);
            } else if (!resolved) {
                if (!mayMove || Arrays.stream(residuals).anyMatch(field -> Double.isInfinite(field[target]))) {
                    throw new InputException("evaluate", "the solution is not finite at x = " + (float) x[k]);
                }
                double step = Math.max(Math.ulp(x[k]), 1e-100 * equations.length());
                x[k] += x[k] >= mesh.right(mesh.panels() - 1) ? -step : step;
                again.add(k);
            }
        }
        if (!again.isEmpty()) {
            iterate(x, again.stream().mapToInt(k -> k).toArray(), values, false);
        }
    }

    /** The integral of each unknown; empty if the outer panels of a half line still add to it. */
    List<Complex> integrals() {
        double[] sums = new double[layout.fields()];
        double doubt = 0;
        double size = 0;
        for (int k = 0; k < sums.length * mesh.panels(); k++) {
            int p = k % mesh.panels();
            double[] values = solution.states()[layout.state(k / mesh.panels(), 0)];
            double part = mesh.integral(values, p);
            sums[k / mesh.panels()] += part;
            size += Math.abs(part);
            if (!equations.interval().isFinite()) {
                Lagrange.Tail tail = Mesh.GAUSS.tail(values, N * p, 1);
                boolean outer = (p == 0
                                && Double.isInfinite(equations.interval().from()))
                        || (p == mesh.panels() - 1
                                && Double.isInfinite(equations.interval().to()));
                doubt += outer ? Math.abs(part) : tail.size() * tail.integrated() * mesh.width(p);
            }
        }
        return doubt <= Math.max(1e-10 * size, goal) ? SolutionField.join(layout, sums) : List.of();
    }
}
