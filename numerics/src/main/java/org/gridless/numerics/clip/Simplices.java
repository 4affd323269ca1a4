package org.gridless.numerics.clip;

import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.jspecify.annotations.Nullable;

/** Regions as simplices in a flat array, and quadrature on them by collapsed products of a rule on a line. */
public final class Simplices {
    private final int dimension;
    private final int rank;

    /** The barycentric coordinates of each point but the first vertex's, and then its weight. */
    private final double[][] reference;

    /**
     * A rule for simplices of one rank. It is exact to the line rule's degree, less rank - 1, and its points crowd
     * towards each simplex's first vertex.
     *
     * @param rank 0 for points, 1 for segments, 2 for triangles, 3 for tetrahedra
     */
    public Simplices(int dimension, int rank, Integrator line) {
        this.dimension = dimension;
        this.rank = rank;
        Rule unit = new Rule(1);
        line.rule(Region.box(Domain.interval(0, 1)), unit);
        int n = unit.points().count();
        reference = new double[(int) Math.pow(n, rank)][rank + 1];
        for (int p = 0; p < reference.length; p++) {
            double left = 1;
            double weight = 1;
            for (int k = 0, digits = p; k < rank; k++, digits /= n) {
                double t = unit.points().axis(0)[digits % n];
                weight *= unit.weights()[digits % n] * left;
                if (k > 0) {
                    reference[p][k - 1] = left * (1 - t);
                }
                left *= t;
                reference[p][k] = left;
            }
            reference[p][rank] = weight;
        }
    }

    /** The simplices of some facets. */
    public static double[] ofFacets(int dimension, List<Facet> facets) {
        DoubleStream.Builder out = DoubleStream.builder();
        facets.forEach(facet -> fan(dimension, null, facet, out));
        return out.build().toArray();
    }

    /** The simplices of some convex pieces, each seen from its vertex that is nearest to a point. */
    public static double[] ofPieces(List<Convex> pieces, double[] near) {
        DoubleStream.Builder out = DoubleStream.builder();
        for (Convex piece : pieces) {
            double[] apex = piece.faces().get(0).vertices()[0];
            for (Facet face : piece.faces()) {
                for (double[] vertex : face.vertices()) {
                    apex = Space.distance(vertex, near) < Space.distance(apex, near) ? vertex : apex;
                }
            }
            double flat = 1e-12 * piece.reach(apex);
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
                out.weights()[first + p] = jacobian * reference[p][rank];
            }
            for (int a = 0; a < dimension; a++) {
                double[] axis = out.points().axis(a);
                double origin = simplices[start + a];
                for (int p = 0; p < reference.length; p++) {
                    double offset = 0;
                    for (int k = 0; k < rank; k++) {
                        offset += reference[p][k] * (simplices[start + (k + 1) * dimension + a] - origin);
                    }
                    axis[first + p] = origin + offset;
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
