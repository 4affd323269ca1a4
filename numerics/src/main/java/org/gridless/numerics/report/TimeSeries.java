package org.gridless.numerics.report;

import java.nio.LongBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.parallel.Lazy;

/**
 * A function of place and time, interpolated between the states of an integration by polynomials of degree 4. At each point
 * they take the neighboring states on the smoother side, so that a switch in time spoils no earlier or later step (the
 * essentially non-oscillatory scheme of Harten, Engquist, Osher and Chakravarthy, 1987). Safe to use from several threads.
 */
final class TimeSeries implements Field {
    /** The states that a polynomial takes beside the two around its time. */
    private static final int FURTHER = 3;

    /** States closer together than this share of the step at hand would amplify their errors, and are passed over. */
    private static final double APART = 0.4;

    /** A time may lie this share of the first or the last step outside the span. */
    private static final double SLACK = 0.01;

    /** The most coordinates whose values are remembered, at a few states each. */
    private static final int REMEMBERED = 1 << 19;

    private final Field last;
    private final Supplier<States> history;

    /** An outer problem asks for the same points at every stage of every step, and states are costly to evaluate. */
    private final Map<LongBuffer, Map<Integer, double[]>> recent = new HashMap<>();

    private int remembered;

    /** Fields at increasing times. */
    static final class States {
        private final double[] times;
        private final List<Field> fields;

        States(double[] times, List<Field> fields) {
            this.times = times;
            this.fields = fields;
        }
    }

    /** Asks for the states only when it is evaluated; each is like the last. */
    TimeSeries(Field last, Supplier<States> history) {
        this.last = last;
        this.history = history;
    }

    @Override
    public int dimension() {
        return last.dimension() + 1;
    }

    @Override
    public int components() {
        return last.components();
    }

    @Override
    public boolean complex() {
        return last.complex();
    }

    @Override
    public Field component(int index) {
        return index == 0 && components() == 1 ? this : map(state -> state.component(index));
    }

    /** Along the axes of space only. */
    @Override
    public Field derivative(Partial partial) {
        return partial.order() == 0 ? this : map(state -> state.derivative(partial));
    }

    private Field map(UnaryOperator<Field> part) {
        return new TimeSeries(
                part.apply(last),
                new Lazy<>(() -> new States(
                        history.get().times,
                        history.get().fields.stream().map(part).toList())));
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        evaluate(x, false, out);
    }

    /** The size of the polynomials' last term in the middle of the step, and the roughness of the state that starts it. */
    @Override
    public Optional<Field> roughness() {
        return Optional.of(new Forwarding() {
            @Override
            public Field field() {
                return TimeSeries.this;
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                TimeSeries.this.evaluate(x, true, out);
            }
        });
    }

    private void evaluate(Points x, boolean rough, Jets out) {
        States states = history.get();
        out.resize(components(), x.count());
        double[] t = x.axis(last.dimension());
        if (x.count() > 0 && IntStream.range(1, x.count()).allMatch(p -> t[p] == t[0])) {
            interpolate(
                    states,
                    step(states.times, t[0]),
                    x,
                    IntStream.range(0, x.count()).toArray(),
                    rough,
                    out);
            return;
        }
        IntStream.range(0, x.count())
                .boxed()
                .collect(Collectors.groupingBy(p -> step(states.times, t[p])))
                .forEach((step, some) -> interpolate(
                        states, step, x, some.stream().mapToInt(p -> p).toArray(), rough, out));
    }

    /** The number of the state that starts the step of a time. */
    private static int step(double[] times, double t) {
        int end = times.length - 1;
        if (!(t >= times[0] - SLACK * (times[1] - times[0])
                && t <= times[end] + SLACK * (times[end] - times[end - 1]))) {
            throw new InputException(
                    "", "t = " + t + " is outside the time of the solution, from " + times[0] + " to " + times[end]);
        }
        int found = Arrays.binarySearch(times, t);
        return Math.max(0, Math.min(end - 1, found >= 0 ? found : -found - 2));
    }

