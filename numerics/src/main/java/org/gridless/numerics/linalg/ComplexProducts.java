package org.gridless.numerics.linalg;

import org.gridless.api.Complex;

/** Products of complex vectors and matrices whose real and imaginary parts are kept apart. */
public final class ComplexProducts {
    private ComplexProducts() {}

    /** The product x* y, from an entry on. */
    public static Complex dot(double[] xRe, double[] xIm, double[] yRe, double[] yIm, int from) {
        double rr = 0;
        double ii = 0;
        double ri = 0;
        double ir = 0;
        for (int i = from; i < xRe.length; i++) {
            rr += xRe[i] * yRe[i];
            ii += xIm[i] * yIm[i];
            ri += xRe[i] * yIm[i];
            ir += xIm[i] * yRe[i];
        }
        return new Complex(rr + ii, ri - ir);
    }

    /** Adds (re + i im) x to y, from an entry on. */
    public static void add(double re, double im, double[] xRe, double[] xIm, double[] yRe, double[] yIm, int from) {
        // Two loops, each short enough for the JIT compiler to vectorize.
        for (int i = from; i < xRe.length; i++) {
            yRe[i] += re * xRe[i] - im * xIm[i];
        }
        for (int i = from; i < xRe.length; i++) {
            yIm[i] += re * xIm[i] + im * xRe[i];
        }
    }

    /** The product a b. */
    public static ComplexMatrix times(ComplexMatrix a, ComplexMatrix b) {
        ComplexMatrix product = new ComplexMatrix(a.rows(), b.columns());
        for (int first = 0; first < a.columns(); first += 32) {
            for (int c = 0; c < b.columns(); c++) {
                for (int k = first; k < Math.min(first + 32, a.columns()); k++) {
                    if (b.re(c)[k] != 0 || b.im(c)[k] != 0) {
                        add(b.re(c)[k], b.im(c)[k], a.re(k), a.im(k), product.re(c), product.im(c), 0);
                    }
                }
            }
        }
        return product;
    }

    /** The conjugate transpose. */
    public static ComplexMatrix adjoint(ComplexMatrix a) {
        ComplexMatrix adjoint = new ComplexMatrix(/* rows= */ a.columns(), /* columns= */ a.rows());
        for (int c = 0; c < a.columns(); c++) {
            for (int i = 0; i < a.rows(); i++) {
                adjoint.re(i)[c] = a.re(c)[i];
                adjoint.im(i)[c] = -a.im(c)[i];
            }
        }
        return adjoint;
    }
}
