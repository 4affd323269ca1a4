package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Vectors;

/** What the polynomial on a cell says of how to refine it: by its degree, or by cuts, and then which. */
final class Smoothness {
    /** An axis is cut too if it holds this share of what the first one does of the highest degree. */
    private static final double SECOND_AXIS = 0.4;

    /** A cut lies up to this share of the side off the middle, toward the rough end. */
    private static final double TOWARD = 0.28;

    /** The last degree's decay counts up to this multiple of that over two. */
    private static final double UNEVEN = 1.3;

    private static final double LEAST_REMAINDER = 0.75;

    private static final double MOST_REMAINDER = 3;

    /** At a crack the remainder grows with the degree, and stays below this multiple of it. */
    private static final double REMAINDER_A_DEGREE = 0.5;

    private final LocalSpace space;
    private final int d;
    private final int m;

    /** By state and component: the coefficients of the orthonormal polynomials. */
    private final List<double[]> series = new ArrayList<>();

    /** @param functions on the cell's monomials */
    Smoothness(LocalSpace space, List<double[]> functions) {
        this.space = space;
        d = space.form.dimension;
        m = space.components;
        for (double[] function : functions) {
            // A multiplier has other units, and the smoothness of a gradient.
            for (int c : IntStream.range(0, m)
                    .filter(any -> !space.form.isMultiplier(any))
                    .toArray()) {
                double[] own = new double[space.powers.size];
                for (int k = 0; k < own.length; k++) {
                    Vectors.add(function[k * m + c], space.gram[k], own, 0, k);
                    own[k] += function[k * m + c] / space.gram[k][k];
                }
                series.add(own);
            }
        }
    }

    private double norm(int degree) {
        return Math.sqrt(series.stream()
                .mapToDouble(own -> Vectors.dot(own, own, space.powers.count(degree - 1), space.powers.count(degree)))
                .sum());
    }

    /** The factor by which the coefficients fall from one degree to the next. A symmetry may empty every other one. */
    double decay() {
        int p = space.powers.degree;
        double overTwo = Math.sqrt(norm(p) / norm(p - 2));
        double last = Math.min(norm(p) / norm(p - 1), UNEVEN * overTwo);
        return last > overTwo ? last : overTwo >= 0 ? overTwo : 0;
    }

    /**
     * The error of this degree over the change from the one below. It is far below 1 for a smooth solution; at a crack it
     * is 1.3 for the degree 4 and 2.8 for 7, where the coefficients fall by 0.37 and 0.58.
     */
    double remainder() {
        double most = Math.max(MOST_REMAINDER, REMAINDER_A_DEGREE * space.powers.degree);
        return Math.max(LEAST_REMAINDER, Math.min(most, 10 * decay() * decay()));
    }

    /** The axes along which the highest degree varies most, the first first. */
    int[] axes() {
        double[] weights = new double[d];
        for (double[] own : highest(1)) {
            for (int k = space.powers.count(space.powers.degree - 1); k < own.length; k++) {
                for (int a = 0; a < d; a++) {
                    weights[a] += Math.pow(own[k] / space.gram[k][k], 2) * space.powers.exponents[a][k];
                }
            }
        }
        return IntStream.range(0, d)
                .filter(a -> !(weights[a] < SECOND_AXIS * Vectors.largest(weights)))
                .boxed()
                .sorted(Comparator.comparingDouble(a -> -weights[a]))
                .mapToInt(a -> a)
                .toArray();
    }

    /** The terms of the highest few degrees, on the monomials. */
    private List<double[]> highest(int degrees) {
        List<double[]> terms = new ArrayList<>();
        for (double[] own : series) {
            double[] top = own.clone();
            Arrays.fill(top, 0, space.powers.count(space.powers.degree - degrees), 0);
            Cholesky.backward(space.gram, 0, top.length, top);
            terms.add(top);
        }
        return terms;
    }

    /**
     * For each axis, from -1 to 1: the end toward which the solution is rough. Beside a singular point the highest two
     * degrees add up, and away from it they cancel.
     */
    double[] roughEnds() {
        double[] ends = new double[d];
        double total = 0;
        int p = space.powers.degree;
        int split = space.powers.count(p - 1);
        for (double[] own : series) {
            double[] last = own.clone();
            double[] before = own.clone();
            Arrays.fill(last, 0, split, 0);
            Arrays.fill(before, 0, space.powers.count(p - 2), 0);
            Arrays.fill(before, split, before.length, 0);
            total += Vectors.norm(last) * Vectors.norm(before);
            Cholesky.backward(space.gram, 0, last.length, last);
            Cholesky.backward(space.gram, 0, split, before);
            for (int a = 0; a < d; a++) {
                for (int k = 0; k < split; k++) {
                    int[] products = space.powers.products[space.powers.products[k][1 + a]];
                    for (int l = 0; l < last.length; l++) {
                        ends[a] += before[k] * last[l] * space.moments[products[l]] / space.moments[0];
                    }
                }
            }
        }
        // For Legendre's polynomials on an interval, the mean of x times two in a row is 1/2.
        double scale = total > 0 ? 2 / total : 0;
        return Arrays.stream(ends)
                .map(end -> Math.max(-1, Math.min(1, scale * end)))
                .toArray();
    }

    /** The share of a side at which to cut, given its rough end. */
    static double share(double end) {
        // Never quite the middle: a symmetric solution would have no terms of every other degree.
        return 0.5 + (end < 0 ? -1 : 1) * Math.max(0.013, TOWARD * Math.abs(end));
    }
}
