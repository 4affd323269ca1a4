package org.gridless.numerics.region;

import java.nio.DoubleBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Inside;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Fingerprint;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.parallel.SolveCache;

/** The keys of a {@link SolveCache}: values that are equal for two problems only if some part of them is the same. */
public final class CacheKeys {
    private CacheKeys() {}

    /** Of a steady problem, all but its loads: the sources, and the given values and fluxes on the boundary. */
    public static List<?> withoutLoads(RegionProblem problem, Form form) {
        return List.of(
                boundary(form.boundary),
                matrix(form),
                problem.nodes()
                        .<Object>map(set -> nodes(set, form.dimension))
                        .orElseGet(() -> List.of(
                                problem.tolerance(),
                                problem.watched().map(CacheKeys::points),
                                problem.maximum().isPresent(),
                                Fingerprint.ofSwitches(form.onVolume()))));
    }

    /** Of the domain, and of the parts into which its boundary is divided. */
    public static List<?> boundary(BoundaryEntries entries) {
        return List.of(
                domain(entries.domain()),
                entries.revolved(),
                // Facets keep the numbers of their patches, which mean nothing to another problem.
                entries.patches().places().isEmpty() ? List.of() : entries.patches(),
                Fingerprint.ofSwitches(entries.data()),
                entries.places().stream()
                        .map(place -> List.of(
                                place.sides(),
                                place.faces().stream().map(DoubleBuffer::wrap).toList(),
                                Fingerprint.of(List.of(place.where())),
                                place.placed(),
                                place.held(),
                                place.sprung(),
                                entries.revolved() && place.trueOnAxis(),
                                place.ofCase()))
                        .toList());
    }

    /** Whether the {@link #matrix} of a form can be equal to another: it calls no lambda. */
    public static boolean isComparable(Form form) {
        List<Expr> slopes = Stream.concat(Stream.of(form.flux, form.sink), form.conditions.stream())
                .flatMap(terms -> terms.slopes.formulas().stream())
                .toList();
        return Expr.below(slopes).stream().allMatch(node -> node.op() != Op.CALL || Fingerprint.isFixed(node.field()));
    }

    /** Of the borders between the regions of some coefficients. */
    public static Object borders(NodeLayout layout, List<Expr> coefficients) {
        return Regions.of(layout, coefficients).map(regions -> Fingerprint.of(regions.conditions()));
    }

    /** Of the Jacobian of a linear form. */
    public static List<?> matrix(Form form) {
        return Stream.concat(Stream.of(form.flux, form.sink), form.conditions.stream())
                .map(terms -> List.of(
                        form.components,
                        terms.slopes.entries().stream()
                                .map(e -> List.of(e.equation(), e.test(), e.unknown(), e.trial()))
                                .toList(),
                        Fingerprint.of(terms.slopes.entries().stream()
                                .map(Slopes.Entry::value)
                                .toList())))
                .toList();
    }

    /** Of a set of nodes. */
    public static Object nodes(NodeSet set, int dimension) {
        if (set instanceof NodeSet.Spacing graded) {
            return formula(graded.spacing(), PointFunction.coordinates(dimension));
        }
        return set instanceof NodeSet.Given given ? points(given.points()) : set;
    }

    /** Of some points, which must not change afterwards. */
    public static List<?> points(Points points) {
        return IntStream.range(0, points.dimension())
                .mapToObj(a -> DoubleBuffer.wrap(points.axis(a), 0, points.count()))
                .toList();
    }

    /** A text is equal only to itself, since its names belong to one problem; and so is a solid. */
    private static Object domain(Domain domain) {
        if (domain instanceof Combination all) {
            return List.of(
                    all.operation(), all.parts().stream().map(CacheKeys::domain).toList());
        } else if (domain instanceof Extrusion prism) {
            return List.of(domain(prism.base()), prism.z());
        } else if (domain instanceof Inside part) {
            return List.of(formula(part.condition(), PointFunction.coordinates(part.dimension())), part.box());
        } else if (domain instanceof Curve loop) {
            return List.of(formula(loop.x(), "s"), formula(loop.y(), "s"), loop.range());
        } else if (domain instanceof Between strip) {
            String along = strip.outer() == 0 ? "x" : "y";
            return List.of(formula(strip.lower(), along), formula(strip.upper(), along), strip.range(), along);
        } else if (domain instanceof Solid solid) {
            DoubleBuffer corners = DoubleBuffer.allocate(9 * solid.triangles());
            IntStream.range(0, 3 * solid.triangles()).forEach(k -> corners.put(solid.vertex(k / 3, k % 3)));
            return List.of(corners.flip(), solid.crease());
        }
        return domain;
    }

    private static Object formula(Formula formula, String... variables) {
        try {
            return Fingerprint.of(List.of(new Graph(variables).parse(formula, "")));
        } catch (InputException refusedByTheSolve) {
            return formula;
        }
    }
}
