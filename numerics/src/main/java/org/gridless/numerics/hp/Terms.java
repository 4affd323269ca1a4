package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Products;
import org.gridless.numerics.linalg.Vectors;

/**
 * The terms of a bilinear form on one rule, gathered by the function that weighs them, so that each function is
 * integrated once. The factors of one are listed by the test's component and slot, and then by the trial function's.
 */
final class Terms {
    private final int slots;
    private final int width;
    private final Map<List<double[]>, double[]> factors = new LinkedHashMap<>();

    /** Factors by slots of a cell's own axes, and the moments of the function that weighs them. */
    record Integral(double[] factors, double[] moments) {}

    Terms(int dimension, int components) {
        slots = dimension + 1;
        width = components * slots;
    }

    void add(int equation, int test, int unknown, int trial, Weight weight) {
        if (weight.constant() != 0) {
            factors.computeIfAbsent(weight.functions(), key -> new double[width * width])[
                            (equation * slots + test) * width + unknown * slots + trial] +=
                    weight.constant();
        }
    }

    /** The factors of the terms that no function weighs, by slots of a cell's own axes. */
    double[] constants(LocalSpace space) {
        return turned(factors.getOrDefault(List.of(), new double[width * width]), space, space);
    }

    /** On one cell, given the moments for some functions. */
    List<Integral> integrals(LocalSpace space, Function<Weight, double[]> moments) {
        List<Integral> integrals = new ArrayList<>();
        factors.forEach((functions, own) ->
                integrals.add(new Integral(turned(own, space, space), moments.apply(new Weight(1, functions)))));
        return integrals;
    }

    private double[] turned(double[] given, LocalSpace tests, LocalSpace trials) {
        double[] half = new double[given.length];
        double[] whole = new double[given.length];
        for (int k = 0; k < given.length; k++) {
            for (int own = 0; own < slots && given[k] != 0; own++) {
                half[k - k % slots + own] += given[k] * trials.slope(own, k % slots);
            }
        }
        for (int k = 0; k < given.length; k++) {
            int slot = k / width % slots;
            for (int own = 0; own < slots && half[k] != 0; own++) {
                whole[k + (own - slot) * width] += half[k] * tests.slope(own, slot);
            }
        }
        return whole;
    }

    /** Those of each component times its own test. */
    static List<Integral> unit(LocalSpace space) {
        Terms terms = new Terms(space.form.dimension, space.components);
        IntStream.range(0, space.components).forEach(c -> terms.add(c, 0, c, 0, Weight.ONE));
        return terms.integrals(space, weight -> space.moments);
    }

    /** The row of a cell's block for the test that is 1 in one component, on the monomials. */
    static double[] testedWithOne(LocalSpace space, List<Integral> integrals, int component) {
        int slots = space.form.dimension + 1;
        int width = space.components * slots;
        double[] row = space.zeros();
        for (Integral integral : integrals) {
            for (int k = 0; k < width; k++) {
                double factor = integral.factors[component * slots * width + k];
                addRow(
                        factor,
                        integral.moments,
                        space.powers.products[0],
                        space.powers,
                        k % slots,
                        row,
                        k / slots,
                        space.components);
            }
        }
        return row;
    }

    /** The block of one cell with itself. */
    static double[] block(LocalSpace space, List<Integral> integrals) {
        Powers powers = space.powers;
        int m = space.components;
        int slots = powers.dimension + 1;
        double[][] byTrial = new double[powers.size * m][powers.size * m];
        double[] moments = new double[powers.count(2 * powers.degree)];
        for (int k = 0; k < m * slots * m * slots; k++) {
            boolean any = false;
            for (Integral integral : integrals) {
                if (integral.factors[k] != 0) {
                    Vectors.add(integral.factors[k], integral.moments, moments);
                    any = true;
                }
            }
            if (any) {
                int test = k / (m * slots);
                int trial = k % (m * slots);
                for (int l = 0; l < powers.size; l++) {
                    int exponent = trial % slots == 0 ? 1 : powers.exponents[trial % slots - 1][l];
                    int[] places = powers.products[trial % slots == 0 ? l : powers.lowered[trial % slots - 1][l]];
                    if (exponent > 0) {
                        addRow(
                                exponent,
                                moments,
                                places,
                                powers,
                                test % slots,
                                byTrial[l * m + trial / slots],
                                test / slots,
                                m);
                    }
                }
                Arrays.fill(moments, 0);
            }
        }
        return Expansion.block(space.basis, space.basis, byTrial);
    }

    /** Adds the integrals of one trial function with a slot of each monomial, which stand at some places. */
    private static void addRow(
            double factor,
            double[] integrals,
            int[] places,
            Powers tests,
            int slot,
            double[] row,
            int first,
            int step) {
        if (slot == 0) {
            for (int k = 0; k < tests.size; k++) {
                row[first + k * step] += factor * integrals[places[k]];
            }
            return;
        }
        int[] exponents = tests.exponents[slot - 1];
        int[] lowered = tests.lowered[slot - 1];
        for (int k = 1; k < tests.size; k++) {
            row[first + k * step] += factor * exponents[k] * integrals[places[lowered[k]]];
        }
    }

    /** The block of the tests of one cell with the trial functions of another. */
    double[] block(LocalSpace tests, LocalSpace trials, Points points, double[] weights) {
        int m = tests.components;
        Powers powers = trials.powers;
        double[][] byTrial = new double[powers.size * m][tests.powers.size * m];
        factors.forEach((functions, given) -> {
            double[][] overlaps = overlaps(tests, trials, points, new Weight(1, functions).on(weights));
            double[] own = turned(given, tests, trials);
            for (int k = 0; k < own.length; k++) {
                int test = k / width;
                int slot = k % slots;
                for (int l = 0; l < powers.size && own[k] != 0; l++) {
                    int exponent = slot == 0 ? 1 : powers.exponents[slot - 1][l];
                    if (exponent > 0) {
                        addRow(
                                exponent * own[k],
                                overlaps[slot == 0 ? l : powers.lowered[slot - 1][l]],
                                tests.powers.products[0],
                                tests.powers,
                                test % slots,
                                byTrial[l * m + k % width / slots],
                                test / slots,
                                m);
                    }
                }
            }
        });
        return Expansion.block(tests.basis, trials.basis, byTrial);
    }

    /** The weighted sums of the products of two cells' monomials, with one row for each of the second cell's. */
    private static double[][] overlaps(LocalSpace tests, LocalSpace trials, Points points, double[] weights) {
        int batch = Math.min(64, weights.length);
        int rows = trials.powers.size;
        double[][] first = tests.local(points);
        double[][] second = trials.local(points);
        double[][] sums = new double[rows][Kernels.padded(tests.powers.size)];
        double[][] right = new double[batch][sums[0].length];
        double[] left = new double[batch * rows];
        double[] values = new double[rows];
        Products products = Kernels.best().products();
        for (int from = 0; from < weights.length; from += batch) {
            int count = Math.min(batch, weights.length - from);
            for (int p = 0; p < count; p++) {
                tests.powers.evaluate(first, from + p, right[p]);
                trials.powers.evaluate(second, from + p, values);
                for (int l = 0; l < rows; l++) {
                    left[p * rows + l] = weights[from + p] * values[l];
                }
            }
            products.add(left, 0, rows, right, count, sums, rows, tests.powers.size);
        }
        return sums;
    }
}
