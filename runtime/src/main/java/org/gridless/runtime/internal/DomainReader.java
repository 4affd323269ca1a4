package org.gridless.runtime.internal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Inside;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Solid;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.surface.Oriented;
import org.gridless.runtime.internal.mesh.MeshFiles;
import org.gridless.runtime.internal.mesh.StlPart;
import org.gridless.spi.Entry;

/** Reads the key {@code domain}. */
final class DomainReader {
    private static final Map<String, Function<Entry, Domain>> SHAPES = new TreeMap<>(Map.ofEntries(
            Map.entry("interval", DomainReader::range),
            Map.entry("box", DomainReader::box),
            Map.entry("ball", DomainReader::ball),
            Map.entry("polygon", DomainReader::polygon),
            Map.entry("between", DomainReader::between),
            Map.entry("curve", DomainReader::curve),
            Map.entry("extrude", DomainReader::extrude),
            Map.entry("union", parts -> combine(Combination.Operation.UNION, parts)),
            Map.entry("intersection", parts -> combine(Combination.Operation.INTERSECTION, parts)),
            Map.entry("difference", parts -> combine(Combination.Operation.DIFFERENCE, parts))));

    /** Finding the outline of a combination costs the square of its shapes, and again at each level. */
    private static final int MAX_SHAPES = 1000;

    private static final int MAX_LEVELS = 20;

    private DomainReader() {}

    static Domain read(NodeEntry domain) {
        if (domain.isPresent()
                && !domain.isMap()
                && !domain.isList()
                && domain.text().equals("sphere")) {
            return ClosedSurface.sphere();
        }
        if (domain.isMap() && domain.get("surface").isPresent()) {
            domain.allow("surface", "box", "where");
            Formula level = domain.get("surface").formula();
            Box box = box(domain.get("box"));
            return domain.get("where")
                    .optional()
                    .map(where -> ClosedSurface.trimmed(
                            level, box, where.text().equals("true") ? Formula.of(1) : where.formula()))
                    .orElseGet(() -> ClosedSurface.implicit(level, box));
        }
        if (domain.isMap() && domain.get("cloud").isPresent()) {
            return ClosedSurface.cloud(cloud(domain));
        }
        if (domain.isMap() && domain.get("mesh").isPresent()) {
            ClosedSurface.Mesh mesh = file(domain, "mesh", MeshFiles::surface);
            TriangleMesh triangles = mesh.triangles();
            domain.get("mesh")
                    .describeInput(
                            domain.get("mesh").path(),
                            triangles.vertices() + " vertices and " + triangles.triangles() + " triangles");
            return mesh;
        }
        if (domain.isMap() && domain.get("stl").isPresent()) {
            return part(domain).solid();
        }
        if (domain.isPresent() && !domain.isMap()) {
            throw domain.error("must be sphere, or name its shape, as in {interval: [0, 1]}; known: "
                    + String.join(", ", SHAPES.keySet()) + ", stl");
        }
        if (domain.get("inside").isPresent()) {
            domain.allow("inside", "box");
            return new Inside(domain.get("inside").formula(), box(domain.get("box")));
        }
        domain.allow(Stream.concat(SHAPES.keySet().stream(), Stream.of("stl", "inside", "surface", "cloud", "mesh"))
                .toArray(String[]::new));
        if (domain.names().size() != 1) {
            throw domain.error("needs exactly one of " + String.join(", ", SHAPES.keySet()) + ", stl");
        }
        String shape = domain.names().get(0);
        try {
            return Objects.requireNonNull(SHAPES.get(shape)).apply(domain.get(shape));
        } catch (InputException e) {
            // A domain reports under the key "domain", also where it is part of another.
            String own = "domain." + shape;
            if (e.key().startsWith(own) && !e.key().startsWith(domain.key() + ".")) {
                throw new InputException(domain.key() + e.key().substring("domain".length()), e.reason());
            }
            throw e;
        }
    }

    static StlPart part(NodeEntry domain) {
        NodeEntry stl = domain.get("stl");
        domain.allow("stl", "scale", "crease");
        double crease = domain.get("crease").optional().map(Entry::number).orElse(Solid.CREASE);
        if (!(crease >= 0 && crease < 89)) {
            throw domain.get("crease").error("must be at least 0 and below 89 degrees");
        }
        StlPart part = scaled(domain, "stl", (path, scale) -> StlPart.read(path, scale, crease));
        stl.describeInput(stl.path(), part.line());
        return part;
    }

