package org.gridless.integral.internal.line;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.gridless.numerics.linalg.Vectors;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The memory of one term with a kernel of x - xi on equal panels: for each panel, the integrals over all earlier ones.
 * Once a run of 2^k panels is known, its share in the next 2^k is added by FFTs (Hairer, Lubich and Schlichte, 1985), so
 * n panels cost n log² n. Belongs to one thread.
 */
final class ConvolutionSums {
    private static final int N = Mesh.N;

    /** Shorter runs of panels are summed directly. */
    private static final int SHORTEST_FFT = 8;

    private final double[][][] weights;
    private final double[][] integrands;
    private final double[][] sums;

    /** For each length of a run, the transforms over the lag of the weights between each two nodes. */
    private final Map<Integer, double[][]> spectra = new HashMap<>();

    private final Map<Integer, DoubleFFT_1D> transforms = new HashMap<>();
    private int known;

    /** Takes, for each lag in panels and each node of the later panel, the weights of the nodes of the earlier one. */
    ConvolutionSums(double[][][] weights) {
        this.weights = weights;
        integrands = new double[weights.length][];
        sums = new double[weights.length][N];
    }

    /** The integrals over all known panels, at the nodes of the next. */
    double[] next() {
        return sums[known];
    }

    /** Takes the integrand at the nodes of the next panel. */
    void append(double[] integrand) {
        integrands[known++] = integrand;
        int length = Integer.lowestOneBit(known);
        int reached = Math.min(length, sums.length - known);
        if (reached >= SHORTEST_FFT) {
            addByTransforms(length, reached);
            return;
        }
        for (int later = known; later < known + reached; later++) {
            for (int earlier = known - length; earlier < known; earlier++) {
                for (int i = 0; i < N; i++) {
                    sums[later][i] += Vectors.dot(weights[later - earlier][i], integrands[earlier]);
                }
            }
        }
    }

    private void addByTransforms(int length, int reached) {
        int size = 2 * length;
        DoubleFFT_1D fft = transforms.computeIfAbsent(size, n -> new DoubleFFT_1D(n));
        double[][] ofWeights = spectra.computeIfAbsent(length, n -> spectrum(fft, size));
        double[][] inputs = new double[N][size];
        for (int j = 0; j < N; j++) {
            for (int p = 0; p < length; p++) {
                inputs[j][p] = integrands[known - length + p][j];
            }
            fft.realForward(inputs[j]);
        }
        for (int i = 0; i < N; i++) {
            double[] sum = new double[size];
            for (int j = 0; j < N; j++) {
                addProduct(ofWeights[N * i + j], inputs[j], sum);
            }
            fft.realInverse(sum, true);
            for (int p = 0; p < reached; p++) {
                sums[known + p][i] += sum[length + p];
            }
        }
        if (known + 2 * length >= sums.length) {
            spectra.remove(length);
        }
    }

    private double[][] spectrum(DoubleFFT_1D fft, int size) {
        double[][] spectrum = new double[N * N][];
        int lags = Math.min(size, weights.length);
        // One node at a time, so that the rows are transformed while they are in the cache.
        for (int i = 0; i < N; i++) {
            for (int j = 0; j < N; j++) {
                spectrum[N * i + j] = new double[size];
            }
            for (int lag = 1; lag < lags; lag++) {
                double[] row = weights[lag][i];
                for (int j = 0; j < N; j++) {
                    spectrum[N * i + j][lag] = row[j];
                }
            }
            Arrays.stream(spectrum, N * i, N * (i + 1)).forEach(fft::realForward);
        }
        return spectrum;
    }

    /** In the layout of a real transform, the first two entries are real and the rest are complex pairs. */
    private static void addProduct(double[] a, double[] b, double[] sum) {
        sum[0] += a[0] * b[0];
        sum[1] += a[1] * b[1];
        for (int k = 2; k < sum.length; k += 2) {
            sum[k] += a[k] * b[k] - a[k + 1] * b[k + 1];
            sum[k + 1] += a[k] * b[k + 1] + a[k + 1] * b[k];
        }
    }
}
