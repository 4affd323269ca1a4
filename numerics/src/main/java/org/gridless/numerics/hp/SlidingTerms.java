package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Curvature;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/**
 * Nitsche's terms on a wall that prescribes a vector's component along the normal and lets it slide, for a linear flux.
 * They are those of {@link SurfaceTerms} with the jump projected on that normal. On a round face it is the normal of the
 * face itself: those of the facets would lock the sliding (Babuška's paradox). Belongs to one thread.
 */
final class SlidingTerms {
    private final SurfaceRule rule;
    private final Side side;
    private final int d;

    /** By axis and point. */
    private final double[][] directions;

    /** By component and slot: the derivative of the traction along the direction. */
    private final double[][] tractions;

    private final double[] penalties;

    /** The excess of the solution over the given value. */
    private final double[] gaps;

    /** @param round the rule's points with the directions as their normals */
    SlidingTerms(SurfaceRule rule, Side side, Points round, double[] given) {
        this.rule = rule;
        this.side = side;
        d = round.dimension();
        int n = rule.count();
        directions = new double[d][];
        Arrays.setAll(directions, a -> Arrays.copyOf(round.normal(a), n));
        tractions = new double[d * (d + 1)][n];
        penalties = new double[n];
        for (Slopes.Entry e : side.entries()) {
            double[] own = side.slope(e).times(normal(e.test() - 1)).on(directions[e.equation()]);
            Vectors.add(1, own, tractions[e.unknown() * (d + 1) + e.trial()]);
            if (e.trial() > 0) {
                Vectors.add(
                        side.penalty,
                        normal(e.trial() - 1).times(direction(e.unknown())).on(own),
                        penalties);
            }
        }
        gaps = Vectors.times(-1, Arrays.copyOf(given, n));
        IntStream.range(0, d).forEach(c -> Vectors.add(1, direction(c).on(side.state[c * (d + 1)]), gaps));
    }

    /** The unit normal, at a point of a wall, of the round face that the wall stands for. */
    static double[] roundNormal(Polygon wall, double[] point) {
        return Space.unit(tiltedNormal(wall, point));
    }

    /** The same, as long as the face's area is over the wall's. */
    static double[] tiltedNormal(Polygon wall, double[] point) {
        Curvature round = wall.curvature();
        if (round == null) {
            return wall.normal();
        }
        int d = Math.min(3, wall.vertices().length);
        double[] normal = wall.normal().clone();
        double[] first =
                d == 2 ? Space.unit(Space.minus(wall.vertices()[1], wall.vertices()[0])) : Space.across(normal);
        double step = 1e-4 * (d == 2 ? wall.area() : Math.sqrt(wall.area()));
        double bulge = round.bulge().applyAsDouble(point);
        for (double[] tangent :
                List.of(first, Space.cross(wall.normal(), first)).subList(0, step > 0 ? d - 1 : 0)) {
            double slope = (round.bulge().applyAsDouble(Space.step(point, step, tangent)) - bulge) / step;
            Vectors.add(Math.abs(slope) < 1 ? -slope : 0, tangent, normal);
        }
        return normal;
    }

    /** A rule's points on the true boundary, with those normals. */
    static Points withRoundNormals(SurfaceRule rule) {
        Points round = rule.onTrueBoundary();
        for (int p = 0; p < rule.count(); p++) {
            double[] normal = roundNormal(rule.owners()[p], Space.point(rule.points(), p));
            for (int a = 0; a < round.dimension(); a++) {
                round.normal(a)[p] = normal[a];
            }
        }
        return round;
    }

    private Weight normal(int axis) {
        return new Weight(1, List.of(rule.points().normal(axis)));
    }

    private Weight direction(int axis) {
        return new Weight(1, List.of(directions[axis]));
    }

    /** Adds the derivative of the terms. */
    void addJacobian(Terms out) {
        for (int c = 0; c < d; c++) {
            for (int k = 0; k < tractions.length; k++) {
                double[] product = direction(c).on(tractions[k]);
                Weight weight = new Weight(Vectors.largest(product) > 0 ? -1 : 0, List.of(product));
                out.add(c, 0, k / (d + 1), k % (d + 1), weight);
                out.add(k / (d + 1), k % (d + 1), c, 0, weight);
            }
            for (int other = 0; other < d; other++) {
                out.add(
                        c,
                        0,
                        other,
                        0,
                        new Weight(
                                1, List.of(direction(c).times(direction(other)).on(penalties))));
            }
        }
    }

    /** By component: the traction of the support with its penalty, times the weights of the rule. */
    double[][] fluxes() {
        double[] along = Vectors.times(-1, Vectors.times(penalties, gaps));
        Sampler flux = side.sample(side.space.form.flux.values);
        for (int k = 0; k < d * d; k++) {
            Vectors.add(
                    1, new Weight(1, List.of(flux.get(k))).times(normal(k % d)).on(directions[k / d]), along);
        }
        double[] weighted = Vectors.times(along, rule.weights());
        return IntStream.range(0, d).mapToObj(c -> direction(c).on(weighted)).toArray(double[][]::new);
    }

    /** Adds the terms to a functional on the monomials. Returns half the gap times the flux, with the opposite sign. */
    double addResidual(double[] out) {
        double[][] fluxes = fluxes();
        double[] weighted = Vectors.times(gaps, rule.weights());
        double energy = 0;
        for (int k = 0; k < tractions.length; k++) {
            double[] onTest = Vectors.times(tractions[k], weighted);
            int c = k / (d + 1);
            if (k % (d + 1) == 0) {
                Vectors.add(1, fluxes[c], onTest);
                energy -= Vectors.dot(direction(c).on(gaps), fluxes[c]) / 2;
            }
            side.space.test(c, k % (d + 1), side.local, Vectors.times(-1, onTest), out);
        }
        return energy;
    }
}
