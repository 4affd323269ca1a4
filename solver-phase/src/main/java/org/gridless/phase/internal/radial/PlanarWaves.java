package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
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
import org.gridless.numerics.parallel.PostSolveRun;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.special.BesselSequence;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.spi.output.Values;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The wave around a potential that need not be radial, in the plane. Grids are refined until two agree. Outside the disk
 * the scattered field is continued from the rim by Hankel functions. Immutable.
 */
final class PlanarWaves implements ScatteredField {
    private static final double DEFAULT_TOLERANCE = 1e-10;

    /** A potential with a jump or a kink converges slowly; this is its default, and its error is refused past the limit. */
    private static final double ROUGH_TOLERANCE = 1e-4;

    private static final double ROUGH_LIMIT = 0.05;

    /** The first grid for a rough potential has this many points a wavelength. */
    private static final int ROUGH_POINTS = 8;

    /** Grids are compared at this many points of a spiral that fills the disk, and as many of the rim. */
    private static final int PROBES = 1500;

    /** Sides with small prime factors, for the FFT; each is at least a fifth longer than the last. */
    private static final int[] SIDES = {32, 48, 64, 80, 96, 128, 160, 192, 256, 320, 384, 512, 640, 768, 1024};

    private final RadialScattering problem;
    private final PlanarPotential potential;
    private final int maxPoints;
    private final Run afterwards;
    private final Field incident;
    private final VolumePotential.Solved solved;
    private final BesselSequence atRim;

    /** The Fourier coefficients of the scattered field on the rim, as pairs; order n is at n modulo their number. */
    private final double[] rim;

    private final int orders;
    private final double estimate;
    private final List<String> warnings;

    PlanarWaves(RadialScattering problem, PlanarPotential potential, int maxPoints, Run run) {
        this.problem = problem;
        this.potential = potential;
        this.maxPoints = maxPoints;
        afterwards = new PostSolveRun(run.executor());
        double k = problem.wavenumber();
        incident = Harmonics.of(problem, potential.radius).field();
        double waves = k * potential.index * PlanarPotential.SIDE * potential.radius / (2 * Math.PI);
        // The field has two derivatives more than the potential, so that needs fewer digits than the tolerance.
        double wanted = problem.tolerance().orElse(DEFAULT_TOLERANCE);
        OptionalInt smooth = potential.resolvingPoints(Math.min(1e-5, 1e3 * wanted));
        double tolerance = problem.tolerance().orElse(smooth.isPresent() ? DEFAULT_TOLERANCE : ROUGH_TOLERANCE);
        double fewest = smooth.isPresent() ? smooth.getAsInt() + 2 * waves : Math.max(96, ROUGH_POINTS * waves);
        int[] sides = Arrays.stream(SIDES).filter(side -> side <= maxPoints).toArray();
        if (sides.length < 2 || 3 * waves > sides[sides.length - 2]) {
            throw new NotSolvedException(
                    "the disk is " + Math.round(waves) + " wavelengths across, too many for " + maxPoints
                            + " points a side",
                    "Lower the wavenumber, shrink the disk, or raise the method's max-points; a potential of r alone takes any wavenumber");
        }
        int level = Math.min(sides.length - 2, (int)
                Arrays.stream(sides).filter(side -> side < fewest).count());
        VolumePotential.Solved fine = onGrid(sides[level], smooth.isEmpty(), tolerance, run);
        double error;
        do {
            VolumePotential.Solved coarse = fine;
            level = Math.min(sides.length - 1, level + (smooth.isPresent() ? 1 : 2));
            fine = onGrid(sides[level], smooth.isEmpty(), tolerance, run);
            error = (smooth.isPresent() ? 1 : 2) * distance(coarse, fine)
                    + (10 * fine.residual() + 16 * Grid.EPSILON * (1 + waves)) * size(fine);
        } while (error > tolerance * size(fine)
                && level < sides.length - 1
                && (smooth.isEmpty() || error > 1e-13 * (1 + waves) * size(fine)));
        solved = fine;
        estimate = error;
        judge(error / Math.max(size(fine), Double.MIN_NORMAL), smooth.isPresent(), sides[level], run);
        double x = k * potential.radius;
        orders = Math.max((int) (x + 14 * Math.cbrt(x) + 30), 2 * sides[level]);
        atRim = BesselSequence.of(0, orders, x);
        rim = new double[4 * orders];
        for (int p = 0; p < 2 * orders; p++) {
            Complex value = fine.at(
                    potential.radius * Math.cos(Math.PI * p / orders),
                    potential.radius * Math.sin(Math.PI * p / orders));
            rim[2 * p] = value.re() / (2 * orders);
            rim[2 * p + 1] = value.im() / (2 * orders);
        }
        new DoubleFFT_1D(2L * orders).complexForward(rim);
        warnings = run.warnings();
    }

