package org.gridless.numerics.saved;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Inside;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Polygon;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Formula;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.spi.Spelling;

/** A bounded domain as data: the name of its shape, its numbers, and its parts. */
public final class SavedDomains {
    private static final int MAX_DEPTH = 100;

    private SavedDomains() {}

    /**
     * Writes a domain.
     *
     * @throws InputException if the format has no such shape
     */
    public static void save(Domain domain, Archive out) {
        if (domain instanceof Interval range) {
            ranges("interval", out, List.of(range));
        } else if (domain instanceof Box box) {
            ranges("box", out, box.ranges());
        } else if (domain instanceof Ball ball) {
            out.put("shape", "ball")
                    .put("center", ball.center().stream().mapToDouble(x -> x).toArray())
                    .put("radius", ball.radius());
        } else if (domain instanceof Polygon polygon) {
            out.put("shape", "polygon")
                    .put("vertices", polygon.vertices().stream().map(v -> new double[] {v.x(), v.y()}));
        } else if (domain instanceof Solid solid) {
            out.put("shape", "solid")
                    .put("crease", solid.crease())
                    .put(
                            "triangles",
                            IntStream.range(0, 3 * solid.triangles()).mapToObj(k -> solid.vertex(k / 3, k % 3)));
        } else if (domain instanceof Extrusion prism) {
            save(prism.base(), ranges("extrusion", out, List.of(prism.z())).at(0));
        } else if (domain instanceof Combination all) {
            out.put("shape", all.operation().key())
                    .putIntegers("parts", all.parts().size());
            IntStream.range(0, all.parts().size()).forEach(k -> save(all.parts().get(k), out.at(k)));
        } else if (domain instanceof Curve loop) {
            formulas(ranges("curve", out, List.of(loop.range())), List.of("s"), loop.x(), loop.y());
        } else if (domain instanceof Between strip) {
            ranges("between", out, List.of(strip.range())).putIntegers("axis", strip.outer());
            formulas(out, List.of(strip.outer() == 0 ? "x" : "y"), strip.lower(), strip.upper());
        } else if (domain instanceof Inside part) {
            ranges("inside", out, part.box().ranges());
            formulas(out, List.of("x", "y", "z").subList(0, part.dimension()), part.condition());
        } else {
            throw new InputException(
                    "", "the format has no domain " + domain.getClass().getSimpleName());
        }
    }

    private static Archive ranges(String shape, Archive out, List<Interval> ranges) {
        return out.put("shape", shape).put("ranges", ranges.stream().map(r -> new double[] {r.from(), r.to()}));
    }

    private static void formulas(Archive out, List<String> variables, Formula... formulas) {
        Graph graph = new Graph(variables.toArray(String[]::new));
        SavedFormulas.save(
                Stream.of(formulas).map(own -> graph.parse(own, "domain")).toList(), "the domain", out.at("formulas"));
    }

    /** Reads a domain of a dimension. */
    public static Domain load(Archive in, int dimension) {
        return load(in, dimension, 0);
    }

    private static Domain load(Archive in, int d, int depth) {
        in.require(depth <= MAX_DEPTH, "shape");
        String shape = in.text("shape");
        Domain domain = switch (shape) {
            case "interval" -> ranges(in, 1).get(0);
            case "box" -> new Box(ranges(in, d));
            case "ball" -> new Ball(Arrays.stream(in.reals("center", d)).boxed().toList(), in.real("radius"));
            case "polygon" -> Domain.polygon(in.rows("vertices", 2));
            case "solid" -> Solid.of(in.anyReals("triangles")).withCrease(in.real("crease"));
            case "extrusion" ->
                new Extrusion(load(in.at(0), 2, depth + 1), ranges(in, 1).get(0));
            case "union", "intersection", "difference" ->
                new Combination(
                        Combination.Operation.valueOf(shape.toUpperCase(Locale.ROOT)),
                        IntStream.range(0, in.integer("parts", 2, 1_000_000))
                                .mapToObj(k -> load(in.at(k), d, depth + 1))
                                .toList());
            case "curve" ->
                new Curve(formula(in, 1, 0), formula(in, 1, 1), ranges(in, 1).get(0));
            case "between" ->
                new Between(in.integer("axis", 0, 1), ranges(in, 1).get(0), formula(in, 1, 0), formula(in, 1, 1));
            case "inside" -> new Inside(formula(in, d, 0), new Box(ranges(in, d)));
            default -> throw Archive.damaged("it has a domain of the unknown shape " + Spelling.quote(shape));
        };
        in.require(domain.dimension() == d, "shape");
        return domain;
    }

    private static List<Interval> ranges(Archive in, int count) {
        return Stream.of(in.rows("ranges", count, 2))
                .map(ends -> new Interval(ends[0], ends[1]))
                .toList();
    }

    private static Formula formula(Archive in, int variables, int number) {
        List<Expr> all = SavedFormulas.load(in.at("formulas"), variables);
        in.require(number < all.size(), "formulas.results");
        return new FormulaField(List.of(all.get(number)), 2);
    }
}
