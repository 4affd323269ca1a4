package org.gridless.numerics.surface;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.sparse.Csr;

/** A surface known by points alone. Between them it is what the stencils interpolate. */
final class PointCloud extends Manifold {
    private static final int NEIGHBORS = 12;

    private final SurfaceNodes nodes;
    private final double diameter;
    private final double area;

    private PointCloud(SurfaceNodes nodes) {
        this.nodes = nodes;
        diameter = Oriented.diameter(nodes.sites().x());
        KdTree.Search search = nodes.tree().search();
        double sum = 0;
        for (int i = 0; i < nodes.count(); i++) {
            sum += Math.pow(search.distance(search.nearest(nodes.sites().point(i), NEIGHBORS + 1) - 1), 2);
        }
        area = Math.PI * sum / NEIGHBORS;
    }

    static PointCloud of(Points points, Run run) {
        return new PointCloud(new SurfaceNodes(CloudNormals.of(points, run), false, false));
    }

    @Override
    public double diameter() {
        return diameter;
    }

    @Override
    public double roughArea() {
        return area;
    }

    @Override
    public Optional<SurfaceNodes> ownNodes() {
        return Optional.of(nodes);
    }

    @Override
    public Oriented probes() {
        return nodes.sites();
    }

    @Override
    public Oriented generate(int count, Run run) {
        return nodes.sites();
    }

    @Override
    public Oriented nearest(double[][] x) {
        Oriented sites = nodes.sites();
        KdTree.Search search = nodes.tree().search();
        Oriented out = new Oriented(new double[3][x[0].length], new double[3][x[0].length]);
        IntStream.Builder between = IntStream.builder();
        for (int i = 0; i < out.count(); i++) {
            double[] point = {x[0][i], x[1][i], x[2][i]};
            boolean finite = Double.isFinite(Vectors.norm(point));
            int j = finite && search.nearest(point, 1) > 0 ? search.index(0) : 0;
            // A far point keeps the nearest node, and is then refused for its distance.
            boolean moves = finite
                    && search.distance(0) > 0
                    && search.distance(0) < 0.01 * diameter + 4 * Math.sqrt(area / sites.count());
            for (int a = 0; a < 3; a++) {
                out.x()[a][i] = moves ? point[a] : sites.x()[a][j];
                out.normal()[a][i] = sites.normal()[a][j];
            }
            if (moves) {
                between.add(i);
            }
        }
        int[] rows = between.build().toArray();
        for (int round = 0; round < 2 && rows.length > 0; round++) {
            Oriented targets = new Oriented(Oriented.pick(x, rows), Oriented.pick(out.normal(), rows));
            Csr values =
                    RadialStencils.standard(nodes).at(targets, List.of(Stencils.Functional.VALUE), new Detached())[0];
            for (int e = 0; e < 3 * rows.length; e++) {
                out.x()[e % 3][rows[e / 3]] = values.dot(e / 3, sites.x()[e % 3]);
                out.normal()[e % 3][rows[e / 3]] = values.dot(e / 3, sites.normal()[e % 3]);
            }
            Oriented.normalize(out.normal());
        }
        return out;
    }
}
