package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Solid;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Piece;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Convex;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Faceting;
import org.gridless.numerics.geometry.Shape;

/**
 * An integral over a triangulated solid or a combination of solids. The cubes of an octree are clipped by the facets of
 * the boundary, and their tetrahedra take conical Gauss rules of rising order. The thin gaps between the facets and a
 * round boundary are added, and finer facets check the result. A phase costs its frequency. Belongs to one thread.
 */
final class SolidIntegral {
    /** A cube with more facets near it is divided before it is clipped, since its pieces grow as their cube. */
    private static final int FACETS_PER_CUBE = 16;

    private static final int MAX_FACET_DEPTH = 7;
    private static final int MAX_DEPTH = 30;

    /** The most Gauss points along an edge of a tetrahedron. */
    private static final int MAX_ORDER = 7;

    /** The first spacing that round faces are faceted for, against the solid's size, and how often it is halved. */
    private static final double FIRST_SPACING = 0.5;

    private static final int MAX_HALVINGS = 4;

    /** No bisector of the cubes then lies in a facet that a person would draw. */
    private static final double[] SKEW = {0.00137, 0.00291, 0.00423};

    /** The cells must have the volume of the solid to within this share. */
    private static final double MAX_MISMATCH = 1e-6;

    private static final int BATCH = 1024;

    /** A sample here costs this many times less than one of a tile. */
    private static final int CHEAPER = 8;

    private final Integrand integrand;
    private final Expr formula;
    private final Evaluator values;
    private final Domain domain;
    private final Bounds bounds;
    private final double[] origin;
    private final double tolerance;
    private final SampleBudget budget;
    private final Run run;
    private final List<Simplices> rules = IntStream.rangeClosed(1, MAX_ORDER)
            .mapToObj(n -> Simplices.conical(3, 3, n))
            .toList();
    private final Simplices triangles = Simplices.conical(3, 2, 3);
    private final Rule rule = new Rule(3);

    /** A cube's part of the solid, as tetrahedra, with the sum by a rule of some order. Its scale is the sum of moduli. */
    private record Cube(double[] center, double half, int depth, double[] tetrahedra, int order, PartialIntegral sum) {}

    SolidIntegral(OscillatoryIntegral problem, int amplitude, SampleBudget budget, Run run) {
        integrand = Integrand.of(problem, new Graph("x", "y", "z"));
        formula = integrand.withPhaseInAmplitudes().get(amplitude);
        values = Program.of(formula, Rounding.bound(formula)).evaluator(BATCH);
        domain = problem.domain();
        bounds = Shape.of(domain).bounds();
        origin = IntStream.range(0, 3).mapToDouble(bounds::middle).toArray();
        tolerance = problem.tolerance();
        this.budget = budget;
        this.run = run;
    }

    static boolean takes(Domain domain) {
        return domain.dimension() == 3 && (domain instanceof Solid || domain instanceof Combination);
    }

    PartialIntegral integrate() {
        List<Piece> peaks = peaks();
        PartialIntegral previous = null;
        for (int halvings = 0; ; halvings++) {
            double spacing = Math.scalb(FIRST_SPACING * bounds.size(), -halvings);
            Boundary boundary = new Faceting(origin, bounds.size(), point -> spacing, run).of(domain);
            PartialIntegral sum = inside(boundary, peaks);
            sum.roughField = Rounding.hasSeams(List.of(formula));
            List<Facet> round = boundary.facets().stream()
                    .filter(facet -> facet.onto() != null)
                    .toList();
            if (round.isEmpty()) {
                return sum;
            }
            double size = sum.scale;
            sum.add(gaps(round));
            double change = previous == null ? size : Math.hypot(sum.re - previous.re, sum.im - previous.im);
            if (previous != null && (change + sum.error <= tolerance * size || halvings == MAX_HALVINGS)) {
                sum.error += change;
                if (sum.error > tolerance * size) {
                    run.warn(
                            "the facets of the round faces keep the error above the tolerance; the error estimate includes it");
                }
                return sum;
            }
            previous = sum;
        }
    }

