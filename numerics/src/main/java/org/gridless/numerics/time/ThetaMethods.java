package org.gridless.numerics.time;

import java.util.Optional;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.Part;

/** The one-step methods that weigh the rates at a step's two ends. */
public final class ThetaMethods {
    private ThetaMethods() {}

    /** The stepper {@code backward-euler}. */
    @Part(name = "backward-euler", doc = "Implicit, of order 1; it damps every fast mode.")
    public record BackwardEuler() implements TimeStepper {
        @Override
        public int order() {
            return 1;
        }

        @Override
        public Stepping start(Evolution equations) {
            return (time, u, length) -> equations
                    .implicit(time + length, length, equations.mass(u), u)
                    .map(ThetaMethods::plain);
        }
    }

    /** The stepper {@code crank-nicolson}. */
    @Part(
            name = "crank-nicolson",
            doc = "The trapezoidal rule, of order 2. It does not damp fast modes, so rough data ring.")
    public record CrankNicolson() implements TimeStepper {
        @Override
        public int order() {
            return 2;
        }

        @Override
        public Stepping start(Evolution equations) {
            return (time, u, length) -> {
                double[] given = equations.mass(u);
                Vectors.add(length / 2, equations.rate(time, u), given);
                return equations.implicit(time + length, length / 2, given, u).map(ThetaMethods::plain);
            };
        }
    }

    private static TimeStepper.Step plain(double[] state) {
        return new TimeStepper.Step(state, Optional.empty());
    }
}
