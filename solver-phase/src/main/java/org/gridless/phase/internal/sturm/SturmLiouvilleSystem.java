package org.gridless.phase.internal.sturm;

import java.util.List;
import org.gridless.api.InputException;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Program;
import org.gridless.phase.internal.panel.EndZone;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Piece;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Samples;

/** The system (u, F)' = [[0, 1/p], [q - λw, 0]] (u, F) for a λ that can be set. Belongs to one thread. */
final class SturmLiouvilleSystem implements Equations {
    private final Evaluator plain;
    private final List<EndZone> zones;
    private final List<Evaluator> shifted;
    private final Samples samples;
    private Evaluator evaluator;
    private double lambda;
    private double rounding;
    private double unit = 1;

    /** p, q and w, everywhere and in the zones at singular ends. */
    record Programs(Program plain, List<EndZone> zones, List<Program> shifted) {}

    SturmLiouvilleSystem(Programs programs) {
        plain = programs.plain().evaluator(BATCH);
        evaluator = plain;
        zones = programs.zones();
        shifted = programs.shifted().stream()
                .map(program -> program.evaluator(BATCH))
                .toList();
        double[] zeros = new double[BATCH];
        samples = new Samples(2, new double[][] {zeros, new double[BATCH], new double[BATCH], zeros}, new double[][] {
            zeros, zeros, zeros, zeros
        });
    }

    void set(double newLambda, double fluxUnit) {
        lambda = newLambda;
        unit = Math.scalb(1.0, Math.getExponent(fluxUnit));
    }

    /** Evaluates p, q and w. */
    void run(double[] x, int start, int count) {
        evaluator = plain;
        System.arraycopy(x, start, evaluator.input(0), 0, count);
        evaluator.run(count);
    }

    /** Evaluates them at points of a panel, given by their distances from its left edge. */
    void runOn(double from, double to, double[] distances) {
        int zone = zone(from, to);
        evaluator = zone < 0 ? plain : shifted.get(zone);
        for (int j = 0; j < distances.length; j++) {
            evaluator.input(0)[j] = from - origin(from, to) + distances[j];
        }
        evaluator.run(distances.length);
    }

    /** p, q and w at a signed distance from an end. */
    double[] beside(double end, double distance) {
        runOn(end, end + distance, new double[] {distance});
        return new double[] {p(0), q(0), w(0)};
    }

    private int zone(double from, double to) {
        int zone = zones.size() - 1;
        while (zone >= 0 && !zones.get(zone).covers(from, to)) {
            zone--;
        }
        return zone;
    }

    @Override
    public double origin(double from, double to) {
        int zone = zone(from, to);
        return zone < 0 ? 0 : zones.get(zone).end();
    }

    @Override
    public boolean isExactBeside(double end) {
        return end == 0 || zone(end, end) >= 0;
    }

    double p(int point) {
        return evaluator.re(0)[point];
    }

    double q(int point) {
        return evaluator.re(1)[point];
    }

    double w(int point) {
        return evaluator.re(2)[point];
    }

    static InputException notPositive(String key, double value, double x) {
        return new InputException(
                key,
                "must be positive inside the interval, but is " + Refiner.brief(value, 3) + " at x = "
                        + Refiner.brief(x, 6));
    }

    @Override
    public int size() {
        return 2;
    }

    @Override
    public String variable() {
        return "x";
    }

    @Override
    public boolean isReal() {
        return true;
    }

    @Override
    public Samples sample(double[] t, int count) {
        run(t, 0, count);
        return matrices(t, count);
    }

    @Override
    public Samples sample(Piece piece) {
        int zone = zone(piece.from(), piece.to());
        if (zone < 0) {
            return sample(piece.t, piece.grid.k);
        }
        evaluator = shifted.get(zone);
        zones.get(zone).nodes(piece, evaluator.input(0));
        evaluator.run(piece.grid.k);
        return matrices(piece.t, piece.grid.k);
    }

    @Override
    public Samples sampleBeside(double end, double distance) {
        runOn(end, end + distance, new double[] {distance});
        return matrices(new double[] {end + distance}, 1);
    }

    /** A from the values of the last run. */
    private Samples matrices(double[] t, int count) {
        double[] p = evaluator.re(0);
        double[] q = evaluator.re(1);
        double[] w = evaluator.re(2);
        for (int j = 0; j < count; j++) {
            if (p[j] < 0 || w[j] < 0) {
                throw p[j] < 0 ? notPositive("p", p[j], t[j]) : notPositive("w", w[j], t[j]);
            }
            samples.re()[1][j] = 1 / p[j];
            samples.re()[2][j] = q[j] - lambda * w[j];
        }
        rounding = 2 * Grid.EPSILON * Math.abs(q[count / 2]);
        return samples;
    }

    @Override
    public double rounding(int entry) {
        return entry == 2 ? rounding : 0;
    }

    @Override
    public double unit(int unknown) {
        return unknown == 0 ? 1 : unit;
    }
}
