package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Covering;
import org.gridless.numerics.region.NodeLayout;

/** The rigid motions that a body's supports leave free, by the rank of all of them on the prescribed components. */
public final class Supports {
    private static final String[] AXES = {"x", "y", "z"};

    private Supports() {}

    /**
     * Refuses a body that can move without strain.
     *
     * @throws NotSolvedException with the motion
     */
    public static void requireHeld(Covering cells) {
        List<String> free = freeMotions(cells);
        if (!free.isEmpty()) {
            throw new NotSolvedException(
                    "there is no unique solution: the supports leave a rigid motion free, " + free.get(0)
                            + (free.size() > 1 ? ", and " + (free.size() - 1) + " more" : ""),
                    "Prescribe a displacement that holds it.");
        }
    }

    /** The independent free motions of all separate pieces, in words. */
    static List<String> freeMotions(Covering cells) {
        List<Covering.Part> pieces = cells.parts();
        List<String> free = new ArrayList<>();
        for (Covering.Part piece : pieces) {
            String whose =
                    pieces.size() == 1 ? "" : " of the separate part around " + show(cells.layout(), piece.point());
            List<Facet> held = piece.walls().stream()
                    .filter(wall -> cells.layout().outline().held(wall.label()) != 0)
                    .toList();
            freeMotions(cells.layout(), held).forEach(motion -> free.add(motion + whose));
        }
        return free;
    }

    /**
     * A translation is free if its component is held nowhere. A rotation is free if, about the mean of the places
     * where each component is held, it moves none of those components.
     */
    private static List<String> freeMotions(NodeLayout layout, List<Facet> held) {
        int d = layout.boundary().dimension();
        List<String> free = new ArrayList<>();
        double[][] gram = new double[3][3];
        double[][] centers = new double[3][3];
        for (int a = 0; a < d; a++) {
            int bit = 1 << a;
            double[][] places = held.stream()
                    .filter(wall -> (layout.outline().held(wall.label()) & bit) != 0)
                    .flatMap(wall -> Arrays.stream(wall.vertices()))
                    .toArray(double[][]::new);
            if (places.length == 0) {
                free.add("a translation along " + AXES[a]);
                continue;
            }
            centers[a] = Space.mean(places);
            for (double[] place : places) {
                double[] lever = Space.cross(
                        Space.minus(place, centers[a]),
                        Space.axis(a, 1 / layout.boundary().bounds().size()));
                for (int i = 0; i < 3; i++) {
                    Vectors.add(lever[i] / places.length, lever, gram[i]);
                }
            }
        }
        if (d == 2) {
            if (gram[2][2] < 1e-18) {
                free.add("a rotation about " + show(layout, new double[] {centers[1][0], centers[0][1], 0}));
            }
            return free;
        }
        double[][] axes = {Space.axis(0, 1), Space.axis(1, 1), Space.axis(2, 1)};
        double[] values = Spectrum.of(gram, 3, axes, share -> {});
        for (int k = 0; k < 3; k++) {
            if (values[k] < 1e-18 + 1e-14 * Vectors.largest(values)) {
                int column = k;
                free.add("a rotation about the direction "
                        + PointFunction.show(Arrays.stream(axes)
                                .mapToDouble(axis -> Math.rint(1e3 * axis[column]) / 1e3 + 0.0)
                                .toArray()));
            }
        }
        return free;
    }

    private static String show(NodeLayout layout, double[] point) {
        double unit =
                Math.pow(10, Math.floor(Math.log10(layout.boundary().bounds().size())) - 5);
        return PointFunction.show(IntStream.range(0, layout.boundary().dimension())
                .mapToDouble(a -> Math.rint((point[a] + layout.origin()[a]) / unit) * unit + 0.0)
                .toArray());
    }
}
