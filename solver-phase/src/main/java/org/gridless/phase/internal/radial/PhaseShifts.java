package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.special.BesselSequence;

/** The phase shifts δ of the modes, whose outgoing over incoming amplitude is exp(2iδ). */
final class PhaseShifts {
    private PhaseShifts() {}

    static List<Complex> of(Waves.Setup setup, int count) {
        if (count < 1 || count > Harmonics.MAX_MODES) {
            throw new InputException("phase-shifts", "must be 1 to " + Harmonics.MAX_MODES + ", not " + count);
        }
        Medium medium = setup.medium();
        BesselSequence bessel = BesselSequence.of(medium.order(0), count, medium.k * medium.radius);
        Complex[] shifts = new Complex[count];
        Arrays.fill(shifts, Complex.ZERO);
        Parallel.loop(
                setup.afterwards(),
                "phase shifts",
                medium.empty ? 0 : count,
                () -> new ModeSolver(medium, setup.builder(), setup.settings(), false, setup.afterwards()),
                (solver, n) -> {
                    Complex t =
                            Match.of(medium, bessel, n, solver.solve(n).edge()).amplitude(bessel, n);
                    // exp(2iδ) = 1 + 2t, in forms that keep the digits of a small shift.
                    double absorption =
                            medium.real ? 0 : -Math.log1p(4 * (t.re() + t.re() * t.re() + t.im() * t.im())) / 4;
                    shifts[n] = new Complex(
                            Math.atan2(2 * t.im(), 1 + 2 * t.re()) / 2,
                            Double.isNaN(absorption) ? Double.POSITIVE_INFINITY : absorption);
                });
        return List.of(shifts);
    }
}
