package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;
import org.gridless.spi.output.Values;

/** Reads the keys that the kinds on surfaces share, and reports a field at the points that they ask for. */
public final class SurfaceKeys {
    public static final Kind.Key DOMAIN = Kind.Key.of(
            "domain", "sphere, {surface: formula, box: [...], where: condition}, {mesh: FILE} or {cloud: FILE}.");
    public static final Kind.Key NODES = new Kind.Key(
            "nodes", "{count}, {spacing}, {file}, or on the sphere {fibonacci}.", "refined to the tolerance");
    public static final Kind.Key EVALUATE = new Kind.Key(
            "evaluate",
            "Where to report: {at: [...]}, {file: ...}, nodes, or on the sphere {lonlat: [...]}, {fibonacci: n} or {grid, lon, lat}.",
            "nodes");

    private static final List<String> AXES = List.of("x", "y", "z");
    private static final List<String> DEGREES = List.of("lon", "lat");

    private SurfaceKeys() {}

    /** The domain of a file, which must be a closed surface. */
    public static ClosedSurface surface(Entry file) {
        if (file.get("domain").domain() instanceof ClosedSurface surface) {
            return surface;
        }
        throw file.get("domain").error("must be " + DOMAIN.doc());
    }

    /** The key {@code data}; a vector is found by the names vx, vy, vz or east, north. */
    public static Samples data(Entry data, ClosedSurface surface, boolean vector) {
        boolean sphere = surface instanceof ClosedSurface.Sphere;
        boolean named = data.isMap() && data.get("values").isPresent();
        InputException first = null;
        for (int form = 0; vector && !named && form < (sphere ? 4 : 1); form++) {
            try {
                Samples found = data.points(
                        form < 2 ? AXES : DEGREES,
                        form % 3 == 0 ? List.of("vx", "vy", "vz") : List.of("east", "north"));
                if (found.components() > 0) {
                    return found;
                }
            } catch (InputException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw data.error("needs a vector in the columns vx, vy, vz" + (sphere ? " or east, north" : "") + " ("
                    + first.reason() + ")");
        }
        return data.data();
    }

    /** The Cartesian points of a file, which on the sphere may hold degrees. */
    public static Points points(Entry entry, ClosedSurface surface) {
        Points points = samples(entry, surface, List.of()).points();
        return points.dimension() == 2 && surface instanceof ClosedSurface.Sphere
                ? Points.of(SurfaceData.fromDegrees(Oriented.axes(points), entry.key()))
                : points;
    }

    /** The points of a file as they stand in it, with the values of these names if it has them all. */
    public static Samples samples(Entry entry, ClosedSurface surface, List<String> values) {
        if (!(surface instanceof ClosedSurface.Sphere)) {
            return entry.points(AXES, values);
        }
        try {
            return entry.points(AXES, values);
        } catch (InputException e) {
            return entry.points(DEGREES, values);
        }
    }

    /** The points that {@code evaluate} lists, before they are projected; empty for the nodes. */
    public static Optional<Points> targets(Entry file, ClosedSurface surface) {
        Entry evaluate = file.get("evaluate");
        if (!evaluate.isPresent()
                || (!evaluate.isMap() && !evaluate.isList() && evaluate.text().equals("nodes"))) {
            return Optional.empty();
        }
        if (evaluate.isMap() && evaluate.get("file").isPresent()) {
            return Optional.of(points(evaluate, surface));
        }
        Optional<LonLatGrid> grid = LonLatGrid.of(evaluate);
        if (grid.isPresent()) {
            if (!(surface instanceof ClosedSurface.Sphere)) {
                throw evaluate.get("grid").error("is for the sphere only; list the points with at or file");
            }
            return Optional.of(grid.get().points());
        }
        if (evaluate.isMap()) {
            evaluate.allow("at", "lonlat", "fibonacci", "grid", "file");
        }
        if (!evaluate.isMap() || evaluate.names().size() != 1) {
            throw evaluate.error("must be nodes, or have exactly one of at, lonlat, fibonacci, grid, file");
        }
        String form = evaluate.names().get(0);
        Entry value = evaluate.get(form);
        if (!form.equals("at") && !(surface instanceof ClosedSurface.Sphere)) {
            throw value.error("is for the sphere only; list the points with at or file");
        }
        if (form.equals("fibonacci")) {
            return Optional.of(Oriented.fibonacci(count(value)).points());
        }
        Points listed = new Points(form.equals("at") ? 3 : 2);
        for (Entry item : value.items()) {
            double[] point = item.items(listed.dimension()).stream()
                    .mapToDouble(Entry::number)
                    .toArray();
            if (!Double.isFinite(Vectors.largest(point))) {
                throw item.error("a point must be finite");
            }
            listed.add(point);
        }
        if (listed.count() == 0) {
            throw value.error("lists no point");
        }
        return Optional.of(
                form.equals("at") ? listed : Points.of(SurfaceData.fromDegrees(Oriented.axes(listed), value.key())));
    }

    /** A number of points. */
    public static int count(Entry entry) {
        int count = entry.integer();
        if (count < 1 || count > NodeSet.MAX_COUNT) {
            throw entry.error("must give 1 to " + NodeSet.MAX_COUNT + " points, not " + count);
        }
        return count;
    }

    /** Refuses a wrong {@code evaluate} or {@code exact} before the solve. */
    public static void check(Entry file, ClosedSurface surface, boolean timed) {
        targets(file, surface);
        exact(file, new SurfaceFormulas(Scope.EMPTY, List.of(), timed));
    }

    private static List<Expr> exact(Entry file, SurfaceFormulas formulas) {
        Entry exact = file.get("exact");
        return exact.isPresent()
                ? formulas.parse(exact.isList() ? exact.formulas() : List.of(exact.formula()), "exact")
                : List.of();
    }

    /** The points to report at, on the surface. */
    public static Points reported(Entry file, ClosedSurface surface, SurfaceField field) {
        return targets(file, surface).map(field::project).orElseGet(field::nodes);
    }

    /** The results {@code points}, {@code values}, {@code error_max}, {@code error_rms} and {@code error_estimate}. */
    public static Results results(Entry file, ClosedSurface surface, SurfaceField field, OptionalDouble time) {
        Points points = reported(file, surface, field);
        Values values = FieldReport.sample(field, points);
        Results results = Results.EMPTY.with("points", Values.of(points)).with("values", values);
        SurfaceFormulas formulas = new SurfaceFormulas(Scope.EMPTY, List.of(), time.isPresent());
        List<Expr> exact = exact(file, formulas);
        if (file.get("exact").isPresent()) {
            if (exact.size() != field.components()) {
                throw file.get("exact").error("needs " + field.components() + " formulas, not " + exact.size());
            }
            double[][] truth = formulas.at(exact, Oriented.of(points), "exact").finite(time.orElse(0));
            for (int c = 0; c < truth.length; c++) {
                Vectors.add(-1, values.re(c), truth[c]);
            }
            double[] errors = Stream.of(truth).flatMapToDouble(Arrays::stream).toArray();
            results = results.with("error_max", Vectors.largest(errors)).with("error_rms", FieldReport.rms(errors));
        }
        return results.with("error_estimate", field.errorEstimate()).with("noise", field.cloudNoise());
    }
}
