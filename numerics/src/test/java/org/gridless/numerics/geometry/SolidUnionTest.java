package org.gridless.numerics.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.domain.Solid;
import org.gridless.numerics.parallel.Detached;
import org.junit.jupiter.api.Test;

/** Unions of boxes with whole-numbered corners, against counts of unit cubes. */
class SolidUnionTest {
    private static final int SIDE = 4;

    /** Boxes as least corner, then greatest; turned about two axes, and rounded as in a binary file. */
    private static Solid solid(List<int[]> boxes, double angle, SplittableRandom random) {
        DoubleStream.Builder out = DoubleStream.builder();
        for (int[] box : boxes) {
            for (int face = 0; face < 6; face++) {
                int start = random.nextInt(4);
                for (int corner : new int[] {0, 1, 2, 0, 2, 3}) {
                    int k = (start + (face < 3 ? 4 - corner : corner)) % 4;
                    double[] p = new double[3];
                    p[face % 3] = box[face];
                    p[(face + 1) % 3] = box[(face + 1) % 3 + (k == 1 || k == 2 ? 3 : 0)];
                    p[(face + 2) % 3] = box[(face + 2) % 3 + (k >= 2 ? 3 : 0)];
                    Arrays.stream(turned(turned(p, angle), angle)).forEach(x -> out.add((float) x));
                }
            }
        }
        return Solid.of(out.build().toArray());
    }

    private static double[] turned(double[] p, double angle) {
        return angle == 0
                ? p
                : new double[] {
                    p[2],
                    p[0] * Math.cos(angle) - p[1] * Math.sin(angle),
                    p[0] * Math.sin(angle) + p[1] * Math.cos(angle)
                };
    }

    private static boolean filled(List<int[]> boxes, int... cube) {
        return boxes.stream()
                .anyMatch(box -> IntStream.range(0, 3).allMatch(a -> box[a] <= cube[a] && cube[a] < box[3 + a]));
    }

    private static Boundary united(Solid solid) {
        return new Boundary(
                3, SolidUnion.of(solid, new double[3], new Detached()).facets());
    }

    @Test
    void randomBoxesHaveTheVolumeAndTheAreaOfTheirUnion() {
        for (int seed = 0; seed < 100; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<int[]> boxes = new ArrayList<>();
            while (boxes.size() < 2 + seed % 4) {
                int[] box = random.ints(6, 0, SIDE + 1).toArray();
                // A box that reaches no wall of the grid might be a void.
                if (box[0] < box[3]
                        && box[1] < box[4]
                        && box[2] < box[5]
                        && Arrays.stream(box).anyMatch(x -> x % SIDE == 0)) {
                    boxes.add(box);
                }
            }
            int volume = 0;
            int area = 0;
            for (int k = 0; k < SIDE * SIDE * SIDE; k++) {
                int[] cube = {k % SIDE, k / SIDE % SIDE, k / SIDE / SIDE};
                for (int face = 0; face < 6 && filled(boxes, cube); face++) {
                    int[] next = cube.clone();
                    next[face % 3] += face < 3 ? -1 : 1;
                    area += filled(boxes, next) ? 0 : 1;
                    volume += face == 0 ? 1 : 0;
                }
            }

            Boundary boundary = united(solid(boxes, seed % 3 * 0.4, random));

            assertThat(boundary.volume()).as("seed " + seed).isCloseTo(volume, within(1e-4));
            assertThat(boundary.facets().stream().mapToDouble(Facet::measure).sum())
                    .as("seed " + seed)
                    .isCloseTo(area, within(1e-4));
        }
    }

    @Test
    void aRodThroughAVoidIsSolid() {
        List<int[]> boxes =
                List.of(new int[] {0, 0, 0, 5, 5, 5}, new int[] {1, 1, 1, 4, 4, 4}, new int[] {2, 2, -1, 3, 3, 6});
        Solid solid = solid(boxes, 0.3, new SplittableRandom(1));

        SolidUnion union = SolidUnion.of(solid, new double[3], new Detached());

        assertThat(united(solid).volume()).isCloseTo(125 - 27 + 3 + 2, within(1e-4));
        assertThat(List.of(union.bodies(), union.voids())).containsExactly(1, 1);
    }

    @Test
    void coplanarWallsOfUnitedBodiesAreOneFace() {
        List<int[]> boxes = List.of(new int[] {0, 0, 0, 4, 1, 2}, new int[] {0, 0, 0, 1, 3, 2});
        Solid angle = solid(boxes, 0, new SplittableRandom(1));

        Faces faces = new Faces(united(angle), angle);

        assertThat(faces.list().stream().mapToDouble(Faces.Face::area).toArray())
                .containsExactly(new double[] {8, 6, 6, 6, 6, 4, 2, 2}, within(1e-12));
        assertThat(faces.list()
                        .get(faces.nearest(new double[] {1.2, 2, 1}, "face"))
                        .area())
                .isCloseTo(4, within(1e-12));
        assertThatThrownBy(() -> faces.nearest(new double[] {4, 0, 1}, "face")).hasMessageContaining("two faces");
    }
}
