package org.gridless.numerics.formula;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/** The places at which a formula of one variable passes the {@link Field#knots() knots} of the fields that it calls. */
public final class Knots {
    /** An argument that is not affine is taken as monotone between this many samples. */
    private static final int SAMPLES = 1024;

    private static final int MAX_PLACES = 1 << 22;
    private static final int BATCH = 256;

    /** A panel of any method has about this many points. */
    private static final int POINTS = 12;

    /** A misfit this many times the median one of a piece is a feature that samples can step over. */
    private static final double OUTLIER = 30;

    private static final int MAX_GUARDS = 4096;

    private final Evaluator evaluator;

    private Knots(Expr formula) {
        evaluator = Program.of(formula).evaluator(BATCH).lenient();
    }

    /**
     * The places strictly inside an interval, for the fields among some nodes. Of a field with more than {@code limit} there, only enough are kept that
     * no narrow feature hides between two.
     */
    static Set<Double> of(List<Expr> nodes, double from, double to, int limit) {
        Set<Double> found = new HashSet<>();
        for (Expr node : nodes) {
            double[] knots = node.op() == Op.CALL && node.arguments().size() == 1
                    ? node.call().field().knots()
                    : new double[0];
            if (knots.length > 0 && !node.argument(0).isConstant()) {
                double[] places = preimages(node.argument(0), knots, from, to)
                        .filter(x -> x > from && x < to)
                        .sorted()
                        .distinct()
                        .toArray();
                if (places.length <= limit) {
                    Arrays.stream(places).forEach(x -> found.add(x + 0.0));
                } else {
                    new Knots(node).guard(places, found);
                }
            }
        }
        return found;
    }

    /**
     * How rough the tables of more than {@code limit} knots in some formulas are: the rms by which a value at a knot
     * stands out from a polynomial through its six neighbors, relative to the largest value. It is 0 without such tables.
     */
    public static double wiggle(List<Expr> formulas, int limit) {
        return formulas.get(0).graph().below(formulas).stream()
                .filter(node -> node.op() == Op.CALL && node.arguments().size() == 1)
                .map(node -> node.call().field())
                .distinct()
                .filter(field -> field.knots().length > limit)
                .mapToDouble(Knots::wiggle)
                .max()
                .orElse(0);
    }

    private static double wiggle(Field table) {
        double[] x = table.knots();
        Jets jets = new Jets();
        table.evaluate(Points.of(x), 0, jets);
        double[] y = jets.re(Partial.VALUE);
        double squares = 0;
        for (int first = 0; first + 6 < x.length; first++) {
            double difference = 0;
            double norm = 0;
            for (int j = first; j <= first + 6; j++) {
                double weight = 1;
                for (int m = first; m <= first + 6; m++) {
                    weight *= m == j ? 1 : (x[first + 6] - x[first]) / (x[j] - x[m]);
                }
                difference += weight * y[j];
                norm += weight * weight;
            }
            squares += difference * difference / norm;
        }
        double largest = Arrays.stream(y, 0, x.length).map(Math::abs).max().orElse(0);
        return largest > 0 ? Math.sqrt(squares / x.length) / largest : 0;
    }

    private static DoubleStream preimages(Expr argument, double[] knots, double from, double to) {
        Knots map = new Knots(argument);
        Optional<Expr> slope = argument.derivative(argument.graph().variable(0));
        if (slope.isPresent()
                && slope.get().isConstant()
                && Landmarks.switchesOf(List.of(argument)).isEmpty()) {
            double offset = map.at(0)[0];
            return Arrays.stream(knots)
                    .map(knot -> (knot - offset) / slope.get().value().re());
        }
        double[] x = new double[SAMPLES + 1];
        boolean finite = Double.isFinite(to - from);
        double left = finite ? from : Math.atan(from);
        double right = finite ? to : Math.atan(to);
        Arrays.setAll(x, k -> k == SAMPLES ? right : left + (right - left) * k / SAMPLES);
        Arrays.setAll(x, k -> finite ? x[k] : Math.tan(x[k]));
        double[] y = map.at(x);
        DoubleStream.Builder places = DoubleStream.builder();
        int count = 0;
        for (int k = 0; k < SAMPLES && count < MAX_PLACES; k++) {
            double[] passed = Arrays.copyOfRange(
                    knots, rank(knots, Math.min(y[k], y[k + 1])), rank(knots, Math.max(y[k], y[k + 1])));
            int low = y[k] < y[k + 1] ? k : k + 1;
            Arrays.stream(map.solve(passed, x[low], x[2 * k + 1 - low])).forEach(places);
            count += passed.length;
        }
        return places.build();
    }

