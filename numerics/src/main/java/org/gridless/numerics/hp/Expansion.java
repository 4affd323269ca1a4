package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;

/**
 * A cell's basis functions as sums of monomials, lowest degree first. Component c of monomial k has the place
 * {@code k × components + c}. Immutable.
 */
final class Expansion {
    /** Coefficients below this share of a function's largest are rounding. */
    private static final double NEGLIGIBLE = 1e-15;

    /** The number of functions, and of those below the highest degree. */
    final int size;

    final int lower;

    private final int length;
    private final int[][] places;
    private final double[][] values;

    Expansion(List<double[]> functions, int lower) {
        this.lower = lower;
        size = functions.size();
        length = functions.get(0).length;
        places = new int[size][];
        values = new double[size][];
        int[] found = new int[length];
        for (int f = 0; f < size; f++) {
            double[] dense = functions.get(f);
            double least = NEGLIGIBLE * Vectors.largest(dense);
            int count = 0;
            for (int k = 0; k < length; k++) {
                found[count] = k;
                count += Math.abs(dense[k]) > least ? 1 : 0;
            }
            places[f] = Arrays.copyOf(found, count);
            values[f] = new double[count];
            for (int k = 0; k < count; k++) {
                values[f][k] = dense[found[k]];
            }
        }
    }

    /** All polynomials, orthonormal in the mean over the cell, given the Cholesky factor of the monomials' means. */
    static Expansion orthonormal(Powers powers, double[][] factor, int components) {
        List<double[]> functions = new ArrayList<>();
        for (int k = 0; k < powers.size; k++) {
            double[] scalar = new double[powers.size];
            scalar[k] = 1;
            Cholesky.backward(factor, 0, k + 1, scalar);
            for (int c = 0; c < components; c++) {
                double[] function = new double[powers.size * components];
                for (int l = 0; l <= k; l++) {
                    function[l * components + c] = scalar[l];
                }
                functions.add(function);
            }
        }
        return new Expansion(functions, powers.count(powers.degree - 1) * components);
    }

    /**
     * The polynomials that solve an equation with a constant diffusion and no other term (Trefftz, 1926), and all
     * quadratics, which take up a constant source. A source that varies adds one particular solution for the highest
     * degree, and one for those below (after Lehrenfeld and Stocker, 2023). Each is fixed by its value and slope across the cell's thinnest axis.
     *
     * @param diffusion by slots of the cell's own axes, as {@link Terms} lists them
     * @param sinks none, or minus the source on the monomials: its terms below the degree that counts, and that degree's
     */
    static Expansion solutions(Powers powers, double[] diffusion, int components, int thinnest, List<double[]> sinks) {
        int m = components;
        int width = m * (powers.dimension + 1);
        double[][] across = new double[m][m];
        for (int k = 0; k < m * m; k++) {
            across[k / m][k % m] = diffusion[
                    (k / m * (powers.dimension + 1) + 1 + thinnest) * width
                            + k % m * (powers.dimension + 1)
                            + 1
                            + thinnest];
        }
        DenseLu inverse = new DenseLu(across);
        List<double[]> functions = new ArrayList<>();
        double[] none = new double[powers.size * m];
        int lower = 0;
        for (int degree = 0; degree <= powers.degree; degree++) {
            lower = functions.size();
            for (int k = powers.count(degree - 1) * m; k < powers.count(degree) * m; k++) {
                if (degree <= 2 || powers.exponents[thinnest][k / m] < 2) {
                    double[] function = none.clone();
                    function[k] = 1;
                    for (int power = 2; power <= degree && degree > 2; power++) {
                        continueAcross(function, none, powers, degree, power, thinnest, diffusion, inverse);
                    }
                    functions.add(function);
                }
            }
            if (!sinks.isEmpty() && degree > 2 && degree >= powers.degree - 1) {
                double[] particular = none.clone();
                for (int own = 3; own <= degree; own++) {
                    for (int power = 2; power <= own; power++) {
                        continueAcross(
                                particular,
                                sinks.get(degree + 1 - powers.degree),
                                powers,
                                own,
                                power,
                                thinnest,
                                diffusion,
                                inverse);
                    }
                }

                double largest = Vectors.largest(particular);
                if (largest > Double.MIN_NORMAL) {
                    functions.add(Vectors.times(1 / largest, particular));
                }
            }
        }
        return new Expansion(functions, lower);
    }

