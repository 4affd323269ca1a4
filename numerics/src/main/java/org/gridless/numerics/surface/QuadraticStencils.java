package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Vectors;

/**
 * Stencils of low order that work on any points: a quadratic by least squares. Neighbors are unfolded into the tangent
 * plane at their true distances, so that a stencil can reach round a crease. A value alone is fitted in space.
 */
public final class QuadraticStencils extends Stencils {
    private static final int FEWEST = 16;
    private static final int MOST = 1024;

    /** Keeps the normal equations definite; it biases a second derivative by about 1e-6. */
    private static final double RIDGE = 1e-9;

    /** Across a sharp edge, a neighbor's distance is stretched by at most this. */
    private static final double MAX_STRETCH = 3;

    private final int size;

    /** For each node its neighbors on a mesh; none if the nearest nodes are to be taken. */
    private final int[][] links;

    private QuadraticStencils(SurfaceNodes nodes, int size, int[][] links) {
        super(nodes);
        this.size = Math.max(FEWEST, size);
        this.links = links;
    }

    /** On the nearest nodes, at least so many. */
    public static QuadraticStencils of(SurfaceNodes nodes, int size) {
        return new QuadraticStencils(nodes, size, new int[0][]);
    }

    /** On the nodes of some triangles, in rings around the target; on thin triangles the nearest ones lie in a line. */
    public static QuadraticStencils of(Triangulation mesh, int size) {
        SurfaceNodes nodes = new SurfaceNodes(mesh.nodes(), false, false);
        int[][] given = mesh.neighbors();
        int[][] links = new int[given.length][];
        for (int i = 0; i < given.length; i++) {
            links[nodes.places()[i]] =
                    Arrays.stream(given[i]).map(j -> nodes.places()[j]).toArray();
        }
        return new QuadraticStencils(nodes, size, links);
    }

    @Override
    public Stencils rival() {
        return new QuadraticStencils(nodes(), 2 * size, links);
    }

    @Override
    Fitter fitter(List<Functional> wanted, Run run) {
        KdTree.Search search = nodes().tree().search();
        return (targets, from, to) -> IntStream.range(from, to)
                .mapToObj(i -> fit(targets.point(i), targets.frame(i), wanted, search))
                .toArray(Fit[]::new);
    }

    private int[] stencil(double[] point, double[] normal, KdTree.Search search) {
        if (links.length > 0) {
            search.nearest(point, 1);
            List<Integer> found = new ArrayList<>(List.of(search.index(0)));
            Set<Integer> seen = new HashSet<>(found);
            for (int done = 0; done < found.size() && found.size() < size; ) {
                for (int end = found.size(); done < end; done++) {
                    Arrays.stream(links[found.get(done)]).filter(seen::add).forEach(found::add);
                }
            }
            return found.stream().mapToInt(i -> i).toArray();
        }
        for (int k = size; ; k *= 2) {
            search.nearest(point, 3 * k);
            int[] all = Arrays.copyOfRange(search.indices(), nodes().leftOut(), search.indices().length);
            int[] facing = Arrays.stream(all)
                    .filter(j -> nodes().sites().facing(j, normal) > -FACING)
                    .limit(k)
                    .toArray();
            int[] near = 2 * facing.length > size ? facing : Arrays.copyOf(all, Math.min(k, all.length));
            if (k >= MOST
                    || near.length < 3
                    || CloudNormals.leastAxis(nodes().sites().x(), near, false).length > 0) {
                return near;
            }
        }
    }

    private Fit fit(double[] point, double[][] frame, List<Functional> wanted, KdTree.Search search) {
        int[] near = stencil(point, frame[2], search);
        double[][] plane = new double[2][near.length];
        double[] distances = new double[near.length];
        for (int j = 0; j < near.length; j++) {
            double[] d = Space.minus(nodes().sites().point(near[j]), point);
            double a = Space.dot(d, frame[0]);
            double b = Space.dot(d, frame[1]);
            distances[j] = Space.length(d);
            double stretch = distances[j] == 0 ? 1 : Math.min(MAX_STRETCH, distances[j] / Math.hypot(a, b));
            plane[0][j] = stretch * a;
            plane[1][j] = stretch * b;
        }
        double radius = Math.max(Vectors.largest(distances), Double.MIN_NORMAL);
        // A value alone passes through the data.
        boolean through = wanted.equals(List.of(Functional.VALUE));
        double[] weights = Arrays.stream(distances)
                .map(d -> d / radius * (d / radius))
                .map(square -> Math.exp(-2 * square) / (through ? square + 1e-10 : 1))
                .toArray();
        double[][] terms = through
                ? inSpace(point, frame, near, radius)
                : HeightFit.monomials(Vectors.times(1 / radius, plane[0]), Vectors.times(1 / radius, plane[1]), 2);
        double[][] weighted =
                Arrays.stream(terms).map(term -> Vectors.times(weights, term)).toArray(double[][]::new);
        double[][] gram = new double[terms.length][terms.length];
        for (int m = 0; m < terms.length; m++) {
            for (int k = 0; k <= m; k++) {
                gram[m][k] = Vectors.dot(weighted[m], terms[k]);
            }
            gram[m][m] += m == 0 ? 0 : RIDGE * (near.length + gram[m][m]);
        }
        if (!Cholesky.factor(gram, 0, gram.length, share -> {})) {
            throw tooFew(point);
        }
        double[][] rows = new double[wanted.size()][near.length];
        for (int f = 0; f < rows.length; f++) {
            double[] c = Arrays.copyOf(onMonomials(wanted.get(f)), terms.length);
            Cholesky.forward(gram, 0, c.length, c);
            Cholesky.backward(gram, 0, c.length, c);
            for (int m = 0; m < c.length; m++) {
                Vectors.add(c[m] / Math.pow(radius, wanted.get(f).order()), weighted[m], rows[f]);
            }
        }
        return new Fit(near, rows);
    }

    /** The quadratics of all three coordinates. On two faces that meet they are all the continuous piecewise ones. */
    private double[][] inSpace(double[] point, double[][] frame, int[] near, double radius) {
        double[][] local = new double[3][near.length];
        for (int j = 0; j < near.length; j++) {
            double[] d = Space.minus(nodes().sites().point(near[j]), point);
            for (int a = 0; a < 3; a++) {
                local[a][j] = Space.dot(d, frame[a]) / radius;
            }
        }
        double[][] terms = Arrays.copyOf(HeightFit.monomials(local[0], local[1], 2), 10);
        terms[6] = local[2];
        for (int a = 0; a < 3; a++) {
            terms[7 + a] = Vectors.times(local[2], local[a]);
        }
        return terms;
    }

    private static double[] onMonomials(Functional functional) {
        return switch (functional) {
            case VALUE -> new double[] {1, 0, 0, 0, 0, 0};
            case EAST -> new double[] {0, 1, 0, 0, 0, 0};
            case NORTH -> new double[] {0, 0, 1, 0, 0, 0};
            case LAPLACIAN -> new double[] {0, 0, 0, 2, 0, 2};
            case SPREAD -> new double[] {0, 0, 0, 2, 0, -2};
            case TWIST -> new double[] {0, 0, 0, 0, 1, 0};
        };
    }
}
