package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.Space;
import org.gridless.spi.Entry;

/** Reads the points that the key {@code evaluate} lists or lays out. */
final class EvaluationPoints {
    private EvaluationPoints() {}

    static Points read(Entry evaluate, Domain domain, List<String> variables, boolean anywhere) {
        if (!evaluate.isMap()) {
            throw evaluate.error("must be nodes, {at: [...]}, {grid: [...]} or {file: ...}");
        }
        if (evaluate.get("file").isPresent()) {
            Points points = evaluate.points(variables, List.of()).points();
            return anywhere ? points : inside(points, domain, evaluate.get("file"));
        }
        evaluate.allow("at", "grid", "file");
        if (evaluate.names().size() != 1) {
            throw evaluate.error("needs exactly one of at, grid, file");
        }
        if (evaluate.get("grid").isPresent()) {
            return grid(evaluate.get("grid"), domain);
        }
        Points points = listed(evaluate.get("at"), variables.size());
        return anywhere ? points : inside(points, domain, evaluate.get("at"));
    }

    private static Points grid(Entry grid, Domain domain) {
        List<Integer> counts = grid.isList()
                ? grid.items().stream().map(Entry::integer).toList()
                : Collections.nCopies(domain.dimension(), grid.integer());
        if (domain instanceof Interval interval) {
            if (!interval.isFinite()) {
                throw grid.error("needs a finite domain; list the points with at");
            }
            Bounds ends = new Bounds(new double[] {interval.min()}, new double[] {interval.max()});
            return Lattices.grid(ends, counts, point -> true, grid.key());
        }
        Shape shape = Shape.of(domain);
        return Lattices.grid(shape.bounds(), counts, shape::contains, grid.key());
    }

    private static Points listed(Entry at, int dimension) {
        Points points = new Points(dimension);
        for (Entry item : at.isList() ? at.items() : List.of(at)) {
            double[] point = item.isList() ? item.numbers() : new double[] {item.number()};
            if (point.length != dimension) {
                throw item.error("a point has " + dimension + (dimension == 1 ? " coordinate" : " coordinates")
                        + " here, not " + point.length + (item.isList() ? "" : "; write [[...], [...]]"));
            }
            if (!Arrays.stream(point).allMatch(Double::isFinite)) {
                throw item.error("a point must be finite");
            }
            points.add(point);
        }
        if (points.count() == 0) {
            throw at.error("lists no point");
        }
        return points;
    }

    /** A point that misses an interval by rounding alone is moved onto its end, and one within the sag of facets onto them. */
    private static Points inside(Points points, Domain domain, Entry source) {
        Shape shape = domain instanceof Interval ? null : Shape.of(domain);
        int moved = 0;
        double farthest = 0;
        for (int p = 0; p < points.count(); p++) {
            double[] point = points.point(p);
            boolean inside = shape != null && shape.contains(point);
            if (domain instanceof Interval interval) {
                double nearest = Math.max(interval.min(), Math.min(interval.max(), point[0]));
                double length = interval.isFinite() ? interval.max() - interval.min() : 0;
                inside = Math.abs(nearest - point[0]) <= 1e-14 * length + 8 * Math.ulp(nearest);
                points.axis(0)[p] = nearest;
            }
            if (!inside) {
                double[] onto = Optional.ofNullable(shape)
                        .flatMap(solid -> solid.ontoFacets(point))
                        .orElseThrow(() ->
                                source.error("the point " + PointFunction.show(point) + " is outside the domain"));
                for (int a = 0; a < point.length; a++) {
                    points.axis(a)[p] = onto[a];
                }
                moved++;
                farthest = Math.max(farthest, Space.distance(point, onto));
            }
        }
        if (moved > 0
                && shape != null
                && farthest > Solid.ROUNDING * shape.bounds().size()) {
            source.warn(String.format(
                    Locale.ROOT,
                    "%s: %s just outside the facets of a round face, and moved onto them by at most %.2g",
                    source.key(),
                    moved == 1 ? "1 point was" : moved + " points were",
                    farthest));
        }
        return points;
    }
}
