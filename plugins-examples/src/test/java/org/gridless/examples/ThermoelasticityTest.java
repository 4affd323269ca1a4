package org.gridless.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gridless.runtime.ProblemFile;
import org.gridless.testkit.KindContract;
import org.junit.jupiter.api.Test;

class ThermoelasticityTest extends KindContract {
    private static final String STRIP =
            "problem: thermoelasticity, domain: {box: [[0, 1], [0, 0.2]]}, young: 2.5, poisson: 0.25,"
                    + " expansion: 0.1, conductivity: 2, ";

    @Override
    protected String kind() {
        return "thermoelasticity";
    }

    private static double error(String keys) {
        return Problems.error(ProblemFile.parse("{" + STRIP + keys + "}", Path.of("strip.yaml")));
    }

    /** With λ = μ = 1 and β = 1/2, a strip between sliding walls stretches by βT/(λ + 2μ). */
    @Test
    void heatStretchesAStripBetweenWalls() {
        assertThat(error("""
                boundary: [{side: xmin, value: [0, 0, free]}, {side: xmax, value: [6, free, free]}, \
                {value: [free, free, 0]}], tolerance: 1e-3, exact: [6*x, x^2/2, 0]""")).isLessThan(1e-6);
    }

    /** That stretching adds β² T₀/(λ + 2μ) = 1 to the capacity of 1, so the steady periodic state has a diffusivity of 1. */
    @Test
    void stretchingSlowsTheHeat() {
        assertThat(error("""
                reference: 12, nodes: {count: 100}, tolerance: 1e-4, time: {to: 1}, heating: (2 + 2*t)*sin(x), \
                boundary: [{side: xmin, value: [0, 0, free]}, {side: xmax, value: [t*sin(1), free, free]}, \
                {value: [free, free, 0]}], exact: [t*sin(x), t*(1 - cos(x))/6, 0]""")).isLessThan(1e-4);
    }

    @Test
    void theTutorialShowsThisCode() throws IOException {
        String source = Files.readString(Path.of("src/main/java/org/gridless/examples/Thermoelasticity.java"));

        assertThat(Files.readString(Path.of("../docs/kind-tutorial.md")))
                .contains(source.substring(source.indexOf("import")));
    }
}
