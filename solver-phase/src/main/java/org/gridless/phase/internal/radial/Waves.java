package org.gridless.phase.internal.radial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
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
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.special.BesselSequence;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.spi.output.Values;
import org.jspecify.annotations.Nullable;

/**
 * The solved modes under one incident field. Of each mode only its outgoing amplitude is kept; values inside the medium are
 * summed as each mode is solved. Immutable.
 */
final class Waves implements ScatteredField {
    /** The most numbers in the table of one run of modes at all radii. */
    private static final int TABLE = 1 << 22;

    private static final int MAX_RUN = 4096;
    private static final int MAX_KEPT = 1024;

    private final Setup setup;
    private final RadialScattering problem;
    private final Harmonics harmonics;
    private final BesselSequence bessel;

    /** For each mode, outgoing over incident amplitude, without the binary exponents of J and Y; as pairs. */
    private final double[] ratios;

    /** For each mode, its largest error anywhere for a unit of incident amplitude. */
    private final double[] errors;

    /** The modes themselves, if they are few and points other than the problem's watched ones were evaluated. */
    private final Map<Integer, RadialMode> kept = new ConcurrentHashMap<>();

    private final Points announced;
    private final double[][] atAnnounced;
    private final double estimate;
    private final List<String> warnings;

    /**
     * What all incident fields share.
     *
     * @param modes the most modes to use
     */
    record Setup(Medium medium, PanelBuilder builder, Settings settings, int modes, Run afterwards) {}

    /** Solves the modes that an earlier solution in the same medium lacks. */
    Waves(Setup setup, RadialScattering problem, @Nullable Waves earlier, Run run) {
        double[] known = earlier == null ? new double[0] : earlier.ratios;
        this.setup = setup;
        this.problem = problem;
        Medium medium = setup.medium();
        Harmonics needed = Harmonics.of(problem, medium.radius);
        harmonics = needed.limitedTo(setup.modes());
        bessel = BesselSequence.of(medium.order(0), harmonics.count(), medium.k * medium.radius);
        ratios = Arrays.copyOf(known, Math.max(known.length, 2 * harmonics.count()));
        errors = Arrays.copyOf(earlier == null ? known : earlier.errors, ratios.length / 2);
        announced = problem.watched();
        atAnnounced = sum(announced, known.length / 2, false, run);
        List<String> all = new ArrayList<>(run.warnings());
        if (harmonics.count() < needed.count()) {
            all.add("max-mode cuts the incident field short: full accuracy needs modes up to " + (needed.count() - 1));
        }
        double signal = 0;
        double squares = 0;
        double largest = 0;
        double noise = 0;
        for (int n = 0; n < harmonics.count(); n++) {
            squares += Math.pow(harmonics.size(n) * errors[n], 2);
            largest = Math.max(
                    largest,
                    harmonics.size(n)
                            * Math.hypot(
                                    bessel.jMantissa(n),
                                    bessel.jPrimeMantissa(n) / (1 + n / (medium.k * medium.radius))));
            double weight = Math.scalb(harmonics.size(n), -bessel.yExponent(n));
            signal = Math.max(signal, weight * Math.hypot(ratios[2 * n], ratios[2 * n + 1]));
            noise = Math.max(
                    noise,
                    weight
                            * 20
                            * Grid.EPSILON
                            * (1 + medium.k * medium.radius)
                            * (n == 0 && medium.dimension == 2 ? 1 / Math.min(1, medium.k * medium.radius) : 1));
        }
        // The modes err independently.
        estimate = 2 * Math.sqrt(squares) + 8 * Grid.EPSILON * largest;
        if (estimate > 1e-6 * largest && !medium.empty) {
            all.add("the estimated error is " + Refiner.brief(estimate, 1) + ", as at a sharp resonance");
        }
        if (!medium.empty && noise > 1e-6 * signal) {
            all.add(weakField(noise / signal));
        }
        warnings = List.copyOf(all);
    }

    private double distance(Points x, int p) {
        double sum = 0;
        for (int a = 0; a < x.dimension(); a++) {
            sum += Math.pow(x.axis(a)[p] - problem.domain().center().get(a), 2);
        }
        return Math.sqrt(sum);
    }

