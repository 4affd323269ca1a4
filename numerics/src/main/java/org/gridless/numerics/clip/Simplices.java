package org.gridless.numerics.clip;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.numerics.geometry.Convex;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Spectrum;
import org.jspecify.annotations.Nullable;

/** Regions as simplices in a flat array, and quadrature on them by collapsed products of a rule on a line. */
public final class Simplices {
    private final int dimension;
    private final int rank;

    /** For each point: three barycentric coordinates, without the first vertex's, and then its weight. */
    private final double[][] reference;

    /**
     * A rule for simplices of one rank. It is exact to the line rule's degree, less rank - 1, and its points crowd
     * towards each simplex's first vertex.
     *
     * @param rank 0 for points, 1 for segments, 2 for triangles, 3 for tetrahedra
     */
    public Simplices(int dimension, int rank, Integrator line) {
        this(dimension, rank, power -> weighted(line, power));
    }

    /** The same from the nodes and weights of a rule on [-1, 1]. */
    public Simplices(int dimension, int rank, double[] nodes, double[] weights) {
        this(dimension, rank, power -> new double[][] {
            Arrays.stream(nodes).map(x -> (1 + x) / 2).toArray(),
            IntStream.range(0, nodes.length)
                    .mapToDouble(p -> weights[p] / 2 * Math.pow((1 + nodes[p]) / 2, power))
                    .toArray()
        });
    }

    /** From rules on [0, 1] for the weights t^power, each as its points and its weights. */
    private Simplices(int dimension, int rank, IntFunction<double[][]> lines) {
        this.dimension = dimension;
        this.rank = rank;
        double[][][] rules = IntStream.range(0, rank)
                .mapToObj(k -> lines.apply(rank - 1 - k))
                .toArray(double[][][]::new);
        int n = rank == 0 ? 1 : rules[0][0].length;
        reference = new double[(int) Math.pow(n, rank)][4];
        for (int p = 0; p < reference.length; p++) {
            double left = 1;
            double weight = 1;
            for (int k = 0, digits = p; k < rank; k++, digits /= n) {
                double t = rules[k][0][digits % n];
                weight *= rules[k][1][digits % n];
                if (k > 0) {
                    reference[p][k - 1] = left * (1 - t);
                }
                left *= t;
                reference[p][k] = left;
            }
            reference[p][3] = weight;
        }
    }

    /** The conical product of Gauss-Jacobi rules (Stroud, 1971): with n points along each edge, exact to degree 2n - 1. */
    public static Simplices conical(int dimension, int rank, int points) {
        return new Simplices(dimension, rank, power -> jacobi(points, power));
    }

    private static double[][] weighted(Integrator line, int power) {
        Rule unit = new Rule(1);
        line.rule(Region.box(Domain.interval(0, 1)), unit);
        double[] points = Arrays.copyOf(unit.points().axis(0), unit.points().count());
        double[] weights = new double[points.length];
        Arrays.setAll(weights, p -> unit.weights()[p] * Math.pow(points[p], power));
        return new double[][] {points, weights};
    }

    /** By the eigenvalues of the recurrence (Golub and Welsch, 1969). */
    private static double[][] jacobi(int n, int power) {
        double[][] recurrence = new double[n][n];
        recurrence[0][0] = power / (power + 2.0);
        for (int k = 1; k < n; k++) {
            double s = 2 * k + power;
            recurrence[k][k] = power * power / (s * (s + 2));
            recurrence[k][k - 1] = 2 * k * (k + power) / (s * Math.sqrt(s * s - 1));
        }
        double[] weights = new double[n];
        weights[0] = 1;
        double[] points = Spectrum.of(recurrence, n, new double[][] {weights}, share -> {});
        Arrays.setAll(points, p -> (1 + points[p]) / 2);
        Arrays.setAll(weights, p -> weights[p] * weights[p] / (power + 1));
        return new double[][] {points, weights};
    }

