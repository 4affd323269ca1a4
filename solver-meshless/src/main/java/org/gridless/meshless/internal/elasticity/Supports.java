package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Covering;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.RigidMotion;

/** The rigid motions that a body's supports leave free, by the rank of all of them on the held directions. */
public final class Supports {
    private static final String[] AXES = {"x", "y", "z"};

    /** How well the direction of a support is known: along an axis, across a flat face, and across a round one. */
    private static final double[] DOUBTS = {1e-7, 1e-5, 2e-2};

    /** The least lever by which rotations are measured, as a share of the body. */
    private static final double LEAST_LEVER = 1e-2;

    /** A point that is held in a direction, which is known to one of the {@link #DOUBTS}. */
    private record Restraint(double[] point, double[] direction, int kind) {}

    private Supports() {}

    /**
     * Refuses a body that can move without strain.
     *
     * @throws NotSolvedException with the motion
     */
    public static void requireHeld(Covering cells) {
        List<RigidMotion> free = freeMotions(cells);
        if (!free.isEmpty()) {
            throw new NotSolvedException(
                    "there is no unique solution: the supports leave a rigid motion free, "
                            + free.get(0).name() + (free.size() > 1 ? ", and " + (free.size() - 1) + " more" : ""),
                    "Prescribe a displacement that holds it; or if the loads balance, elasticity takes rigid-motion: remove.");
        }
    }

    /** The independent free motions of all separate pieces. */
    static List<RigidMotion> freeMotions(Covering cells) {
        List<Covering.Part> pieces = cells.parts();
        NodeLayout layout = cells.layout();
        List<RigidMotion> free = new ArrayList<>();
        for (int k = 0; k < pieces.size(); k++) {
            String whose = pieces.size() == 1
                    ? ""
                    : " of the separate part around "
                            + show(layout, pieces.get(k).point());
            addFree(layout, restraints(layout, pieces.get(k).walls()), k, whose, free);
        }
        return free;
    }

    private static List<Restraint> restraints(NodeLayout layout, List<Facet> walls) {
        List<Restraint> all = new ArrayList<>();
        for (Facet wall : walls) {
            int anchored = layout.outline().anchored(wall.label());
            for (double[] vertex : anchored == 0 ? new double[0][] : wall.vertices()) {
                if (layout.outline().slides(wall.label())) {
                    all.add(new Restraint(vertex, wall.normal(), wall.vertices().length == 1 ? 2 : 1));
                }
                IntStream.range(0, 3)
                        .filter(a -> (anchored >> a & 1) != 0)
                        .forEach(a -> all.add(new Restraint(vertex, Space.axis(a, 1), 0)));
            }
        }
        return all;
    }

