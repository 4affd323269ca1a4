package org.gridless.numerics.time;

import java.util.Arrays;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.Option;
import org.gridless.spi.Part;
import org.jspecify.annotations.Nullable;

/** The stepper {@code newmark}. */
@Part(
        name = "newmark",
        doc =
                "Newmark's method (1959), for equations of second order in time. With its defaults it is stable for every step, and keeps the energy.")
public record Newmark(
        @Option(
                doc =
                        "The weight of the new acceleration in the displacement; below gamma/2, only short steps are stable.",
                byDefault = "1/4")
        double beta,

        @Option(doc = "Its weight in the velocity; above 1/2 it damps, and is of order 1.", byDefault = "1/2")
        double gamma)
        implements TimeStepper {
    public Newmark {
        if (!(beta >= 0 && beta <= 1)) {
            throw new InputException("beta", "must be from 0 to 1, not " + beta);
        }
        if (!(gamma >= 0.5 && gamma <= 1)) {
            throw new InputException(
                    "gamma", "must be from 1/2 to 1, not " + gamma + "; below 1/2 every vibration grows");
        }
    }

    @Override
    public boolean boundsEnergy() {
        return 2 * beta >= gamma;
    }

    @Override
    public boolean isExplicit() {
        return !boundsEnergy();
    }

    @Override
    public int order() {
        return gamma == 0.5 ? 2 : 1;
    }

    @Override
    public boolean needsFixedStep() {
        return true;
    }

    /** The equations as ones of second order, which the stepper of this name needs. */
    static Evolution.Motion motionOf(Evolution equations, String stepper) {
        return equations
                .motion()
                .orElseThrow(() -> new InputException(
                        "method.stepper",
                        stepper + " is for equations of second order in time, such as waves; use sdirk4"));
    }

    @Override
    public Stepping start(Evolution equations) {
        Evolution.Motion motion = motionOf(equations, "newmark");
        if (motion.isConstrained() && !boundsEnergy()) {
            throw new InputException(
                    "method.stepper",
                    "this method's mass matrix has rows of zeros, where a displacement is prescribed: with beta = 0"
                            + " newmark cannot solve them, and with 2*beta below gamma they make every step unstable; raise beta, or use direct-galerkin");
        }
        double limit = boundsEnergy() ? Double.POSITIVE_INFINITY : 1 / (motion.fastest() * Math.sqrt(gamma / 2 - beta));
        return new Stepping() {
            private double @Nullable [] acceleration;

            @Override
            public Optional<Step> step(double time, double[] state, double length) {
                int n = state.length / 2;
                double[] u = Arrays.copyOf(state, n);
                double[] v = Arrays.copyOfRange(state, n, 2 * n);
                double onDamping = gamma * length;
                double onStiffness = beta * length * length;
                if (acceleration == null) {
                    // Where the mass alone is singular, the step's own matrix stands in for it.
                    acceleration = motion.isConstrained()
                            ? motion.acceleration(time, u, v, onDamping, onStiffness)
                            : motion.acceleration(time, u, v, 0, 0);
                }
                Vectors.add(length, v, u);
                Vectors.add((0.5 - beta) * length * length, acceleration, u);
                Vectors.add((1 - gamma) * length, acceleration, v);
                acceleration = motion.acceleration(time + length, u, v, onDamping, onStiffness);
                Vectors.add(onStiffness, acceleration, u);
                Vectors.add(onDamping, acceleration, v);
                return Optional.of(new Step(Vectors.joined(u, v), Optional.empty()));
            }

            @Override
            public double limit(double time, double[] state) {
                return limit;
            }
        };
    }
}
