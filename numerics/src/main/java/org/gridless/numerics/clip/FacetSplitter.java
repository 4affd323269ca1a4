package org.gridless.numerics.clip;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;

/**
 * Cuts facets where formulas of the point change their branch, however small the patch that this makes. Belongs to one
 * thread.
 */
public final class FacetSplitter {
    private final int dimension;
    private final double[] origin;
    private final ToDoubleFunction<double[]> spacing;
    private final List<Evaluator> switches = new ArrayList<>();

    /**
     * Prepares the switches of some formulas whose first variables are the coordinates.
     *
     * @param origin what was subtracted from the facets' coordinates
     * @param spacing the distance between nodes near a point of a facet
     */
    public FacetSplitter(List<Expr> formulas, int dimension, double[] origin, ToDoubleFunction<double[]> spacing) {
        this.dimension = dimension;
        this.origin = origin;
        this.spacing = spacing;
        for (Expr sign : formulas.isEmpty() ? List.<Expr>of() : Landmarks.switchesOf(formulas)) {
            if (sign.graph().variables().values().stream().skip(dimension).noneMatch(sign::dependsOn)) {
                switches.add(Program.of(sign, Rounding.bound(sign)).evaluator(1));
            }
        }
    }

    /** The pieces of a facet. */
    public List<Facet> split(Facet facet) {
        List<Facet> pieces = List.of(facet);
        for (Evaluator sign : dimension == 1 ? List.<Evaluator>of() : switches) {
            List<Facet> finer = new ArrayList<>();
            pieces.forEach(piece -> split(piece, sign, finer));
            pieces = finer;
        }
        return pieces;
    }

    /** Halves a facet until the switch is clear of zero on it, or so nearly linear that a plane follows its zero. */
    private void split(Facet facet, Evaluator sign, List<Facet> out) {
        double[] center = facet.centroid();
        double radius = facet.reach(center);
        double value = at(sign, facet, center);
        double rounding = 100 * Rounding.UNIT * sign.re(1)[0];
        double[] gradient = new double[3];
        double[] first = Space.across(facet.normal());
        for (double[] tangent :
                List.of(first, Space.cross(facet.normal(), first)).subList(0, dimension - 1)) {
            double step = 0.01 * Math.min(radius, facet.measure() / Math.pow(radius, dimension - 2));
            double rise = at(sign, facet, Space.step(center, step, tangent))
                    - at(sign, facet, Space.step(center, -step, tangent));
            gradient = Space.step(gradient, rise / (2 * step), tangent);
        }
        double bend = 0;
        double swing = 0;
        for (double[] vertex : facet.vertices()) {
            double linear = Space.dot(gradient, Space.minus(vertex, center));
            swing = Math.max(swing, -Math.signum(value) * linear);
            // Just short of the vertex, where an earlier cut may have put a jump.
            bend = Math.max(
                    bend,
                    Math.abs(at(sign, facet, Space.step(center, 0.999, Space.minus(vertex, center)))
                            - value
                            - 0.999 * linear));
        }
        double h = spacing.applyAsDouble(center);
        double slope = Space.length(gradient);
        boolean trusted = radius < 4 * h;
        boolean flat = bend <= 1000 * rounding + (dimension == 2 ? 1e-7 : 2e-3) * slope * radius;
        if (!Double.isFinite(value + slope + bend)
                || ((trusted || flat)
                        && (Math.abs(value) > swing + 2 * bend || slope * radius + bend <= 1000 * rounding))) {
            out.add(facet);
        } else if (flat || radius < (dimension == 2 ? 1e-7 : 1e-3) * h) {
            out.addAll(
                    slope == 0
                            ? List.of(facet)
                            : facet.split(
                                    Space.unit(gradient),
                                    Space.step(center, -value / (slope * slope), gradient),
                                    1e-9 * radius));
        } else {
            facet.halves().forEach(half -> split(half, sign, out));
        }
    }

    private double at(Evaluator sign, Facet facet, double[] point) {
        double[] exact = facet.onBoundary(point);
        for (int a = 0; a < dimension; a++) {
            sign.input(a)[0] = exact[a] + origin[a];
        }
        sign.run(1);
        return sign.re(0)[0];
    }
}
