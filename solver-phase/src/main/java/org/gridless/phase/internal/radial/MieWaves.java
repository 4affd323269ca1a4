package org.gridless.phase.internal.radial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.api.scattering.Incident;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.scattering.ScatteredField;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.special.BesselSequence;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Refiner;

/**
 * The electric field of a plane wave on a ball whose permittivity is 1 + q(r), by Debye's potentials. Each order has a
 * transverse electric mode, which is the acoustic one, and a transverse magnetic one. The notation is that of Bohren and
 * Huffman (1983). Immutable.
 */
final class MieWaves implements ScatteredField {
    /** The field nearer to the center than this share of a wavelength or of the radius is taken at that distance. */
    private static final double CENTER = 1e-13;

    /** The most numbers in the table of one run of modes at all radii. */
    private static final int TABLE = 1 << 22;

    /** A mode has three complex radial factors: of M, of the radial part of N, and of its tangential part. */
    private static final int SLOTS = 6;

    private final Waves.Setup setup;
    private final RadialScattering problem;
    private final Medium medium;
    private final BesselSequence bessel;
    private final int count;

    /** The directions of polarization, of the magnetic field and of travel. */
    private final double[][] frame;

    /** For each order from 0, the joins of the transverse electric and of the transverse magnetic mode. */
    private final Match[][] matches;

    private final double estimate;
    private final List<String> warnings;

    MieWaves(Waves.Setup setup, RadialScattering problem, Run run) {
        this.setup = setup;
        this.problem = problem;
        medium = setup.medium();
        Harmonics harmonics = Harmonics.of(problem, medium.radius);
        count = Math.max(2, Math.min(harmonics.count() + 2, setup.modes()));
        frame = frame(harmonics.axis());
        bessel = BesselSequence.of(medium.order(0), count, medium.k * medium.radius);
        matches = new Match[2][count];
        double[] errors = new double[count];
        Parallel.loop(run, "modes", count - 1, () -> solvers(run), (solvers, m) -> {
            int n = m + 1;
            for (int kind = 0; kind < 2; kind++) {
                RadialMode mode = solvers[kind].solve(n);
                matches[kind][n] = Match.of(medium, bessel, n, mode.edge()).requireFinite(n);
                errors[n] += Math.scalb(2.0 * n + 1, bessel.jExponent(n))
                        * matches[kind][n].error(medium, bessel, n, mode)
                        * (1 + kind * n / (medium.k * medium.radius));
            }
        });
        estimate = 2 * Vectors.norm(errors) + 8 * Grid.EPSILON;
        List<String> all = new ArrayList<>(run.warnings());
        if (count < harmonics.count()) {
            all.add("max-mode cuts the incident field short: full accuracy needs modes up to "
                    + (harmonics.count() - 1));
        }
        if (estimate > 1e-6) {
            all.add("the estimated error is " + Refiner.brief(estimate, 1) + ", as at a sharp resonance");
        }
        double signal = IntStream.range(1, count)
                .mapToDouble(n -> Math.max(
                        matches[0][n].ratio().abs(), matches[1][n].ratio().abs()))
                .max()
                .orElse(0);
        double noise = 20 * Grid.EPSILON * (1 + medium.k * medium.radius);
        if (!medium.empty && noise > 1e-6 * signal) {
            all.add(Waves.weakField(noise / signal));
        }
        warnings = List.copyOf(all);
    }

    /** The wave is polarized along the part of the x axis across its direction; if it travels along x, along y. */
    static double[][] frame(double[] axis) {
        int first = Math.hypot(axis[1], axis[2]) < 1e-12 ? 1 : 0;
        double[] across = Vectors.times(-axis[first], axis);
        across[first] = axis[1 - first] * axis[1 - first] + axis[2] * axis[2];
        double[] e = Vectors.times(1 / Vectors.norm(across), across);
        return new double[][] {
            e, {axis[1] * e[2] - axis[2] * e[1], axis[2] * e[0] - axis[0] * e[2], axis[0] * e[1] - axis[1] * e[0]}, axis
        };
    }

    private ModeSolver[] solvers(Run run) {
        return Stream.of(false, true)
                .map(magnetic -> new ModeSolver(medium, setup.builder(), setup.settings(), magnetic, run))
                .toArray(ModeSolver[]::new);
    }

    /** Mie's a (for kind 1) or b (for kind 0). */
    private Complex coefficient(int kind, int n) {
        return medium.empty
                ? Complex.ZERO
                : matches[kind][n].amplitude(bessel, n).times(-1);
    }

    /** The angular functions π and τ of one order after another, and the three sums that make up the field. */
    private static final class Sums {
        private final double cos;
        private final double[] sums = new double[SLOTS];
        private int order = 1;
        private double pi = 1;
        private double before;

        Sums(double cos) {
            this.cos = cos;
        }

