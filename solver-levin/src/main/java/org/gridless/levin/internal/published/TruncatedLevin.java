package org.gridless.levin.internal.published;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.LeastSquares;
import org.gridless.numerics.sparse.CsrBuilder;

/** Levin's equation on the reference interval or square, for any basis and test, solved by truncated least squares. */
final class TruncatedLevin {
    /** A sample's share of a solve, against the budget of plain samples. */
    static final int EFFORT = 20;

    private static final double CUT = Math.ulp(1.0);

    /** The radians from a cell's middle to its edge above which a value depends on the cell's edges alone. */
    private static final double FAST = 12;

    private final int k;
    private final int dimension;
    private final Points nodes;
    private final double[][] differentiation;
    private final double[][] toCoefficients;

    /** The basis at the nodes. */
    private final double[][] values;

    /** For each axis, the test applied to the derivatives of the basis. */
    private final List<double[][]> derivatives = new ArrayList<>();

    private final Matrix weights;
    private final double[][] atTestPoints;

    /** From values at the nodes to values at the test's points. */
    private final Matrix toTestPoints;

    TruncatedLevin(Discretization.Factory parts, int k, int dimension, Run run) {
        this.k = k;
        this.dimension = dimension;
        Nodes grid = Chebyshev.nodes(k, dimension);
        nodes = grid.points();
        differentiation = Chebyshev.differentiation(k);
        toCoefficients = Chebyshev.toCoefficients(k);
        Discretization discretization = parts.on(grid);
        values = discretization.sample(nodes, Partial.VALUE).toArray();
        for (int axis = 0; axis < dimension; axis++) {
            Partial partial = Partial.VALUE.along(axis);
            List<Term> form = List.of(
                    Term.of(Site.STRONG, partial, Field.constant(1)), Term.of(Site.WEAK, partial, Field.constant(1)));
            derivatives.add(discretization.assemble(form, run).matrix().toArray());
        }
        Points testPoints = discretization.testPoints();
        weights = discretization.testWeights();
        atTestPoints = discretization.sample(testPoints, Partial.VALUE).toArray();
        toTestPoints = interpolation(testPoints);
    }

    Points nodes() {
        return nodes;
    }

    /** The derivative of samples along an axis of the reference cell. */
    double[] slope(double[] samples, int axis) {
        int stride = axis == 0 ? 1 : k;
        double[] slope = new double[nodes.count()];
        for (int p = 0; p < slope.length; p++) {
            int i = p / stride % k;
            for (int j = 0; j < k; j++) {
                slope[p] += differentiation[i][j] * (samples[p + (j - i) * stride] - samples[p]);
            }
        }
        return slope;
    }

    /** The coefficients of p, where p' + i g' p = f along an axis. */
    ComplexMatrix solve(int axis, double half, double[] re, double[] im, double[] slope) {
        double[][] derivative = derivatives.get(axis);
        ComplexMatrix matrix = new ComplexMatrix(derivative.length, derivative[0].length);
        ComplexMatrix source = new ComplexMatrix(derivative.length, 1);
        for (int i = 0; i < derivative.length; i++) {
            for (int j = 0; j < matrix.columns(); j++) {
                matrix.re(j)[i] = derivative[i][j];
            }
            for (int e = weights.start(i); e < weights.start(i + 1); e++) {
                int point = weights.column(e);
                double rate = weights.re(e) * at(point, slope);
                for (int j = 0; j < matrix.columns(); j++) {
                    matrix.im(j)[i] += rate * atTestPoints[point][j];
                }
                source.add(i, 0, new Complex(at(point, re), at(point, im)).times(half * weights.re(e)));
            }
        }
        return dimension == 1 ? LeastSquares.bySvd(matrix, source, CUT) : LeastSquares.byPivotedQr(matrix, source, CUT);
    }

    /** The Levin value on an interval, from samples at its nodes. */
    Bisection.Value overInterval(Cell cell, double[] re, double[] im, double[] phase, double rounding) {
        double[] slope = slope(phase, 0);
        ComplexMatrix p = solve(0, cell.half(0), re, im, slope);
        Complex first = atNode(p, 0).times(Complex.cis(phase[0]));
        Complex last = atNode(p, k - 1).times(Complex.cis(phase[k - 1]));
        double size = Math.min(first.abs() + last.abs(), 2 * Math.abs(cell.half(0)) * largest(re, im));
        return new Bisection.Value(
                last.minus(first), size, size * rounding, doubt(cell, re, im, new double[][] {slope}, 0));
    }

