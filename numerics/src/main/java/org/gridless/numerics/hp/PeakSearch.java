package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.Maximum;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Cell;
import org.gridless.numerics.cut.Frame;
import org.gridless.numerics.cut.LineRules;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.SingularCorners;
import org.gridless.numerics.report.FieldReport;

/** Finds the greatest value of a result on the cells, and makes it a goal of refinement. Belongs to one round. */
public final class PeakSearch {
    /** The degree of the rule whose points are tried on the walls, beside their vertices. */
    private static final int TRIED = 5;

    /** The search climbs from the best points of so many cells, and watches them if they might be the highest. */
    private static final int RIVALS = 8;

    private static final int HALVINGS = 12;

    /** A peak within this share of its cell from a singular edge belongs to that edge. */
    private static final double NEAR = 0.3;

    /** Cells are refined down to this share of the domain, to see whether the peak stays at such an edge. */
    private static final double CONFIRMED = 0.02;

    private final CellErrors estimate;
    private final CellSet cells;
    private final ScalarResult result;
    private final SingularCorners corners;
    private final Sampler condition;
    private final Run run;
    private final int d;

    /** A point, and the cell whose polynomial counts there. */
    private record Place(double[] point, int cell, double value) {}

    public PeakSearch(
            Maximum wanted,
            Variables variables,
            CellErrors estimate,
            ScalarResult result,
            SingularCorners corners,
            Run run) {
        this.estimate = estimate;
        this.result = result;
        this.corners = corners;
        this.run = run;
        cells = estimate.cells();
        d = variables.dimension();
        condition = cells.layout().sampler(variables.parseReal(wanted.where().orElse(Formula.of(1)), "maximum.where"));
    }

    /**
     * Searches.
     *
     * @throws InputException if the condition holds nowhere
     */
    public Maximum.Found find() {
        List<Place> best = new ArrayList<>();
        for (int cell = 0; cell < cells.count(); cell++) {
            run.checkpoint("finding the maximum", (double) cell / cells.count());
            highest(candidates(cell)).ifPresent(best::add);
        }
        InputException.require(!best.isEmpty(), "maximum.where", "holds nowhere in the domain, or on too small a part");
        best.sort(Comparator.comparingDouble(place -> -place.value));
        for (int k = 0; k < Math.min(RIVALS, best.size()); k++) {
            best.set(k, climbed(best.get(k)));
        }
        best.sort(Comparator.comparingDouble(place -> -place.value));
        Place top = best.get(0);
        Frame frame = cells.spaces.get(top.cell).cell.frame;
        Optional<String> singular = result.kind() == CellErrors.Kind.GRADIENT
                ? corners.within(top.point, NEAR * frame.size())
                        .filter(place -> holds(place.point(), top.point))
                        .map(SingularCorners.Place::cause)
                : Optional.empty();
        Points places = points(best);
        double[] errors = FieldReport.sample(estimate.of(result.kind(), result.error()), places)
                .re(0);
        Points rivals = new Points(d);
        double error = 0;
        for (int k = 0; k < best.size(); k++) {
            if (best.get(k).value + errors[k] >= top.value) {
                error = Math.max(error, best.get(k).value + errors[k] - top.value);
                rivals.add(places.point(k));
            }
        }
        Points nodes = cells.layout().cloud().points;
        double[] everywhere = FieldReport.sample(result.field(), nodes).re(0);
        double mean = cells.mean(everywhere);
        double size = result.kind() == CellErrors.Kind.GRADIENT
                ? Math.max(top.value, mean)
                : Math.max(
                        1e-9 * Math.abs(top.value), Math.min(Vectors.largest(everywhere), Math.abs(top.value - mean)));
        if (singular.isEmpty()
                || frame.least() > CONFIRMED * cells.solid.boundary.bounds().size()) {
            // A lower rival need only be known well enough not to overtake the highest.
            double[] values = FieldReport.sample(result.field(), rivals).re(0);
            double[] sizes = Arrays.stream(values)
                    .map(value -> size + (top.value - value) / estimate.tolerance)
                    .toArray();
            estimate.watch(
                    "maximum", singular.isEmpty(), result.kind(), result.components(), rivals, result.error(), sizes);
        }
        if (singular.isEmpty() && result.kind() == CellErrors.Kind.GRADIENT) {
            cells.solid.watchPeaks(
                    estimate.equations.form(),
                    IntStream.range(0, Math.min(RIVALS, rivals.count()))
                            .mapToObj(p -> Space.point(rivals, p))
                            .toList());
        }
        double[] at = Arrays.copyOf(Space.step(top.point, 1, cells.solid.origin), d);
        singular.ifPresent(
                cause -> estimate.notes.add("the maximum at " + PointFunction.show(at) + " is singular: it is infinite "
                        + cause + ", so its value means nothing; round that edge, or leave it out with maximum.where"));
        return new Maximum.Found(top.value, Arrays.stream(at).boxed().toList(), error, singular.isPresent());
    }