    /** The narrow features of the formula, which the first cubes must see. */
    private List<Piece> peaks() {
        Shape shape = Shape.of(domain);
        Survey survey = Survey.of(
                List.of(formula),
                IntStream.range(0, 3).mapToDouble(bounds::min).toArray(),
                IntStream.range(0, 3).mapToDouble(bounds::max).toArray(),
                0.01 * tolerance);
        survey.unproved()
                .filter(piece -> shape.contains(piece.middle()))
                .ifPresent(piece -> run.warn(Survey.warning(Survey.show(piece.middle()))));
        double length = bounds.size() / 16;
        return survey.foci(new double[] {length, length, length});
    }

    private PartialIntegral inside(Boundary boundary, List<Piece> peaks) {
        PriorityQueue<Cube> cubes = new PriorityQueue<>(Comparator.comparingDouble(cube -> -excess(cube)));
        double half =
                0.51 * IntStream.range(0, 3).mapToDouble(bounds::side).max().orElseThrow();
        divide(boundary, Arrays.stream(SKEW).map(share -> share * half).toArray(), half, 0, peaks, cubes);
        double volume = cubes.stream()
                .mapToDouble(cube -> rules.get(0).measure(cube.tetrahedra))
                .sum();
        double mismatch = Math.abs(volume / boundary.volume() - 1);
        if (!(mismatch < MAX_MISMATCH)) {
            throw new NotSolvedException(
                    "the solid could not be cut into cells: its surface crosses itself", "Mend the domain.");
        }
        double error = cubes.stream().mapToDouble(SolidIntegral::excess).sum();
        double size = cubes.stream().mapToDouble(cube -> cube.sum.scale).sum();
        while (error > tolerance * size / 4 && excess(cubes.element()) > 0) {
            Cube worst = cubes.remove();
            if (budget.isSpent()) {
                throw SampleBudget.exhausted(AccuracyCheck.place(absolute(worst.center)));
            }
            List<Cube> better = new ArrayList<>();
            if (worst.order < MAX_ORDER) {
                better.add(raised(worst));
            } else {
                divide(boundary, worst.center, worst.half, worst.depth, List.of(), better);
            }
            cubes.addAll(better);
            error += better.stream().mapToDouble(SolidIntegral::excess).sum() - excess(worst);
            size += better.stream().mapToDouble(cube -> cube.sum.scale).sum() - worst.sum.scale;
        }
        PartialIntegral total = new PartialIntegral();
        for (Cube cube : cubes) {
            total.add(cube.sum);
            if (cube.depth == MAX_DEPTH) {
                total.addUnresolved(cube.sum.scale, absolute(cube.center));
            }
        }
        total.error += mismatch * size;
        total.scale = size;
        return total;
    }

    /** The error that refinement could remove. */
    private static double excess(Cube cube) {
        return cube.depth == MAX_DEPTH || cube.sum.error <= cube.sum.amplitudeRounding ? 0 : cube.sum.error;
    }

    private void divide(
            Boundary boundary, double[] center, double half, int depth, List<Piece> peaks, Collection<Cube> out) {
        for (int corner = 0; corner < 8; corner++) {
            double[] middle = center.clone();
            for (int axis = 0; axis < 3; axis++) {
                middle[axis] += ((corner >> axis & 1) - 0.5) * half;
            }
            int facets = boundary.near(middle, half / 2).size();
            if (facets == 0 && !boundary.encloses(middle)) {
                continue;
            }
            List<Piece> near = peaks.stream()
                    .filter(peak -> isCoarseFor(peak, absolute(middle), half / 2))
                    .toList();
            if ((facets > FACETS_PER_CUBE && depth + 1 < MAX_FACET_DEPTH)
                    || (!near.isEmpty() && depth + 1 < MAX_DEPTH / 2)) {
                divide(boundary, middle, half / 2, depth + 1, near, out);
                continue;
            }
            Boundary.Clipped clipped = boundary.clip(Convex.box(3, middle, half / 2), middle);
            double[] tetrahedra = Simplices.ofPieces(clipped.pieces(), middle);
            if (tetrahedra.length > 0 && (!clipped.walls().isEmpty() || boundary.encloses(middle))) {
                int order = facets > FACETS_PER_CUBE / 4 && depth > 2 ? 1 : 3;
                out.add(raised(new Cube(middle, half / 2, depth + 1, tetrahedra, order, sum(tetrahedra, order))));
            }
        }
    }