    /** The Chebyshev coefficients, real and imaginary, of p along one edge of the square. */
    double[][] edge(ComplexMatrix p, int axis, int side) {
        double[][] coefficients = new double[2][k];
        int fixed = side < 0 ? 0 : k - 1;
        for (int j = 0; j < k; j++) {
            Complex value = atNode(p, axis == 0 ? j * k + fixed : fixed * k + j);
            for (int m = 0; m < k; m++) {
                coefficients[0][m] += toCoefficients[m][j] * value.re();
                coefficients[1][m] += toCoefficients[m][j] * value.im();
            }
        }
        return coefficients;
    }

    /** What a fast cell holds that leaves no trace on its edges; empty if nothing is seen, or all is below a floor. */
    String doubt(Cell cell, double[] re, double[] im, double[][] slopes, double floor) {
        boolean fast = false;
        boolean stationary = true;
        double volume = 1;
        for (int axis = 0; axis < dimension; axis++) {
            double min = Arrays.stream(slopes[axis]).min().orElseThrow();
            double max = Arrays.stream(slopes[axis]).max().orElseThrow();
            double most = Math.max(max, -min);
            fast |= most > FAST;
            // A zero on the cell's edge is seen by the test; a double zero inside does not change the sign.
            stationary &= (min < -1e-9 * most && max > 1e-9 * most) || dipsInside(slopes[axis], axis, most);
            volume *= 2 * Math.abs(cell.half(axis));
        }
        double largest = largest(re, im);
        if (!fast || volume * largest <= floor) {
            return "";
        }
        if (stationary) {
            return "a stationary point near " + AccuracyCheck.place(cell.middle());
        }
        return roughness(re, im) > 1e-3 * largest
                ? "an unresolved amplitude near " + AccuracyCheck.place(cell.middle())
                : "";
    }

    private boolean dipsInside(double[] slope, int axis, double most) {
        int least = IntStream.range(0, slope.length)
                .boxed()
                .min(Comparator.comparingDouble(p -> Math.abs(slope[p])))
                .orElseThrow();
        int index = least / (axis == 0 ? 1 : k) % k;
        return index > 0 && index < k - 1 && Math.abs(slope[least]) < most / 30;
    }

    /** The largest of the last two Chebyshev coefficients along any line of nodes. */
    private double roughness(double[] re, double[] im) {
        double roughness = 0;
        for (int line = 0; line < (dimension == 1 ? 1 : 2 * k); line++) {
            int start = line < k ? line * k : line - k;
            int stride = line < k ? 1 : k;
            for (int m = k - 2; m < k; m++) {
                Complex coefficient = Complex.ZERO;
                for (int j = 0; j < k; j++) {
                    coefficient = coefficient.plus(
                            new Complex(re[start + j * stride], im[start + j * stride]).times(toCoefficients[m][j]));
                }
                roughness = Math.max(roughness, coefficient.abs());
            }
        }
        return roughness;
    }

    private double largest(double[] re, double[] im) {
        return IntStream.range(0, nodes.count())
                .mapToDouble(p -> Math.abs(re[p]) + Math.abs(im[p]))
                .max()
                .orElseThrow();
    }

    private Complex atNode(ComplexMatrix p, int node) {
        Complex sum = Complex.ZERO;
        for (int j = 0; j < p.rows(); j++) {
            sum = sum.plus(p.get(j, 0).times(values[node][j]));
        }
        return sum;
    }

    private double at(int testPoint, double[] samples) {
        double sum = 0;
        for (int e = toTestPoints.start(testPoint); e < toTestPoints.start(testPoint + 1); e++) {
            sum += toTestPoints.re(e) * samples[toTestPoints.column(e)];
        }
        return sum;
    }

    private Matrix interpolation(Points points) {
        double[] t = Chebyshev.points(k);
        double[][] cardinals = {new double[k], dimension == 1 ? new double[] {1} : new double[k]};
        CsrBuilder matrix = new CsrBuilder();
        for (int p = 0; p < points.count(); p++) {
            for (int axis = 0; axis < dimension; axis++) {
                Chebyshev.cardinal(t, points.axis(axis)[p], cardinals[axis]);
            }
            for (int node = 0; node < nodes.count(); node++) {
                double weight = cardinals[0][node % k] * cardinals[1][node / k];
                if (weight != 0) {
                    matrix.add(p, node, weight, 0);
                }
            }
        }
        return matrix.build(points.count(), nodes.count());
    }
}
