package org.gridless.phase.internal.elements;

import static org.gridless.phase.internal.elements.LobattoShapes.BUBBLES;
import static org.gridless.phase.internal.elements.LobattoShapes.COUNT;
import static org.gridless.phase.internal.elements.LobattoShapes.POINTS;
import static org.gridless.phase.internal.elements.LobattoShapes.SLOPES;
import static org.gridless.phase.internal.elements.LobattoShapes.VALUES;
import static org.gridless.phase.internal.elements.LobattoShapes.WEIGHTS;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Lazy;

/**
 * One spectral element: the coefficients at its Gauss points, and its stiffness and mass. Shape function f of channel c is
 * its unknown f n + c. Immutable.
 */
final class Element {
    final double from;
    final double to;
    final int channels;
    final double[] p;
    final double[] w;

    /** Entry (i, j) of q is {@code q[i * channels + j]}. */
    final double[][] q;

    /** Whether p is positive and nothing has overflowed. */
    final boolean finite;

    /** At each Gauss point, the eigenvalues of q in ascending order. */
    private final double[][] levels = new double[POINTS][];

    private final Lazy<double[][]> stiffness = new Lazy<>(this::assemble);
    private final double[][] mass = new double[COUNT][COUNT];

    Element(double from, double to, double[] p, double[] w, double[][] q) {
        this.from = from;
        this.to = to;
        this.p = p;
        this.w = w;
        this.q = q;
        channels = (int) Math.round(Math.sqrt(q.length));
        finite = Arrays.stream(p).allMatch(value -> value > 1e-150)
                && Stream.concat(Stream.of(p, w), Stream.of(q)).allMatch(values -> Vectors.largest(values) < 1e150);
        for (int g = 0; g < POINTS && finite; g++) {
            double[][] lower = new double[channels][channels];
            for (int e = 0; e < q.length; e++) {
                lower[e / channels][e % channels] = q[e][g];
            }
            levels[g] = Spectrum.of(lower, channels, new double[0][], share -> {});
            Arrays.sort(levels[g]);
            for (int f = 0; f < COUNT; f++) {
                Vectors.add(half() * WEIGHTS[g] * w[g] * VALUES[g][f], VALUES[g], mass[f]);
            }
        }
    }

    /** Half the length. */
    double half() {
        return (to - from) / 2;
    }

    /** The eigenvalue of q of a rank, at a Gauss point. */
    double level(int point, int rank) {
        return levels[point][rank];
    }

    /** The radians that the adiabatic channel of this rank turns through; 0 is the lowest, and turns most. */
    double phase(double lambda, int rank) {
        return rate(lambda, rank, 1, x -> 0);
    }

    /** The same with Langer's correction p/(4 d²) to q, where d is the distance to a singular end. */
    double phase(double lambda, int rank, DoubleUnaryOperator distance) {
        return rate(lambda, rank, 1, x -> 0.25 / Math.pow(distance.applyAsDouble(x), 2));
    }

    /** Whether some channel oscillates, judged by its diagonal entry where another entry is not finite. */
    boolean oscillates(double lambda) {
        return finite
                ? phase(lambda, 0) > 0
                : channels > 1
                        && IntStream.range(0, channels * POINTS)
                                .anyMatch(k -> q[k / POINTS * (channels + 1)][k % POINTS] < lambda * w[k % POINTS]);
    }

    /** The e-folds by which the lowest channel decays. */
    double decay(double lambda) {
        return finite ? rate(lambda, 0, -1, x -> 0) : Double.POSITIVE_INFINITY;
    }

    private double rate(double lambda, int rank, int sign, DoubleUnaryOperator barrier) {
        double sum = 0;
        for (int g = 0; g < POINTS && finite; g++) {
            double square = (lambda * w[g] - levels[g][rank]) / p[g]
                    - barrier.applyAsDouble(from + half() * (1 + LobattoShapes.NODES[g]));
            sum += WEIGHTS[g] * Math.sqrt(Math.max(0, sign * square));
        }
        return half() * sum;
    }

    /** The rows of the lower triangle. */
    private double[][] assemble() {
        double[][] lower = Vectors.triangle(new double[0][], COUNT * channels);
        double[] product = new double[POINTS];
        for (int f = 0; f < COUNT; f++) {
            for (int other = 0; other <= f; other++) {
                double kinetic = 0;
                for (int g = 0; g < POINTS; g++) {
                    kinetic += WEIGHTS[g] * p[g] * SLOPES[g][f] * SLOPES[g][other] / half();
                    product[g] = half() * WEIGHTS[g] * VALUES[g][f] * VALUES[g][other];
                }
                for (int e = 0; e < q.length; e++) {
                    int row = f * channels + e / channels;
                    int column = other * channels + e % channels;
                    if (column <= row) {
                        lower[row][column] = Vectors.dot(product, q[e]) + (e / channels == e % channels ? kinetic : 0);
                    }
                }
            }
        }
        return lower;
    }

    /** The size of a diagonal entry of stiffness - λ mass. */
    double diagonal(int unknown, double lambda) {
        return Math.abs(stiffness.get()[unknown][unknown])
                + Math.abs(lambda) * mass[unknown / channels][unknown / channels];
    }

