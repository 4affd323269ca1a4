package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gridless.meshless.ElasticFiles.at;
import static org.gridless.meshless.ElasticFiles.solve;

import org.gridless.api.elasticity.ElasticSolution;
import org.junit.jupiter.api.Test;

/** Curved bodies in three dimensions, on few nodes. */
class SolidsTest {
    /** Lamb (1882): the lowest mode twists, with ω R/c = 2.5011 for the speed c of shear waves. */
    @Test
    void aFreeBallRingsAtLambsFrequency() {
        ElasticSolution u = solve("domain: {ball: {center: [0, 0, 0], radius: 1}}, modes: 7, nodes: {count: 300}, "
                + "material: {young: 2.5, poisson: 0.25, density: 1}");

        assertThat(u.modes().get(5).frequency()).isZero();
        assertThat(2 * Math.PI * u.modes().get(6).frequency()).isCloseTo(2.5011, withinPercentage(1));
    }

    /** Lamé: the inner wall of a sphere of radii 1 and 2 moves by p/E (1 - 2ν + 4 (1 + ν))/7. */
    @Test
    void theWallOfACavityIsNoReentrantCorner() {
        ElasticSolution u = solve("domain: {intersection: [{box: [[0, 3], [0, 3], [0, 3]]}, {difference: ["
                + "{ball: {center: [0, 0, 0], radius: 2}}, {ball: {center: [0, 0, 0], radius: 1}}]}]}, "
                + "material: {young: 1000, poisson: 0.3}, nodes: {count: 200}, evaluate: {at: [[1, 0, 0]]}, boundary: ["
                + "{where: x*nx + y*ny + z*nz < -0.5, pressure: 1}, {side: xmin, displacement: [0, free, free]}, "
                + "{side: ymin, displacement: [free, 0, free]}, {side: zmin, displacement: [free, free, 0]}]");

        assertThat(at(u, 0, 1, 0, 0)).isCloseTo(0.8e-3, withinPercentage(3));
        assertThat(u.warnings()).isEmpty();
    }
}
