package org.gridless.numerics.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.linalg.Vectors;

/**
 * The derivative of some computed numbers by a parameter, from difference quotients at steps in geometric progression,
 * extrapolated as by Richardson. The error of each solve, over the step, counts in the estimate; so the steps are those
 * at which that and the truncation together are small, and not the tiny ones that would magnify it. Where the problem
 * exists on one side only, the quotients are one-sided. Belongs to one thread.
 */
public final class DifferenceQuotients {
    /** Between two steps. It is irrational, so that no period fits both. */
    private static final double RATIO = 1 + Math.sqrt(2);

    /** The most steps that are tried, and the most that are passed over at once. */
    private static final int MAX_TRIES = 14;

    private static final int MAX_JUMP = 3;

    /** The longest step and the shortest, as shares of a parameter that is not 0. */
    private static final double LONGEST = 0.3;

    private static final double SHORTEST = 1e-13;

    /** The share of the largest number that rounding may leave in any. */
    private static final double ROUNDING = 1e-14;

    /** Without estimates of the solves: the steps in the order of trying, and a factor on the scatter that stands in. */
    private static final int[] BLIND = {0, -3, 2, 1, -6};

    private static final double SCATTER = 3;

    private final DoubleFunction<Optional<Sample>> samples;
    private final Map<Double, Optional<Sample>> known = new HashMap<>();
    private final double value;
    private final double scale;
    private final Sample center;
    private final double target;
    private final double first;

    /** The numbers at one value of the parameter, with a bound on their errors if there is one. */
    public record Sample(double[] numbers, OptionalDouble error) {}

    /**
     * The derivatives.
     *
     * @param errors an estimate for each
     * @param noise the part of each estimate that the errors of the solves make up
     */
    public record Result(double[] derivatives, double[] errors, double noise) {
        /** The largest estimate. */
        public double error() {
            return Vectors.largest(errors);
        }

        private boolean agreesWith(Result other) {
            return IntStream.range(0, errors.length)
                    .allMatch(
                            k -> Math.abs(derivatives[k] - other.derivatives[k]) <= 2 * (errors[k] + other.errors[k]));
        }
    }

    /**
     * Prepares the quotients around a value.
     *
     * @param samples empty where the problem has no answer
     * @param tolerance of the problem itself
     * @param oscillates whether to begin at the shortest step that shows anything
     */
    public DifferenceQuotients(
            DoubleFunction<Optional<Sample>> samples,
            double value,
            Sample center,
            double tolerance,
            boolean oscillates) {
        this.samples = samples;
        this.value = value;
        this.center = center;
        known.put(value, Optional.of(center));
        scale = value == 0 ? 1 : Math.abs(value);
        target = target(tolerance);
        double size = Vectors.largest(center.numbers);
        double usual = Math.sqrt(target) / 3;
        first = scale
                * (oscillates && size > 0 ? Math.min(usual, Math.max(SHORTEST, 10 * noise(center) / size)) : usual);
    }

    /** The error that a derivative is to stay within, over its size. */
    public static double target(double tolerance) {
        return Math.max(tolerance, Math.sqrt(tolerance) / 10);
    }

    /** The tolerance of the solves that reaches that target at the usual step; but a loose one means a costly solve. */
    public static double toleranceOfSolves(double tolerance) {
        double needed = Math.pow(target(tolerance), 1.5) / 9;
        return Math.min(tolerance, tolerance >= 1e-3 ? Math.max(needed, tolerance / 10) : needed);
    }

    /** The largest estimate over the largest derivative, or over the numbers divided by the parameter if that is more. */
    public double relativeError(Result result) {
        double size = Math.max(Vectors.largest(result.derivatives), Vectors.largest(center.numbers) / scale);
        return result.error() == 0 ? 0 : result.error() / size;
    }

    /** Searches for the best step; empty if the problem has no answer on either side. */
    public Optional<Result> find() {
        NavigableMap<Integer, Optional<Result>> tried = new TreeMap<>();
        if (center.error.isEmpty()) {
            for (int k : BLIND) {
                Optional<Result> found = at(k);
                tried.put(k, found);
                if (found.filter(result -> excess(result) <= 1).isPresent()) {
                    break;
                }
            }
            return tried.values().stream().flatMap(Optional::stream).min(Comparator.comparingDouble(Result::error));
        }
        for (int k = 0; tried.size() < MAX_TRIES && !tried.containsKey(k); ) {
            Optional<Result> result = at(k);
            tried.put(k, result);
            k = next(k, result, tried.navigableKeySet());
        }
        // A long step may pass over what a short one has seen, so it counts only while it agrees with all those.
        List<Result> sound = new ArrayList<>();
        for (Result result : tried.values().stream().flatMap(Optional::stream).toList()) {
            if (!sound.stream().allMatch(result::agreesWith)) {
                break;
            }
            sound.add(result);
        }
        return sound.stream().min(Comparator.comparingDouble(Result::error));
    }