    /**
     * Eliminates the bubbles from stiffness - λ mass. Their columns of the lower triangle then hold Cholesky's factor, and the
     * rest is the matrix between the two ends. False if the bubbles alone have an eigenvalue below λ.
     */
    boolean condense(double lambda, double[][] out) {
        double[][] lower = stiffness.get();
        int inner = BUBBLES * channels;
        for (int i = 0; i < COUNT * channels; i++) {
            double[] row = out[i];
            System.arraycopy(lower[i], 0, row, 0, i + 1);
            for (int f = 0; f <= i / channels; f++) {
                row[f * channels + i % channels] -= lambda * mass[i / channels][f];
            }
            for (int j = 0; j <= i; j++) {
                double rest = row[j] - Vectors.dot(row, out[j], 0, Math.min(j, inner));
                row[j] = j >= inner ? rest : j < i ? rest / out[j][j] : Math.sqrt(rest);
            }
            if (i < inner && !(row[i] > 0)) {
                return false;
            }
        }
        return true;
    }

    /** Room for {@link #condense}. */
    double[][] workspace() {
        return Vectors.triangle(new double[0][], COUNT * channels);
    }

    /** The mass matrix times some unknowns. */
    double[] weigh(double[] unknowns) {
        double[] load = new double[unknowns.length];
        for (int f = 0; f < COUNT; f++) {
            for (int other = 0; other < COUNT; other++) {
                for (int c = 0; c < channels; c++) {
                    load[f * channels + c] += mass[f][other] * unknowns[other * channels + c];
                }
            }
        }
        return load;
    }

    /** One channel of a function, from the values or the slopes of the shape functions at a point. */
    double combine(double[] unknowns, int channel, double[] shapes) {
        // The hats come first: on a short element their slopes nearly cancel.
        double sum = 0;
        for (int f = COUNT - 1; f >= 0; f--) {
            sum += unknowns[f * channels + channel] * shapes[f];
        }
        return sum;
    }

    /** At the Gauss points: the values of each channel of a function, and then the derivatives of each. */
    double[][] atPoints(double[] unknowns) {
        double[][] samples = new double[2 * channels][POINTS];
        for (int c = 0; c < channels; c++) {
            for (int g = 0; g < POINTS; g++) {
                samples[c][g] = combine(unknowns, c, VALUES[g]);
                samples[channels + c][g] = combine(unknowns, c, SLOPES[g]) / half();
            }
        }
        return samples;
    }

    /** ∫ p u'·v' for two functions, each given by {@link #atPoints}. */
    double kinetic(double[][] u, double[][] v) {
        double sum = 0;
        for (int c = 0; c < channels; c++) {
            sum += integral(p, u[channels + c], v[channels + c]);
        }
        return sum;
    }

    /** ∫ u·q v likewise. */
    double potential(double[][] u, double[][] v) {
        double sum = 0;
        for (int e = 0; e < q.length; e++) {
            sum += integral(q[e], u[e / channels], v[e % channels]);
        }
        return sum;
    }

    /** The sum of the sizes of the terms of ∫ u·q u, to which its rounding is proportional. */
    double potentialSize(double[][] u) {
        return IntStream.range(0, q.length)
                .mapToDouble(e -> Math.abs(integral(q[e], u[e / channels], u[e % channels])))
                .sum();
    }

    /** About how far the rounding of the Gauss points, far from the origin, moves ∫ u·q u. */
    double nodeRounding(double[][] u) {
        double sum = 0;
        for (int c = 0; c < channels; c++) {
            double[] diagonal = q[c * (channels + 1)];
            for (int g = 1; g < POINTS; g++) {
                sum += Math.abs(diagonal[g] - diagonal[g - 1]) * Math.abs(u[c][g] * u[c][g - 1]);
            }
        }
        return sum * Math.ulp(Math.max(-from, to)) / 2;
    }

    /** ∫ w u·v likewise. */
    double weight(double[][] u, double[][] v) {
        return IntStream.range(0, channels)
                .mapToDouble(c -> integral(w, u[c], v[c]))
                .sum();
    }

    private double integral(double[] coefficient, double[] u, double[] v) {
        double sum = 0;
        for (int g = 0; g < POINTS; g++) {
            sum += WEIGHTS[g] * coefficient[g] * u[g] * v[g];
        }
        return half() * sum;
    }

    /** How far the Gauss rule may move the Rayleigh quotient of a function, given by {@link #atPoints}. */
    double quadratureError(double[][] u, double lambda) {
        double[] ones = new double[POINTS];
        Arrays.fill(ones, 1);
        double[] norms = Stream.of(u)
                .mapToDouble(values -> Math.sqrt(integral(ones, values, values)))
                .toArray();
        double sum = 0;
        for (int e = 0; e < q.length; e++) {
            sum += LobattoShapes.quadratureError(q[e]) * norms[e / channels] * norms[e % channels];
        }
        for (int c = 0; c < channels; c++) {
            sum += LobattoShapes.quadratureError(w) * Math.abs(lambda) * norms[c] * norms[c]
                    + LobattoShapes.quadratureError(p) * norms[channels + c] * norms[channels + c];
        }
        return sum;
    }
}
