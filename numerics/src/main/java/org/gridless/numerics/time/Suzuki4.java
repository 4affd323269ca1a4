package org.gridless.numerics.time;

import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.spi.Part;

/** The stepper {@code suzuki4}. */
@Part(
        name = "suzuki4",
        doc = "Five steps of the trapezoidal rule, composed to order 4 (Suzuki, 1990), for undamped equations of second"
                + " order in time. It is stable for every step, and keeps the energy.")
public record Suzuki4() implements TimeStepper {
    private static final double OUTER = 1 / (4 - Math.cbrt(4));

    /** The middle one goes backward, which strong damping does not allow. */
    private static final double[] SHARES = {OUTER, OUTER, 1 - 4 * OUTER, OUTER, OUTER};

    @Override
    public int order() {
        return 4;
    }

    @Override
    public boolean needsFixedStep() {
        return true;
    }

    @Override
    public boolean boundsEnergy() {
        return true;
    }

    @Override
    public Stepping start(Evolution equations) {
        Evolution.Motion motion = Newmark.motionOf(equations, "suzuki4");
        InputException.require(
                !motion.isConstrained(),
                "method.stepper",
                "suzuki4 needs the method direct-galerkin, and inertia in every field; use newmark");
        Stepping trapezoidal = new Newmark(0.25, 0.5).start(equations);
        return (time, state, length) -> {
            Optional<Step> reached = Optional.of(new Step(state, Optional.empty()));
            double at = time;
            for (int k = 0; k < SHARES.length && reached.isPresent(); at += SHARES[k++] * length) {
                reached = trapezoidal.step(at, reached.get().state(), SHARES[k] * length);
            }
            return reached;
        };
    }
}
