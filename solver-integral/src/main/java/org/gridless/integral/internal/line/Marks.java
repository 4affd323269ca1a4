package org.gridless.integral.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.numerics.formula.Evaluator;

/** The limits and the marks of one row after another. Belongs to one thread. */
final class Marks {
    private static final int SAMPLES = 64;

    private final RowPlan plan;
    private final Evaluator moving;
    private final List<Evaluator> searched;
    private final List<Mark> marks = new ArrayList<>();
    private double x;
    private Mark lower = new Mark(0, 0);
    private Mark upper = lower;
    private double sign;

    /** A place, both as xi and as xi - x: each is accurate where the other is not. */
    record Mark(double xi, double offset) {
        /** The signed distance to another place. */
        double to(Mark other) {
            boolean nearPoint = Math.abs(offset) + Math.abs(other.offset) < Math.abs(xi) + Math.abs(other.xi);
            return nearPoint ? other.offset - offset : other.xi - xi;
        }
    }

    Marks(RowPlan plan) {
        this.plan = plan;
        moving = plan.moving.evaluator(1);
        searched = plan.searched.stream()
                .map(program -> program.evaluator(SAMPLES))
                .toList();
    }

    /** The smaller limit, within the mesh. */
    Mark lower() {
        return lower;
    }

    Mark upper() {
        return upper;
    }

    /** -1 if the limits are reversed, else 1. */
    double sign() {
        return sign;
    }

    Mark at(double xi) {
        return new Mark(xi, xi - x);
    }

    /** The marks of the row at a point, in order; some may lie beyond the limits. */
    List<Mark> find(double point, Mesh mesh) {
        x = point;
        moving.input(0)[0] = x;
        moving.run(1);
        double from = plan.integral.inside(moving.re(0)[0], plan.from, plan.to, "from", x);
        double to = plan.integral.inside(moving.re(1)[0], plan.from, plan.to, "to", x);
        sign = to < from ? -1 : 1;
        lower = at(Math.max(Math.min(from, to), mesh.left(0)));
        upper = at(Math.min(Math.max(from, to), mesh.right(mesh.panels() - 1)));
        marks.clear();
        if (!plan.mayBeSharp || !(lower.xi < upper.xi)) {
            return marks;
        }
        if (plan.diagonal) {
            marks.add(at(x));
        }
        marks.addAll(List.of(lower, upper));
        for (double place : plan.places) {
            add(at(place), mesh);
        }
        for (double offset : plan.offsets) {
            add(new Mark(x + offset, offset), mesh);
        }
        for (int k = 1; k <= plan.movingMarks; k++) {
            add(new Mark(moving.re(2 * k)[0], moving.re(2 * k + 1)[0]), mesh);
        }
        searched.forEach(guard -> search(guard, mesh));
        for (double edge : plan.moves.edges(x)) {
            add(at(edge), mesh);
        }
        marks.sort(Comparator.comparingDouble(Mark::xi).thenComparingDouble(Mark::offset));
        return marks;
    }

    /** A mark within rounding of the point, a limit or an edge is that place. */
    private void add(Mark mark, Mesh mesh) {
        double length = upper.xi - lower.xi;
        if (!(mark.xi > lower.xi - length && mark.xi < upper.xi + length)) {
            return;
        }
        int panel = mesh.panelOf(mark.xi);
        for (double place : new double[] {x, lower.xi, upper.xi, mesh.left(panel), mesh.right(panel)}) {
            if (Math.abs(place - mark.xi) <= 4 * Math.ulp(place)) {
                marks.add(at(place));
                return;
            }
        }
        marks.add(mark);
    }

    /** Samples between the marks and edges so far, which part zeros that lie close together. */
    private void search(Evaluator guard, Mesh mesh) {
        int first = mesh.panelOf(lower.xi);
        int last = mesh.panelOf(upper.xi);
        double[] samples = DoubleStream.concat(
                        DoubleStream.concat(
                                marks.stream().mapToDouble(Mark::xi), Arrays.stream(mesh.edges(), first, last + 1)),
                        IntStream.range(0, 2 * SAMPLES)
                                .mapToDouble(k -> lower.xi
                                        + (upper.xi - lower.xi) * (k + 0.37 + 0.2 * (k * 0.618 % 1)) / (2 * SAMPLES)))
                .filter(xi -> xi >= lower.xi && xi <= upper.xi)
                .sorted()
                .toArray();
        double[] values = new double[samples.length];
        for (int start = 0; start < samples.length; start += SAMPLES) {
            evaluate(guard, samples, start, Math.min(SAMPLES, samples.length - start), values);
        }
        for (int k = 1; k < samples.length; k++) {
            if (Math.signum(values[k - 1]) * Math.signum(values[k]) < 0) {
                add(at(zero(guard, samples[k - 1], values[k - 1], samples[k], values[k])), mesh);
            } else if ((values[k] == 0) != (values[k - 1] == 0)) {
                add(at(samples[values[k] == 0 ? k : k - 1]), mesh);
            }
        }
    }

    private void evaluate(Evaluator guard, double[] samples, int start, int count, double[] out) {
        for (int k = 0; k < count; k++) {
            guard.input(0)[k] = x;
            guard.input(plan.layout.xi(0))[k] = samples[start + k];
            guard.input(plan.layout.offset(0))[k] = samples[start + k] - x;
        }
        guard.run(count);
        System.arraycopy(guard.re(0), 0, out, start, count);
    }

    /** Secant steps and bisections in turn. */
    private double zero(Evaluator guard, double left, double atLeft, double right, double atRight) {
        double[] ends = {left, right};
        double[] values = {atLeft, atRight};
        double[] trial = new double[1];
        double[] value = new double[1];
        for (int step = 0; step < 200 && Math.nextUp(ends[0]) < ends[1]; step++) {
            double secant = ends[0] - values[0] * (ends[1] - ends[0]) / (values[1] - values[0]);
            trial[0] =
                    step % 2 == 0 && secant > ends[0] && secant < ends[1] ? secant : ends[0] + (ends[1] - ends[0]) / 2;
            evaluate(guard, trial, 0, 1, value);
            if (value[0] == 0) {
                return trial[0];
            }
            int side = Math.signum(value[0]) == Math.signum(values[0]) ? 0 : 1;
            ends[side] = trial[0];
            values[side] = value[0];
        }
        return Math.abs(values[0]) < Math.abs(values[1]) ? ends[0] : ends[1];
    }
}