    private AngularSum direction(Points x, int p) {
        double[] d = new double[x.dimension()];
        Arrays.setAll(d, a -> x.axis(a)[p] - problem.domain().center().get(a));
        if (d.length == 2) {
            return AngularSum.at(Math.atan2(d[1], d[0]), 2);
        }
        double[] e = harmonics.axis();
        double across =
                Math.hypot(Math.hypot(d[1] * e[2] - d[2] * e[1], d[2] * e[0] - d[0] * e[2]), d[0] * e[1] - d[1] * e[0]);
        return AngularSum.at(Math.atan2(across, d[0] * e[0] + d[1] * e[1] + d[2] * e[2]), 3);
    }

    /** The points inside the medium, or those outside. */
    private Rings rings(Points x, boolean inside) {
        double[] distances = new double[x.count()];
        Arrays.setAll(distances, p -> distance(x, p));
        return Rings.of(distances, r -> (r < setup.medium().radius) == inside);
    }

    /** The total field inside the medium and the scattered one outside; also fills the ratios from a first mode on. */
    private double[][] sum(Points x, int firstUnknown, boolean keep, Run run) {
        Medium medium = setup.medium();
        double[][] values = new double[2][x.count()];
        if (medium.empty) {
            return values;
        }
        Rings inner = rings(x, true);
        AngularSum[] sums =
                Arrays.stream(inner.order()).mapToObj(p -> direction(x, p)).toArray(AngularSum[]::new);
        int count = harmonics.count();
        int length = Math.min(count, Math.max(8, Math.min(MAX_RUN, TABLE / (2 * inner.radii().length + 1))));
        double[][] table = new double[inner.radii().length][2 * length];
        for (int start = sums.length > 0 ? 0 : firstUnknown; start < count; start += length) {
            int first = start;
            int size = Math.min(length, count - start);
            Run part = count <= length ? run : new SubtaskRun(run, (double) start / count, (double) size / count);
            Parallel.loop(
                    part,
                    "modes",
                    size,
                    () -> new ModeSolver(medium, setup.builder(), setup.settings(), false, run),
                    (solver, m) -> {
                        RadialMode mode =
                                keep ? kept.computeIfAbsent(first + m, solver::solve) : solver.solve(first + m);
                        Match match = Match.of(medium, bessel, first + m, mode.edge());
                        if (first + m >= firstUnknown) {
                            note(first + m, mode, match);
                        }
                        mode.write(inner.radii(), 0, match.inside(), table, 2 * m);
                    });
            Parallel.loop(setup.afterwards(), "sums", table.length, ring -> {
                for (int j = inner.starts()[ring]; j < inner.starts()[ring + 1]; j++) {
                    sums[j].add(harmonics.parts(), table[ring], size);
                }
            });
        }
        for (int j = 0; j < sums.length; j++) {
            values[0][inner.order()[j]] = sums[j].value().re();
            values[1][inner.order()[j]] = sums[j].value().im();
        }
        Rings outer = rings(x, false);
        Parallel.loop(run, "outgoing waves", outer.radii().length, ring -> {
            double[] radial = outgoing(outer.radii()[ring]);
            for (int j = outer.starts()[ring]; j < outer.starts()[ring + 1]; j++) {
                AngularSum sum = direction(x, outer.order()[j]);
                sum.add(harmonics.parts(), radial, count);
                values[0][outer.order()[j]] = sum.value().re();
                values[1][outer.order()[j]] = sum.value().im();
            }
        });
        return values;
    }

    /** Keeps a mode's outgoing amplitude, and how far it and the field inside move with the errors of the panels. */
    private void note(int n, RadialMode mode, Match match) {
        match.requireFinite(n);
        ratios[2 * n] = match.ratio().re();
        ratios[2 * n + 1] = match.ratio().im();
        errors[n] = match.error(setup.medium(), bessel, n, mode);
    }

    /** The radial factors of the scattered field at a radius outside the medium. */
    private double[] outgoing(double r) {
        Medium medium = setup.medium();
        BesselSequence here = BesselSequence.of(medium.order(0), harmonics.count(), medium.k * r);
        double factor = medium.dimension == 3 ? Math.sqrt(Math.PI / (2 * medium.k * r)) : 1;
        double[] radial = new double[2 * harmonics.count()];
        for (int n = 0; n < harmonics.count(); n++) {
            double j = factor * Math.scalb(here.jMantissa(n), here.jExponent(n) - bessel.yExponent(n));
            double y = factor * Math.scalb(here.yMantissa(n), here.yExponent(n) - bessel.yExponent(n));
            radial[2 * n] = ratios[2 * n] * j - ratios[2 * n + 1] * y;
            radial[2 * n + 1] = ratios[2 * n] * y + ratios[2 * n + 1] * j;
        }
        return radial;
    }