    private VolumePotential.Solved onGrid(int side, boolean averaged, double tolerance, Run run) {
        double goal = Math.max(2e-15, tolerance / 100);
        VolumePotential.Solved result =
                new VolumePotential(potential, problem.wavenumber(), side, averaged, run).solve(incident, goal, run);
        if (!(result.residual() <= Math.max(100 * goal, 1e-11))) {
            throw new NotSolvedException(
                    "GMRES stalled at a residual of " + Refiner.brief(result.residual(), 1) + " after "
                            + result.iterations() + " iterations",
                    "The scatterer is too strong, or at a sharp resonance; lower the wavenumber or the contrast");
        }
        return result;
    }

    private void judge(double relative, boolean smooth, int side, Run run) {
        String reached = "the estimated relative error is " + Refiner.brief(relative, 1) + " on a grid of " + side
                + " points a side"
                + (smooth
                        ? ""
                        : ", as the potential has a jump, a kink or fine detail, or does not fade before the rim of the disk");
        if (!(relative <= problem.tolerance().orElse(smooth ? AccuracyCheck.USUAL_LIMIT : ROUGH_LIMIT))) {
            throw new NotSolvedException(reached, "Loosen the tolerance, or raise the method's max-points");
        }
        if (problem.tolerance().isEmpty() && relative > 1e-6) {
            run.warn(reached);
        }
    }

    private double largestAtProbes(BiFunction<Double, Double, Complex> function) {
        return IntStream.range(0, 2 * PROBES)
                .mapToDouble(p -> {
                    double r = potential.radius * Math.min(1, Math.sqrt((p + 0.5) / PROBES));
                    double angle = p * Math.PI * (3 - Math.sqrt(5));
                    return function.apply(r * Math.cos(angle), r * Math.sin(angle))
                            .abs();
                })
                .max()
                .orElseThrow();
    }

    private double size(VolumePotential.Solved field) {
        return largestAtProbes(field::at);
    }

    private double distance(VolumePotential.Solved first, VolumePotential.Solved second) {
        return largestAtProbes((x, y) -> first.at(x, y).minus(second.at(x, y)));
    }

    /** The part of the field on the rim that has the orders ±n, at an angle. */
    private Complex onRim(int n, Complex turn) {
        Complex positive = new Complex(rim[2 * n], rim[2 * n + 1]).times(turn);
        return n == 0
                ? positive
                : positive.plus(
                        new Complex(rim[rim.length - 2 * n], rim[rim.length - 2 * n + 1]).times(turn.conjugate()));
    }

    /** A Hankel function, over the binary exponent of Y on the rim. */
    private Complex hankel(BesselSequence bessel, int n) {
        return new Complex(
                Math.scalb(bessel.jMantissa(n), bessel.jExponent(n) - atRim.yExponent(n)),
                Math.scalb(bessel.yMantissa(n), bessel.yExponent(n) - atRim.yExponent(n)));
    }

