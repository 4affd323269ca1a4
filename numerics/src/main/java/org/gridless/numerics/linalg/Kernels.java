package org.gridless.numerics.linalg;

import java.util.Optional;

/** The innermost loops. An optional module offers faster ones as a service; results then differ in the last bits. */
public interface Kernels {
    /** Columns and vectors are padded to a multiple of this many entries, which kernels may read and write. */
    int PADDING = 8;

    /**
     * The fastest kernels that run on this JVM. If the property {@code gridless.simd} is {@code off}, the plain ones; if it
     * is {@code large}, those that suit a short-lived JVM.
     */
    static Kernels best() {
        return PlainKernels.Best.KERNELS;
    }

    /** The kernels that run everywhere, and that the others are tested against. */
    static Kernels plain() {
        return new PlainKernels();
    }

    /** A length, rounded up to the padding. */
    static int padded(int length) {
        return (length + PADDING - 1) / PADDING * PADDING;
    }

    String name();

    /** The loops over eight small problems at once. */
    default Lanes lanes() {
        return new Lanes() {};
    }

    /** Kernels with the same results to the last bit, which put off what is slow to compile until the work repays it. */
    default Kernels forShortRuns() {
        return this;
    }

    /** The products of small dense matrices. */
    default Products products() {
        return new Products() {};
    }

    /**
     * Adds sign × A B to a range of columns of C; all are arrays of rows. A starts at a column of its rows, which may be
     * those of C if the ranges are apart.
     */
    default void addProduct(double sign, double[][] a, int column, double[][] b, double[][] c, int from, int to) {
        PlainKernels.accumulate(sign, a, column, b, c, from, to);
    }

    /**
     * Adds to each entry b of a complex vector a number, times pattern[b], times entry b xor flips of a run of x. The
     * length is a power of 2 above the flips; the run's real and imaginary parts start at two places in x.
     */
    default void addFlipped(
            double re,
            double im,
            double[] pattern,
            double[] x,
            int reAt,
            int imAt,
            int flips,
            double[] outRe,
            double[] outIm) {
        for (int b = 0; b < pattern.length; b++) {
            double u = pattern[b] * x[reAt + (b ^ flips)];
            double v = pattern[b] * x[imAt + (b ^ flips)];
            outRe[b] += re * u - im * v;
            outIm[b] += re * v + im * u;
        }
    }

    /**
     * Adds to some entries b of a complex vector a number times entry b xor flips of a run of x, as {@link #addFlipped}
     * does: to those whose bits in the mask are the given ones. */
    default void addWhere(
            int mask,
            int bits,
            double re,
            double im,
            double[] x,
            int reAt,
            int imAt,
            int flips,
            double[] outRe,
            double[] outIm) {
        for (int free = 0; free < outRe.length; free = ((free | mask) + 1) & ~mask) {
            int b = free | bits;
            double u = x[reAt + (b ^ flips)];
            double v = x[imAt + (b ^ flips)];
            outRe[b] += re * u - im * v;
            outIm[b] += re * v + im * u;
        }
    }

    /** Writes the cosines and sines of the first {@code count} angles. All three arrays are padded. */
    void cis(double[] angles, int count, double[] cos, double[] sin);

    /** Writes the product of a real matrix and a complex vector; the outputs are padded. */
    void multiply(RealMatrix matrix, double[] re, double[] im, double[] outRe, double[] outIm);

    /** Solves by elimination with partial pivoting; false if a pivot is zero or not finite. */
    boolean solve(ComplexSystem system);

    /** The service by which a module offers kernels. It must load on any JVM. */
    interface Provider {
        /** The kernels, unless this JVM or processor cannot run them well. */
        Optional<Kernels> kernels();
    }
}
