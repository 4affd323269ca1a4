package org.gridless.phase.internal.elements;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.linalg.BandedMatrix;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Refiner;

/**
 * The matrices K and M of a mesh with its boundary conditions. The bubbles are eliminated element by element, which leaves a
 * Hermitian band matrix for the vertices. Immutable.
 *
 * <p>A function is given by its real part and, unless the problem is real, its imaginary part; a part has the unknowns of
 * each element, in which the values at a vertex stand twice.
 */
final class Assembly {
    final List<Element> elements;
    final int channels;

    /** 1 for a real problem, and 2 for a complex one. */
    final int parts;

    private final boolean periodic;
    private final Complex bloch;
    private final List<OptionalDouble> fluxes;
    private final int vertices;
    private final int band;

    /** Takes entry (row, column) of the matrix for the vertices. */
    private interface Entries {
        void add(int row, int column, double re, double im);
    }

    Assembly(Mesher mesher, List<Element> elements) {
        this.elements = List.copyOf(elements);
        channels = mesher.problem.channels();
        periodic = mesher.problem.blochPhase().isPresent();
        Complex factor = Complex.cis(mesher.problem.blochPhase().orElse(0));
        boolean real = Math.abs(factor.im())
                <= 2 * Math.ulp(mesher.problem.blochPhase().orElse(0));
        bloch = real ? Complex.of(Math.signum(factor.re())) : factor;
        parts = real ? 1 : 2;
        fluxes = periodic
                ? List.of(OptionalDouble.of(0), OptionalDouble.of(0))
                : List.of(mesher.flux(0), mesher.flux(1));
        vertices = elements.size() + (periodic ? 0 : 1);
        band = (periodic ? 3 : 2) * channels - 1;
    }

    /** The row of an element's unknown at one of its ends, counted from the first of those; -1 where u = 0. */
    private int row(int element, int unknown) {
        int vertex = element + unknown / channels;
        if ((vertex == 0 && fluxes.get(0).isEmpty())
                || (vertex == elements.size() && fluxes.get(1).isEmpty())) {
            return -1;
        }
        vertex %= vertices;
        // A ring that is numbered from both sides in turn stays banded.
        int place = !periodic ? vertex : 2 * vertex < vertices ? 2 * vertex : 2 * (vertices - vertex) - 1;
        return place * channels + unknown % channels;
    }

    /** That unknown over the value in its row. */
    private Complex factor(int element, int unknown) {
        return element + unknown / channels == elements.size() ? bloch : Complex.ONE;
    }

    private void assemble(IntFunction<double[][]> condensed, Entries entries) {
        int inner = LobattoShapes.BUBBLES * channels;
        for (int e = 0; e < elements.size(); e++) {
            double[][] lower = condensed.apply(e);
            for (int i = 0; i < 2 * channels; i++) {
                for (int j = 0; j < 2 * channels; j++) {
                    if (row(e, i) >= 0 && row(e, j) >= 0) {
                        Complex value = factor(e, i)
                                .conjugate()
                                .times(factor(e, j))
                                .times(lower[inner + Math.max(i, j)][inner + Math.min(i, j)]);
                        entries.add(row(e, i), row(e, j), value.re(), value.im());
                    }
                }
            }
        }
        for (int k = 0; k < 2 * channels && !periodic; k++) {
            int row = k / channels * elements.size() * channels + k % channels;
            entries.add(row, row, -fluxes.get(k / channels).orElse(-1), 0);
        }
    }

    private double[][] condensed(int element, double lambda, double[][] workspace) {
        if (!elements.get(element).condense(lambda, workspace)) {
            throw new NotSolvedException(
                    "the spectrum may be unbounded below, because of the coefficients near x = "
                            + Refiner.brief(elements.get(element).from, 6),
                    "Check for a pole there, or a potential below -1/(4x^2)");
        }
        return workspace;
    }

