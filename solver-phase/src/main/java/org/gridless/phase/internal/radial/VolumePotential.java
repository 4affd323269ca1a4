package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.ComplexGmres;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.special.Bessel;
import org.gridless.spi.output.Values;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The Lippmann-Schwinger equation u = incident + k² G * (q u) on one grid. Green's function is cut off beyond the diameter of
 * the disk, which changes nothing inside it and makes its Fourier transform smooth, so FFTs convolve to spectral accuracy
 * (Vico, Greengard and Ferrando, 2016). Immutable.
 */
final class VolumePotential {
    /** The vectors of GMRES may take this many bytes. */
    private static final double KRYLOV_BYTES = 4e8;

    private static final int MAX_RESTART = 1000;
    private static final int MAX_ITERATIONS = 3000;

    /** Off the grid, the field is interpolated from this many points an axis of a grid three times as fine. */
    private static final int STENCIL = 16;

    private static final int OVERSAMPLING = 3;

    final int points;
    private final PlanarPotential potential;
    private final double[][] kernel;

    /** For each unknown: its row and column, and the potential there. Only points where that is not 0 have one. */
    private final int[] rows;

    private final int[] columns;
    private final double[][] q;

    /** The scattered field on the fine grid, and the relative residual of the solve. */
    record Solved(double[][] values, double start, double spacing, double residual, int iterations) {
        /** The value at an offset from the center, within the disk. */
        Complex at(double x, double y) {
            double[] across = new double[STENCIL];
            double[] up = new double[STENCIL];
            int column = weights((x - start) / spacing, across);
            int row = weights((y - start) / spacing, up);
            double re = 0;
            double im = 0;
            for (int j = 0; j < STENCIL; j++) {
                double[] line = values[row + j];
                for (int i = 0; i < STENCIL; i++) {
                    re += up[j] * across[i] * line[2 * (column + i)];
                    im += up[j] * across[i] * line[2 * (column + i) + 1];
                }
            }
            return new Complex(re, im);
        }

        /** Lagrange's weights on equal steps, in barycentric form; returns the first point. */
        private static int weights(double place, double[] out) {
            int first = (int) place - STENCIL / 2 + 1;
            double binomial = 1;
            double sum = 0;
            for (int i = 0; i < STENCIL; i++) {
                out[i] = binomial / (place == first + i ? 1e-100 : place - (first + i));
                sum += out[i];
                binomial *= -(STENCIL - 1.0 - i) / (i + 1);
            }
            for (int i = 0; i < STENCIL; i++) {
                out[i] /= sum;
            }
            return first;
        }
    }

    VolumePotential(PlanarPotential potential, double k, int points, boolean averaged, Run run) {
        this.potential = potential;
        this.points = points;
        double[][] samples = potential.sample(points, averaged, run);
        int[] kept = IntStream.range(0, points * points)
                .filter(e -> samples[e / points][e % points * 2] != 0 || samples[e / points][e % points * 2 + 1] != 0)
                .toArray();
        rows = Arrays.stream(kept).map(e -> e / points).toArray();
        columns = Arrays.stream(kept).map(e -> e % points).toArray();
        q = new double[2][kept.length];
        for (int e = 0; e < kept.length; e++) {
            q[0][e] = samples[rows[e]][2 * columns[e]];
            q[1][e] = samples[rows[e]][2 * columns[e] + 1];
        }
        kernel = new double[points + 1][2 * points + 2];
        double reach = PlanarPotential.SIDE * potential.radius;
        double[][] hankel = new double[2][2];
        Bessel.hankel(0, k * reach, hankel[0]);
        Bessel.hankel(1, k * reach, hankel[1]);
        Parallel.loop(run, "the kernel", points + 1, a -> {
            for (int b = 0; b <= a; b++) {
                Complex value =
                        transform(Math.PI * Math.hypot(a, b), k * reach, hankel).times(0.25 / points / points);
                kernel[a][2 * b] = value.re();
                kernel[b][2 * a] = value.re();
                kernel[a][2 * b + 1] = value.im();
                kernel[b][2 * a + 1] = value.im();
            }
        });
    }