    private static int rank(double[] sorted, double value) {
        int index = Arrays.binarySearch(sorted, value);
        return index < 0 ? -index - 1 : index;
    }

    /** Bisects for all targets at once, between a place below them and one above. */
    private double[] solve(double[] targets, double below, double above) {
        double[] x = new double[targets.length];
        Arrays.fill(x, (below + above) / 2);
        double step = (above - below) / 4;
        for (int round = 0; round < 52 && x.length > 0; round++, step /= 2) {
            double[] y = at(x);
            for (int k = 0; k < x.length; k++) {
                x[k] += y[k] < targets[k] ? step : -step;
            }
        }
        return x;
    }

    /** Halves the range of places until a polynomial through a few samples of each piece misses nothing that stands out. */
    private void guard(double[] places, Set<Double> found) {
        double[] values = at(places);
        double floor = 1e-13
                * Arrays.stream(values)
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0);
        Deque<int[]> pieces = new ArrayDeque<>(List.of(new int[] {0, places.length - 1}));
        for (int cuts = 0; !pieces.isEmpty() && cuts < MAX_GUARDS; ) {
            int[] piece = pieces.remove();
            if (piece[1] - piece[0] > POINTS && hides(places, values, piece[0], piece[1], floor)) {
                int middle = (piece[0] + piece[1]) >>> 1;
                found.add(places[middle] + 0.0);
                pieces.add(new int[] {piece[0], middle});
                pieces.add(new int[] {middle, piece[1]});
                cuts++;
            }
        }
    }

    private boolean hides(double[] places, double[] values, int first, int last, double floor) {
        double[] nodes = new double[POINTS];
        double[] weights = new double[POINTS];
        for (int j = 0; j < POINTS; j++) {
            double angle = Math.PI * (j + 0.5) / POINTS;
            nodes[j] = places[first] + (places[last] - places[first]) * (1 - Math.cos(angle)) / 2;
            weights[j] = (j % 2 == 0 ? 1 : -1) * Math.sin(angle);
        }
        double[] samples = at(nodes);
        double[] misfits = IntStream.rangeClosed(first, last)
                .mapToDouble(k -> Math.abs(values[k] - barycentric(nodes, weights, samples, places[k])))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        // A feature that a sample happens to touch spreads its misfit; but a method's samples lie elsewhere.
        double typical = Math.min(
                median(misfits),
                median(IntStream.range(first + 1, last)
                                .mapToDouble(k -> bend(places, values, k))
                                .sorted()
                                .toArray())
                        * (last - first)
                        * (last - first));
        return misfits.length == 0 || misfits[misfits.length - 1] > Math.max(floor, OUTLIER * typical);
    }

    private static double median(double[] sorted) {
        return sorted.length == 0 ? 0 : sorted[sorted.length / 2];
    }

    /** How far a value lies from the chord between its neighbors. */
    private static double bend(double[] x, double[] y, int k) {
        return Math.abs(y[k] - y[k - 1] - (y[k + 1] - y[k - 1]) * (x[k] - x[k - 1]) / (x[k + 1] - x[k - 1]));
    }

    private static double barycentric(double[] nodes, double[] weights, double[] samples, double x) {
        double above = 0;
        double below = 0;
        for (int j = 0; j < nodes.length; j++) {
            above += weights[j] / (x - nodes[j]) * samples[j];
            below += weights[j] / (x - nodes[j]);
        }
        return above / below;
    }

    private double[] at(double... x) {
        double[] y = new double[x.length];
        for (int start = 0; start < x.length; start += BATCH) {
            int count = Math.min(BATCH, x.length - start);
            System.arraycopy(x, start, evaluator.input(0), 0, count);
            evaluator.run(count);
            System.arraycopy(evaluator.re(0), 0, y, start, count);
        }
        return y;
    }
}