        /** Adds the next order: its M less i times its N, with the factor of the order already in them. */
        void add(double[] radial, int slot) {
            double tau = order * cos * pi - (order + 1) * before;
            for (int part = 0; part < 2; part++) {
                double m = radial[slot + part];
                double sign = 1 - 2 * part;
                double across = sign * radial[slot + 5 - part];
                sums[part] += sign * order * (order + 1.0) * pi * radial[slot + 3 - part];
                sums[2 + part] += pi * m + tau * across;
                sums[4 + part] += tau * m + pi * across;
            }
            double next = ((2 * order + 1) * cos * pi - (order + 1) * before) / order;
            before = pi;
            pi = next;
            order++;
        }

        Complex get(int which) {
            return new Complex(sums[2 * which], sums[2 * which + 1]);
        }
    }

    /** The factor of an order in a plane wave, times a power of 2. */
    private static Complex weight(int n, int exponent) {
        double size = Math.scalb((2.0 * n + 1) / (n * (n + 1.0)), exponent) * (n % 4 < 2 ? 1 : -1);
        return n % 2 == 0 ? Complex.of(size) : new Complex(0, size);
    }

    private static void put(double[] radial, int slot, Complex value) {
        radial[slot] = value.re();
        radial[slot + 1] = value.im();
    }

    private void addOutgoing(double r, List<Sums> points) {
        double x = medium.k * r;
        BesselSequence here = BesselSequence.of(medium.order(0), count, x);
        double[] radial = new double[SLOTS];
        for (int n = 1; n < count; n++) {
            int ofJ = here.jExponent(n) - bessel.yExponent(n);
            int ofY = here.yExponent(n) - bessel.yExponent(n);
            Complex factor = weight(n, bessel.jExponent(n)).times(Math.sqrt(Math.PI / (2 * x)));
            Complex value =
                    new Complex(Math.scalb(here.jMantissa(n), ofJ), Math.scalb(here.yMantissa(n), ofY)).times(factor);
            Complex slope = new Complex(
                            Math.scalb(here.jPrimeMantissa(n), ofJ), Math.scalb(here.yPrimeMantissa(n), ofY))
                    .times(factor);
            put(radial, 0, value.times(matches[0][n].ratio()));
            put(radial, 2, value.times(matches[1][n].ratio()).times(1 / x));
            put(radial, 4, slope.plus(value.times(0.5 / x)).times(matches[1][n].ratio()));
            points.forEach(sums -> sums.add(radial, 0));
        }
    }

    private void addInner(Rings rings, IntFunction<List<Sums>> points) {
        double[] radii = Arrays.stream(rings.radii())
                .map(r -> Math.max(r, CENTER * Math.min(medium.radius, 1 / medium.k)))
                .toArray();
        Evaluator potential = medium.program.evaluator(1);
        Complex[] toRadial = new Complex[radii.length];
        for (int ring = 0; ring < radii.length; ring++) {
            potential.input(0)[0] = radii[ring];
            potential.run(1);
            toRadial[ring] = Complex.of(1 / (medium.k * radii[ring]))
                    .over(new Complex(1 + potential.re(0)[0], potential.im(0)[0]));
        }
        // The center, which is reported by default, has a field of the first order only.
        int orders = radii.length == 1 && rings.radii()[0] == 0 ? 2 : count;
        int length = Math.min(orders, Math.max(8, TABLE / (SLOTS * radii.length + 1)));
        double[][] table = new double[radii.length][SLOTS * length];
        for (int start = 1; start < orders && radii.length > 0; start += length) {
            int first = start;
            int size = Math.min(length, orders - start);
            Parallel.loop(setup.afterwards(), "modes", size, () -> solvers(setup.afterwards()), (solvers, m) -> {
                int n = first + m;
                Complex weight = weight(n, bessel.jExponent(n));
                solvers[0].solve(n).write(radii, 0, matches[0][n].inside().times(weight), table, SLOTS * m);
                RadialMode magnetic = solvers[1].solve(n);
                Complex factor = matches[1][n].inside().times(weight);
                magnetic.write(radii, 0, factor, table, SLOTS * m + 2);
                magnetic.write(radii, 1, factor.times(1 / medium.k), table, SLOTS * m + 4);
                for (int ring = 0; ring < radii.length; ring++) {
                    put(
                            table[ring],
                            SLOTS * m + 2,
                            new Complex(table[ring][SLOTS * m + 2], table[ring][SLOTS * m + 3]).times(toRadial[ring]));
                }
            });
            Parallel.loop(
                    setup.afterwards(),
                    "sums",
                    radii.length,
                    ring -> points.apply(ring)
                            .forEach(sums -> IntStream.range(0, size).forEach(m -> sums.add(table[ring], SLOTS * m))));
        }
    }

