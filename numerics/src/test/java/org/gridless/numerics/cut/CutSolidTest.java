package org.gridless.numerics.cut;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Detached;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cells of a cut solid fill it, close, meet face to face, and hold the points that are located in them. */
class CutSolidTest {
    private static final Domain HOLED = Domain.difference(Domain.box(0, 4, 0, 3), Domain.disk(1.5, 1.2, 0.5));

    private static CutSolid cut(Domain domain, String... formulas) {
        BoundaryEntries entries = BoundaryEntries.none(domain);
        List<Expr> parsed = Stream.concat(Stream.of("1"), Stream.of(formulas))
                .map(text -> entries.variables().parse(Formula.of(text), "diffusion"))
                .toList();
        CutSolid solid = new CutSolid(
                entries, parsed, 1e-4, new WatchedGradients(new Points(domain.dimension()), false), new Detached());
        solid.shape(solid.cells(), cell -> 0);
        return solid;
    }

    private static double volume(Stream<Cell> cells) {
        return cells.mapToDouble(cell -> cell.frame.volume()).sum();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void randomCutsKeepTheVolumeAndCloseEveryCell(int dimension) {
        CutSolid solid = cut(dimension == 2 ? HOLED : new Extrusion(HOLED, new Interval(0, 2)));
        SplittableRandom random = new SplittableRandom(dimension);
        for (int k = 0; k < 60; k++) {
            Cell cell = solid.cells().get(random.nextInt(solid.cells().size()));
            double[] normal =
                    Space.unit(Arrays.copyOf(random.doubles(dimension, -1, 1).toArray(), 3));
            Polygon polygon = cell.surface.get(random.nextInt(cell.surface.size()));
            // Every third plane runs along a polygon of the cell, and every third through one of its corners.
            solid.split(
                    cell,
                    k % 3 == 0
                            ? polygon.plane()
                            : Plane.through(k % 3 == 1 ? polygon.vertices()[0] : cell.frame.center(), normal));
        }
        assertThat(volume(solid.cells().stream())).isCloseTo((12 - Math.PI / 4) * (dimension - 1), within(1e-6));
        for (Cell cell : solid.cells()) {
            List<Polygon> surface = new ArrayList<>(cell.walls);
            cell.faces().forEach(face -> surface.addAll(face.outOf(cell)));
            assertThat(Frame.of(surface).volume()).isCloseTo(cell.frame.volume(), within(1e-7));
            assertThat(cell.faces()).allMatch(face -> face.other(cell).faces().contains(face));
            if (cell.encloses(cell.frame.center())) {
                assertThat(solid.locate(cell.frame.center(), solid.cells()::contains))
                        .isSameAs(cell);
            }
        }
    }

    @Test
    void finsThatOnePlaneCutsOffBecomeCellsOfTheirOwn() {
        Domain comb = Domain.difference(Domain.box(0, 5, 0, 3), Domain.box(1, 2, 1, 4), Domain.box(3, 4, 1, 4));
        CutSolid solid = cut(new Extrusion(comb, new Interval(0, 1)));
        assertThat(solid.cells())
                .hasSizeLessThan(6)
                .allMatch(cell ->
                        Math.abs(cell.frame.volume() - cell.frame.side(0) * cell.frame.side(1) * cell.frame.side(2))
                                < 1e-9);
    }

    @Test
    void aPointOnAWallThatACutRunsAlongBelongsToTheCellBehindTheWall() {
        CutSolid solid = cut(Domain.difference(Domain.box(0, 10, -1, 1), Domain.box(2, 11, -1e-3, 1e-3)));
        for (double side : new double[] {-1, 1}) {
            Cell cell = solid.locate(new double[] {3, side * 1e-3, 0}, solid.cells()::contains);
            assertThat(side * cell.frame.center()[1]).isGreaterThan(0.4);
        }
    }

    @Test
    void aSmallRoundInclusionKeepsItsVolume() {
        CutSolid solid = cut(
                new Extrusion(Domain.box(0, 1, 0, 1), new Interval(0, 1)),
                "where((x - 0.3)^2 + (y - 0.6)^2 + (z - 0.5)^2 < 0.01^2, 5, 1)");
        double inside = volume(solid.cells().stream()
                .filter(cell -> solid.formulas().get(cell.region).get(1).is(5)));
        assertThat(inside).isCloseTo(4e-6 * Math.PI / 3, withinPercentage(0.05));
    }

    /** A polynomial is poorest at the edge of its cell, and symmetry would put the first cut through this point. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWatchedPointLiesClearOfTheCutsWhetherOrNotAMaximumIsSought(boolean maximum) {
        BoundaryEntries entries =
                BoundaryEntries.none(Domain.difference(Domain.box(-2, 2, -2, 2), Domain.disk(0, 0, 1)));
        WatchedGradients wanted = new WatchedGradients(Points.ofRows(new double[] {0, 1.5}), maximum);
        CutSolid solid = new CutSolid(
                entries, List.of(entries.variables().parse(Formula.of(1), "diffusion")), 1e-2, wanted, new Detached());
        solid.shape(solid.cells(), cell -> 0);

        assertThat(solid.watched()).hasSize(1);
        assertThat(solid.cells())
                .anyMatch(cell ->
                        cell.encloses(new double[] {-0.02, 1.5, 0}) && cell.encloses(new double[] {0.02, 1.5, 0}));
    }
}
