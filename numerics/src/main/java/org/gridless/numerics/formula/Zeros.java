package org.gridless.numerics.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The places where a real formula of one variable changes sign, each to the last bit. */
public final class Zeros {
    private static final int SAMPLES = 34;

    /** Spreads the samples unevenly, so that no period matches them. */
    private static final double GOLDEN = 0.6180339887498949;

    /** Towards an infinite end, samples go out to 2 to this power. */
    private static final int OCTAVES = 64;

    private static final int PLATEAU = 64;

    private final Evaluator evaluator;
    private final TreeSet<Double> found = new TreeSet<>();
    private final Deque<double[]> unsearched = new ArrayDeque<>();

    /** What is subtracted from the formula. */
    private double level;

    Zeros(Expr formula) {
        this(Program.of(formula).evaluator(SAMPLES).lenient());
    }

    private Zeros(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    /** A search that mends cancellation as methods do, for a formula that calls no field. */
    static Zeros exact(Expr formula) {
        return new Zeros(Program.of(formula).evaluator(SAMPLES));
    }

    /**
     * The sign changes strictly inside an interval, sorted. The stretch between each two is searched again, so an
     * oscillating formula gives all of them; an isolated pair that is closer than the samples needs a probe between.
     *
     * @param probes further places to sample
     * @param limit the search ends once it has found this many
     */
    public static List<Double> of(Expr formula, double from, double to, Set<Double> probes, int limit) {
        if (formula.isConstant() || !(from < to)) {
            return List.of();
        }
        TreeSet<Double> edges = new TreeSet<>(probes);
        double origin = Double.isFinite(from) ? from : Double.isFinite(to) ? to : 0;
        for (int octave = -4; octave <= OCTAVES && Double.isInfinite(to - from); octave += 2) {
            edges.addAll(List.of(origin - Math.scalb(1.0, octave), origin + Math.scalb(1.0, octave)));
        }
        edges.addAll(List.of(from, to));
        edges.removeIf(edge -> edge < from || edge > to || Double.isInfinite(edge));
        Zeros search = new Zeros(formula);
        Double left = null;
        for (double right : edges) {
            if (left != null) {
                search.unsearched.add(new double[] {left, right});
            }
            left = right;
        }
        while (!search.unsearched.isEmpty() && search.found.size() < limit) {
            double[] stretch = search.unsearched.remove();
            search.scan(stretch[0], stretch[1]);
        }
        return List.copyOf(search.found.subSet(from, false, to, false));
    }

    /**
     * Where the formula, which is monotone between two points, reaches a level; NaN if it does not.
     *
     * @param noise an end counts if it comes this near
     */
    double passing(double wanted, double a, double b, double noise) {
        level = wanted;
        double first = at(a);
        double last = at(b);
        if (!(Math.signum(first) * Math.signum(last) < 0)) {
            return Math.min(Math.abs(first), Math.abs(last)) <= noise
                    ? Math.abs(first) < Math.abs(last) ? a : b
                    : Double.NaN;
        }
        double zero = narrow(a, first, b, last)[2];
        // Rounding may hold it at the level for some ulps; a comparison or a floor changes where that begins.
        for (int step = 0; step < PLATEAU && zero != 0 && at(zero) == 0; step++) {
            double lower = first < 0 ? Math.nextDown(zero) : Math.nextUp(zero);
            if (at(lower) != 0) {
                break;
            }
            zero = lower;
        }
        return zero;
    }

    private void scan(double a, double b) {
        double[] x = new double[SAMPLES];
        for (int k = 1; k < SAMPLES - 3; k++) {
            x[k + 1] = a + (b - a) * (k + (k * GOLDEN % 1 - 0.5) / 2) / (SAMPLES - 3);
        }
        x[0] = a;
        x[SAMPLES - 1] = b;
        // A probe on a jump may lie on its far side.
        x[1] = Math.min(Math.nextUp(a), x[2]);
        x[SAMPLES - 2] = Math.max(Math.nextDown(b), x[SAMPLES - 3]);
        System.arraycopy(x, 0, evaluator.input(0), 0, SAMPLES);
        evaluator.run(SAMPLES);
        double[] y = evaluator.re(0).clone();
        // Beside an end that is a zero, an underflow would pass for another.
        x[1] = y[0] == 0 && y[1] == 0 ? a : x[1];
        x[SAMPLES - 2] = y[SAMPLES - 1] == 0 && y[SAMPLES - 2] == 0 ? b : x[SAMPLES - 2];
        double start = a;
        for (int k = 1; k < SAMPLES; k++) {
            if (!Double.isNaN(y[k - 1]) && !Double.isNaN(y[k]) && Math.signum(y[k - 1]) != Math.signum(y[k])) {
                double[] bracket = narrow(x[k - 1], y[k - 1], x[k], y[k]);
                if (found.add(bracket[2] + 0.0)) {
                    enqueue(start, bracket[0]);
                    start = bracket[1];
                }
            }
        }
        if (start != a) {
            enqueue(start, b);
        }
    }

    /** Keeps clear of the zeros at both ends, where rounding may make the sign flicker. */
    private void enqueue(double a, double b) {
        double margin = Math.max(1e-7 * (b - a), 16 * Math.ulp(Math.max(Math.abs(a), Math.abs(b))));
        if (b - a > 4 * margin) {
            unsearched.add(new double[] {a + margin, b - margin});
        }
    }

    /** Secant steps and bisections in turn; returns the bracket's ends and the better of them. */
    private double[] narrow(double left, double atLeft, double right, double atRight) {
        double a = left;
        double b = right;
        double fa = atLeft;
        double fb = atRight;
        if (fa == 0 || fb == 0) {
            // The formula may vanish on a whole stretch; if it does not, the sample is the zero.
            double zero = fa == 0 ? a : b;
            if (at(zero + 1e-9 * (fa == 0 ? b - a : a - b)) != 0) {
                return new double[] {zero, zero, zero};
            }
        }
        for (int step = 0; Math.nextUp(a) < b; step++) {
            double secant = a - fa * (b - a) / (fb - fa);
            double x = a < 0 && b > 0 ? 0 : step % 2 == 0 && secant > a && secant < b ? secant : middle(a, b);
            double fx = at(x);
            if (fx == 0 && fa != 0 && fb != 0) {
                return new double[] {x, x, x};
            }
            if (Math.signum(fx) == Math.signum(fa)) {
                a = x;
                fa = fx;
            } else {
                b = x;
                fb = fx;
            }
        }
        return new double[] {a, b, Math.abs(fb) < Math.abs(fa) ? b : a};
    }

    /** The double halfway in rank between two of one sign, so that 64 halvings always suffice. */
    private static double middle(double a, double b) {
        long rank = (Double.doubleToLongBits(Math.abs(a)) + Double.doubleToLongBits(Math.abs(b))) >>> 1;
        return Math.copySign(Double.longBitsToDouble(rank), a + b);
    }

    private double at(double x) {
        evaluator.input(0)[0] = x;
        evaluator.run(1);
        return evaluator.re(0)[0] - level;
    }
}
