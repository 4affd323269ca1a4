package org.gridless.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Lanes;
import org.gridless.numerics.linalg.Products;
import org.gridless.numerics.linalg.RealMatrix;

/** The kernels on the Vector API. No vector leaves the method that made it: one that does is boxed. */
final class VectorKernels implements Kernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /** Scalar tiles do this many multiplications in about the time that the compilation of the vector tiles costs. */
    private static final long BREAK_EVEN = 1_000_000_000L;

    private final ScalarStart scalars;

    VectorKernels() {
        this(new ScalarStart(0));
    }

    private VectorKernels(ScalarStart scalars) {
        this.scalars = scalars;
    }

    @Override
    public Kernels forShortRuns() {
        return new VectorKernels(new ScalarStart(BREAK_EVEN));
    }

    /** Narrower vectors gain little, and come with processors that may lack a fused multiply-add. */
    static boolean isWorthwhile() {
        return LANES >= 4 && PADDING % LANES == 0;
    }

    @Override
    public String name() {
        return "vector (" + LANES + " lanes)";
    }

    @Override
    public void addProduct(double sign, double[][] a, int column, double[][] b, double[][] c, int from, int to) {
        if (TiledProduct.suits(c.length, b.length, to - from)) {
            TiledProduct.add(sign, a, column, b, c, from, to);
        } else {
            Kernels.super.addProduct(sign, a, column, b, c, from, to);
        }
    }

    @Override
    public void addFlipped(
            double re,
            double im,
            double[] pattern,
            double[] x,
            int reAt,
            int imAt,
            int flips,
            double[] outRe,
            double[] outIm) {
        if (flips % LANES != 0 || pattern.length < LANES) {
            Kernels.super.addFlipped(re, im, pattern, x, reAt, imAt, flips, outRe, outIm);
            return;
        }
        DoubleVector real = DoubleVector.broadcast(SPECIES, re);
        DoubleVector imaginary = DoubleVector.broadcast(SPECIES, im);
        DoubleVector opposite = DoubleVector.broadcast(SPECIES, -im);
        for (int b = 0; b < pattern.length; b += LANES) {
            DoubleVector factor = DoubleVector.fromArray(SPECIES, pattern, b);
            DoubleVector u =
                    DoubleVector.fromArray(SPECIES, x, reAt + (b ^ flips)).mul(factor);
            DoubleVector v =
                    DoubleVector.fromArray(SPECIES, x, imAt + (b ^ flips)).mul(factor);
            u.fma(real, v.fma(opposite, DoubleVector.fromArray(SPECIES, outRe, b)))
                    .intoArray(outRe, b);
            v.fma(real, u.fma(imaginary, DoubleVector.fromArray(SPECIES, outIm, b)))
                    .intoArray(outIm, b);
        }
    }

    @Override
    public void addWhere(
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
        if ((mask | flips | outRe.length) % LANES != 0) {
            Kernels.super.addWhere(mask, bits, re, im, x, reAt, imAt, flips, outRe, outIm);
            return;
        }
        DoubleVector real = DoubleVector.broadcast(SPECIES, re);
        DoubleVector imaginary = DoubleVector.broadcast(SPECIES, im);
        DoubleVector opposite = DoubleVector.broadcast(SPECIES, -im);
        for (int free = 0; free < outRe.length; free = ((free | mask) + LANES) & ~mask) {
            int b = free | bits;
            DoubleVector u = DoubleVector.fromArray(SPECIES, x, reAt + (b ^ flips));
            DoubleVector v = DoubleVector.fromArray(SPECIES, x, imAt + (b ^ flips));
            u.fma(real, v.fma(opposite, DoubleVector.fromArray(SPECIES, outRe, b)))
                    .intoArray(outRe, b);
            v.fma(real, u.fma(imaginary, DoubleVector.fromArray(SPECIES, outIm, b)))
                    .intoArray(outIm, b);
        }
    }

    @Override
    public void cis(double[] angles, int count, double[] cos, double[] sin) {
        for (int p = 0; p < count; p += LANES) {
            DoubleVector angle = DoubleVector.fromArray(SPECIES, angles, p);
            angle.lanewise(VectorOperators.COS).intoArray(cos, p);
            angle.lanewise(VectorOperators.SIN).intoArray(sin, p);
        }
    }

    @Override
    public void multiply(RealMatrix matrix, double[] re, double[] im, double[] outRe, double[] outIm) {
        int row = 0;
        for (; row + 3 * LANES <= matrix.stride(); row += 3 * LANES) {
            threeVectors(matrix, row, re, im, outRe, outIm);
        }
        for (; row < matrix.stride(); row += LANES) {
            oneVector(matrix, row, re, im, outRe, outIm);
        }
    }

    /** Six sums at once hide the time that each addition waits for the last. */
    private static void threeVectors(
            RealMatrix matrix, int row, double[] re, double[] im, double[] outRe, double[] outIm) {
        double[] entries = matrix.entries();
        int stride = matrix.stride();
        DoubleVector re0 = DoubleVector.zero(SPECIES);
        DoubleVector re1 = re0;
        DoubleVector re2 = re0;
        DoubleVector im0 = re0;
        DoubleVector im1 = re0;
        DoubleVector im2 = re0;
        for (int j = 0, at = row; j < matrix.columns(); j++, at += stride) {
            DoubleVector x = DoubleVector.broadcast(SPECIES, re[j]);
            DoubleVector y = DoubleVector.broadcast(SPECIES, im[j]);
            DoubleVector column = DoubleVector.fromArray(SPECIES, entries, at);
            re0 = column.fma(x, re0);
            im0 = column.fma(y, im0);
            column = DoubleVector.fromArray(SPECIES, entries, at + LANES);
            re1 = column.fma(x, re1);
            im1 = column.fma(y, im1);
            column = DoubleVector.fromArray(SPECIES, entries, at + 2 * LANES);
            re2 = column.fma(x, re2);
            im2 = column.fma(y, im2);
        }
        re0.intoArray(outRe, row);
        re1.intoArray(outRe, row + LANES);
        re2.intoArray(outRe, row + 2 * LANES);
        im0.intoArray(outIm, row);
        im1.intoArray(outIm, row + LANES);
        im2.intoArray(outIm, row + 2 * LANES);
    }

    private static void oneVector(
            RealMatrix matrix, int row, double[] re, double[] im, double[] outRe, double[] outIm) {
        double[] entries = matrix.entries();
        int stride = matrix.stride();
        DoubleVector sumRe = DoubleVector.zero(SPECIES);
        DoubleVector sumIm = DoubleVector.zero(SPECIES);
        for (int j = 0; j < matrix.columns(); j++) {
            DoubleVector column = DoubleVector.fromArray(SPECIES, entries, j * stride + row);
            sumRe = column.fma(DoubleVector.broadcast(SPECIES, re[j]), sumRe);
            sumIm = column.fma(DoubleVector.broadcast(SPECIES, im[j]), sumIm);
        }
        sumRe.intoArray(outRe, row);
        sumIm.intoArray(outIm, row);
    }

    /** Gauss-Jordan elimination without moving rows: every update is then of whole columns, with no ragged ends. */
    @Override
    public boolean solve(ComplexSystem system) {
        double[] re = system.re();
        double[] im = system.im();
        int[] pivots = system.pivots();
        double[] scratch = system.scratch();
        int n = system.size();
        int stride = system.stride();
        int end = system.width() * stride;
        for (int i = 0; i < n; i++) {
            pivots[i] = i;
        }
        for (int k = 0; k < n; k++) {
            int column = k * stride;
            int best = k;
            double largest = 0;
            for (int candidate = k; candidate < n; candidate++) {
                double size = Math.abs(re[column + pivots[candidate]]) + Math.abs(im[column + pivots[candidate]]);
                best = size > largest ? candidate : best;
                largest = size > largest ? size : largest;
            }
            if (!(largest > 0 && largest < Double.POSITIVE_INFINITY)) {
                return false;
            }
            int row = pivots[best];
            pivots[best] = pivots[k];
            pivots[k] = row;
            double scale = 1 / largest;
            double a = re[column + row] * scale;
            double b = im[column + row] * scale;
            double norm = scale / (a * a + b * b);
            re[column + row] = 0;
            im[column + row] = 0;
            eliminate(re, im, column, row, stride, end, a * norm, -b * norm);
            re[column + row] = a * norm;
            im[column + row] = -b * norm;
        }
        for (int side = n * stride; side < end; side += stride) {
            for (int k = 0; k < n; k++) {
                int entry = side + pivots[k];
                int inverse = k * stride + pivots[k];
                scratch[k] = re[entry] * re[inverse] - im[entry] * im[inverse];
                scratch[stride + k] = re[entry] * im[inverse] + im[entry] * re[inverse];
            }
            System.arraycopy(scratch, 0, re, side, n);
            System.arraycopy(scratch, stride, im, side, n);
        }
        return true;
    }

    /** Subtracts from each later column its entry in the pivot's row, times the pivot's column over the pivot. */
    private static void eliminate(
            double[] re, double[] im, int column, int row, int stride, int end, double inverseRe, double inverseIm) {
        for (int i = 0; i < stride; i += LANES) {
            DoubleVector x = DoubleVector.fromArray(SPECIES, re, column + i);
            DoubleVector y = DoubleVector.fromArray(SPECIES, im, column + i);
            DoubleVector minusRe = y.mul(inverseIm).sub(x.mul(inverseRe));
            DoubleVector plusIm = x.mul(inverseIm).add(y.mul(inverseRe));
            DoubleVector minusIm = plusIm.neg();
            for (int other = column + stride; other < end; other += stride) {
                DoubleVector a = DoubleVector.broadcast(SPECIES, re[other + row]);
                DoubleVector b = DoubleVector.broadcast(SPECIES, im[other + row]);
                minusRe.fma(a, plusIm.fma(b, DoubleVector.fromArray(SPECIES, re, other + i)))
                        .intoArray(re, other + i);
                minusRe.fma(b, minusIm.fma(a, DoubleVector.fromArray(SPECIES, im, other + i)))
                        .intoArray(im, other + i);
            }
        }
    }

    @Override
    public Products products() {
        return new VectorProducts(scalars);
    }

    @Override
    public Lanes lanes() {
        return new VectorLanes();
    }
}
