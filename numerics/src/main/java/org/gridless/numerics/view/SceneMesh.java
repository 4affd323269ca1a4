package org.gridless.numerics.view;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.DisplayMesh;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.Triangulated;
import org.gridless.numerics.surface.Triangulation;
import org.gridless.spi.output.Scene;

/**
 * The triangles on which a scene is sampled. Its arrays must not change.
 *
 * @param points of the surface first, and then of the sections
 * @param surface the corners of the triangles on a solid, a plane domain or a surface
 * @param faces those of a solid
 * @param cuts the planes at which it can be cut, by axis and then in rising order
 */
public record SceneMesh(Points points, int[] surface, Optional<DisplayMesh.NamedFaces> faces, List<Cut> cuts) {
    /** The planes divide each side of the bounding box into so many parts. */
    private static final int PARTS = 16;

    /** They lie this share of the side off that, so that none holds a face. */
    private static final double OFF = 3.1e-7;

    /** The grid on the sections is as fine as one of so many squares on the surface. */
    private static final int SQUARES = 4000;

    /** A surface gets about so many points, unless it has more of its own. */
    private static final int ON_SURFACE = 12_000;

    /** A plane across an axis, with the corners of the triangles on its section; only a solid has any. */
    public record Cut(int axis, double level, int[] section) {}

    /**
     * Covers a scene's domain.
     *
     * @throws InputException if its boundary is not known
     */
    public static SceneMesh of(Scene scene) {
        if (scene.domain() instanceof ClosedSurface surface) {
            return of(triangulated(surface, scene));
        }
        DisplayMesh mesh = new DisplayMesh(scene.domain());
        Points points = mesh.points().copy();
        if (points.dimension() < 3) {
            return new SceneMesh(points, mesh.corners(), Optional.empty(), List.of());
        }
        double spacing = Math.sqrt(area(points, mesh.corners()) / SQUARES);
        Bounds box = Bounds.of(points);
        return new SceneMesh(
                points,
                mesh.corners(),
                Optional.of(mesh.faces(scene.domain())),
                cuts(box, (axis, level) -> new Section(points, box, axis, level).triangles(mesh.corners(), spacing)));
    }

    /** The triangles that a solution was found on, if it has any. */
    private static Triangulated triangulated(ClosedSurface surface, Scene scene) {
        return scene.states().stream()
                .flatMap(state -> state.quantities().stream())
                .flatMap(quantity -> quantity.field() instanceof SurfaceFunction function
                                && function.surface() instanceof Triangulated own
                        ? Stream.of(own)
                        : Stream.empty())
                .findFirst()
                .orElseGet(() -> Triangulated.of(surface, new Detached()));
    }

    private static SceneMesh of(Triangulated surface) {
        Triangulation sized = surface.base().nodes().count() < ON_SURFACE
                ? surface.sized(ON_SURFACE, new Detached())
                : surface.base();
        Triangulation flat = sized.degree() == 1 ? sized : sized.split();
        Points points = flat.nodes().points();
        return new SceneMesh(
                points, flat.cells(), Optional.empty(), cuts(Bounds.of(points), (axis, level) -> new int[0]));
    }

    private static List<Cut> cuts(Bounds box, BiFunction<Integer, Double, int[]> sections) {
        List<Cut> cuts = new ArrayList<>();
        for (int axis = 0; axis < 3; axis++) {
            for (int k = 1; k < PARTS && box.side(axis) > 0; k++) {
                double level = box.along(axis, (double) k / PARTS + OFF);
                cuts.add(new Cut(axis, level, sections.apply(axis, level)));
            }
        }
        return cuts;
    }

    private static double area(Points points, int[] corners) {
        double twice = 0;
        for (int t = 0; t < corners.length; t += 3) {
            double[] first = points.point(corners[t]);
            twice += Space.length(Space.cross(
                    Space.minus(points.point(corners[t + 1]), first),
                    Space.minus(points.point(corners[t + 2]), first)));
        }
        return twice / 2;
    }
}