    /**
     * A motion is free if it moves the restraints by less than their doubt. Each rotation is first joined with the
     * translation that moves them least.
     */
    private static void addFree(
            NodeLayout layout, List<Restraint> restraints, int piece, String whose, List<RigidMotion> free) {
        int d = layout.boundary().dimension();
        boolean revolved = layout.outline().revolved();
        double[] counts = new double[DOUBTS.length];
        restraints.forEach(held -> counts[held.kind]++);
        ToDoubleFunction<Restraint> weight = held -> 1 / (counts[held.kind] * Math.pow(DOUBTS[held.kind], 2));
        double[] center = restraints.isEmpty()
                ? new double[3]
                : Space.mean(restraints.stream().map(Restraint::point).toArray(double[][]::new));
        double lever = Math.max(
                LEAST_LEVER * layout.boundary().bounds().size(),
                Math.sqrt(restraints.stream()
                        .mapToDouble(held -> Math.pow(Space.distance(held.point, center), 2))
                        .average()
                        .orElse(0)));
        Function<Restraint, double[]> turning =
                held -> Space.cross(Space.times(1 / lever, Space.minus(held.point, center)), held.direction);

        // Row a is the translation that best undoes a rotation about axis a.
        double[][] undoing = new double[3][3];
        for (Direction along : directions(restraints, weight, Restraint::direction, revolved ? 1 : 0, d)) {
            if (along.isFree) {
                int axis = along.axis();
                free.add(new RigidMotion(
                        piece,
                        along.unit,
                        new double[3],
                        "a translation along " + (Math.abs(along.unit[axis]) > 1 - 1e-6 ? AXES[axis] : along.show(d))
                                + whose));
                continue;
            }
            for (Restraint held : restraints) {
                double[] turn = turning.apply(held);
                double share = weight.applyAsDouble(held) * Space.dot(held.direction, along.unit) / along.stiffness;
                IntStream.range(0, 3).forEach(a -> Vectors.add(-share * turn[a], along.unit, undoing[a]));
            }
        }
        Function<Restraint, double[]> rest = held -> Space.step(
                turning.apply(held),
                1,
                Arrays.stream(undoing)
                        .mapToDouble(row -> Space.dot(row, held.direction))
                        .toArray());
        for (Direction about :
                revolved ? List.<Direction>of() : directions(restraints, weight, rest, d == 2 ? 2 : 0, 3)) {
            if (about.isFree) {
                double[] rotation = Space.times(1 / lever, about.unit);
                double[] translation = Space.cross(center, rotation);
                IntStream.range(0, 3).forEach(a -> Vectors.add(about.unit[a], undoing[a], translation));
                free.add(new RigidMotion(
                        piece,
                        translation,
                        rotation,
                        "a rotation about "
                                + (d == 2
                                        ? show(layout, Space.times(lever * lever, Space.cross(rotation, translation)))
                                        : about.show(d))
                                + whose));
            }
        }
    }

    /** A principal direction, and the weighted sum of the squares by which a motion along or about it moves the restraints. */
    private record Direction(double[] unit, double stiffness, boolean isFree) {
        int axis() {
            return IntStream.range(0, 3)
                    .reduce((a, b) -> Math.abs(unit[b]) > Math.abs(unit[a]) ? b : a)
                    .orElseThrow();
        }

        String show(int dimension) {
            return "the direction "
                    + PointFunction.show(Arrays.stream(unit, 0, dimension)
                            .map(part -> Math.rint(1e3 * part) / 1e3 + 0.0)
                            .toArray());
        }
    }

    /** Those among a range of axes, for the vector that each restraint resists. */
    private static List<Direction> directions(
            List<Restraint> restraints,
            ToDoubleFunction<Restraint> weight,
            Function<Restraint, double[]> resisted,
            int from,
            int to) {
        int n = to - from;
        double[][] gram = new double[n][n];
        for (Restraint held : restraints) {
            double[] own = Arrays.copyOfRange(resisted.apply(held), from, to);
            IntStream.range(0, n).forEach(a -> Vectors.add(weight.applyAsDouble(held) * own[a], own, gram[a]));
        }
        double[][] axes = new double[n][n];
        IntStream.range(0, n).forEach(a -> axes[a][a] = 1);
        double[] values = n == 1 ? gram[0] : Spectrum.of(gram, n, axes, share -> {});
        return IntStream.range(0, n)
                .mapToObj(k -> {
                    double[] unit = new double[3];
                    IntStream.range(0, n).forEach(a -> unit[from + a] = axes[a][k]);
                    return new Direction(unit, values[k], values[k] < 1 + 1e-14 * Vectors.largest(values));
                })
                .sorted(Comparator.comparingInt(Direction::axis))
                .toList();
    }

    private static String show(NodeLayout layout, double[] point) {
        double unit =
                Math.pow(10, Math.floor(Math.log10(layout.boundary().bounds().size())) - 5);
        return PointFunction.show(IntStream.range(0, layout.boundary().dimension())
                .mapToDouble(a -> Math.rint((point[a] + layout.origin()[a]) / unit) * unit + 0.0)
                .toArray());
    }
}