    private void interpolate(States states, int step, Points x, int[] some, boolean rough, Jets out) {
        double[] times = states.times;
        Deque<Integer> stencil = new ArrayDeque<>(List.of(step, step + 1));
        double apart = APART * (times[step + 1] - times[step]);
        int earlier = 0;
        for (int k = step - 1; k >= 0 && earlier < FURTHER; k--) {
            if (times[stencil.getFirst()] - times[k] >= apart) {
                stencil.addFirst(k);
                earlier++;
            }
        }
        for (int k = step + 2; k < times.length && stencil.size() < earlier + 2 + FURTHER; k++) {
            if (times[k] - times[stencil.getLast()] >= apart) {
                stencil.addLast(k);
            }
        }
        double[] nodes = stencil.stream().mapToDouble(k -> times[k]).toArray();
        double[][] axes = IntStream.range(0, last.dimension())
                .mapToObj(
                        a -> Arrays.stream(some).mapToDouble(p -> x.axis(a)[p]).toArray())
                .toArray(double[][]::new);
        double[][] values = values(states, List.copyOf(stencil), axes);
        double[] wiggles = states.fields
                .get(step)
                .roughness()
                .filter(sizes -> rough)
                .map(sizes -> sample(sizes, axes))
                .orElseGet(() -> new double[values[0].length]);
        double middle = (times[step] + times[step + 1]) / 2;
        double[][] differences = new double[FURTHER + 2][nodes.length];
        int m = components();
        for (int e = 0; e < values[0].length; e++) {
            for (int k = 0; k < nodes.length; k++) {
                differences[0][k] = values[k][e];
            }
            int p = some[e % some.length];
            int part = e / some.length;
            (part < m ? out.re(Partial.VALUE) : out.im(Partial.VALUE))[part % m * x.count() + p] = rough
                    ? wiggles[e] + Math.abs(smoothest(nodes, differences, earlier, middle, true))
                    : smoothest(nodes, differences, earlier, x.axis(last.dimension())[p], false);
        }
    }

    /** Newton's form or its last term, from a first node and the next. Row 0 of the divided differences holds the values. */
    private static double smoothest(double[] nodes, double[][] differences, int first, double t, boolean lastTerm) {
        int degree = Math.min(FURTHER + 1, nodes.length - 1);
        for (int m = 1; m <= degree; m++) {
            for (int k = 0; k + m < nodes.length; k++) {
                differences[m][k] = (differences[m - 1][k + 1] - differences[m - 1][k]) / (nodes[k + m] - nodes[k]);
            }
        }
        double sum = differences[0][first] + differences[1][first] * (t - nodes[first]);
        double product = (t - nodes[first]) * (t - nodes[first + 1]);
        for (int m = 2, left = first; m <= degree; m++) {
            boolean back = left + m >= nodes.length
                    || (left > 0 && Math.abs(differences[m][left - 1]) < Math.abs(differences[m][left]));
            left -= back ? 1 : 0;
            sum = (lastTerm ? 0 : sum) + differences[m][left] * product;
            product *= t - nodes[back ? left : left + m];
        }
        return sum;
    }

    private double[][] values(States states, List<Integer> stencil, double[][] axes) {
        // The hash of a buffer of doubles takes their whole parts alone, so their bits are the key.
        long[] bits = new long[axes.length * axes[0].length];
        Arrays.setAll(bits, k -> Double.doubleToRawLongBits(axes[k % axes.length][k / axes.length]));
        Map<Integer, double[]> known = recall(LongBuffer.wrap(bits));
        if (known.size() > stencil.size()) {
            known.keySet().retainAll(stencil);
        }
        return stencil.stream()
                .map(k -> Objects.requireNonNullElseGet(known.get(k), () -> {
                    double[] found = sample(states.fields.get(k), axes);
                    known.put(k, found);
                    return found;
                }))
                .toArray(double[][]::new);
    }

    /** At some points the real part of each component, and then any imaginary parts. */
    private double[] sample(Field state, double[][] axes) {
        Jets jets = new Jets();
        state.evaluate(Points.of(axes), 0, jets);
        int count = components() * axes[0].length;
        double[] found = new double[complex() ? 2 * count : count];
        System.arraycopy(jets.re(Partial.VALUE), 0, found, 0, count);
        if (state.complex()) {
            System.arraycopy(jets.im(Partial.VALUE), 0, found, count, count);
        }
        return found;
    }

    private synchronized Map<Integer, double[]> recall(LongBuffer coordinates) {
        if (!recent.containsKey(coordinates)) {
            // A batch counts for its entry too, which matters where points come one by one.
            remembered += coordinates.capacity() + 8;
            if (remembered > REMEMBERED) {
                recent.clear();
                remembered = coordinates.capacity();
            }
        }
        return recent.computeIfAbsent(coordinates, key -> new ConcurrentHashMap<>());
    }
}
