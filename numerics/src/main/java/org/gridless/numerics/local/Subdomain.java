package org.gridless.numerics.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Convex;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Quadrature on a box or a ball around a node, cut to the domain. Immutable. */
final class Subdomain {
    private static final int CIRCLE_POINTS = 20;

    final int dimension;
    final boolean ball;

    private final Boundary boundary;
    private final Integrator line;
    private final Rule radial = new Rule(1);
    private final Simplices bodies;
    private final Simplices sheets;

    /** The directions of a rule on the unit sphere, each followed by its weight. */
    private final List<double[]> directions = new ArrayList<>();

    /** Receives a rule on a flat part of a subdomain's edge. */
    interface Edges {
        /** Takes a part; it is a wall of the domain if its label is not negative. */
        void accept(Facet part, Rule rule);
    }

    Subdomain(Boundary boundary, boolean ball, Integrator line) {
        this.boundary = boundary;
        this.ball = ball;
        this.line = line;
        dimension = boundary.dimension();
        line.rule(Region.box(Domain.interval(0, 1)), radial);
        bodies = new Simplices(dimension, dimension, line);
        sheets = new Simplices(dimension, dimension - 1, line);
        for (int ring = 0; ring < (dimension == 3 ? radial.points().count() : 1); ring++) {
            double z = dimension == 3 ? 2 * radial.points().axis(0)[ring] - 1 : 0;
            int around = dimension == 1 ? 2 : CIRCLE_POINTS;
            double weight =
                    dimension == 1 ? 1 : (dimension == 3 ? 2 * radial.weights()[ring] : 1) * 2 * Math.PI / around;
            for (int k = 0; k < around; k++) {
                double angle = 2 * Math.PI * k / around;
                double radius = Math.sqrt(1 - z * z);
                directions.add(
                        new double[] {radius * Math.cos(angle), dimension == 1 ? 0 : radius * Math.sin(angle), z, weight
                        });
            }
        }
    }

    /**
     * Writes the rule on the body, if it is wanted, and passes on those on the edge.
     *
     * @param reach the radius, or half the side
     */
    void rules(double[] center, double reach, @Nullable Rule body, Rule scratch, Edges edges) {
        boolean whole = (ball ? boundary.within(center, reach) : boundary.near(center, reach * (1 - 1e-9))).isEmpty();
        if (whole && ball) {
            polar(center, reach, body == null ? new Rule(dimension) : body, scratch, edges);
            return;
        }
        Convex cell = Convex.box(dimension, center, whole ? reach : reach * (1 - 1e-9));
        for (int k = 0; ball && dimension > 1 && k < 24 * (dimension - 1) * (dimension - 1); k++) {
            // A cut ball is a polygon or a polyhedron whose corners lie just inside it.
            double z = dimension == 2 ? 0 : 1 - (2 * k + 1) / 96.0;
            double angle = dimension == 2 ? Math.PI * (k + 0.37) / 12 : k * Math.PI * (3 - Math.sqrt(5));
            double[] normal = {Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z};
            cell = cell.behind(
                    normal, Space.step(center, reach * (dimension == 2 ? 0.991 : 0.95), normal), Convex.OUTER);
        }
        Boundary.Clipped clipped = whole ? new Boundary.Clipped(List.of(cell), List.of()) : boundary.clip(cell, center);
        if (body == null) {
            edgeRules(clipped, center, scratch, edges);
            return;
        }
        if (whole) {
            line.rule(
                    Region.box(IntStream.range(0, dimension)
                            .mapToObj(a -> Domain.interval(center[a] - reach, center[a] + reach))
                            .toArray(Interval[]::new)),
                    body);
        } else {
            bodies.rule(Simplices.ofPieces(clipped.pieces(), center, ball), body);
        }
        edgeRules(clipped, center, scratch, edges);
    }

    private void edgeRules(Boundary.Clipped clipped, double[] center, Rule scratch, Edges edges) {
        Stream.concat(
                        clipped.pieces().stream()
                                .flatMap(piece -> piece.faces().stream())
                                .filter(face -> face.label() == Convex.OUTER),
                        clipped.walls().stream())
                .forEach(part -> {
                    if (ball
                            && dimension == 2
                            && Space.distance(part.nearest(center), center) <= 1e-9 * part.measure()) {
                        outwardFrom(center, part, scratch);
                    } else {
                        sheets.rule(Simplices.ofFacets(dimension, List.of(part)), scratch);
                    }
                    edges.accept(part, scratch);
                });
    }

    /** The rule on a wall through the center, as a ray to each of its two ends. */
    private void outwardFrom(double[] center, Facet wall, Rule out) {
        int n = radial.points().count();
        out.resize(2 * n);
        for (int k = 0; k < 2; k++) {
            double[] end = wall.vertices()[k];
            double[] span = {end[0] - center[0], end[1] - center[1]};
            ray(center, span, 1, Space.distance(end, center), out, k * n);
        }
    }

    /**
     * Writes the points along one ray of a cone of some dimension. The radius runs like the square of the rule's variable,
     * which tames a test function that is singular at the center.
     *
     * @param measure of the cone, times its dimension
     */
    private void ray(double[] center, double[] span, int coneDimension, double measure, Rule out, int first) {
        for (int p = 0; p < radial.points().count(); p++) {
            double s = radial.points().axis(0)[p];
            out.weights()[first + p] = measure * radial.weights()[p] * 2 * Math.pow(s, 2 * coneDimension - 1);
            for (int a = 0; a < dimension; a++) {
                out.points().axis(a)[first + p] = center[a] + s * s * span[a];
            }
        }
    }

    /** The rules on a whole ball and on its sphere. */
    private void polar(double[] center, double reach, Rule body, Rule scratch, Edges edges) {
        int n = radial.points().count();
        body.resize(n * directions.size());
        scratch.resize(1);
        for (int k = 0; k < directions.size(); k++) {
            double[] direction = directions.get(k);
            ray(
                    center,
                    Vectors.times(reach, direction),
                    dimension,
                    direction[3] * Math.pow(reach, dimension),
                    body,
                    k * n);
            scratch.weights()[0] = direction[3] * Math.pow(reach, dimension - 1);
            for (int a = 0; a < dimension; a++) {
                scratch.points().axis(a)[0] = center[a] + reach * direction[a];
            }
            edges.accept(new Facet(new double[0][], Arrays.copyOf(direction, 3), Convex.OUTER, null), scratch);
        }
    }
}
