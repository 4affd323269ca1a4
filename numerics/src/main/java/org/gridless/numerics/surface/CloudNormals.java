package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.sparse.Csr;

/** Finds the normals of a closed surface from its points: by principal axes, which are then lifted to the stencils' order. */
final class CloudNormals {
    private static final int NEIGHBORS = 12;
    private static final String KEY = CloudSurvey.KEY;
    private static final int RIM_NEIGHBORS = 56;
    private static final double WIDEST_GAP = Math.toRadians(150);

    static final int FEWEST_POINTS = 2 * RIM_NEIGHBORS;

    private record Edge(double cost, int from, int to) {}

    private CloudNormals() {}

    /** The different points of a closed surface, each with its outward normal. */
    static Oriented of(Points points, Run run) {
        Oriented sites = principal(new CloudSurvey(points).points(), run);
        Parallel.loop(
                run, "looking for holes", sites.count(), new KdTree(sites.x(), sites.count())::search, (search, i) -> {
                    double[] normal = sites.normalAt(i);
                    if (!isSurrounded(sites, search, i, j -> sites.facing(j, normal) > -0.5)) {
                        throw new InputException(
                                KEY,
                                "is not closed: it has a rim or a hole at " + PointFunction.show(sites.point(i))
                                        + ", or too few points there; this method needs a closed one, and the default takes boundary");
                    }
                });
        Oriented lifted = sites;
        for (int round = 0; round < 2; round++) {
            lifted = lift(new SurfaceNodes(lifted, false, false), run);
        }
        return lifted;
    }

    /** Different points, with the normals of their principal planes. */
    static Oriented principal(double[][] x, Run run) {
        int count = x[0].length;
        KdTree tree = new KdTree(x, count);
        Oriented sites = new Oriented(x, new double[3][count]);
        int[][] near = new int[count][];
        Parallel.loop(run, "finding normals", count, tree::search, (search, i) -> {
            double[] normal = {};
            // Along a scan line the nearest points are collinear, and more are needed to span a plane.
            for (int k = NEIGHBORS; normal.length == 0; k *= 2) {
                search.nearest(sites.point(i), k);
                near[i] = search.indices();
                normal = leastAxis(x, near[i], k >= 16 * NEIGHBORS);
            }
            for (int a = 0; a < 3; a++) {
                sites.normal()[a][i] = normal[a];
            }
        });
        orient(sites, near);
        return sites;
    }

    /** The direction of least spread, by squaring the adjugate of the covariance; empty if the points are near a line. */
    static double[] leastAxis(double[][] x, int[] near, boolean always) {
        double[][] d = new double[3][near.length];
        double largest = Double.MIN_NORMAL;
        for (int a = 0; a < 3; a++) {
            double mean = 0;
            for (int j : near) {
                mean += (x[a][j] - x[a][near[0]]) / near.length;
            }
            for (int k = 0; k < near.length; k++) {
                d[a][k] = x[a][near[k]] - x[a][near[0]] - mean;
                largest = Math.max(largest, Math.abs(d[a][k]));
            }
        }
        for (int a = 0; a < 3; a++) {
            d[a] = Vectors.times(1 / largest, d[a]);
        }
        double[][] c = gram(d);
        double[][] m = {Space.cross(c[1], c[2]), Space.cross(c[2], c[0]), Space.cross(c[0], c[1])};
        if (!always && trace(m) < 0.08 * trace(c) * trace(c)) {
            return new double[0];
        }
        for (int round = 0; round < 8; round++) {
            double size = trace(m);
            m = gram(new double[][] {
                Space.times(1 / size, m[0]), Space.times(1 / size, m[1]), Space.times(1 / size, m[2])
            });
        }
        double[] row =
                Stream.of(m).max(Comparator.comparingDouble(Vectors::norm)).orElseThrow();
        if (!(Vectors.norm(row) > 0)) {
            throw new InputException(KEY, "its points lie on a line, and on no surface");
        }
        return Vectors.times(1 / Vectors.norm(row), row);
    }

