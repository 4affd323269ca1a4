package org.gridless.levin.internal.published;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.gridless.api.field.Points;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.waves.Wave;
import org.gridless.levin.internal.waves.WaveSampler;

/**
 * Applies a Levin rule to each wave of the oscillator. On a cell where it runs fast, a Hankel function is a slow amplitude
 * times the exponential of a phase, as Aubry, Serkh and Bremer write it in their section 6.4. Belongs to one thread.
 */
final class WaveSum implements Function<Cell, Bisection.Value> {
    private final Integrand integrand;
    private final int amplitude;
    private final Points reference;
    private final WaveSampler sampler;
    private final Function<Integrand, Function<Cell, Bisection.Value>> ruleOf;
    private final Map<Wave, Function<Cell, Bisection.Value>> rules = new HashMap<>();

    /**
     * For one of an integrand's amplitudes.
     *
     * @param reference the points of the reference cell at which the oscillator's arguments are looked at
     * @param ruleOf makes the rule for one wave
     */
    WaveSum(
            Integrand integrand,
            int amplitude,
            Points reference,
            Function<Integrand, Function<Cell, Bisection.Value>> ruleOf) {
        this.integrand = integrand;
        this.amplitude = amplitude;
        this.reference = reference;
        this.ruleOf = ruleOf;
        sampler = new WaveSampler(List.of(integrand.factor()), integrand.phase(), reference.count());
    }

    @Override
    public Bisection.Value apply(Cell cell) {
        for (int axis = 0; axis < cell.dimension(); axis++) {
            for (int p = 0; p < reference.count(); p++) {
                sampler.input(axis)[p] = cell.at(axis, reference.axis(axis)[p]);
            }
        }
        return sampler.sample().stream()
                .map(wave -> rules.computeIfAbsent(wave, this::rule).apply(cell))
                .reduce(Bisection.Value::plus)
                .orElseThrow();
    }

    private Function<Cell, Bisection.Value> rule(Wave wave) {
        return ruleOf.apply(new Integrand(
                List.of(integrand.bare().get(amplitude)),
                wave.amplitudeFormulas().get(0),
                wave.phaseFormula()));
    }
}