    private Complex sum(double angle, Complex[] radial) {
        Complex sum = Complex.ZERO;
        Complex turn = Complex.ONE;
        Complex step = Complex.cis(angle);
        for (int n = 0; n < orders && radial[n].abs() > 1e-20 * radial[0].abs(); n++, turn = turn.times(step)) {
            sum = sum.plus(onRim(n, turn).times(radial[n]));
        }
        return sum;
    }

    private void evaluate(Points x, boolean total, Jets out) {
        int count = x.count();
        double[][] offsets = {new double[count], new double[count]};
        IntStream.range(0, 2).forEach(a -> Arrays.setAll(offsets[a], p -> x.axis(a)[p] - potential.center[a]));
        double[] distances = IntStream.range(0, count)
                .mapToDouble(p -> Math.hypot(offsets[0][p], offsets[1][p]))
                .toArray();
        Rings outer = Rings.of(distances, r -> r > potential.radius);
        Complex[] values = new Complex[count];
        Arrays.setAll(
                values, p -> distances[p] > potential.radius ? Complex.ZERO : solved.at(offsets[0][p], offsets[1][p]));
        Parallel.loop(afterwards, "outgoing waves", outer.radii().length, ring -> {
            BesselSequence here = BesselSequence.of(0, orders, problem.wavenumber() * outer.radii()[ring]);
            Complex[] radial = new Complex[orders];
            Arrays.setAll(radial, n -> hankel(here, n).over(hankel(atRim, n)));
            for (int j = outer.starts()[ring]; j < outer.starts()[ring + 1]; j++) {
                int p = outer.order()[j];
                values[p] = sum(Math.atan2(offsets[1][p], offsets[0][p]), radial);
            }
        });
        Values given = FieldReport.sample(incident, x);
        double[] givenIm = given.im(0);
        out.resize(1, count);
        for (int p = 0; p < count; p++) {
            out.re(Partial.VALUE)[p] = values[p].re() + (total ? given.re(0)[p] : 0);
            out.im(Partial.VALUE)[p] = values[p].im() + (total ? givenIm[p] : 0);
        }
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        evaluate(x, true, out);
    }

    @Override
    public Field scattered() {
        return new ComplexField(2, 1, (x, out) -> evaluate(x, false, out));
    }

    /** For each order, the far field of a wave that is 1 on the rim. */
    private Complex[] farFactors() {
        Complex[] factors = new Complex[orders];
        Complex factor = new Complex(1, -1).times(Math.sqrt(1 / (Math.PI * problem.wavenumber())));
        for (int n = 0; n < orders; n++, factor = new Complex(factor.im(), -factor.re())) {
            factors[n] = factor.over(hankel(atRim, n)).times(Math.scalb(1.0, -atRim.yExponent(n)));
        }
        return factors;
    }

    @Override
    public Complex farField(double angle) {
        return sum(angle, farFactors());
    }

    @Override
    public double crossSection() {
        Complex[] factors = farFactors();
        return 2
                * Math.PI
                * IntStream.range(1 - orders, orders)
                        .mapToDouble(n -> {
                            int place = Math.floorMod(2 * n, rim.length);
                            return Math.pow(factors[Math.abs(n)].abs() * Math.hypot(rim[place], rim[place + 1]), 2);
                        })
                        .sum();
    }

    @Override
    public OptionalDouble extinction() {
        return Waves.extinction(problem, this, potential.real);
    }

    @Override
    public OptionalDouble errorEstimate() {
        return OptionalDouble.of(estimate);
    }

    @Override
    public int maxMode() {
        Complex[] factors = farFactors();
        return (int) Stream.of(factors)
                        .filter(factor -> factor.abs() > 1e-16 * factors[0].abs())
                        .count()
                - 1;
    }

    @Override
    public ScatteredField withIncident(Incident other) {
        return new PlanarWaves(problem.withIncident(other), potential, maxPoints, afterwards);
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public int dimension() {
        return 2;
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
