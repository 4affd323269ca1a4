package org.gridless.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gridless.spherical.Cases.GRIDLESS;
import static org.gridless.spherical.Cases.SPHERE;
import static org.gridless.spherical.Cases.nodes;
import static org.gridless.spherical.Cases.pde;
import static org.gridless.spherical.Cases.solve;

import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.numerics.surface.Oriented;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is refused, and with which words. A semicolon ends a line. */
class RefusalTest {
    private static final String BOX = ", box: [[-2, 2], [-2, 2], [-2, 2]]}";

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "diffusion: z | not be negative",
                "velocity: [0, 0, 1] | tangential",
                "source: log(z) | not finite",
                "mean: 0 | fixes the constant",
                "diffusion: [[1, 1, 0], [0, 1, 0], [0, 0, 1]] | not symmetric",
                "evaluate: {at: [[0, 0, 2]]} | off the surface",
                "evaluate: {lonlat: [[10, 100]]} | swapped",
                "initial: z | needs the key time",
                "time: {to: 1}; method: {stepper: bdf4} | give time.step",
                "boundary: [{value: 0}] | boundary"
            })
    void wrongInput(String lines, String words) {
        assertThatThrownBy(() -> pde(SPHERE, nodes(300), "reaction: -u", lines.replace("; ", "\n")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "domain: {surface: x^2 + y^2 - 1" + BOX + " | not closed",
                "domain: {surface: x^2 + y^2 + z^2 + 1" + BOX + " | empty",
                "domain: {surface: (x^2 + y^2 + z^2 - 1)^3" + BOX + " | gradient vanishes",
                "domain: {surface: x^2 + y^2 + z^2 - 1" + BOX + "; method: galerkin | sphere only",
                "domain: sphere; nodes: {count: 20} | fewer than",
                "domain: sphere; guess: {random: [0, 1]} | give nodes",
                "domain: sphere; nodes: {count: 200000}; method: collocation | use rbf-fd"
            })
    void wrongSurfacesAndNodes(String lines, String words) {
        assertThatThrownBy(() -> pde("reaction: -u", lines.replace("; ", "\n")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "source: z | mean: 0",
                "source: z + 0.25; mean: 0 | mean is 0.2",
                "reaction: 2*u; source: z | resonance",
                "reaction: 2*u; source: x*y; method: spherical-harmonics | resonance",
                "reaction: 1 + u^2; method: spherical-harmonics | Newton",
                "initial: z; time: {to: 1, step: 0.1}; method: {stepper: rk4} | limit is",
                "initial: z; time: {to: 1, step: 0.1}; method: {stepper: splitting} | limit is",
                "diffusion: 0.01; reaction: u^2; initial: 2; time: {to: 1} | blows up"
            })
    void problemsWithNoAnswer(String lines, String words) {
        assertThatThrownBy(() -> pde(SPHERE, nodes(300), lines.replace("; ", "\n")))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(words);
    }

    @Test
    void aToleranceOutOfReach() {
        assertThatThrownBy(() -> pde(
                        SPHERE,
                        "reaction: -u",
                        "source: sign(x - 0.3)",
                        "method: spherical-harmonics",
                        "tolerance: 1e-13"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("tolerance was not reached");
    }

    @Test
    void anOpenCloud() {
        Points bowl =
                Oriented.fibonacci(1000).pick(IntStream.range(0, 800).toArray()).points();

        assertThatThrownBy(() -> GRIDLESS.solve(SurfaceIntegral.over(ClosedSurface.cloud(bowl))
                        .function("1")
                        .build()))
                .hasMessageContaining("not closed");
    }

    @Test
    void aSpikeInUThatTheStepsSkipIsWarnedOf() {
        assertThat(pde(
                                SPHERE,
                                nodes(300),
                                "reaction: 1/(1 + 1e4*exp(-(1e4*(u - 0.3))^2))",
                                "initial: 0",
                                "time: {to: 2}")
                        .warnings())
                .anyMatch(w -> w.contains("passes it unseen"));
    }

    @Test
    void narrowFrontsCreasesAndJumpsAreWarnedOf() {
        assertThat(pde(SPHERE, nodes(300), "reaction: -u", "diffusion: 2 + sign(z)")
                        .warnings())
                .anyMatch(w -> w.contains("jumps"));
        assertThat(pde(SPHERE, nodes(300), "reaction: 1000*(u - u^3)", "initial: z", "time: {to: 0.001}")
                        .warnings())
                .anyMatch(w -> w.contains("fronts"));
        assertThat(solve(
                                "surface-operator",
                                "domain: {surface: \"max(abs(x), max(abs(y), abs(z))) - 1\"" + BOX,
                                nodes(2000),
                                "operator: gradient",
                                "function: x")
                        .warnings())
                .anyMatch(w -> w.contains("crease"));
    }
}