    private static boolean isCoarseFor(Piece peak, double[] center, double half) {
        return IntStream.range(0, 3).allMatch(axis -> Math.abs(peak.middle(axis) - center[axis]) <= 2 * half)
                && IntStream.range(0, 3).anyMatch(axis -> half > 2 * Math.min(peak.length(axis), 2 * peak.side(axis)));
    }

    /** The cube with the next rule; the change is its error. */
    private Cube raised(Cube cube) {
        PartialIntegral sum = sum(cube.tetrahedra, cube.order + 1);
        sum.error = 2 * Math.hypot(sum.re - cube.sum.re, sum.im - cube.sum.im);
        return new Cube(cube.center, cube.half, cube.depth, cube.tetrahedra, cube.order + 1, sum);
    }

    private PartialIntegral sum(double[] tetrahedra, int order) {
        rules.get(order - 1).rule(tetrahedra, rule);
        return apply();
    }

    /** What lies between the facets and the true boundary: the height of the gap times the integrand halfway up. */
    private PartialIntegral gaps(List<Facet> facets) {
        PartialIntegral total = new PartialIntegral();
        for (Facet facet : facets) {
            triangles.rule(Simplices.ofFacets(3, List.of(facet)), rule);
            for (int q = 0; q < rule.points().count(); q++) {
                double[] flat = rule.points().point(q);
                double[] round = facet.onBoundary(flat);
                rule.weights()[q] *= facet.height(round);
                for (int axis = 0; axis < 3; axis++) {
                    rule.points().axis(axis)[q] = (flat[axis] + round[axis]) / 2;
                }
            }
            PartialIntegral gap = apply();
            // The gap is taken as a prism, which is right to the square of the facet's angle.
            double[] centroid = facet.centroid();
            gap.error = gap.scale * Math.pow(2 * facet.height(facet.onBoundary(centroid)) / facet.reach(centroid), 2);
            total.add(gap);
        }
        return total;
    }

    private PartialIntegral apply() {
        PartialIntegral sum = new PartialIntegral();
        int total = rule.points().count();
        budget.spend(total, total / CHEAPER);
        for (int start = 0; start < total; start += BATCH) {
            int count = Math.min(BATCH, total - start);
            for (int axis = 0; axis < 3; axis++) {
                double[] from = rule.points().axis(axis);
                double[] to = values.input(axis);
                for (int q = 0; q < count; q++) {
                    to[q] = from[start + q] + origin[axis];
                }
            }
            values.run(count);
            for (int q = 0; q < count; q++) {
                double weight = rule.weights()[start + q];
                double size = ReferencePanel.modulus(values.re(0)[q], values.im(0)[q]);
                if (!Double.isFinite(size)) {
                    throw integrand.undefinedAt(absolute(rule.points().point(start + q)));
                }
                sum.re += weight * values.re(0)[q];
                sum.im += weight * values.im(0)[q];
                sum.scale += Math.abs(weight) * size;
                double bound = Double.isFinite(values.re(1)[q]) ? values.re(1)[q] : 0;
                sum.amplitudeRounding += Math.abs(weight) * Rounding.UNIT * (bound + 64 * size);
            }
        }
        return sum;
    }

    private double[] absolute(double[] point) {
        return IntStream.range(0, 3)
                .mapToDouble(axis -> point[axis] + origin[axis])
                .toArray();
    }
}
