package org.gridless.quantum.internal;

import java.util.Optional;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.linalg.Vectors;

/** Equations u' = f(t, u) whose solution keeps a structure that steps do not, and the loop that steps through them. */
abstract class Flow implements Evolution {
    private static final int MAX_ITERATIONS = 100;

    /** Takes the state after a step, restores its structure in place if the method does so, and logs it. */
    abstract void accept(double time, double[] u);

    @Override
    public double[] mass(double[] u) {
        return u.clone();
    }

    @Override
    public double[] filter(double[] given) {
        return given.clone();
    }

    /** These equations are not stiff, so that plain iteration serves an implicit stepper. */
    @Override
    public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
        if (gamma == 0) {
            return Optional.of(given.clone());
        }
        double[] u = guess.clone();
        for (int k = 0; k < MAX_ITERATIONS; k++) {
            double[] next = given.clone();
            Vectors.add(gamma, rate(time, u), next);
            Vectors.add(-1, next, u);
            if (Vectors.norm(u) <= 1e-15 * Vectors.norm(next)) {
                return Optional.of(next);
            }
            u = next;
        }
        return Optional.empty();
    }

    /** Takes the fixed steps of a span, and returns the final state. */
    final double[] march(TimeStepper stepper, double[] initial, Log log) {
        TimeStepper.Stepping stepping = stepper.start(this);
        double[] u = initial;
        double from = log.span().from();
        for (double stop : log.stops()) {
            int count = Log.count(stop - from, log.span().step().orElseThrow());
            double length = (stop - from) / count;
            for (int k = 1; k <= count; k++) {
                double time = from + (k - 1) * length;
                u = stepping.step(time, u, length)
                        .map(TimeStepper.Step::state)
                        .filter(state -> Vectors.largest(state) < 1e3)
                        .orElseThrow(() -> blowUp(time));
                log.countStep(time);
                accept(k == count ? stop : from + k * length, u);
            }
            from = stop;
        }
        return u;
    }

    static NotSolvedException blowUp(double time) {
        return new NotSolvedException("the fixed steps are unstable at t = " + Log.show(time), "Shorten time.step.");
    }
}
