package org.gridless.numerics.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.gridless.api.Complex;
import org.gridless.numerics.formula.Program.Step;
import org.jspecify.annotations.Nullable;

/**
 * Finds the points at which doubles spoil a result of an {@link Evaluator}, and evaluates those again by a {@link
 * WideFormula}: where the result is not finite, an operand left the range of doubles, or cancellation cost more than
 * rounding the point would. Each point is judged alone, so no value depends on its batch. Belongs to one thread.
 */
final class Guard {
    /** The relative error, in {@link Rounding#UNIT}s, up to which a result stands. */
    private static final double ALLOWED = 512;

    /** An exponential below this size magnifies nothing. */
    private static final double GROWTH = 64;

    /** The relative step by which a point is moved, to see how much its own rounding matters. */
    private static final double STEP = 0x1p-30;

    /** A result stands if its error is within this factor of what the rounding of the point causes. */
    private static final double STABLE = 16;

    /** An argument this near a jump, relative to its running error bound, may be on either side. */
    private static final double DOUBT = 4 * Rounding.UNIT;

    private final Step[] steps;
    private final Checks checks;
    private final double[][] re;
    private final double[][] im;
    private final int variables;
    private final RunningError running;
    private final boolean[] outOfRange;
    private final boolean[] grown;
    private final int[] suspects;
    private final Map<Integer, Second> seconds = new HashMap<>();
    private boolean anyOutOfRange;
    private boolean anyGrown;
    private int mended;

    /** The second look at one result. */
    private static final class Second {
        final Evaluator moved;
        final WideFormula wide;

        /** The error in units of each point that was evaluated again; NaN for the others. */
        final double[] errors;

        boolean used;

        Second(Checks.Alone alone, int capacity) {
            moved = alone.program().evaluator(capacity).lenient();
            wide = new WideFormula(alone.order());
            errors = new double[capacity];
        }
    }

    Guard(Program program, Checks checks, double[][] re, double[][] im, int capacity) {
        steps = program.steps;
        variables = program.variables;
        this.checks = checks;
        this.re = re;
        this.im = im;
        running = new RunningError(re, im, capacity);
        outOfRange = new boolean[capacity];
        grown = new boolean[capacity];
        suspects = new int[capacity];
    }

    /** Forgets the last batch. */
    void start() {
        mended = 0;
        if (anyOutOfRange || anyGrown) {
            Arrays.fill(outOfRange, false);
            Arrays.fill(grown, false);
            anyOutOfRange = false;
            anyGrown = false;
        }
    }

    /** How many values of the last batch took wide arithmetic. */
    int mended() {
        return mended;
    }

    boolean watches(int s) {
        return checks.duties[s] != 0;
    }

    /** Looks at a step that has just been run. */
    void after(int s, int count) {
        int duties = checks.duties[s];
        Step step = steps[s];
        if ((duties & Checks.TRACKED) != 0) {
            running.follow(step, checks.tracked[s], (duties & Checks.CANCELS) != 0, count);
        }
        if ((duties & Checks.GROWS) != 0) {
            double[] v = running.sizes(step.node(), step.target(), 2, count);
            for (int p = 0; p < count; p++) {
                grown[p] |= Math.abs(v[p]) > GROWTH;
            }
            anyGrown = true;
        }
        if ((duties & Checks.SHARPENS) != 0) {
            double[] errors = running.of(step.target());
            for (int p = 0; p < count; p++) {
                grown[p] |= errors[p] > ALLOWED * Math.abs(re[step.target()][p]);
            }
            anyGrown = true;
        }
        if ((duties & Checks.DECIDES) != 0) {
            checkDecision(s, count);
        }
        if ((duties & Checks.RANGE) != 0) {
            checkRange(step, count);
        }
        if ((duties & Checks.RESULT) != 0) {
            checkResult(s, (duties & Checks.WATCHED) != 0, count);
        } else if ((duties & Checks.BOUNDS) != 0 && !seconds.isEmpty()) {
            tighten(step, checks.bounded[s], count);
        }
    }

    /** Decides again where the argument of a step function is within its rounding of the jump. */
    private void checkDecision(int s, int count) {
        Step step = steps[s];
        int last = step.sources().length - 1;
        double[] a = re[step.sources()[0]];
        double[] b = re[step.sources()[last]];
        double[] ea = checks.tracked[s][0] ? running.of(step.sources()[0]) : a;
        double[] eb = checks.tracked[s][last] ? running.of(step.sources()[last]) : b;
        for (int p = 0; p < count; p++) {
            double jump = last > 0 ? b[p] : step.op() == Op.FLOOR ? Math.rint(a[p]) : 0;
            double error = Math.abs(a[p]) + Math.abs(ea[p]) + Math.abs(eb[p]);
            if (Math.abs(a[p] - jump) < DOUBT * error) {
                double decision = second(s).wide.decision(point(p), DOUBT * error);
                re[step.target()][p] = Double.isNaN(decision) ? re[step.target()][p] : decision;
            }
        }
    }

