package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gridless.api.elasticity.ElasticSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A round rod of radius 1 and length 2, exported with 12 sides, lacks 4.5 % of its section. */
class MovingExportTest {
    @TempDir
    Path folder;

    /** A force of 4π on the free and nearly rigid rod moves it by t², since its mass is 2π. */
    private ElasticSolution pushed(int sides, String keys) throws IOException {
        StringBuilder stl = new StringBuilder("solid rod\n");
        for (int k = 0; k < sides; k++) {
            String a = corner(k, sides);
            String b = corner(k + 1, sides);
            for (String[] triangle : new String[][] {
                {a + 0, b + 0, b + 2}, {a + 0, b + 2, a + 2}, {"0 0 0", b + 0, a + 0}, {"0 0 2", a + 2, b + 2}
            }) {
                stl.append("facet normal 0 0 0\nouter loop\nvertex ")
                        .append(String.join("\nvertex ", triangle))
                        .append("\nendloop\nendfacet\n");
            }
        }
        Path file = Files.writeString(folder.resolve("rod.stl"), stl + "endsolid rod\n");
        return ElasticFiles.solve("domain: {stl: '" + file + "'}, material: {young: 1e6, poisson: 0, density: 1}, "
                + "boundary: [{side: zmax, load: [0, 0, 4*pi]}], time: {to: 1, step: 0.5}, " + keys);
    }

    private static String corner(int k, int sides) {
        double angle = 2 * Math.PI * (k % sides) / sides;
        return Math.cos(angle) + " " + Math.sin(angle) + " ";
    }

    @Test
    void theEstimateOnCellsCoversTheFacets() throws IOException {
        ElasticSolution u = pushed(12, "method: {name: hp-galerkin, degree: 2}, tolerance: 0.02");

        double error = ElasticFiles.at(u, 2, 0, 0, 1) - 1;
        assertThat(error).isGreaterThan(0.04);
        assertThat(u.errorEstimate().orElseThrow()).isBetween(error, 5 * error);
        assertThat(u.errors().orElseThrow().values().value(0, 0, 1)).isBetween(error, 5 * error);
        assertThat(u.warnings()).anyMatch(text -> text.contains("export the part more finely"));
    }

    @Test
    void theMethodOnNodesWarnsOfCoarseFacets() throws IOException {
        assertThat(pushed(12, "method: {degree: 1}, nodes: {count: 30}, tolerance: 0.05")
                        .warnings())
                .anyMatch(text -> text.contains("which no estimate includes"));
    }
}
