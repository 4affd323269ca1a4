package org.gridless.numerics.linalg;

import java.util.ServiceLoader;

/** The kernels in plain Java. */
final class PlainKernels implements Kernels {
    /** Looks for faster kernels on first use. */
    static final class Best {
        static final Kernels KERNELS = switch (System.getProperty("gridless.simd", "on")) {
            case "off" -> new PlainKernels();
            case "large" -> new ColdKernels(() -> Fastest.FOR_SHORT_RUNS);
            default -> Fastest.KERNELS;
        };

        private Best() {}
    }

    private static final class Fastest {
        static final Kernels KERNELS = ServiceLoader.load(Provider.class, Kernels.class.getClassLoader()).stream()
                .flatMap(provider -> provider.get().kernels().stream())
                .findFirst()
                .orElseGet(PlainKernels::new);
        static final Kernels FOR_SHORT_RUNS = KERNELS.forShortRuns();
    }

    @Override
    public String name() {
        return "plain";
    }

    @Override
    public void cis(double[] angles, int count, double[] cos, double[] sin) {
        for (int p = 0; p < count; p++) {
            cos[p] = Math.cos(angles[p]);
            sin[p] = Math.sin(angles[p]);
        }
    }

    @Override
    public void multiply(RealMatrix matrix, double[] re, double[] im, double[] outRe, double[] outIm) {
        double[] entries = matrix.entries();
        int i = 0;
        // Eight independent sums keep the processor's adders busy.
        for (; i + 3 < matrix.rows(); i += 4) {
            double re0 = 0;
            double re1 = 0;
            double re2 = 0;
            double re3 = 0;
            double im0 = 0;
            double im1 = 0;
            double im2 = 0;
            double im3 = 0;
            for (int j = 0, e = i; j < matrix.columns(); j++, e += matrix.stride()) {
                re0 += entries[e] * re[j];
                im0 += entries[e] * im[j];
                re1 += entries[e + 1] * re[j];
                im1 += entries[e + 1] * im[j];
                re2 += entries[e + 2] * re[j];
                im2 += entries[e + 2] * im[j];
                re3 += entries[e + 3] * re[j];
                im3 += entries[e + 3] * im[j];
            }
            outRe[i] = re0;
            outIm[i] = im0;
            outRe[i + 1] = re1;
            outIm[i + 1] = im1;
            outRe[i + 2] = re2;
            outIm[i + 2] = im2;
            outRe[i + 3] = re3;
            outIm[i + 3] = im3;
        }
        for (; i < matrix.rows(); i++) {
            double sumRe = 0;
            double sumIm = 0;
            for (int j = 0; j < matrix.columns(); j++) {
                double entry = entries[j * matrix.stride() + i];
                sumRe += entry * re[j];
                sumIm += entry * im[j];
            }
            outRe[i] = sumRe;
            outIm[i] = sumIm;
        }
    }

    @Override
    public boolean solve(ComplexSystem system) {
        double[] re = system.re();
        double[] im = system.im();
        int n = system.size();
        int stride = system.stride();
        int end = system.width() * stride;
        for (int k = 0; k < n; k++) {
            int column = k * stride;
            int pivot = k;
            double largest = 0;
            for (int i = k; i < n; i++) {
                double size = Math.abs(re[column + i]) + Math.abs(im[column + i]);
                if (size > largest) {
                    largest = size;
                    pivot = i;
                }
            }
            if (!(largest > 0 && largest < Double.POSITIVE_INFINITY)) {
                return false;
            }
            double a = re[column + pivot] / largest;
            double b = im[column + pivot] / largest;
            double norm = 1 / ((a * a + b * b) * largest);
            re[column + pivot] = re[column + k];
            im[column + pivot] = im[column + k];
            for (int other = column + stride; other < end; other += stride) {
                double rowRe = (re[other + pivot] * a + im[other + pivot] * b) * norm;
                double rowIm = (im[other + pivot] * a - re[other + pivot] * b) * norm;
                re[other + pivot] = re[other + k];
                im[other + pivot] = im[other + k];
                re[other + k] = rowRe;
                im[other + k] = rowIm;
                subtract(re, im, column, other, k + 1, n, rowRe, rowIm);
            }
        }
        for (int side = n * stride; side < end; side += stride) {
            for (int k = n - 1; k > 0; k--) {
                subtract(re, im, k * stride, side, 0, k, re[side + k], im[side + k]);
            }
        }
        return true;
    }

    private static void subtract(
            double[] re, double[] im, int source, int target, int from, int to, double a, double b) {
        for (int i = from; i < to; i++) {
            double x = re[source + i];
            double y = im[source + i];
            re[target + i] -= x * a - y * b;
            im[target + i] -= x * b + y * a;
        }
    }

    /** Some rows of B stay in the cache while C streams past. Zeros in A cost nothing. */
    static void accumulate(double sign, double[][] a, int column, double[][] b, double[][] c, int from, int to) {
        for (int first = 0; first < b.length; first += 32) {
            int last = Math.min(b.length, first + 32);
            for (int i = 0; i < c.length; i++) {
                int k = first;
                for (; k < last - 3; k += 4) {
                    double[] f = a[i];
                    int at = column + k;
                    Vectors.addFour(
                            sign * f[at], sign * f[at + 1], sign * f[at + 2], sign * f[at + 3], b, k, c[i], from, to);
                }
                for (; k < last; k++) {
                    Vectors.add(sign * a[i][column + k], b[k], c[i], from, to);
                }
            }
        }
    }
}
