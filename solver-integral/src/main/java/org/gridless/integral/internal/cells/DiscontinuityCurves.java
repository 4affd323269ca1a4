package org.gridless.integral.internal.cells;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.Arc;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;

/**
 * The curves in a plane domain along which a formula of one point jumps or kinks, as far as they are graphs over x, or
 * ellipses along the axes. Patches that end at them hold smooth functions only.
 */
final class DiscontinuityCurves {
    private static final int MAX_SEAMS = 8;
    private static final int GRID = 64;

    /** A curve is an ellipse if it lies within this share of the radii of one. */
    private static final double ON_ELLIPSE = 1e-10;

    /** The search for a curve reaches so many times the domain's size. */
    private static final double FARTHEST = 100;

    /** Enough to take that search to rounding. */
    private static final int BISECTIONS = 64;

    private final Batch sign;
    private final Bounds bounds;

    private DiscontinuityCurves(Expr sign, Bounds bounds) {
        this.sign = Batch.of(sign);
        this.bounds = bounds;
    }

    /** None if all lie along the axes of a box, or if there are too many. */
    static List<Arc> of(Model model) {
        Layout layout = model.layout();
        Domain domain = model.problem().domain();
        if (layout.space() != 2 || !model.terms().stream().allMatch(term -> spansPlane(term.integral()))) {
            return List.of();
        }
        Bounds bounds = Shape.of(domain).bounds();
        Graph graph = model.graph();
        Expr x = graph.variable(0);
        Expr y = graph.variable(1);
        Map<Expr, Expr> toPoint = Map.of(graph.variable(layout.xi(0)), x, graph.variable(layout.xi(1)), y);
        List<Arc> seams = new ArrayList<>();
        Landmarks.switchesOf(model.formulas()).stream()
                .filter(sign -> !(model.holdsPoint(sign) && model.holdsXi(sign)))
                .flatMap(sign -> branches(graph.substitute(sign, toPoint)).limit(MAX_SEAMS))
                .filter(sign -> IntStream.range(0, layout.variables())
                        .allMatch(v -> sign.dependsOn(graph.variable(v)) == v < 2))
                .distinct()
                .forEach(sign -> {
                    DiscontinuityCurves seam = new DiscontinuityCurves(sign, bounds);
                    boolean affine = sign.derivative(y)
                                    .filter(slope -> !slope.dependsOn(y))
                                    .isPresent()
                            && Landmarks.switchesOf(List.of(sign)).stream().noneMatch(inner -> inner.dependsOn(y));
                    seam.extremes()
                            .flatMap(ends -> affine
                                    ? Optional.of(seam.graph())
                                    : seam.ellipse(ends[0]).or(() -> seam.ellipse(ends[1])))
                            .ifPresent(seams::add);
                });
        if (!seams.isEmpty() || !(domain instanceof Box)) {
            for (double height : CellEquations.switches(model, 1, bounds.min(1), bounds.max(1))) {
                seams.add(Arc.line(bounds.min(0), height, bounds.max(0), height));
            }
        }
        return seams.size() > MAX_SEAMS ? List.of() : seams;
    }

    /** An integral along one axis, or to a moving limit, would meet a seam at places that no cell ends at. */
    private static boolean spansPlane(KernelIntegral integral) {
        return IntStream.range(0, 2)
                .allMatch(a -> integral.over().get(a)
                        && integral.from().get(a).isConstant()
                        && integral.to().get(a).isConstant());
    }

    /** A sign with each |a| in it replaced by a and by -a, so that a band gives its two edges. */
    private static Stream<Expr> branches(Expr sign) {
        Graph graph = sign.graph();
        return graph.below(List.of(sign)).stream()
                .filter(node ->
                        node.op() == Op.ABS && !node.argument(0).isComplex() && node.dependsOn(graph.variable(1)))
                .findFirst()
                .map(node -> Stream.of(node.argument(0), node.argument(0).times(-1))
                        .flatMap(branch -> branches(graph.substitute(sign, Map.of(node, branch)))))
                .orElseGet(() -> Stream.of(sign));
    }

    /** The points of a grid at which the sign is least and greatest, if it changes. */
    private Optional<double[][]> extremes() {
        Points grid = new Points(2);
        for (int k = 0; k < GRID * GRID; k++) {
            grid.add(bounds.along(0, k % GRID / (GRID - 1.0)), bounds.along(1, Math.floorDiv(k, GRID) / (GRID - 1.0)));
        }
        double[] values = sign.at(grid)[0];
        int least = 0;
        int most = 0;
        for (int k = 0; k < values.length; k++) {
            least = values[k] < values[least] || Double.isNaN(values[least]) ? k : least;
            most = values[k] > values[most] || Double.isNaN(values[most]) ? k : most;
        }
        return values[least] < 0 && values[most] > 0
                ? Optional.of(new double[][] {grid.point(least), grid.point(most)})
                : Optional.empty();
    }

    /** The zero of a sign that is affine in y. Far outside the domain, as toward a pole, it is held at a distance. */
    private Arc graph() {
        return t -> {
            double x = bounds.along(0, t);
            double[] ends = sign.at(new double[][] {{x}, {bounds.min(1), bounds.max(1)}}, 2)[0];
            double share = ends[0] / (ends[0] - ends[1]);
            return new double[] {x, bounds.min(1) + bounds.side(1) * (share > -1 ? Math.min(share, 2) : -1)};
        };
    }

    /** The ellipse around a point, whose chords along the axes have their middles on its own axes, if the zeros form one. */
    private Optional<Arc> ellipse(double[] inside) {
        double[] center = inside.clone();
        double[] radii = new double[2];
        for (int k = 0; k < 3; k++) {
            double ahead = reach(center, k % 2, 1);
            double behind = reach(center, k % 2, -1);
            center[k % 2] += (ahead - behind) / 2;
            radii[k % 2] = (ahead + behind) / 2;
        }
        double margin = ON_ELLIPSE + 8 * Math.ulp(Vectors.largest(center)) / Math.min(radii[0], radii[1]);
        boolean fits = IntStream.range(0, GRID)
                .allMatch(k -> sign.at(onEllipse(center, radii, 1 - margin, (k + 0.3) / GRID))[0]
                                * sign.at(onEllipse(center, radii, 1 + margin, (k + 0.3) / GRID))[0]
                        < 0);
        return fits ? Optional.of(t -> onEllipse(center, radii, 1, t)) : Optional.empty();
    }

    private static double[] onEllipse(double[] center, double[] radii, double scale, double turns) {
        return new double[] {
            center[0] + scale * radii[0] * Math.cos(2 * Math.PI * turns),
            center[1] + scale * radii[1] * Math.sin(2 * Math.PI * turns)
        };
    }

    /** How far from a point along an axis the sign changes; a hundred sizes of the domain if it does not. */
    private double reach(double[] from, int axis, int direction) {
        boolean positive = sign.at(from)[0] > 0;
        double[] point = from.clone();
        double near = 0;
        double far = FARTHEST * bounds.size();
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (near + far) / 2;
            point[axis] = from[axis] + direction * middle;
            boolean same = sign.at(point)[0] > 0 == positive;
            near = same ? middle : near;
            far = same ? far : middle;
        }
        return far;
    }
}