    private void evaluate(Points x, boolean total, Jets out) {
        int size = x.count();
        double[] center = problem.domain().center().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        double[][] local = new double[size][3];
        double[] distances = new double[size];
        Sums[] sums = new Sums[size];
        for (int p = 0; p < size; p++) {
            double[] offset = x.point(p);
            Vectors.add(-1, center, offset);
            Arrays.setAll(local[p], a -> Vectors.dot(frame[a], offset));
            distances[p] = Vectors.norm(offset);
            sums[p] = new Sums(distances[p] == 0 ? 1 : local[p][2] / distances[p]);
        }
        Rings inner = Rings.of(distances, r -> r < medium.radius && !medium.empty);
        addInner(inner, ring -> on(inner, ring, sums));
        Rings outer = Rings.of(distances, r -> r >= medium.radius && !medium.empty);
        Parallel.loop(
                setup.afterwards(),
                "outgoing waves",
                outer.radii().length,
                ring -> addOutgoing(outer.radii()[ring], on(outer, ring, sums)));
        out.resize(3, size);
        for (int p = 0; p < size; p++) {
            Complex[] field = inFrame(sums[p], local[p], distances[p]);
            int sign = (total ? 1 : 0) - (distances[p] < medium.radius && !medium.empty ? 1 : 0);
            field[0] = field[0].plus(Complex.cis(medium.k * local[p][2]).times(sign));
            for (int a = 0; a < 3; a++) {
                Complex value = field[0].times(frame[0][a])
                        .plus(field[1].times(frame[1][a]))
                        .plus(field[2].times(frame[2][a]))
                        .times(Complex.cis(medium.k * Vectors.dot(frame[2], center)));
                out.re(Partial.VALUE)[a * size + p] = value.re();
                out.im(Partial.VALUE)[a * size + p] = value.im();
            }
        }
    }

    private static List<Sums> on(Rings rings, int ring, Sums[] sums) {
        return IntStream.range(rings.starts()[ring], rings.starts()[ring + 1])
                .mapToObj(j -> sums[rings.order()[j]])
                .toList();
    }

    /** From the spherical components to those along the frame. */
    private static Complex[] inFrame(Sums sums, double[] point, double distance) {
        double sin = distance == 0 ? 0 : Math.hypot(point[0], point[1]) / distance;
        double azimuth = Math.atan2(point[1], point[0]);
        double c = Math.cos(azimuth);
        double s = Math.sin(azimuth);
        Complex radial = sums.get(0).times(c * sin);
        Complex polar = sums.get(1).times(c);
        Complex around = sums.get(2).times(-s);
        Complex outward = radial.times(sin).plus(polar.times(sums.cos));
        return new Complex[] {
            outward.times(c).minus(around.times(s)),
            outward.times(s).plus(around.times(c)),
            radial.times(sums.cos).minus(polar.times(sin))
        };
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        evaluate(x, true, out);
    }

    @Override
    public Field scattered() {
        return new ComplexField(3, 3, (x, out) -> evaluate(x, false, out));
    }

    @Override
    public Complex farField(double angle) {
        return farFields(angle).get(0);
    }

    @Override
    public List<Complex> farFields(double angle) {
        Sums sums = new Sums(Math.cos(angle));
        double[] radial = new double[SLOTS];
        for (int n = 1; n < count; n++) {
            double factor = (2.0 * n + 1) / (n * (n + 1.0) * medium.k);
            put(radial, 0, coefficient(0, n).times(new Complex(0, factor)));
            put(radial, 4, coefficient(1, n).times(-factor));
            sums.add(radial, 0);
        }
        return List.of(sums.get(2), sums.get(1));
    }

    private double sum(ToDoubleFunction<Complex> term) {
        return 2
                * Math.PI
                / (medium.k * medium.k)
                * IntStream.range(1, count)
                        .mapToDouble(n -> (2 * n + 1)
                                * (term.applyAsDouble(coefficient(0, n)) + term.applyAsDouble(coefficient(1, n))))
                        .sum();
    }

    @Override
    public double crossSection() {
        return sum(value -> value.re() * value.re() + value.im() * value.im());
    }

    @Override
    public OptionalDouble extinction() {
        return OptionalDouble.of(medium.real ? crossSection() : sum(Complex::re));
    }

    @Override
    public OptionalDouble errorEstimate() {
        return OptionalDouble.of(estimate);
    }

    @Override
    public int maxMode() {
        return count - 1;
    }

    @Override
    public ScatteredField withIncident(Incident incident) {
        return new MieWaves(setup, problem.withIncident(incident), setup.afterwards());
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public int dimension() {
        return 3;
    }

    @Override
    public int components() {
        return 3;
    }

    @Override
    public boolean complex() {
        return true;
    }

    @Override
    public String toString() {
        return Summary.ofSolution(ScatteredField.class, this, "dimension", dimension(), "maxMode", maxMode());
    }
}
