package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Parallel;

/**
 * Sets nodes in mirrored pairs along the interfaces between regions. The faces between their Voronoi cells then lie in
 * a flat interface, and touch a curved one.
 */
final class InterfaceNodes {
    /** In node spacings: from a node to its interface; between two pairs; and how much farther from it other nodes stay. */
    private static final double OFFSET = 0.4;

    private static final double PITCH = 0.75;
    private static final double CLEARANCE = 0.5;

    private InterfaceNodes() {}

    /** The nodes of a layout, with those near an interface replaced. */
    static Points fitted(NodeLayout layout, Regions regions, Run run) {
        Cloud cloud = layout.cloud();
        int d = cloud.points.dimension();
        List<Regions.Crossing> crossings = crossings(layout, regions, run);
        if (crossings.isEmpty()) {
            return cloud.points;
        }
        Points places = new Points(d);
        crossings.forEach(crossing -> places.add(Arrays.copyOf(crossing.point(), d)));
        KdTree.Search rivals = new KdTree(places).search();
        BitSet covered = new BitSet();
        Points all = new Points(d);
        for (int c = 0; c < crossings.size(); c = covered.nextClearBit(c + 1)) {
            Regions.Crossing crossing = crossings.get(c);
            double h = layout.spacing().applyAsDouble(crossing.point());
            IntStream.range(0, rivals.within(places.point(c), PITCH * h)).forEach(k -> covered.set(rivals.index(k)));
            for (int side = -1; side <= 1; side += 2) {
                all.add(Arrays.copyOf(Space.step(crossing.point(), side * OFFSET * h, crossing.normal()), d));
            }
        }
        KdTree.Search paired = new KdTree(all.copy()).search();
        KdTree.Search nodes = cloud.tree.search();
        BitSet dropped = new BitSet();
        for (int c = 0; c < crossings.size(); c++) {
            paired.nearest(places.point(c), 1);
            double reach = paired.distance(0)
                    + CLEARANCE
                            * layout.spacing().applyAsDouble(crossings.get(c).point());
            IntStream.range(0, nodes.within(places.point(c), reach)).forEach(k -> dropped.set(nodes.index(k)));
        }
        IntStream.range(0, cloud.count()).filter(i -> !dropped.get(i)).forEach(i -> all.add(cloud.points.point(i)));
        return all;
    }

    /** Those on the ways between near nodes, where a pair has room. */
    private static List<Regions.Crossing> crossings(NodeLayout layout, Regions regions, Run run) {
        Cloud cloud = layout.cloud();
        long[] own = regions.at(cloud.points);
        Regions.Crossing[][] found = new Regions.Crossing[own.length][];
        Parallel.loop(
                run,
                "following interfaces",
                own.length,
                cloud.tree::search,
                (search, i) -> found[i] = IntStream.range(
                                0, search.nearest(cloud.points.point(i), 1 + 4 * cloud.points.dimension()))
                        .map(search::index)
                        .filter(j -> own[j] > own[i])
                        .mapToObj(j -> regions.between(cloud.at(i), cloud.at(j)))
                        .flatMap(Optional::stream)
                        .filter(crossing -> hasRoom(layout, regions, crossing))
                        .toArray(Regions.Crossing[]::new));
        return Arrays.stream(found).flatMap(Arrays::stream).toList();
    }

    private static boolean hasRoom(NodeLayout layout, Regions regions, Regions.Crossing crossing) {
        double h = layout.spacing().applyAsDouble(crossing.point());
        return IntStream.of(-1, 1).allMatch(side -> {
            double[] node = Space.step(crossing.point(), side * OFFSET * h, crossing.normal());
            return regions.at(node) == regions.at(Space.step(crossing.point(), side * 0.01 * h, crossing.normal()))
                    && (layout.boundary().encloses(node)
                            || !layout.boundary().within(node, 1e-7 * h).isEmpty());
        });
    }
}
