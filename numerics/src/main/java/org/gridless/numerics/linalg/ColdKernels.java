package org.gridless.numerics.linalg;

import java.util.function.Supplier;

/**
 * Kernels for a JVM that solves one problem and ends. Vector code runs far slower than plain code until it is compiled,
 * which the panels of an integral or an ODE and small matrices never repay. The choice rests on sizes alone, so results
 * are the same in every run.
 *
 * @param fastest asked only when there is such work, since loading the Vector API takes time too
 */
record ColdKernels(Supplier<Kernels> fastest) implements Kernels {
    private static final int LARGE = 1500;
    private static final Kernels PLAIN = new PlainKernels();

    @Override
    public String name() {
        return fastest.get().name();
    }

    @Override
    public Lanes lanes() {
        return fastest.get().lanes();
    }

    @Override
    public Products products() {
        return fastest.get().products();
    }

    @Override
    public void addProduct(double sign, double[][] a, int column, double[][] b, double[][] c, int from, int to) {
        (c.length > 0 && c[0].length >= LARGE ? fastest.get() : PLAIN).addProduct(sign, a, column, b, c, from, to);
    }

    @Override
    public void cis(double[] angles, int count, double[] cos, double[] sin) {
        PLAIN.cis(angles, count, cos, sin);
    }

    @Override
    public void multiply(RealMatrix matrix, double[] re, double[] im, double[] outRe, double[] outIm) {
        PLAIN.multiply(matrix, re, im, outRe, outIm);
    }

    @Override
    public boolean solve(ComplexSystem system) {
        return PLAIN.solve(system);
    }
}
