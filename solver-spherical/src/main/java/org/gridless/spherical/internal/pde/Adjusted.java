package org.gridless.spherical.internal.pde;

import java.util.Optional;
import java.util.function.BiFunction;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;

/** A stepper with a longest step, and with a change to each new state at its time. */
record Adjusted(TimeStepper stepper, double longest, BiFunction<Double, double[], double[]> change)
        implements TimeStepper {
    @Override
    public int order() {
        return stepper.order();
    }

    @Override
    public boolean needsFixedStep() {
        return stepper.needsFixedStep();
    }

    @Override
    public boolean isExplicit() {
        return stepper.isExplicit();
    }

    @Override
    public Stepping start(Evolution equations) {
        Stepping inner = stepper.start(equations);
        return new Stepping() {
            @Override
            public Optional<Step> step(double time, double[] u, double length) {
                return inner.step(time, u, length)
                        .map(step -> new Step(change.apply(time + length, step.state()), step.error()));
            }

            @Override
            public double limit(double time, double[] u) {
                return Math.min(longest, inner.limit(time, u));
            }
        };
    }
}
