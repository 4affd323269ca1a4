package org.gridless.phase.internal.sturm;

import org.gridless.api.InputException;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Program;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Samples;

/** The system (u, F)' = [[0, 1/p], [q - λw, 0]] (u, F) for a λ that can be set. Belongs to one thread. */
final class Pencil implements Equations {
    private final Evaluator evaluator;
    private final Samples samples;
    private double lambda;
    private double rounding;
    private double unit = 1;

    /** Takes a program of p, q and w. */
    Pencil(Program program) {
        evaluator = program.evaluator(BATCH);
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
        System.arraycopy(x, start, evaluator.input(0), 0, count);
        evaluator.run(count);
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
