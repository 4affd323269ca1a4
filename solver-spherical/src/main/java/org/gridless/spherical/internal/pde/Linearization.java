package org.gridless.spherical.internal.pde;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.numerics.linalg.Gmres;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spherical.internal.space.Dense;
import org.gridless.spherical.internal.space.Space;

/** Solves (σM − J) x = b for the Jacobian J of the rate, by GMRES with the space's preconditioner for each field. */
final class Linearization {
    /** A preconditioner is kept while its shift is right within this share. */
    private static final double REUSE = 0.2;

    private final Discrete discrete;
    private final Space space;
    private final Prepared[] prepared;
    private double time;
    private double sigma;
    private double[][][] slopes = {};
    private double[][] diagonals = {};
    private UnaryOperator<double[]> extra = UnaryOperator.identity();
    private BiConsumer<double[], double[]> correction = (x, y) -> {};
    private boolean robust;
    private int last;
    private int most;

    private record Prepared(
            Space.Operator operator, double[] shift, double[] diagonal, UnaryOperator<double[]> inverse) {}

    Linearization(Discrete discrete) {
        this.discrete = discrete;
        space = discrete.space;
        prepared = new Prepared[discrete.fields];
    }

    /** Sets the time, the shift, and the reaction's slopes, of which there are none without a reaction, at a state. */
    void set(double newTime, double newSigma, double[][][] newSlopes, double[] state) {
        diagonals = discrete.rimDiagonals(newTime, state);
        time = newTime;
        sigma = newSigma;
        slopes = newSlopes;
    }

    /** Passes J x through a linear map. */
    void project(UnaryOperator<double[]> map) {
        extra = map;
    }

    /** Adds to J x a further linear term of x. */
    void correct(BiConsumer<double[], double[]> term) {
        correction = term;
    }

    int mostIterations() {
        return most;
    }

    private double[] apply(double[] x) {
        discrete.run.checkpoint("iterating", Double.NaN);
        double[][] parts = discrete.split(x);
        double[][] mass = discrete.each(x, space::mass);
        boolean constant = slopes.length == 0 || slopes[0][0].length == 1;
        double[][] values = constant ? parts : discrete.each(x, space::values);
        double[][] out = new double[parts.length][];
        for (int f = 0; f < parts.length; f++) {
            out[f] = discrete.operator(f, time).apply(parts[f]);
            if (diagonals.length > 0) {
                Vectors.add(-1, Vectors.times(diagonals[f], parts[f]), out[f]);
            }
            double[] sum = new double[constant ? 0 : values[0].length];
            for (int g = 0; g < slopes.length; g++) {
                if (constant) {
                    Vectors.add(slopes[f][g][0], mass[g], out[f]);
                } else {
                    Vectors.add(1, Vectors.times(slopes[f][g], values[g]), sum);
                }
            }
            if (!constant) {
                Vectors.add(1, space.test(sum), out[f]);
            }
        }
        double[] rate = extra.apply(Discrete.join(out));
        correction.accept(x, rate);
        double[] y = Vectors.times(sigma, Discrete.join(mass));
        Vectors.add(-1, rate, y);
        return y;
    }

    private void prepare() {
        for (int f = 0; f < prepared.length; f++) {
            double[] shift = slopes.length == 0
                    ? new double[] {sigma}
                    : Arrays.stream(slopes[f][f]).map(slope -> sigma - slope).toArray();
            double least = 0.1 * discrete.slowest[f];
            double typical = Dense.mean(Arrays.stream(shift).map(Math::abs).toArray());
            if (typical <= least) {
                shift = new double[] {least > 0 ? 10 * least : 1};
            }
            Space.Operator operator = discrete.operator(f, time);
            double[] diagonal = diagonals.length == 0 ? new double[0] : diagonals[f];
            Prepared old = prepared[f];
            if (old == null
                    || old.shift().length != shift.length
                    || !(old.operator().equals(operator) || last < 10)
                    || differ(old.shift(), shift)
                    || differ(old.diagonal(), diagonal)) {
                prepared[f] = new Prepared(
                        operator,
                        shift,
                        diagonal,
                        diagonal.length == 0
                                ? operator.inverse(shift, robust)
                                : operator.inverse(shift, diagonal, robust));
            }
        }
    }

    private static boolean differ(double[] old, double[] shift) {
        double[] change = shift.clone();
        Vectors.add(-1, old, change);
        return Vectors.norm(change) > REUSE * Vectors.norm(shift);
    }

    /** The solution; empty if the residual stays above what is still acceptable. */
    Optional<double[]> solve(double[] b, double tolerance, double acceptable) {
        if (discrete.fields == 1) {
            return solve(b, tolerance, acceptable, UnaryOperator.identity(), UnaryOperator.identity());
        }
        double[] units = units(b);
        return solve(
                b,
                tolerance,
                acceptable,
                x -> discrete.scales.times(f -> 1 / units[f], x),
                x -> discrete.scales.times(f -> units[f], x));
    }

    /** The size that each field's part of the solution will roughly have, so that GMRES weighs all alike. */
    private double[] units(double[] b) {
        double[] given = discrete.scales.sizes(b);
        double[] units = new double[given.length];
        for (int pass = 0; pass < units.length * units.length; pass++) {
            int f = pass % units.length;
            double driven = given[f];
            for (int g = 0; g < slopes.length; g++) {
                driven += g == f ? 0 : Vectors.largest(slopes[f][g]) * units[g];
            }
            double damping = sigma + discrete.slowest[f] + (slopes.length == 0 ? 0 : Vectors.largest(slopes[f][f]));
            // Only a field that has no size yet takes it from the others, since a cycle of couplings might grow without
            // end.
            units[f] = pass < 2 * units.length || units[f] == 0 ? driven / (damping > 0 ? damping : 1) : units[f];
        }
        return Arrays.stream(units)
                .map(unit -> unit > 0 && Double.isFinite(unit) ? unit : 1)
                .toArray();
    }

    private Optional<double[]> solve(
            double[] given,
            double tolerance,
            double acceptable,
            UnaryOperator<double[]> down,
            UnaryOperator<double[]> up) {
        double[] b = down.apply(given);
        double size = Vectors.norm(b);
        if (!(size > 0 && Double.isFinite(size))) {
            return size == 0 ? Optional.of(b.clone()) : Optional.empty();
        }
        while (true) {
            prepare();
            Gmres.Result result = new Gmres(tolerance, robust ? 200 : 50, robust ? 1500 : 100)
                    .solve(
                            x -> down.apply(apply(up.apply(x))),
                            r -> {
                                double[][] parts = discrete.split(r);
                                return Discrete.join(IntStream.range(0, parts.length)
                                        .mapToObj(f -> prepared[f].inverse().apply(parts[f]))
                                        .toArray(double[][]::new));
                            },
                            Vectors.times(1 / size, b));
            last = result.iterations();
            if (result.residual() <= (robust ? acceptable : Math.min(acceptable, 100 * tolerance))) {
                most = Math.max(most, last);
                return Optional.of(up.apply(Vectors.times(size, result.solution())));
            }
            if (robust) {
                return Optional.empty();
            }
            robust = true;
            Arrays.setAll(
                    prepared,
                    f -> new Prepared(
                            discrete.operator(f, time), new double[0], new double[0], UnaryOperator.identity()));
        }
    }

    /** The same as a map, whose entries are NaN where it fails. */
    UnaryOperator<double[]> inverse(double tolerance, double acceptable) {
        return b -> solve(b, tolerance, acceptable).orElseGet(() -> Vectors.times(Double.NaN, b));
    }
}
