package org.gridless.numerics.linalg;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.gridless.numerics.dense.Factorizations;

/** Eigenvalues of a symmetric matrix, given by the rows of its lower triangle, without the cost of its eigenvectors. */
public final class Spectrum {
    private Spectrum() {}

    /**
     * The eigenvalues of the leading n × n block, in no order. The block is destroyed, and each vector is replaced by
     * its components along the eigenvectors.
     */
    public static double[] of(double[][] lower, int n, double[][] vectors, DoubleConsumer progress) {
        Optional<double[]> offered = Factorizations.of(n, Factorizations.LARGE_SYMMETRIC)
                .flatMap(service -> service.spectrum(lower, n, vectors));
        if (offered.isPresent()) {
            return offered.get();
        }
        double[] diagonal = new double[n];
        double[] beside = new double[n];
        double[] work = new double[n];
        for (int i = n - 1; i > 0; i--) {
            double[] v = lower[i];
            diagonal[i] = v[i];
            double norm = Math.sqrt(Vectors.dot(v, v, 0, i));
            beside[i - 1] = v[i - 1] > 0 ? -norm : norm;
            if (norm > 1e-150) {
                double scale = 1 / Math.sqrt(norm * (norm + Math.abs(v[i - 1])));
                v[i - 1] -= beside[i - 1];
                for (int j = 0; j < i; j++) {
                    v[j] *= scale;
                }
                Householder.reflectBothSides(lower, v, 0, i, work);
                for (double[] x : vectors) {
                    Vectors.add(-Vectors.dot(v, x, 0, i), v, x, 0, i);
                }
            }
            if (i > 256) {
                progress.accept(1 - Math.pow((double) i / n, 3));
            }
        }
        diagonal[0] = lower[0][0];
        diagonalize(diagonal, beside, (i, sin, cos) -> {
            for (double[] x : vectors) {
                double next = x[i + 1];
                x[i + 1] = sin * x[i] + cos * next;
                x[i] = cos * x[i] - sin * next;
            }
        });
        return diagonal;
    }

    /** Hears of each rotation of the coordinates i and i + 1. */
    interface Rotations {
        void rotate(int i, double sin, double cos);
    }

    /** Leaves the eigenvalues of a tridiagonal matrix on its diagonal. The last entry of {@code beside} is 0. */
    static void diagonalize(double[] diagonal, double[] beside, Rotations rotations) {
        int n = diagonal.length;
        double negligible = 1e-17 * (Vectors.largest(diagonal, 0, n) + Vectors.largest(beside, 0, n));
        for (int first = 0; first < n; first++) {
            for (int sweep = 0; sweep < 60 && Math.abs(beside[first]) > negligible; sweep++) {
                int last = first;
                while (Math.abs(beside[last]) > negligible) {
                    last++;
                }
                sweep(diagonal, beside, first, last, rotations);
            }
        }
    }

    /** One implicit QL step with Wilkinson's shift on an unreduced block of a tridiagonal matrix. */
    private static void sweep(double[] d, double[] e, int first, int last, Rotations rotations) {
        double half = (d[first + 1] - d[first]) / (2 * e[first]);
        double chased = d[last] - d[first] + e[first] / (half + Math.copySign(Math.sqrt(half * half + 1), half));
        double sin = 1;
        double cos = 1;
        double moved = 0;
        for (int i = last - 1; i >= first; i--) {
            double bulge = sin * e[i];
            double kept = cos * e[i];
            double length = Math.sqrt(bulge * bulge + chased * chased);
            e[i + 1] = i + 1 == last ? 0 : length;
            if (length == 0) {
                d[i + 1] -= moved;
                return;
            }
            sin = bulge / length;
            cos = chased / length;
            double below = d[i + 1] - moved;
            double mixed = (d[i] - below) * sin + 2 * cos * kept;
            moved = sin * mixed;
            d[i + 1] = below + moved;
            chased = cos * mixed - kept;
            rotations.rotate(i, sin, cos);
        }
        d[first] -= moved;
        e[first] = chased;
    }
}
