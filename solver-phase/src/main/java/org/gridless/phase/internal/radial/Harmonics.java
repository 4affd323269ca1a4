package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.scattering.Incident;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.special.BesselSequence;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.spi.output.Values;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * An incident field as Σ J_n(kr) (C_n cos nθ + S_n sin nθ), or in three dimensions as Σ j_n(kr) C_n P_n(cos θ). Each
 * coefficient is held times the binary exponent of its J at the medium's radius, so that none overflows. Immutable.
 *
 * @param parts the real and imaginary parts of C_n and of S_n, four numbers a mode
 * @param field the incident field itself
 * @param axis in three dimensions, the unit vector that θ is measured from
 */
record Harmonics(double[] parts, Field field, double[] axis) {
    static final int MAX_MODES = 1_900_000;

    private static final double NEGLIGIBLE = 1e-16;

    int count() {
        return parts.length / 4;
    }

    /** The size of a mode at the medium's radius. */
    double size(int mode) {
        return size(parts, mode);
    }

    private static double size(double[] parts, int mode) {
        return Math.abs(parts[4 * mode])
                + Math.abs(parts[4 * mode + 1])
                + Math.abs(parts[4 * mode + 2])
                + Math.abs(parts[4 * mode + 3]);
    }

    Harmonics limitedTo(int modes) {
        return new Harmonics(Arrays.copyOf(parts, 4 * Math.min(modes, count())), field, axis);
    }

    /** Where a field is expanded, and its wavenumber. */
    private record Disk(double k, double radius, int dimension) {}

    /** The incident field of a problem, expanded up to a radius. */
    static Harmonics of(RadialScattering problem, double radius) {
        Disk disk = new Disk(problem.wavenumber(), radius, problem.domain().dimension());
        double x = disk.k() * disk.radius();
        double enough = x + 14 * Math.cbrt(x) + 30;
        if (enough > MAX_MODES || x < 1e-30) {
            throw new InputException(
                    "wavenumber", "the wavenumber times the radius must be between 1e-30 and 1.8e6, not " + x);
        }
        double[] center = problem.domain().center().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        Graph graph = disk.dimension() == 2 ? new Graph("x", "y") : new Graph("x", "y", "z");
        if (problem.incident() instanceof Incident.Plane plane) {
            double length = plane.direction().stream().reduce(0.0, Math::hypot);
            double[] axis =
                    plane.direction().stream().mapToDouble(d -> d / length).toArray();
            Expr phase = IntStream.range(0, axis.length)
                    .mapToObj(a -> graph.variable(a).times(disk.k() * axis[a]))
                    .reduce(graph.constant(0), Expr::plus);
            Field field = new FormulaField(List.of(phase.times(Complex.I).apply(Op.EXP)), 0);
            return new Harmonics(trim(plane(disk, (int) enough, axis, field.at(center)), 0), field, axis);
        }
        if (problem.incident() instanceof Incident.Sources sources) {
            Expr sum = graph.constant(0);
            for (List<Double> at : sources.points()) {
                Expr distance = graph.variable(0)
                        .plus(-at.get(0))
                        .power(2)
                        .plus(graph.variable(1).plus(-at.get(1)).power(2))
                        .apply(Op.SQRT);
                sum = sum.plus(graph.apply(Op.HANKEL1, graph.constant(0), distance.times(disk.k())));
            }
            return new Harmonics(
                    sources(disk, (int) enough, sources, center), new FormulaField(List.of(sum), 0), new double[0]);
        }
        Field field =
                new FormulaField(List.of(graph.parse(((Incident.Given) problem.incident()).formula(), "incident")), 0);
        return new Harmonics(sampled(disk, (int) enough, field, center), field, new double[0]);
    }

    private static double[] trim(double[] parts, double noise) {
        int count = parts.length / 4;
        double floor = Math.max(
                noise,
                NEGLIGIBLE
                        * IntStream.range(0, count)
                                .mapToDouble(n -> size(parts, n))
                                .max()
                                .orElse(0));
        // At a low frequency the first modes carry the scattered field, however small they are.
        while (count > 3 && size(parts, count - 1) <= floor) {
            count--;
        }
        return Arrays.copyOf(parts, 4 * count);
    }

    private static void add(double[] parts, int n, Complex factor, double cos, double sin) {
        parts[4 * n] += factor.re() * cos;
        parts[4 * n + 1] += factor.im() * cos;
        parts[4 * n + 2] += factor.re() * sin;
        parts[4 * n + 3] += factor.im() * sin;
    }

    private static double[] plane(Disk disk, int count, double[] axis, Complex atCenter) {
        BesselSequence bessel = BesselSequence.of((disk.dimension() - 2) / 2.0, count, disk.k() * disk.radius());
        double angle = Math.atan2(axis[1], axis[0]);
        double[] parts = new double[4 * count];
        Complex power = atCenter;
        for (int n = 0; n < count; n++, power = power.times(Complex.I)) {
            Complex factor = power.times(
                    Math.scalb(disk.dimension() == 3 ? 2.0 * n + 1 : n == 0 ? 1.0 : 2.0, bessel.jExponent(n)));
            add(
                    parts,
                    n,
                    factor,
                    disk.dimension() == 3 ? 1 : Math.cos(n * angle),
                    disk.dimension() == 3 ? 0 : Math.sin(n * angle));
        }
        return parts;
    }