    /** Sets the terms with one power of the thinnest axis, so that the equation holds at two powers less. */
    private static void continueAcross(
            double[] function,
            double[] sink,
            Powers powers,
            int degree,
            int power,
            int thinnest,
            double[] diffusion,
            DenseLu inverse) {
        int d = powers.dimension;
        int m = function.length / powers.size;
        for (int k = powers.count(degree - 1); k < powers.count(degree); k++) {
            if (powers.exponents[thinnest][k] != power) {
                continue;
            }
            int target = powers.lowered[thinnest][powers.lowered[thinnest][k]];
            double[] rest = Vectors.times(-1, Arrays.copyOfRange(sink, target * m, (target + 1) * m));
            for (int a = 0; a < d; a++) {
                int once = powers.products[target][1 + a];
                for (int b = 0; b < d; b++) {
                    int twice = powers.products[once][1 + b];
                    double factor = powers.exponents[a][once] * powers.exponents[b][twice];
                    for (int e = 0; e < m; e++) {
                        double value = factor * function[twice * m + e];
                        for (int c = 0; c < m && value != 0; c++) {
                            rest[c] += diffusion[(c * (d + 1) + 1 + a) * m * (d + 1) + e * (d + 1) + 1 + b] * value;
                        }
                    }
                }
            }
            double[] own = Vectors.largest(rest) == 0 ? rest : inverse.solve(rest);
            for (int c = 0; c < m; c++) {
                function[k * m + c] = -own[c] / (power * (power - 1));
            }
        }
    }

    /** The monomials' coefficients of the function whose unknowns start at a place. */
    double[] expand(double[] unknowns, int from) {
        double[] sum = new double[length];
        for (int f = 0; f < size; f++) {
            for (int k = 0; k < places[f].length; k++) {
                sum[places[f][k]] += unknowns[from + f] * values[f][k];
            }
        }
        return sum;
    }

    /** Adds a functional, given on the monomials, to one on the unknowns that start at a place. */
    void test(double[] onMonomials, double[] out, int from) {
        for (int f = 0; f < size; f++) {
            for (int k = 0; k < places[f].length; k++) {
                out[from + f] += values[f][k] * onMonomials[places[f][k]];
            }
        }
    }

    /** A matrix on the monomials, with one row for each trial function, as one row after another for each test. */
    static double[] block(Expansion tests, Expansion trials, double[][] byTrial) {
        double[][] byTest = new double[tests.length][trials.size];
        double[] row = new double[tests.length];
        for (int f = 0; f < trials.size; f++) {
            trials.combine(f, byTrial, row);
            for (int k = 0; k < row.length; k++) {
                byTest[k][f] = row[k];
            }
        }
        double[] block = new double[tests.size * trials.size];
        row = new double[trials.size];
        for (int f = 0; f < tests.size; f++) {
            tests.combine(f, byTest, row);
            System.arraycopy(row, 0, block, f * trials.size, trials.size);
        }
        return block;
    }

    private void combine(int function, double[][] rows, double[] out) {
        int[] at = places[function];
        double[] by = values[function];
        Arrays.fill(out, 0);
        int k = 0;
        for (; k + 1 < at.length; k += 2) {
            addTwo(by[k], rows[at[k]], by[k + 1], rows[at[k + 1]], out);
        }
        if (k < at.length) {
            addTwo(by[k], rows[at[k]], 0, rows[at[k]], out);
        }
    }

    private static void addTwo(double f, double[] a, double g, double[] b, double[] out) {
        for (int j = 0; j < out.length; j++) {
            out[j] += f * a[j] + g * b[j];
        }
    }
}