    /** The Fourier transform of k² G, cut off at the distance 1, at the wavenumber s. */
    private static Complex transform(double s, double k, double[][] hankel) {
        double gap = 2e-3 * Math.min(1, k);
        if (Math.abs(s - k) < gap / 2) {
            // Here the formula is 0/0, and the function is interpolated from four points around it.
            double[] nodes = {-2, -1, 1, 2};
            Complex sum = Complex.ZERO;
            for (double node : nodes) {
                double weight = Arrays.stream(nodes)
                        .filter(other -> other != node)
                        .map(other -> ((s - k) / gap - other) / (node - other))
                        .reduce(1, (a, b) -> a * b);
                sum = sum.plus(transform(k + node * gap, k, hankel).times(weight));
            }
            return sum;
        }
        Complex bracket = new Complex(hankel[0][0], hankel[0][1])
                .times(s * Bessel.j(1, s))
                .minus(new Complex(hankel[1][0], hankel[1][1]).times(k * Bessel.j(0, s)));
        return Complex.ONE.plus(bracket.times(new Complex(0, Math.PI / 2))).times(k * k / ((s - k) * (s + k)));
    }

    /** The spectrum of k² G * (q u). */
    private double[][] spectrum(double[][] u, Run run) {
        double[][] density = new double[points][2 * points];
        for (int e = 0; e < rows.length; e++) {
            density[rows[e]][2 * columns[e]] = q[0][e] * u[0][e] - q[1][e] * u[1][e];
            density[rows[e]][2 * columns[e] + 1] = q[0][e] * u[1][e] + q[1][e] * u[0][e];
        }
        int size = 2 * points;
        double[][] spectrum = SquareFft.forward(density, size, run);
        for (int a = 0; a < size; a++) {
            double[] line = spectrum[a];
            double[] factors = kernel[Math.min(a, size - a)];
            for (int b = 0; b < size; b++) {
                int m = 2 * Math.min(b, size - b);
                double re = line[2 * b];
                line[2 * b] = re * factors[m] - line[2 * b + 1] * factors[m + 1];
                line[2 * b + 1] = re * factors[m + 1] + line[2 * b + 1] * factors[m];
            }
        }
        return spectrum;
    }

    /** Solves for an incident field, to a relative residual. */
    Solved solve(Field incident, double tolerance, Run run) {
        double[] x = Arrays.stream(columns)
                .mapToDouble(p -> potential.center[0] + potential.offset(p, points))
                .toArray();
        double[] y = Arrays.stream(rows)
                .mapToDouble(p -> potential.center[1] + potential.offset(p, points))
                .toArray();
        Values given = FieldReport.sample(incident, Points.of(x, y));
        int restart = (int) Math.min(MAX_RESTART, KRYLOV_BYTES / (16.0 * rows.length + 1));
        ComplexGmres.Result result = new ComplexGmres(tolerance, restart, MAX_ITERATIONS)
                .solve(
                        u -> {
                            double[][] scattered = SquareFft.inverse(spectrum(u, run), points, run);
                            double[][] image = new double[2][rows.length];
                            for (int e = 0; e < rows.length; e++) {
                                image[0][e] = u[0][e] - scattered[rows[e]][2 * columns[e]];
                                image[1][e] = u[1][e] - scattered[rows[e]][2 * columns[e] + 1];
                            }
                            return image;
                        },
                        new double[][] {given.re(0), given.im(0)});
        double spacing = PlanarPotential.SIDE * potential.radius / points / OVERSAMPLING;
        return new Solved(
                refined(spectrum(result.solution(), run), run),
                potential.offset(0, points) - STENCIL * spacing,
                spacing,
                result.residual(),
                result.iterations());
    }

    /** The function of a spectrum on the fine grid, which starts a stencil before the coarse one and ends as far beyond it. */
    private double[][] refined(double[][] spectrum, Run run) {
        double[][] lines = spectrum;
        int size = OVERSAMPLING * spectrum.length;
        int count = OVERSAMPLING * points + 2 * STENCIL;
        DoubleFFT_1D fft = new DoubleFFT_1D(size);
        for (int axis = 0; axis < 2; axis++) {
            double[][] coarse = lines;
            double[][] transposed = new double[count][2 * coarse.length];
            Parallel.loop(run, "interpolating", coarse.length, a -> {
                double[] line = new double[2 * size];
                System.arraycopy(coarse[a], 0, line, 0, 2 * points);
                System.arraycopy(coarse[a], 2 * points, line, 2 * (size - points), 2 * points);
                fft.complexInverse(line, false);
                for (int p = 0; p < count; p++) {
                    System.arraycopy(line, 2 * Math.floorMod(p - STENCIL, size), transposed[p], 2 * a, 2);
                }
            });
            lines = transposed;
        }
        // The second pass leaves one row for each x.
        double[][] byX = lines;
        double[][] byY = new double[count][2 * count];
        for (int e = 0; e < count * count; e++) {
            System.arraycopy(byX[e % count], e / count * 2, byY[e / count], e % count * 2, 2);
        }
        return byY;
    }
}
