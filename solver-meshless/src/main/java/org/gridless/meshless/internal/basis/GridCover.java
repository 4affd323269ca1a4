package org.gridless.meshless.internal.basis;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.kernel.CompactKernels;
import org.gridless.numerics.linalg.Vectors;

/** Balls around the points of a grid over a domain's bounding box (Farazandeh and Mirzaei, 2021, section 5). Immutable. */
public final class GridCover {
    public static final String SPACING =
            "The distance between the patches' centers, in node spacings; auto is 4, and 3 in space.";
    public static final String OVERLAP = "A patch's radius over that distance; half as much again at the boundary.";
    public static final String WEIGHT = "nearest, or a compact kernel for smooth Shepard weights.";

    private final Bounds box;
    private final int[] counts;
    private final double[] radii;
    private final double widest;
    private final RadialKernel weight;

    /** The cover for some nodes; {@code key} is that of the part with these options. */
    public GridCover(Nodes nodes, OptionalDouble patchSpacing, double overlap, RadialKernel weight, String key) {
        int d = nodes.dimension();
        if (!(overlap > Math.sqrt(d) / 2)) {
            throw new InputException(key + ".overlap", "must exceed sqrt(" + d + ")/2, or the patches leave holes");
        }
        this.weight = weight;
        Shape shape = Shape.of(nodes.domain());
        box = shape.bounds();
        double step = patchSpacing.orElse(d == 3 ? 3 : 4) * Math.pow(shape.volume() / nodes.count(), 1.0 / d);
        counts = new int[d];
        // A flat box has next to no volume, and would get far more patches than nodes.
        while (layOut(step) > 8.0 * nodes.count() + 1000) {
            step *= 1.25;
        }
        radii = new double[(int) layOut(step)];
        widest = overlap * step * (d == 3 ? 1.3 : 1.5);
        for (int k = 0; k < radii.length; k++) {
            boolean inner = true;
            for (int side = 0; side < 2 * d; side++) {
                double[] beside = center(k);
                beside[side / 2] += side % 2 == 0 ? step / 2 : -step / 2;
                inner &= shape.contains(beside);
            }
            radii[k] = inner ? overlap * step : widest;
        }
    }

    /** Refuses options that are wrong in any dimension. */
    public static void check(OptionalDouble patchSpacing, double overlap, RadialKernel weight) {
        if (!(patchSpacing.orElse(1) >= 0.5 && patchSpacing.orElse(1) <= 1000)) {
            throw new InputException("patch-spacing", "must be from 0.5 to 1000, not " + patchSpacing.getAsDouble());
        }
        if (!(overlap > 0 && overlap <= 10)) {
            throw new InputException("overlap", "must be positive and at most 10, not " + overlap);
        }
        if (!weight.compact() || weight.shape().isPresent()) {
            throw new InputException(
                    "weight", "must be nearest, or a compact kernel without a shape, such as wendland-c2");
        }
    }

    private double layOut(double step) {
        Arrays.setAll(counts, a -> (int) Math.min(1e9, Math.max(1, Math.ceil(box.side(a) / step - 1e-9))) + 1);
        return Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    public int size() {
        return radii.length;
    }

    public RadialKernel weight() {
        return weight;
    }

    public double[] center(int patch) {
        double[] center = new double[counts.length];
        int rest = patch;
        for (int a = counts.length - 1; a >= 0; a--) {
            center[a] = box.along(a, rest % counts[a] / (counts[a] - 1.0));
            rest /= counts[a];
        }
        return center;
    }

    /** The radius of a patch's weight. */
    public double radius(int patch) {
        return radii[patch];
    }

    /** The nodes in a patch's ball, which is grown until it holds the least number. */
    public int[] members(int patch, KdTree.Search search, int least) {
        double[] center = center(patch);
        double needed = search.distance(search.nearest(center, least) - 1);
        search.within(center, Math.max(radii[patch], needed) * (1 + 1e-9));
        return search.indices();
    }

    /** The patch whose center is nearest. */
    public int nearest(double[] point) {
        int patch = 0;
        for (int a = 0; a < counts.length; a++) {
            patch = patch * counts[a] + place(point[a], a);
        }
        return patch;
    }

    private int place(double coordinate, int axis) {
        double steps = (coordinate - box.min(axis)) / box.side(axis) * (counts[axis] - 1);
        return (int) Math.max(0, Math.min(counts[axis] - 1, Math.rint(steps)));
    }

    /** Whether patches share the points where they overlap. */
    boolean blends() {
        return !(weight instanceof CompactKernels.Weight own) || own.blends();
    }

    /** The patches whose Shepard weights are positive at a point; none with the weight {@code nearest}. */
    public int[] covering(double[] point) {
        if (!blends()) {
            return new int[0];
        }
        IntStream patches = IntStream.of(0);
        for (int a = 0; a < counts.length; a++) {
            int count = counts[a];
            int from = place(point[a] - widest, a);
            int to = place(point[a] + widest, a);
            patches = patches.flatMap(k -> IntStream.rangeClosed(k * count + from, k * count + to));
        }
        return patches.filter(k -> {
                    double[] offset = center(k);
                    Vectors.add(-1, point, offset, 0, offset.length);
                    return weight.value(Math.sqrt(Vectors.dot(offset, offset, 0, offset.length)) / radii[k]) > 0;
                })
                .toArray();
    }
}
