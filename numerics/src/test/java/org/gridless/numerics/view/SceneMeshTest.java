package org.gridless.numerics.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.domain.Domain;
import org.gridless.numerics.geometry.Space;
import org.gridless.spi.output.Scene;
import org.junit.jupiter.api.Test;

class SceneMeshTest {
    /** A block of 4 by 3 by 2, less a closed pocket of 1 by 1 by 0.5 and a slot that is thinner than the grid. */
    @Test
    void eachSectionHasTheAreaOfItsPlane() {
        double[][] block = {{0, 4}, {0, 3}, {0, 2}};
        double[][] pocket = {{0.6, 1.6}, {0.7, 1.7}, {0.8, 1.3}};
        double[][] slot = {{2.99, 3.01}, {0, 3}, {0.3, 2}};
        SceneMesh mesh = SceneMesh.of(new Scene(Domain.difference(box(block), box(pocket), box(slot)), List.of()));

        assertThat(mesh.cuts()).hasSize(45);
        for (SceneMesh.Cut cut : mesh.cuts()) {
            double area = 0;
            for (int t = 0; t < cut.section().length; t += 3) {
                double[] first = mesh.points().point(cut.section()[t]);
                area += Space.length(Space.cross(
                                Space.minus(mesh.points().point(cut.section()[t + 1]), first),
                                Space.minus(mesh.points().point(cut.section()[t + 2]), first)))
                        / 2;
            }
            assertThat(area)
                    .as("%s at %s", cut.axis(), cut.level())
                    .isCloseTo(area(block, cut) - area(pocket, cut) - area(slot, cut), within(1e-6));
        }
    }

    private static Domain box(double[][] sides) {
        return Domain.box(sides[0][0], sides[0][1], sides[1][0], sides[1][1], sides[2][0], sides[2][1]);
    }

    private static double area(double[][] sides, SceneMesh.Cut cut) {
        return IntStream.range(0, 3)
                .mapToDouble(a -> a != cut.axis()
                        ? sides[a][1] - sides[a][0]
                        : sides[a][0] < cut.level() && cut.level() < sides[a][1] ? 1 : 0)
                .reduce(1, (a, b) -> a * b);
    }
}