    private static Points cloud(NodeEntry domain) {
        NodeEntry cloud = domain.get("cloud");
        if (!cloud.isMap() && MeshFiles.isMesh(cloud.path())) {
            return file(domain, "cloud", MeshFiles::points);
        }
        domain.allow("cloud", "scale");
        Points points = cloud.points(List.of("x", "y", "z"), List.of()).points();
        double scale = scale(domain);
        return Points.of(Stream.of(Oriented.axes(points))
                .map(axis -> Vectors.times(scale, axis))
                .toArray(double[][]::new));
    }

    /** Reads the file that a key names, with the scale beside it. */
    static <T> T file(NodeEntry domain, String key, BiFunction<Path, Double, T> reader) {
        domain.allow(key, "scale");
        return scaled(domain, key, reader);
    }

    private static <T> T scaled(NodeEntry domain, String key, BiFunction<Path, Double, T> reader) {
        Path file = domain.get(key).path();
        double scale = scale(domain);
        try {
            return reader.apply(file, scale);
        } catch (InputException e) {
            throw domain.get(key).error(e.reason());
        }
    }

    private static double scale(Entry domain) {
        double scale = domain.get("scale").optional().map(Entry::number).orElse(1.0);
        if (!(scale > 0 && Double.isFinite(scale))) {
            throw domain.get("scale").error("must be positive and finite");
        }
        return scale;
    }

    private static Interval range(Entry range) {
        List<Entry> ends = range.items(2);
        return new Interval(ends.get(0).number(), ends.get(1).number());
    }

    private static Box box(Entry box) {
        return new Box(box.items().stream().map(DomainReader::range).toList());
    }

    private static Domain ball(Entry ball) {
        ball.allow("center", "radius");
        return new Ball(
                Arrays.stream(ball.get("center").numbers()).boxed().toList(),
                ball.get("radius").number());
    }

    private static Domain polygon(Entry polygon) {
        return Domain.polygon(polygon.items().stream().map(Entry::numbers).toArray(double[][]::new));
    }

    /** The outer variable is the one whose limits do not use the other. */
    private static Domain between(Entry between) {
        between.allow("x", "y");
        List<Entry> x = between.get("x").items(2);
        List<Entry> y = between.get("y").items(2);
        boolean xOuter = x.stream()
                .allMatch(limit ->
                        new Graph("y").parse(limit.formula(), limit.key()).isConstant());
        List<Entry> inner = xOuter ? y : x;
        return new Between(
                xOuter ? 0 : 1,
                range(between.get(xOuter ? "x" : "y")),
                inner.get(0).formula(),
                inner.get(1).formula());
    }

    private static Domain curve(Entry curve) {
        curve.allow("x", "y", "s");
        return new Curve(curve.get("x").formula(), curve.get("y").formula(), range(curve.get("s")));
    }

    private static Domain extrude(Entry extrude) {
        extrude.allow("base", "z");
        return new Extrusion(extrude.get("base").domain(), range(extrude.get("z")));
    }

    private static Domain combine(Combination.Operation operation, Entry parts) {
        shapes(parts, 1);
        return new Combination(
                operation, parts.items().stream().map(Entry::domain).toList());
    }

    /** Counts the shapes of a set operation, and refuses too many before any is read. */
    private static int shapes(Entry parts, int level) {
        if (level > MAX_LEVELS) {
            throw parts.error("set operations are nested too deeply: more than " + MAX_LEVELS
                    + " levels; one of them may list many domains");
        }
        int count = 0;
        for (Entry part : parts.items()) {
            count += Stream.of(Combination.Operation.values())
                    .filter(inner -> part.isMap() && part.get(inner.key()).isList())
                    .mapToInt(inner -> shapes(part.get(inner.key()), level + 1))
                    .findFirst()
                    .orElse(1);
        }
        if (count > MAX_SHAPES) {
            throw parts.error("combines more than " + MAX_SHAPES + " shapes");
        }
        return count;
    }
}
