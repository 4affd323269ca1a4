package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Memory;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;
import org.jtransforms.fft.DoubleFFT_1D;

/** Galerkin's method with the spherical harmonics up to a degree. Products are formed on a grid of 3/2 that size. */
public final class HarmonicSpace implements Space {
    /** The tables of Legendre functions take 12 L³ bytes. */
    public static final int MAX_DEGREE = 300;

    private final Manifold surface;
    private final int top;
    private final Rings rings;
    private final Oriented samples;
    private final double[] across;
    private final DoubleFFT_1D fft;
    private final Run run;

    /** By order, degree less order, and ring: the Legendre functions, and their derivatives by the latitude. */
    private final double[][][] table;

    private final double[][][] slopes;

    private enum Derivative {
        NONE,
        EAST,
        NORTH
    }

    /** The harmonics up to a degree. */
    public HarmonicSpace(Manifold surface, int top, Run run) {
        this.surface = surface;
        this.top = top;
        this.run = run;
        Memory.require(14.0 * top * top * top, "harmonics of this degree", "Lower the degree, or use rbf-fd.");
        rings = rings(top);
        samples = rings.placed().points();
        double[] z = rings.z();
        across = Arrays.stream(z)
                .map(height -> Math.sqrt((1 - height) * (1 + height)))
                .toArray();
        fft = new DoubleFFT_1D(rings.longitudes());
        table = new double[top + 1][][];
        slopes = new double[top + 1][][];
        Parallel.loop(run, "tabulating harmonics", top + 1, m -> {
            table[m] = new double[top + 1 - m][];
            slopes[m] = new double[top + 1 - m][z.length];
            Harmonics.legendre(m, top, z, across, (l, p, previous) -> {
                table[m][l - m] = p.clone();
                double c = l == m ? 0 : Math.sqrt((2.0 * l + 1) * (l * l - m * m) / (2 * l - 1));
                Arrays.setAll(slopes[m][l - m], i -> (c * previous[i] - l * z[i] * p[i]) / across[i]);
            });
        });
    }

    /** The grid for a degree, with a count that has no prime factor above 5. */
    public static Rings rings(int top) {
        return Rings.of(IntStream.iterate(3 * top / 2 + 2, n -> n + 1)
                .filter(n -> 2_073_600_000L % n == 0)
                .findFirst()
                .orElseThrow());
    }

    @Override
    public int size() {
        return (top + 1) * (top + 1);
    }

    @Override
    public Oriented samples() {
        return samples;
    }

    @Override
    public double[] values(double[] c) {
        return synthesize(c, Derivative.NONE);
    }

    @Override
    public double[] test(double[] values) {
        return analyze(values, Derivative.NONE);
    }

    private double[] synthesize(double[] c, Derivative derivative) {
        run.checkpoint("transforming", Double.NaN);
        int count = across.length;
        int around = rings.longitudes();
        double[] grid = new double[count * around];
        for (int m = 0; m <= top; m++) {
            double[][] p = (derivative == Derivative.NORTH ? slopes : table)[m];
            double[] cos = new double[count];
            double[] sin = new double[count];
            for (int l = m; l <= top; l++) {
                Vectors.add(c[Harmonics.index(l, m, false)], p[l - m], cos);
                Vectors.add(m == 0 ? 0 : c[Harmonics.index(l, m, true)], p[l - m], sin);
            }
            double scale = m == 0 ? around : around / 2.0;
            for (int i = 0; i < count; i++) {
                grid[i * around + 2 * m] = scale * (derivative == Derivative.EAST ? m * sin[i] / across[i] : cos[i]);
                grid[i * around + 2 * m + 1] =
                        scale * (derivative == Derivative.EAST ? m * cos[i] / across[i] : -sin[i]);
            }
        }
        for (int i = 0; i < count; i++) {
            fft.realInverse(grid, i * around, true);
        }
        return grid;
    }

