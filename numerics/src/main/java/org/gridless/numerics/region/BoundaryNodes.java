package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;

/** Adds nodes to the boundary where a set has none: corners first, then edges, then faces. */
final class BoundaryNodes {
    /** A node nearer to a facet than this many spacings lies on the boundary. */
    static final double ON = 0.02;

    private static final double CLEARANCE = 0.78;

    /** Other nodes that are nearer to a new one than this many spacings are dropped. */
    private static final double CROWDING = 0.5;

    private BoundaryNodes() {}

    static Points complete(Cloud cloud, Boundary boundary, ToDoubleFunction<double[]> spacing) {
        int d = boundary.dimension();
        Points candidates = new Points(d);
        BitSet onBoundary = new BitSet();
        for (int i = 0; i < cloud.count(); i++) {
            if (!boundary.within(cloud.at(i), ON * spacing.applyAsDouble(cloud.at(i)))
                    .isEmpty()) {
                onBoundary.set(i);
                candidates.add(cloud.points.point(i));
            }
        }
        int given = candidates.count();
        List<double[]> proposed = new ArrayList<>();
        boundary.facets().forEach(facet -> propose(facet, spacing, proposed));
        Set<List<Double>> seen = new HashSet<>();
        proposed.stream()
                .filter(point -> seen.add(List.of(point[0], point[1], point[2])))
                .map(point -> Map.entry(
                        point,
                        sharpness(boundary, point, 1e-9 * boundary.bounds().size())))
                .sorted(Comparator.comparingInt(entry -> -entry.getValue()))
                .forEach(entry -> candidates.add(Arrays.copyOf(entry.getKey(), d)));

        KdTree.Search rivals = new KdTree(candidates).search();
        KdTree.Search inner = cloud.tree.search();
        BitSet covered = new BitSet();
        BitSet dropped = new BitSet();
        Points all = new Points(d);
        for (int c = 0; c < candidates.count(); c++) {
            if (c < given || !covered.get(c)) {
                double h = spacing.applyAsDouble(Space.point(candidates, c));
                all.add(candidates.point(c));
                IntStream.range(0, rivals.within(candidates.point(c), CLEARANCE * h))
                        .forEach(k -> covered.set(rivals.index(k)));
                IntStream.range(0, c < given ? 0 : inner.within(candidates.point(c), CROWDING * h))
                        .forEach(k -> dropped.set(inner.index(k)));
            }
        }
        dropped.or(onBoundary);
        IntStream.range(0, cloud.count()).filter(i -> !dropped.get(i)).forEach(i -> all.add(cloud.points.point(i)));
        return all;
    }

    /** How many clearly different normals the facets at a point have: 1 on a face, more on an edge or at a corner. */
    static int sharpness(Boundary boundary, double[] point, double reach) {
        List<double[]> normals = new ArrayList<>();
        for (Facet facet : boundary.within(point, reach)) {
            if (normals.stream().allMatch(normal -> Space.dot(normal, facet.normal()) < 0.9)) {
                normals.add(facet.normal());
            }
        }
        return normals.size();
    }

    private static void propose(Facet facet, ToDoubleFunction<double[]> spacing, List<double[]> out) {
        double[] center = facet.centroid();
        if (facet.reach(center) > spacing.applyAsDouble(center) / 3) {
            facet.halves().forEach(half -> propose(half, spacing, out));
        } else {
            Arrays.stream(facet.vertices()).map(facet::onBoundary).forEach(out::add);
        }
    }
}