    private static double trace(double[][] m) {
        return m[0][0] + m[1][1] + m[2][2];
    }

    private static double[][] gram(double[][] rows) {
        double[][] products = new double[3][3];
        for (int e = 0; e < 9; e++) {
            products[e / 3][e % 3] = Vectors.dot(rows[e / 3], rows[e % 3]);
        }
        return products;
    }

    /** Along the tree that joins the most parallel normals (Hoppe and others, 1992), from each piece's largest x. */
    private static void orient(Oriented sites, int[][] near) {
        List<List<Integer>> links = IntStream.range(0, near.length)
                .<List<Integer>>mapToObj(i -> new ArrayList<>())
                .toList();
        for (int i = 0; i < near.length; i++) {
            for (int j : near[i]) {
                links.get(i).add(j);
                links.get(j).add(i);
            }
        }
        boolean[] done = new boolean[near.length];
        PriorityQueue<Edge> queue = new PriorityQueue<>(Comparator.comparingDouble(Edge::cost));
        for (int root : IntStream.range(0, near.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -sites.x()[0][i]))
                .toList()) {
            queue.add(new Edge(0, -1, root));
            while (!queue.isEmpty()) {
                Edge edge = queue.remove();
                int i = edge.to();
                if (done[i]) {
                    continue;
                }
                done[i] = true;
                if (sites.facing(i, edge.from() < 0 ? new double[] {1, 0, 0} : sites.normalAt(edge.from())) < 0) {
                    for (double[] component : sites.normal()) {
                        component[i] = -component[i];
                    }
                }
                double[] n = sites.normalAt(i);
                for (int j : links.get(i)) {
                    if (!done[j]) {
                        // An edge along the normal jumps across a thin part, however parallel the two faces are.
                        double[] chord = sites.point(j);
                        Vectors.add(-1, sites.point(i), chord);
                        queue.add(new Edge(
                                1
                                        - Math.abs(sites.facing(j, n))
                                        + Math.abs(Vectors.dot(chord, n)) / Vectors.norm(chord),
                                i,
                                j));
                    }
                }
            }
        }
    }

    /** Whether the neighbors that count leave no wide angle empty around a point. */
    static boolean isSurrounded(Oriented sites, KdTree.Search search, int i, IntPredicate counts) {
        double[] origin = sites.point(i);
        double[][] e = sites.frame(i);
        search.nearest(origin, RIM_NEIGHBORS);
        double[] angles = Arrays.stream(search.indices())
                .filter(j -> j != i && counts.test(j))
                .mapToDouble(j -> Math.atan2(sites.along(j, origin, e[1]), sites.along(j, origin, e[0])))
                .sorted()
                .toArray();
        double gap = angles.length == 0 ? 2 * Math.PI : angles[0] + 2 * Math.PI - angles[angles.length - 1];
        for (int k = 1; k < angles.length; k++) {
            gap = Math.max(gap, angles[k] - angles[k - 1]);
        }
        return gap <= WIDEST_GAP;
    }

    /** Tilts each normal by the slope of the height over its plane. */
    private static Oriented lift(SurfaceNodes nodes, Run run) {
        Oriented sites = nodes.sites();
        Csr[] slopes = RadialStencils.standard(nodes)
                .at(sites, List.of(Stencils.Functional.EAST, Stencils.Functional.NORTH), new Detached(run));
        double[][] normal = new double[3][nodes.count()];
        for (int i = 0; i < nodes.count(); i++) {
            double[][] e = sites.frame(i);
            double[] origin = sites.point(i);
            double[] n = e[2].clone();
            for (int k = 0; k < 2; k++) {
                for (int entry = slopes[k].start(i); entry < slopes[k].start(i + 1); entry++) {
                    Vectors.add(-slopes[k].re(entry) * sites.along(slopes[k].column(entry), origin, e[2]), e[k], n);
                }
            }
            for (int a = 0; a < 3; a++) {
                normal[a][i] = n[a];
            }
        }
        return new Oriented(sites.x(), Oriented.normalize(normal)).pick(nodes.places());
    }
}