    /** The number of eigenvalues below λ: that of the negative pivots, by Sylvester's law of inertia. */
    int count(double lambda) {
        int size = vertices * channels;
        int width = band + 1;
        double[] re = new double[size * width];
        double[] im = new double[size * width];
        double[][] workspace = elements.get(0).workspace();
        assemble(e -> condensed(e, lambda, workspace), (row, column, x, y) -> {
            if (row >= column) {
                re[column * width + row - column] += x;
                im[column * width + row - column] += y;
            }
        });
        int negative = 0;
        for (int k = 0; k < size; k++) {
            double pivot = re[k * width] == 0
                    ? Grid.EPSILON * Vectors.largest(re, k * width, (k + 1) * width) + Double.MIN_NORMAL
                    : re[k * width];
            negative += pivot < 0 ? 1 : 0;
            for (int j = 1; j < width && k + j < size; j++) {
                double x = re[k * width + j] / pivot;
                double y = -im[k * width + j] / pivot;
                for (int i = j; i < width; i++) {
                    re[(k + j) * width + i - j] -= re[k * width + i] * x - im[k * width + i] * y;
                    im[(k + j) * width + i - j] -= re[k * width + i] * y + im[k * width + i] * x;
                }
            }
        }
        return negative;
    }

    /** (K - λM)⁻¹ on loads, which are laid out like functions and are replaced by the responses. */
    Consumer<List<double[][][]>> inverse(double lambda) {
        List<double[][]> factors = IntStream.range(0, elements.size())
                .mapToObj(e -> condensed(e, lambda, elements.get(e).workspace()))
                .toList();
        return loads -> {
            ComplexMatrix sides = new ComplexMatrix(vertices * channels, loads.size());
            for (int l = 0; l < loads.size(); l++) {
                for (int e = 0; e < elements.size(); e++) {
                    gather(loads.get(l), e, factors.get(e), sides, l);
                }
            }
            BandedMatrix matrix = new BandedMatrix(vertices * channels, band, band);
            assemble(factors::get, matrix::add);
            if (!matrix.solve(sides)) {
                throw BandedModes.lostToRounding(lambda);
            }
            for (int l = 0; l < loads.size(); l++) {
                for (int e = 0; e < elements.size(); e++) {
                    scatter(loads.get(l), e, factors.get(e), sides, l);
                }
            }
        };
    }

    private void gather(double[][][] load, int element, double[][] factor, ComplexMatrix sides, int column) {
        int inner = LobattoShapes.BUBBLES * channels;
        for (double[][] part : load) {
            double[] x = part[element];
            for (int i = 0; i < x.length; i++) {
                x[i] = (x[i] - Vectors.dot(factor[i], x, 0, Math.min(i, inner))) / (i < inner ? factor[i][i] : 1);
            }
        }
        for (int i = 0; i < 2 * channels; i++) {
            if (row(element, i) >= 0) {
                Complex value = new Complex(load[0][element][inner + i], parts == 2 ? load[1][element][inner + i] : 0);
                sides.add(
                        row(element, i), column, value.times(factor(element, i).conjugate()));
            }
        }
    }

    private void scatter(double[][][] load, int element, double[][] factor, ComplexMatrix sides, int column) {
        int inner = LobattoShapes.BUBBLES * channels;
        for (int part = 0; part < parts; part++) {
            double[] x = load[part][element];
            for (int i = 0; i < 2 * channels; i++) {
                Complex value = row(element, i) < 0
                        ? Complex.ZERO
                        : sides.get(row(element, i), column).times(factor(element, i));
                x[inner + i] = part == 0 ? value.re() : value.im();
            }
            for (int i = x.length - 1; i >= 0; i--) {
                x[i] /= i < inner ? factor[i][i] : 1;
                Vectors.add(-x[i], factor[i], x, 0, Math.min(i, inner));
            }
        }
    }

    /** M times a function. */
    double[][][] weigh(double[][][] u) {
        double[][][] load = new double[parts][elements.size()][];
        for (int part = 0; part < parts; part++) {
            for (int e = 0; e < elements.size(); e++) {
                load[part][e] = elements.get(e).weigh(u[part][e]);
            }
        }
        return load;
    }

    /** What the conditions at the ends add to uᵀK v, for two parts of functions. */
    double atEnds(double[][] u, double[][] v) {
        double sum = 0;
        for (int k = 0; k < 2 * channels; k++) {
            int element = k / channels * (elements.size() - 1);
            int unknown = LobattoShapes.BUBBLES * channels + k;
            sum -= fluxes.get(k / channels).orElse(0) * u[element][unknown] * v[element][unknown];
        }
        return sum;
    }
}