    /** The simplices of some facets. */
    public static double[] ofFacets(int dimension, List<Facet> facets) {
        if (facets.size() == 1 && facets.get(0).vertices().length == dimension) {
            double[] simplex = new double[dimension * dimension];
            for (int k = 0; k < dimension; k++) {
                System.arraycopy(facets.get(0).vertices()[k], 0, simplex, k * dimension, dimension);
            }
            return simplex;
        }
        DoubleStream.Builder out = DoubleStream.builder();
        facets.forEach(facet -> fan(dimension, null, facet, out));
        return out.build().toArray();
    }

    /** The simplices of some convex pieces, each seen from its vertex that is nearest to a point. */
    public static double[] ofPieces(List<Convex> pieces, double[] near) {
        return ofPieces(pieces, near, false);
    }

    /** The same, and if asked from the point itself where a piece holds it; an integrand may then be singular there. */
    public static double[] ofPieces(List<Convex> pieces, double[] near, boolean fromPoint) {
        DoubleStream.Builder out = DoubleStream.builder();
        for (Convex piece : pieces) {
            double[] apex = piece.faces().get(0).vertices()[0];
            for (Facet face : piece.faces()) {
                for (double[] vertex : face.vertices()) {
                    apex = Space.distance(vertex, near) < Space.distance(apex, near) ? vertex : apex;
                }
            }
            double flat = 1e-12 * piece.reach(apex);
            if (fromPoint && piece.faces().stream().allMatch(face -> face.height(near) <= flat)) {
                apex = near;
            }
            for (Facet face : piece.faces()) {
                if (face.height(apex) < -flat) {
                    fan(piece.dimension(), apex, face, out);
                }
            }
        }
        return out.build().toArray();
    }

    /** The total length, area or volume. */
    public double measure(double[] simplices) {
        double sum = 0;
        for (int start = 0; start < simplices.length; start += (rank + 1) * dimension) {
            sum += jacobian(simplices, start);
        }
        return sum / (rank == 3 ? 6 : Math.max(1, rank));
    }

    /** Writes the points and weights. */
    public void rule(double[] simplices, Rule out) {
        int length = (rank + 1) * dimension;
        out.resize(simplices.length / length * reference.length);
        for (int start = 0, first = 0; start < simplices.length; start += length, first += reference.length) {
            double jacobian = jacobian(simplices, start);
            for (int p = 0; p < reference.length; p++) {
                out.weights()[first + p] = jacobian * reference[p][3];
            }
            for (int a = 0; a < dimension; a++) {
                double[] axis = out.points().axis(a);
                double origin = simplices[start + a];
                double e0 = rank > 0 ? simplices[start + dimension + a] - origin : 0;
                double e1 = rank > 1 ? simplices[start + 2 * dimension + a] - origin : 0;
                double e2 = rank > 2 ? simplices[start + 3 * dimension + a] - origin : 0;
                for (int p = 0; p < reference.length; p++) {
                    double[] place = reference[p];
                    axis[first + p] = origin + (place[0] * e0 + place[1] * e1 + place[2] * e2);
                }
            }
        }
    }

    private double jacobian(double[] simplices, int start) {
        if (rank == 0) {
            return 1;
        }
        double[] first = edge(simplices, start, 1);
        double[] product = rank == 1 ? first : Space.cross(first, edge(simplices, start, 2));
        return rank < 3 ? Space.length(product) : Math.abs(Space.dot(product, edge(simplices, start, 3)));
    }

    private double[] edge(double[] simplices, int start, int vertex) {
        double[] edge = new double[3];
        for (int a = 0; a < dimension; a++) {
            edge[a] = simplices[start + vertex * dimension + a] - simplices[start + a];
        }
        return edge;
    }

    private static void fan(int dimension, double @Nullable [] apex, Facet face, DoubleStream.Builder out) {
        double[][] vertices = face.vertices();
        for (int last = dimension - 1; last < vertices.length; last++) {
            for (int k = apex == null ? 0 : -1; k < dimension; k++) {
                double[] vertex =
                        k < 0 ? Objects.requireNonNull(apex) : vertices[k == 0 ? 0 : last - dimension + 1 + k];
                for (int a = 0; a < dimension; a++) {
                    out.add(vertex[a]);
                }
            }
        }
    }
}
