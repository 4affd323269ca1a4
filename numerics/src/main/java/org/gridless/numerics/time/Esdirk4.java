package org.gridless.numerics.time;

import java.util.Optional;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.Part;

/** A diagonally implicit Runge-Kutta method whose first stage is the last of the step before, which makes each stage of second order. */
@Part(
        name = "esdirk4",
        doc =
                "The L-stable method of order 4 by Kennedy and Carpenter (2003), started by sdirk4. It costs the same, and loses less order to boundary values that change in time.")
public record Esdirk4() implements TimeStepper {
    private static final double[][] ROWS = {
        {0.25},
        {8611.0 / 62500, -1743.0 / 31250},
        {5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108},
        {15267082809.0 / 155376265600.0, -71443401.0 / 120774400, 730878875.0 / 902184768, 2285395.0 / 8070912},
        {82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211}
    };

    /** The embedded method errs so little that the plain difference would not bound the error; this gives the accuracy of sdirk4. */
    private static final double CAUTION = 25;

    /** The weights, less those of the embedded method of order 3. */
    private static final double[] ERROR = {
        82889.0 / 524892 - 4586570599.0 / 29645900160.0,
        0,
        15625.0 / 83664 - 178811875.0 / 945068544,
        69875.0 / 102672 - 814220225.0 / 1159782912,
        -2260.0 / 8211 + 3700637.0 / 11593932,
        0.25 - 61727.0 / 225920
    };

    @Override
    public int order() {
        return 4;
    }

    @Override
    public Stepping start(Evolution equations) {
        return new Steps(equations);
    }

    private static final class Steps implements Stepping {
        /** After this many failures from one state, the rate there is taken to have jumped. */
        private static final int MAX_FAILURES = 2;

        private final DiagonalStages own;
        private final DiagonalStages starter;
        private Optional<DiagonalStages.Taken> tried = Optional.empty();
        private Optional<DiagonalStages.Taken> accepted = Optional.empty();
        private int failures;

        Steps(Evolution equations) {
            own = new DiagonalStages(equations, ROWS, Vectors.times(CAUTION, ERROR));
            starter = Sdirk4.stages(equations);
        }

        @Override
        public Optional<Step> step(double time, double[] u, double length) {
            boolean moved = tried.isPresent() && tried.get().step().state() == u;
            failures = moved ? 0 : failures + 1;
            accepted = moved ? tried : accepted.filter(last -> last.step().state() == u && failures < MAX_FAILURES);
            tried = accepted.isPresent()
                    ? own.step(time, u, length, accepted.get().rate())
                    : starter.step(time, u, length);
            return tried.map(DiagonalStages.Taken::step);
        }
    }
}