    private void evaluate(Points x, boolean total, Jets out) {
        int count = x.count();
        boolean known = count == announced.count()
                && IntStream.range(0, dimension())
                        .allMatch(a -> Arrays.equals(x.axis(a), 0, count, announced.axis(a), 0, count));
        double[][] sums =
                known ? atAnnounced : sum(x, harmonics.count(), harmonics.count() <= MAX_KEPT, setup.afterwards());
        Values incident = FieldReport.sample(harmonics.field(), x);
        double[] incidentIm = incident.im(0);
        out.resize(1, count);
        for (int p = 0; p < count; p++) {
            boolean inside = distance(x, p) < setup.medium().radius && !setup.medium().empty;
            int sign = (total ? 1 : 0) - (inside ? 1 : 0);
            out.re(Partial.VALUE)[p] = sums[0][p] + (sign == 0 ? 0 : sign * incident.re(0)[p]);
            out.im(Partial.VALUE)[p] = sums[1][p] + (sign == 0 ? 0 : sign * incidentIm[p]);
        }
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        evaluate(x, true, out);
    }

    @Override
    public Field scattered() {
        return new ComplexField(dimension(), 1, (x, out) -> evaluate(x, false, out));
    }

    @Override
    public List<Complex> phaseShifts(int count) {
        return PhaseShifts.of(setup, count);
    }

    @Override
    public OptionalDouble extinction() {
        return extinction(problem, this, setup.medium().real);
    }

    /** By the optical theorem; a real potential absorbs nothing. */
    static OptionalDouble extinction(RadialScattering problem, ScatteredField wave, boolean real) {
        if (!(problem.incident() instanceof Incident.Plane plane)) {
            return OptionalDouble.empty();
        }
        double k = problem.wavenumber();
        List<Double> d = plane.direction();
        double atCenter = k
                / d.stream().reduce(0.0, Math::hypot)
                * IntStream.range(0, d.size())
                        .mapToDouble(a -> d.get(a) * problem.domain().center().get(a))
                        .sum();
        Complex forward = wave.farField(d.size() == 2 ? Math.atan2(d.get(1), d.get(0)) : 0)
                .times(Complex.cis(-atCenter));
        return OptionalDouble.of(
                real
                        ? wave.crossSection()
                        : d.size() == 2
                                ? Math.sqrt(4 * Math.PI / k) * (forward.im() - forward.re())
                                : 4 * Math.PI / k * forward.im());
    }

    /** The warning for a scattered field that is close to rounding. */
    static String weakField(double relativeError) {
        return "the scattered field is so weak that rounding leaves it, the far field and the cross section a relative error of about "
                + Refiner.brief(Math.min(1, relativeError), 1);
    }

    @Override
    public Complex farField(double angle) {
        double k = setup.medium().k;
        Complex factor =
                dimension() == 3 ? new Complex(0, -1 / k) : new Complex(1, -1).times(Math.sqrt(1 / (Math.PI * k)));
        double[] radial = new double[2 * harmonics.count()];
        for (int n = 0; n < harmonics.count(); n++, factor = new Complex(factor.im(), -factor.re())) {
            Complex value = factor.times(new Complex(ratios[2 * n], ratios[2 * n + 1]));
            radial[2 * n] = Math.scalb(value.re(), -bessel.yExponent(n));
            radial[2 * n + 1] = Math.scalb(value.im(), -bessel.yExponent(n));
        }
        AngularSum sum = AngularSum.at(angle, dimension());
        sum.add(harmonics.parts(), radial, harmonics.count());
        return sum.value();
    }

    @Override
    public double crossSection() {
        double k = setup.medium().k;
        return IntStream.range(0, 4 * harmonics.count())
                .mapToDouble(e -> {
                    int n = e / 4;
                    double amplitude = Math.scalb(
                            harmonics.parts()[e] * Math.hypot(ratios[2 * n], ratios[2 * n + 1]), -bessel.yExponent(n));
                    return amplitude
                            * amplitude
                            * (dimension() == 3 ? 4 * Math.PI / (k * k * (2 * n + 1)) : (n == 0 ? 4 : 2) / k);
                })
                .sum();
    }

    @Override
    public OptionalDouble errorEstimate() {
        return OptionalDouble.of(estimate);
    }

    @Override
    public int maxMode() {
        return harmonics.count() - 1;
    }

    @Override
    public ScatteredField withIncident(Incident incident) {
        return new Waves(setup, problem.withIncident(incident), this, setup.afterwards());
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public int dimension() {
        return setup.medium().dimension;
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