    /** By Graf's addition theorem. A near source needs many more modes than a plane wave. */
    private static double[] sources(Disk disk, int least, Incident.Sources sources, double[] center) {
        for (int count = least; ; count = Math.min(MAX_MODES, count + count / 2 + 64)) {
            BesselSequence inner = BesselSequence.of(0, count, disk.k() * disk.radius());
            double[] parts = new double[4 * count];
            for (List<Double> at : sources.points()) {
                double dx = at.get(0) - center[0];
                double dy = at.get(1) - center[1];
                double angle = Math.atan2(dy, dx);
                BesselSequence outer = BesselSequence.of(0, count, disk.k() * Math.hypot(dx, dy));
                for (int n = 0; n < count; n++) {
                    Complex hankel = new Complex(
                            Math.scalb(outer.jMantissa(n), outer.jExponent(n) + inner.jExponent(n)),
                            Math.scalb(outer.yMantissa(n), outer.yExponent(n) + inner.jExponent(n)));
                    add(parts, n, hankel.times(n == 0 ? 1 : 2), Math.cos(n * angle), Math.sin(n * angle));
                }
            }
            double[] kept = trim(parts, 0);
            if (kept.length + 4 * 8 < parts.length) {
                return kept;
            }
            if (count == MAX_MODES) {
                throw new InputException(
                        "incident.sources",
                        "a source is so near to the scatterer that it needs more than " + MAX_MODES + " modes");
            }
        }
    }

    /** By FFTs on two circles a quarter of a wavelength apart, where no J vanishes on both; a third checks the field. */
    private static double[] sampled(Disk disk, int least, Field field, double[] center) {
        double[] radii = {
            disk.radius(), disk.radius() - Math.min(disk.radius() / 4, 1.5 / disk.k()), 0.4137 * disk.radius()
        };
        double reach = 1 + disk.k() * (disk.radius() + Math.hypot(center[0], center[1]));
        for (int count = Integer.highestOneBit(3 * least / 2) * 2; count <= MAX_MODES; count *= 2) {
            int modes = count;
            double[][] rings = Arrays.stream(radii)
                    .mapToObj(r -> ring(field, center, r, modes))
                    .toArray(double[][]::new);
            double size =
                    Math.sqrt(Arrays.stream(rings[0]).map(part -> part * part).sum()
                            + Arrays.stream(rings[1]).map(part -> part * part).sum());
            double noise = 8 * Grid.EPSILON * size * (1 + reach / Math.sqrt(count));
            int needed = trim(rings[0], noise).length / 4;
            if (needed > 3 * count / 4) {
                if (count > 64 * least && count > 1 << 16) {
                    break;
                }
                continue;
            }
            BesselSequence[] bessel = Arrays.stream(radii)
                    .mapToObj(r -> BesselSequence.of(0, modes, disk.k() * r))
                    .toArray(BesselSequence[]::new);
            double[] parts = new double[4 * count];
            for (int e = 0; e < parts.length; e++) {
                int n = e / 4;
                double[] j = Stream.of(bessel)
                        .mapToDouble(b -> Math.scalb(b.jMantissa(n), b.jExponent(n) - bessel[0].jExponent(n)))
                        .toArray();
                parts[e] = (rings[0][e] * j[0] + rings[1][e] * j[1]) / (j[0] * j[0] + j[1] * j[1]);
                for (int ring = 0; ring < radii.length; ring++) {
                    if (!(Math.abs(parts[e] * j[ring] - rings[ring][e]) <= 1e-10 * size + 1e3 * noise)) {
                        throw notHelmholtz();
                    }
                }
            }
            return Arrays.copyOf(parts, 4 * Math.max(needed, trim(rings[1], noise).length / 4));
        }
        throw notHelmholtz();
    }

    private static InputException notHelmholtz() {
        return new InputException(
                "incident",
                "must be a smooth solution of the Helmholtz equation with this wavenumber throughout the ball, and is not");
    }

    /** The coefficients of cos nθ and sin nθ on a circle. */
    private static double[] ring(Field field, double[] center, double radius, int count) {
        int size = 2 * count;
        double[][] axes = new double[2][size];
        Arrays.setAll(axes[0], p -> center[0] + radius * Math.cos(Math.PI * p / count));
        Arrays.setAll(axes[1], p -> center[1] + radius * Math.sin(Math.PI * p / count));
        Values values = FieldReport.sample(field, Points.of(axes));
        double[] parts = new double[4 * count];
        for (int part = 0; part < 2; part++) {
            double[] data = (part == 0 ? values.re(0) : values.im(0)).clone();
            if (!Arrays.stream(data).allMatch(Double::isFinite)) {
                throw notHelmholtz();
            }
            new DoubleFFT_1D(size).realForward(data);
            for (int n = 0; n < count; n++) {
                parts[4 * n + part] = data[2 * n] / (n == 0 ? size : count);
                parts[4 * n + 2 + part] = n == 0 ? 0 : -data[2 * n + 1] / count;
            }
        }
        return parts;
    }
}
