package org.gridless.spherical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.api.surface.SurfaceField;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.api.surface.SurfaceOperator;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.Test;

/** Clouds that give stencils of high order no footing. */
class RoughCloudTest {
    private static final Gridless GRIDLESS = Gridless.discover();

    /** Random points of the unit sphere, with radial noise. */
    private static Points scan(int count, double noise) {
        Random random = new Random(1);
        Points points = new Points(3);
        for (int k = 0; k < count; k++) {
            double z = 2 * random.nextDouble() - 1;
            double angle = 2 * Math.PI * random.nextDouble();
            double radius = 1 + noise * random.nextGaussian();
            double across = radius * Math.sqrt(1 - z * z);
            points.add(across * Math.cos(angle), across * Math.sin(angle), radius * z);
        }
        return points;
    }

    /** A grid on the unit square, folded at a right angle along its middle. */
    private static ClosedSurface folded(int cells) {
        Points points = new Points(3);
        for (int i = 0; i <= cells; i++) {
            for (int j = 0; j <= cells; j++) {
                points.add(
                        Math.min(0.5, (double) i / cells), (double) j / cells, Math.max(0, (double) i / cells - 0.5));
            }
        }
        return ClosedSurface.cloud(points);
    }

    private static SurfaceEigenvalues.Modes drum(int cells) {
        return GRIDLESS.solve(SurfaceEigenvalues.on(folded(cells))
                .boundary(BoundaryCondition.value("0"))
                .eigenvalues(1)
                .build());
    }

    @Test
    void noiseIsMeasuredAndSmoothedAway() {
        SurfaceEigenvalues.Modes modes = GRIDLESS.solve(SurfaceEigenvalues.on(ClosedSurface.cloud(scan(2000, 0.01)))
                .eigenvalues(4)
                .build());

        assertThat(modes.cloudNoise().orElseThrow()).isCloseTo(0.01, withinPercentage(15));
        assertThat(modes.eigenvalues().get(3))
                .isCloseTo(2, within(modes.errorEstimate().orElseThrow()));
        assertThat(modes.errorEstimate().orElseThrow()).isLessThan(0.06);
    }

    @Test
    void aNoisyCloudHasACurvatureAndIntegratesItsOwnData() {
        Points points = scan(2000, 0.002);
        ClosedSurface ball = ClosedSurface.cloud(points);
        double[] squares = new double[points.count()];
        Arrays.setAll(squares, p -> Math.pow(points.axis(2)[p], 2));

        SurfaceField curvature = GRIDLESS.solve(SurfaceOperator.on(ball, SurfaceOperator.Operation.MEAN_CURVATURE)
                .build());

        assertThat(curvature.value(0.6, 0, 0.8)).isCloseTo(1, within(0.1));
        assertThat(GRIDLESS.solve(SurfaceIntegral.over(ball)
                                .data(Samples.of(points, squares))
                                .build())
                        .value())
                .isCloseTo(4 * Math.PI / 3, withinPercentage(1));
    }

    @Test
    void aCreasedCloudWithARimConvergesWithinItsEstimate() {
        double exact = 2 * Math.PI * Math.PI;
        SurfaceEigenvalues.Modes fine = drum(80);

        double error = fine.eigenvalues().get(0) - exact;
        // Second order would give 16; the normals beside the crease are smeared, which makes the rate uneven.
        assertThat((drum(20).eigenvalues().get(0) - exact) / error).isGreaterThan(8);
        assertThat(error).isBetween(0.0, fine.errorEstimate().orElseThrow());
        assertThat(fine.cloudNoise()).hasValue(0);
    }

    @Test
    void aRimMustBeAcknowledged() {
        SurfaceIntegral.Builder area = SurfaceIntegral.over(folded(40)).function("1");

        assertThatThrownBy(() -> GRIDLESS.solve(area.build())).hasMessageContainingAll("not closed", "add boundary");
        assertThat(GRIDLESS.solve(area.boundary().build()).value()).isCloseTo(1, within(1e-3));
    }
}