    private Second second(int s) {
        return seconds.computeIfAbsent(s, k -> new Second(checks.alone(k), suspects.length));
    }

    private double[] point(int p) {
        double[] point = new double[variables];
        Arrays.setAll(point, axis -> re[axis][p]);
        return point;
    }

    private void checkRange(Step step, int count) {
        int last = step.sources().length - 1;
        double[] first = running.sizes(step.node().argument(0), step.sources()[0], 0, count);
        double[] second = running.sizes(step.node().argument(last), step.sources()[last], 1, count);
        for (int p = 0; p < count; p++) {
            double a = Math.abs(first[p]);
            double b = Math.abs(second[p]);
            if (isOutside(a) || isOutside(b)) {
                outOfRange[p] |= switch (step.op()) {
                    case MULTIPLY -> Math.max(a, b) > Hazards.LARGE;
                    case DIVIDE -> b < 1 / Hazards.LARGE || a > Hazards.LARGE;
                    case LOG1P, ASINH -> a > 1;
                    default -> isOutside(a);
                };
                anyOutOfRange |= outOfRange[p];
            }
        }
    }

    private static boolean isOutside(double size) {
        return size < Double.MIN_NORMAL || size > Double.MAX_VALUE;
    }

    private void checkResult(int s, boolean watched, int count) {
        Step step = steps[s];
        Hazards hazards = step.node().hazards();
        double[] v = running.sizes(step.node(), step.target(), 2, count);
        double[] errors = watched ? running.of(step.target()) : v;
        boolean always = checks.relative || hazards.has(Hazards.MAGNIFIED_BY_POLE);
        boolean range = anyOutOfRange && hazards.has(Hazards.RANGE);
        // Without an overflow or a cancellation, an infinite result is a pole.
        boolean mendsInfinity = watched || hazards.has(Hazards.EXPONENTIAL);
        int found = 0;
        for (int p = 0; p < count; p++) {
            double size = Math.abs(v[p]);
            if (!(size <= Double.MAX_VALUE)) {
                suspects[found] = p;
                found += mendsInfinity || Double.isNaN(size) ? 1 : 0;
            } else if ((errors[p] > ALLOWED * size && (always || grown[p])) || (range && outOfRange[p])) {
                suspects[found++] = p;
            }
        }
        Second earlier = seconds.isEmpty() ? null : seconds.get(s);
        if (earlier != null) {
            earlier.used = false;
        }
        if (found > 0) {
            mend(s, found, watched ? errors : null, range);
        }
    }

    private void mend(int s, int found, double @Nullable [] errors, boolean range) {
        Step step = steps[s];
        Second second = second(s);
        for (int axis = 0; axis < variables; axis++) {
            // Unequal steps, so that a difference of two variables moves too.
            double factor = 1 + STEP / (1 + 0.618 * axis);
            for (int k = 0; k < found; k++) {
                second.moved.input(axis)[k] = re[axis][suspects[k]] * factor;
            }
        }
        second.moved.run(found);
        for (int k = 0; k < found; k++) {
            int p = suspects[k];
            Complex value = new Complex(re[step.target()][p], im[step.target()][p]);
            boolean bounded = errors != null && value.isFinite() && !(range && outOfRange[p]);
            double error = errors != null && bounded ? errors[p] : Double.POSITIVE_INFINITY;
            double change = Math.abs(second.moved.re(0)[k] - value.re())
                    + Math.abs(second.moved.im(0)[k] - value.im());
            if (!(error * STEP < STABLE * change)) {
                replace(step, second, p, new WideFormula.Result(value, error * Rounding.UNIT));
            }
        }
    }

    private void replace(Step step, Second second, int p, WideFormula.Result rough) {
        mended++;
        WideFormula.Result result = second.wide.at(point(p), rough);
        if (result == null) {
            return;
        }
        re[step.target()][p] = result.value().re();
        if (step.node().isComplex()) {
            im[step.target()][p] = result.value().im();
        }
        if (!second.used) {
            Arrays.fill(second.errors, Double.NaN);
            second.used = true;
        }
        second.errors[p] = result.value().abs() + result.error() / Rounding.UNIT;
    }

    /** Gives the bound on the rounding of a result what is left of it. */
    private void tighten(Step bound, int result, int count) {
        Second second = seconds.get(result);
        if (second == null || !second.used) {
            return;
        }
        double[] out = re[bound.target()];
        boolean rough = steps[result].node().hazards().has(Hazards.CALLS);
        for (int p = 0; p < count; p++) {
            if (!Double.isNaN(second.errors[p]) && !(rough && Double.isFinite(out[p]))) {
                out[p] = second.errors[p];
            }
        }
    }
}
