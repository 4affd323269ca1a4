package org.gridless.numerics.linalg;

import org.gridless.api.Complex;

/** A square complex matrix with a band about its diagonal. Mutable, and owned by one thread. */
public final class BandedMatrix {
    private final int size;
    private final int below;
    private final int above;
    private final int height;
    private final double[] re;
    private final double[] im;

    /** A matrix of zeros with this many diagonals below and above the main one. */
    public BandedMatrix(int size, int below, int above) {
        this.size = size;
        this.below = below;
        // Row exchanges widen the upper band by the lower one.
        this.above = above + below;
        height = this.above + below + 1;
        re = new double[Math.multiplyExact(size, height)];
        im = new double[re.length];
    }

    /** Adds to an entry inside the band. */
    public void add(int row, int column, double addRe, double addIm) {
        if (row - column > below || column - row > above - below) {
            throw new IndexOutOfBoundsException("(" + row + ", " + column + ") is outside the band");
        }
        re[origin(column) + row] += addRe;
        im[origin(column) + row] += addIm;
    }

    /**
     * Solves by elimination with partial pivoting, in O(size × band²). Destroys the matrix, and leaves the solutions in
     * place of the right-hand sides.
     *
     * @return false if a pivot is zero
     */
    public boolean solve(ComplexMatrix sides) {
        for (int k = 0; k < size; k++) {
            int column = origin(k);
            int end = Math.min(size, k + below + 1);
            int pivot = k;
            for (int i = k + 1; i < end; i++) {
                pivot = magnitude(column + i) > magnitude(column + pivot) ? i : pivot;
            }
            if (!(magnitude(column + pivot) > 0)) {
                return false;
            }
            Complex inverse = Complex.ONE.over(new Complex(re[column + pivot], im[column + pivot]));
            re[column + pivot] = re[column + k];
            im[column + pivot] = im[column + k];
            for (int j = k + 1; j < Math.min(size, k + above + 1); j++) {
                eliminate(k, pivot, end, inverse, re, im, origin(j));
            }
            for (int side = 0; side < sides.columns(); side++) {
                eliminate(k, pivot, end, inverse, sides.re[side], sides.im[side], 0);
            }
        }
        for (int side = 0; side < sides.columns(); side++) {
            for (int k = size - 1; k > 0; k--) {
                subtract(k, Math.max(0, k - above), k, sides.re[side], sides.im[side], 0);
            }
        }
        return true;
    }

    private void eliminate(int k, int pivot, int end, Complex inverse, double[] toRe, double[] toIm, int offset) {
        double a = toRe[offset + pivot];
        double b = toIm[offset + pivot];
        toRe[offset + pivot] = toRe[offset + k];
        toIm[offset + pivot] = toIm[offset + k];
        toRe[offset + k] = a * inverse.re() - b * inverse.im();
        toIm[offset + k] = a * inverse.im() + b * inverse.re();
        subtract(k, k + 1, end, toRe, toIm, offset);
    }

    /** Subtracts some rows of column k, times the target's entry k, from the target. */
    private void subtract(int k, int from, int to, double[] toRe, double[] toIm, int offset) {
        double a = toRe[offset + k];
        double b = toIm[offset + k];
        // Solutions that decay along the band would otherwise crawl through subnormal numbers.
        if (Math.abs(a) + Math.abs(b) < Double.MIN_NORMAL * 0x1p60) {
            return;
        }
        int column = origin(k);
        for (int i = from; i < to; i++) {
            toRe[offset + i] -= re[column + i] * a - im[column + i] * b;
            toIm[offset + i] -= re[column + i] * b + im[column + i] * a;
        }
    }

    /** The index that row 0 of a column would have. */
    private int origin(int column) {
        return column * height + above - column;
    }

    private double magnitude(int index) {
        return Math.abs(re[index]) + Math.abs(im[index]);
    }
}
