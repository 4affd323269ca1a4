package org.gridless.numerics.cut;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Interval;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.numerics.quadrature.GaussLegendre;

/** The rules of one quadrature on [0, 1], of which those on cut cells and their faces are products. Safe to use from several threads. */
public final class LineRules {

    private static final String KEY = "method.quadrature";

    /** The most points along a line, in two and in three dimensions. A cone to one facet has their square or their cube. */
    private static final int[] MAX_POINTS = {256, 32};

    /** The factor on the points of a {@link #finer} rule. */
    private static final double FINER = 1.5;

    /** What rounding may leave of the integral of a power. */
    private static final double ROUNDING = 1e-12;

    /** For the integrals that are no part of a method's equations. */
    public static final LineRules GAUSS = new LineRules(new GaussLegendre(), 3);

    private final Integrator.Factory quadrature;
    private final int most;
    private final double surplus;
    private final Map<Integer, Line> known = new ConcurrentHashMap<>();
    private final Lazy<LineRules> finer =
            new Lazy<>(() -> new LineRules(this::finerOfDegree, Integer.MAX_VALUE, FINER));

    /** Nodes on [0, 1] and their weights. Not to be changed. */
    public record Line(double[] nodes, double[] weights) {
        public int count() {
            return nodes.length;
        }

        /** Whether a node lies on an end. */
        public boolean isClosed() {
            return Arrays.stream(nodes).anyMatch(node -> node < ROUNDING || node > 1 - ROUNDING);
        }
    }

    /** Those for cells of a dimension. */
    public LineRules(Integrator.Factory quadrature, int dimension) {
        this(quadrature, MAX_POINTS[dimension - 2], 1);
    }

    private LineRules(Integrator.Factory quadrature, int most, double surplus) {
        this.quadrature = quadrature;
        this.most = most;
        this.surplus = surplus;
    }

    /** Gauss's rules of half as many points again, to check these by. */
    public LineRules finer() {
        return finer.get();
    }

    /** Its points over those of the method's own rules. */
    public double surplus() {
        return surplus;
    }

    private Integrator finerOfDegree(int degree) {
        return new GaussLegendre()
                .ofDegree(2 * (int) Math.ceil(FINER * ofDegree(degree).count()) - 1);
    }

    /**
     * One that is exact for a degree.
     *
     * @throws InputException if the quadrature has no such rule with positive weights, or it has too many points
     */
    public Line ofDegree(int degree) {
        return known.computeIfAbsent(degree | 1, this::checked);
    }

    private Line checked(int degree) {
        Integrator integrator = quadrature.ofDegree(degree);
        InputException.require(
                integrator.degree() >= degree,
                KEY,
                "must be exact to degree " + degree + " on cut cells, and is to degree " + integrator.degree()
                        + "; use gauss-legendre, with points of " + (degree / 2 + 1) + " or more");
        Rule rule = new Rule(1);
        integrator.rule(Region.box(new Interval(0, 1)), rule);
        int count = rule.points().count();
        InputException.require(
                count <= most, KEY, "has " + count + " points along a line, and the limit on these cells is " + most);
        Line line = new Line(Arrays.copyOf(rule.points().axis(0), count), Arrays.copyOf(rule.weights(), count));
        InputException.require(
                Arrays.stream(line.weights).allMatch(weight -> weight > 0),
                KEY,
                "has a weight that is not positive, with which the penalties would not be stable");
        double[] terms = line.weights.clone();
        for (int power = 0; power <= degree; power++) {
            double sum = 0;
            for (int p = 0; p < count; p++) {
                sum += terms[p];
                terms[p] *= line.nodes[p];
            }
            if (!(Math.abs(sum * (power + 1) - 1) < ROUNDING)) {
                throw new InputException(
                        KEY, "claims the degree " + integrator.degree() + ", but is not exact for x^" + power);
            }
        }
        return line;
    }
}