    private double excess(Result result) {
        return result.error() == 0 ? 0 : result.error() / (target * Vectors.largest(result.derivatives));
    }

    /** The step after one, toward the side on which the estimate falls; the same one to stop. */
    private int next(int k, Optional<Result> result, NavigableSet<Integer> tried) {
        double excess = result.map(this::excess).orElse(Double.POSITIVE_INFINITY);
        if (excess <= 1) {
            return k;
        }
        boolean longer = result.filter(own -> 3 * own.noise > own.error()).isPresent();
        int jump = (int) Math.min(MAX_JUMP, Math.ceil(Math.log(excess) / Math.log(RATIO) / (longer ? 1 : 2)));
        Integer neighbor = longer ? tried.higher(k) : tried.lower(k);
        if (neighbor != null) {
            jump = Math.min(jump, Math.abs(neighbor - k) / 2);
        }
        int direction = longer ? 1 : -1;
        while (jump > 0 && !isAllowed(k + direction * jump, longer)) {
            jump--;
        }
        return k + direction * jump;
    }

    private boolean isAllowed(int k, boolean longer) {
        return value == 0 || (longer ? step(k + 1) <= LONGEST * scale : step(k) >= SHORTEST * scale);
    }

    private double step(int k) {
        return first * Math.pow(RATIO, k);
    }

    private Optional<Sample> sample(double at) {
        return known.computeIfAbsent(
                at,
                fresh -> samples.apply(fresh)
                        .filter(own -> own.numbers.length == center.numbers.length && Double.isFinite(noise(own))));
    }

    private static double noise(Sample sample) {
        return sample.error.orElse(0) + ROUNDING * Vectors.largest(sample.numbers);
    }

    private boolean exist(double... places) {
        return Arrays.stream(places).allMatch(at -> sample(at).isPresent());
    }

    /** The quotients of two neighboring steps. */
    private Optional<Result> at(int k) {
        double[] around = {value + step(k), value - step(k), value + step(k + 1), value - step(k + 1)};
        if (exist(around)) {
            double[] near = Arrays.copyOf(around, 2);
            // The slopes from the two sides differ by more than their curvature explains only at a kink.
            double[] kink = quotient(value, around[0], around[2]);
            Vectors.add(-1, quotient(value, around[1], around[3]), kink);
            return Optional.of(result(around, near, Vectors.times(0.5, kink)));
        }
        return Stream.of(1, -1)
                .map(side -> new double[] {
                    value, value + side * step(k - 1), value + side * step(k), value + side * step(k + 1)
                })
                .filter(this::exist)
                .findFirst()
                .map(places -> result(places, Arrays.copyOf(places, 3), new double[center.numbers.length]));
    }

    /** The quotient on all places, whose truncation is taken to be that of the one on the nearest. */
    private Result result(double[] places, double[] nearest, double[] kink) {
        double[] derivatives = quotient(places);
        double[] rough = quotient(nearest);
        double noise = IntStream.range(0, places.length)
                .mapToDouble(j ->
                        Math.abs(weight(places, j)) * noise(sample(places[j]).orElseThrow()))
                .sum();
        double[] errors = new double[derivatives.length];
        double factor = center.error.isPresent() ? 1 : SCATTER * RATIO * RATIO;
        Arrays.setAll(errors, k -> noise + factor * Math.abs(derivatives[k] - rough[k]) + Math.abs(kink[k]));
        return new Result(derivatives, errors, noise);
    }

    /** The slope, at the value, of the polynomial through the samples at some places. */
    private double[] quotient(double... places) {
        double[] sum = new double[center.numbers.length];
        for (int j = 0; j < places.length; j++) {
            double[] change = sample(places[j]).orElseThrow().numbers.clone();
            Vectors.add(-1, center.numbers, change);
            Vectors.add(weight(places, j), change, sum);
        }
        return sum;
    }

    private double weight(double[] places, int j) {
        double product = 1;
        double slope = 0;
        for (int i = 0; i < places.length; i++) {
            if (i != j) {
                double width = places[j] - places[i];
                slope = slope * ((value - places[i]) / width) + product / width;
                product *= (value - places[i]) / width;
            }
        }
        return slope;
    }
}
