package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.hp.CellErrors;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.ErrorField;
import org.gridless.numerics.report.FieldReport;

/**
 * What no refinement can meet in equations with a Lagrange multiplier: a tolerance at a singular point, or one relative to
 * the velocity of a fluid at rest. Points are in the shifted coordinates.
 */
final class ConstrainedGoals {
    /** Only a singular point, such as the end of a moving lid, draws cells whose spacing is below this share of the domain. */
    private static final double AT_SINGULAR = 2e-4;

    /** For that, a slender domain counts as no larger than this multiple of its volume over its area. */
    private static final double SLENDER = 20;

    /** A viscous stress below this share of the pressure is no more than the pressure's discretization leaves. */
    private static final double AT_REST = 1e-10;

    private final Model model;
    private final CellErrors estimate;
    private final NodeLayout layout;
    private final double finest;

    ConstrainedGoals(Model model, CellErrors estimate) {
        this.model = model;
        this.estimate = estimate;
        layout = estimate.cells().layout();
        finest = model.form.isConstrained() ? AT_SINGULAR * size(layout.boundary()) : 0;
    }

    private static double size(Boundary boundary) {
        double area = boundary.facets().stream().mapToDouble(Facet::measure).sum();
        return Math.min(boundary.bounds().size(), SLENDER * boundary.volume() / area);
    }

    /** Whether a point lies in the smallest cells around a singular point. */
    boolean isSingular(Points points, int p) {
        return finest > 0 && layout.spacing().applyAsDouble(Space.point(points, p)) <= finest;
    }

    /** The layout's nodes outside those cells. A warning tells of any others. */
    Points regularNodes() {
        Points nodes = layout.cloud().points;
        Points regular = new Points(nodes.dimension());
        IntStream.range(0, nodes.count()).filter(p -> !isSingular(nodes, p)).forEach(p -> regular.add(nodes.point(p)));
        IntStream.range(0, nodes.count())
                .filter(p -> isSingular(nodes, p))
                .boxed()
                .min(Comparator.comparingDouble(p -> layout.spacing().applyAsDouble(Space.point(nodes, p))))
                .ifPresent(p -> estimate.note("the tolerance does not cover the points in the smallest cells, as at "
                        + PointFunction.show(layout.toUser(nodes).point(p))
                        + ": the solution is singular at a re-entrant corner, and where a given value jumps"));
        return regular;
    }

    /** Marks as zero each field that is below its own estimate, if the multipliers alone balance the forces. */
    void noteRest(Level level, Field solution) {
        for (int f = 0; f < level.scales().count(); f++) {
            IntPredicate own = LevelComparison.components(level, f);
            if (model.fields().filter(own).anyMatch(model.form::isMultiplier) || LevelComparison.isZero(level, f)) {
                continue;
            }
            Field error =
                    estimate.of(CellErrors.Kind.VALUE, parts -> new ErrorField(parts, List.of(ErrorField.length(own))));
            if (level.peaks()[f]
                            <= Vectors.largest(FieldReport.sample(error, layout.cloud().points)
                                    .re(0))
                    && model.fields().filter(model.form::isMultiplier).allMatch(c -> bearsAll(c, solution))) {
                level.scales().noteRounding(f, level.peaks()[f]);
            }
        }
    }

    private boolean bearsAll(int multiplier, Field solution) {
        DoubleSummaryStatistics range = Arrays.stream(
                        FieldReport.sample(solution, layout.cloud().points).re(multiplier))
                .summaryStatistics();
        return estimate.cells().sizeBeside(multiplier, solution) <= AT_REST * (range.getMax() - range.getMin());
    }
}