    /** Whether the condition holds at a place on the boundary, just toward a point inside. */
    private boolean holds(double[] place, double[] inside) {
        Points point = Points.ofRows(Arrays.copyOf(Space.step(place, 1e-3, Space.minus(inside, place)), d));
        return condition.run(point, 0, null, null).get(0)[0] != 0;
    }

    private List<Place> candidates(int cell) {
        LocalSpace space = cells.spaces.get(cell);
        Frame frame = space.cell.frame;
        List<Place> places = new ArrayList<>();
        // Just inside, so that each point takes this cell's own polynomial and material.
        UnaryOperator<double[]> inward = point -> Space.step(point, 1e-7, Space.minus(frame.center(), point));
        for (Polygon polygon : space.cell.surface) {

            for (double[] vertex : polygon.vertices()) {
                places.add(new Place(inward.apply(vertex), cell, 0));
            }
        }
        SurfaceRule rule = SurfaceRule.of(space.cell.surface, TRIED, space::share, LineRules.GAUSS);
        for (int p = 0; p < rule.count(); p++) {
            places.add(new Place(inward.apply(Space.point(rule.points(), p)), cell, 0));
        }
        if (space.cell.encloses(frame.center())) {
            places.add(new Place(frame.center(), cell, 0));
        }
        return places;
    }

    private Points points(List<Place> places) {
        Points points = new Points(d);
        places.forEach(place -> points.add(Arrays.copyOf(place.point, d)));
        return points;
    }

    private Optional<Place> highest(List<Place> places) {
        double[] holds = condition.run(points(places), 0, null, null).get(0);
        List<Place> allowed = IntStream.range(0, places.size())
                .filter(k -> holds[k] != 0)
                .mapToObj(places::get)
                .toList();
        double[] values = allowed.isEmpty()
                ? new double[0]
                : FieldReport.sample(result.field(), points(allowed)).re(0);
        return IntStream.range(0, values.length)
                .mapToObj(k -> new Place(allowed.get(k).point, allowed.get(k).cell, values[k]))
                .max(Comparator.comparingDouble(Place::value));
    }

    /** A pattern search within the cell. A step that would leave it ends on its surface. */
    private Place climbed(Place start) {
        Cell cell = cells.spaces.get(start.cell).cell;
        Place best = start;
        double share = 0.25;
        for (int halvings = 0, steps = 0; halvings < HALVINGS && steps < 4 * HALVINGS; steps++) {
            List<Place> tried = new ArrayList<>();
            for (int k = 0; k < 2 * d; k++) {
                double[] point = Space.step(
                        best.point,
                        (k % 2 == 0 ? share : -share) * cell.frame.side(k / 2),
                        cell.frame.axes()[k / 2]);
                double[] inside = cell.encloses(point) ? point : cell.nearestOnSurface(point);
                tried.add(new Place(Space.step(inside, 1e-7, Space.minus(cell.frame.center(), inside)), start.cell, 0));
            }
            Place next = highest(tried).orElse(best);
            if (next.value > best.value) {
                best = next;
            } else {
                share /= 2;
                halvings++;
            }
        }
        return best;
    }
}