    /** The means of some values times a derivative of each harmonic. */
    private double[] analyze(double[] values, Derivative derivative) {
        int count = across.length;
        int around = rings.longitudes();
        double[] grid = values.clone();
        for (int i = 0; i < count; i++) {
            fft.realForward(grid, i * around);
        }
        double[] c = new double[size()];
        double[] cos = new double[count];
        double[] sin = new double[count];
        for (int m = 0; m <= top; m++) {
            for (int i = 0; i < count; i++) {
                double weight = rings.weights()[i] / (2 * around);
                double re = weight * grid[i * around + 2 * m];
                double im = weight * grid[i * around + 2 * m + 1];
                cos[i] = derivative == Derivative.EAST ? m * im / across[i] : re;
                sin[i] = derivative == Derivative.EAST ? m * re / across[i] : -im;
            }
            double[][] p = (derivative == Derivative.NORTH ? slopes : table)[m];
            for (int l = m; l <= top; l++) {
                c[Harmonics.index(l, m, true)] = Vectors.dot(sin, p[l - m]);
                c[Harmonics.index(l, m, false)] = Vectors.dot(cos, p[l - m]);
            }
        }
        return c;
    }

    @Override
    public Operator operator(Transport transport) {
        double[][] a = transport.diffusion(samples);
        double[][] v = transport.velocity(samples);
        double typical = (Dense.mean(a[0]) + Dense.mean(a[a.length - 1])) / 2;
        boolean flat = a.length == 1 && Arrays.stream(a[0]).allMatch(value -> value == a[0][0]);
        double[] eigenvalues = IntStream.range(0, size())
                .map(k -> (int) Math.sqrt(k))
                .mapToDouble(l -> -(flat ? a[0][0] : typical) * l * (l + 1))
                .toArray();
        return new Operator() {
            @Override
            public double[] apply(double[] c) {
                double[] out = flat ? Vectors.times(eigenvalues, c) : new double[c.length];
                if (flat && v.length == 0) {
                    return out;
                }
                double[][] g = {synthesize(c, Derivative.EAST), synthesize(c, Derivative.NORTH)};
                for (int k = 0; k < 2 && !flat; k++) {
                    double[] flux = Vectors.times(a[k * (a.length - 1)], g[k]);
                    if (a.length > 1) {
                        Vectors.add(1, Vectors.times(a[1], g[1 - k]), flux);
                    }
                    Vectors.add(-1, analyze(flux, k == 0 ? Derivative.EAST : Derivative.NORTH), out);
                }
                if (v.length > 0) {
                    double[] carried = Vectors.times(v[0], g[0]);
                    Vectors.add(1, Vectors.times(v[1], g[1]), carried);
                    Vectors.add(-1, test(carried), out);
                }
                return out;
            }

            @Override
            public UnaryOperator<double[]> inverse(double[] shift, boolean robust) {
                double mean = Dense.mean(shift);
                double least = 1e-3 * Vectors.largest(shift);
                double[] reciprocals = Arrays.stream(eigenvalues)
                        .map(e -> 1 / (Math.abs(mean - e) > least ? mean - e : least))
                        .toArray();
                return b -> Vectors.times(reciprocals, b);
            }
        };
    }

    @Override
    public double[] weights() {
        return Vectors.times(4 * Math.PI, constants().get(0));
    }

    @Override
    public List<double[]> constants() {
        double[] one = new double[size()];
        one[0] = 1;
        return List.of(one);
    }

    @Override
    public SurfaceFunction function(double[][] unknowns) {
        return new SurfaceFunction(surface, samples::points, unknowns.length, Harmonics.series(top, unknowns));
    }

    @Override
    public Space rival() {
        return new HarmonicSpace(surface, top + 2, run);
    }

    @Override
    public boolean isSpectral() {
        return true;
    }

    @Override
    public boolean isWeak() {
        return true;
    }

    @Override
    public double roundingResidual() {
        return 2e-14;
    }
}
