package org.gridless.quantum.internal;

import java.util.Arrays;
import org.gridless.numerics.linalg.ComplexProducts;

/**
 * A short run of a column that is being summed, in the first-level cache. Terms are copied beside it first: the JIT
 * compiler vectorizes only loops that use one index for all arrays. Belongs to one thread.
 */
final class Tile {
    static final int MAX_SIZE = 512;

    final double[] re;
    final double[] im;
    final double[] termRe;
    final double[] termIm;

    private final int length;

    /** A tile for columns of this length, a power of 2. */
    Tile(int length) {
        this.length = length;
        int size = size(length);
        re = new double[size];
        im = new double[size];
        termRe = new double[size];
        termIm = new double[size];
    }

    static int size(int length) {
        return Math.min(length, MAX_SIZE);
    }

    void clear() {
        Arrays.fill(re, 0);
        Arrays.fill(im, 0);
    }

    /** Takes as the term the run whose real parts start at this entry. */
    void load(double[] source, int at) {
        System.arraycopy(source, at, termRe, 0, re.length);
        System.arraycopy(source, at + length, termIm, 0, re.length);
    }

    /** Adds a multiple of the run whose real parts start at this entry. */
    void add(double factorRe, double factorIm, double[] source, int at) {
        if (factorRe != 0 || factorIm != 0) {
            load(source, at);
            ComplexProducts.add(factorRe, factorIm, termRe, termIm, re, im, 0);
        }
    }

    void store(double[] target, int at) {
        System.arraycopy(re, 0, target, at, re.length);
        System.arraycopy(im, 0, target, at + length, re.length);
    }
}
