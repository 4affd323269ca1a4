package org.gridless.levin.internal.adaptive;

import java.util.Arrays;
import java.util.List;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.waves.Wave;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Expr;

/**
 * An integrand as the sum of waves that it is toward infinity.
 *
 * @param waves each with its own phase
 * @param from where the splitting starts to hold
 */
record FarWaves(List<Integrand> waves, double from) {
    /** Every factor that ever oscillates does so here, and doubles still tell its turns apart. */
    static final double FAR = 0x1p48;

    private static final int SAMPLES = 64;

    /** Splits an integrand on the half line from a point on. */
    static FarWaves of(Integrand integrand, double start) {
        WaveSampler sampler = new WaveSampler(integrand.amplitudes(), integrand.phase(), SAMPLES);
        List<Wave> far = octave(sampler, start, FAR);
        double length = 1 / FAR;
        while (length < FAR && !octave(sampler, start, length).equals(far)) {
            length *= 2;
        }
        Expr one = integrand.phase().graph().constant(1);
        return new FarWaves(
                far.stream()
                        .map(wave -> new Integrand(wave.amplitudeFormulas(), one, wave.phaseFormula()))
                        .toList(),
                start + length);
    }

    private static List<Wave> octave(WaveSampler sampler, double start, double length) {
        // Unevenly, so that no period matches the samples.
        Arrays.setAll(sampler.input(0), j -> start + length * (1 + Math.sqrt(j / (SAMPLES - 1.0))));
        return sampler.sample();
    }
}
