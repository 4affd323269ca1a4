package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.function.IntConsumer;
import org.gridless.api.Run;
import org.gridless.numerics.parallel.Parallel;
import org.jtransforms.fft.DoubleFFT_1D;

/** Fourier transforms of a square array that is padded with zeros. Rows hold complex pairs. */
final class SquareFft {
    /** A row of this length is transformed with the cost of about this many entries of a matrix. */
    private static final int COST = 8;

    private SquareFft() {}

    /** The transform of size × size, transposed: row a holds the wavenumber a along the given rows. */
    static double[][] forward(double[][] rows, int size, Run run) {
        DoubleFFT_1D fft = new DoubleFFT_1D(size);
        double[][] along = new double[rows.length][];
        loop(run, rows.length, size, j -> {
            along[j] = Arrays.copyOf(rows[j], 2 * size);
            fft.complexForward(along[j]);
        });
        double[][] spectrum = new double[size][];
        loop(run, size, size, a -> {
            spectrum[a] = column(along, a, size);
            fft.complexForward(spectrum[a]);
        });
        return spectrum;
    }

    /** The first rows of the inverse, without the division by size². Destroys the spectrum. */
    static double[][] inverse(double[][] spectrum, int count, Run run) {
        int size = spectrum.length;
        DoubleFFT_1D fft = new DoubleFFT_1D(size);
        loop(run, size, size, a -> fft.complexInverse(spectrum[a], false));
        double[][] rows = new double[count][];
        loop(run, count, size, j -> {
            rows[j] = column(spectrum, j, size);
            fft.complexInverse(rows[j], false);
        });
        return rows;
    }

    private static double[] column(double[][] rows, int index, int size) {
        double[] column = new double[2 * size];
        for (int j = 0; j < rows.length; j++) {
            column[2 * j] = rows[j][2 * index];
            column[2 * j + 1] = rows[j][2 * index + 1];
        }
        return column;
    }

    private static void loop(Run run, int count, int size, IntConsumer step) {
        Parallel.rows(run, "transforming", count, (long) COST * size, () -> step, IntConsumer::accept);
    }
}
