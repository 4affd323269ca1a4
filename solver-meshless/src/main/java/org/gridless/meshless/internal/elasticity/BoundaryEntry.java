package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.FormBuilder;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables.Use;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;

/** One support or load, parsed. Belongs to one solve. */
final class BoundaryEntry {
    final BoundaryEntries.Place place;

    private final BodyFormulas given;
    private final ElasticCondition entry;
    private final String key;
    private final int d;
    private final List<Optional<Expr>> displacement;
    private final Optional<Expr> normal;
    private final List<Expr> spring;
    private final List<Expr> amounts;
    private final List<Expr> moment;

    /**
     * Parses an entry.
     *
     * @throws InputException if a formula is wrong, or a load acts on nothing
     */
    BoundaryEntry(ElasticCondition entry, String key, boolean ofCase, BodyFormulas given) {
        this.given = given;
        this.entry = entry;
        this.key = key;
        d = given.dimension;
        String loadKey = key + "." + entry.loading().name().toLowerCase(Locale.ROOT);
        amounts = switch (entry.loading()) {
            case NONE -> Collections.nCopies(d, given.zero());
            case TRACTION -> given.parse(entry.amounts(), loadKey, Use.NORMAL);
            case PRESSURE -> {
                Expr pressure = given.parse(entry.amounts().get(0), loadKey, Use.NORMAL);
                yield IntStream.range(0, d)
                        .mapToObj(a -> pressure.times(given.variables.normal(a)).times(-1))
                        .toList();
            }
            case LOAD -> totals(entry.amounts(), loadKey, "force");
        };
        moment = totals(entry.totalMoment(), key + ".moment", "moment");
        displacement = IntStream.range(0, d)
                .mapToObj(a ->
                        entry.prescribed(a).map(value -> given.parse(value, key + ".displacement." + a, Use.NORMAL)))
                .toList();
        normal = entry.prescribedNormal().map(value -> given.parse(value, key + ".normal-displacement", Use.NORMAL));
        List<Formula> stiffness = entry.springStiffness();
        spring = stiffness.size() == 1
                ? Collections.nCopies(d, given.parse(stiffness.get(0), key + ".spring", Use.NO_TIME, Use.NORMAL))
                : given.parse(stiffness, key + ".spring", Use.NO_TIME, Use.NORMAL);
        if (displacement.stream().allMatch(Optional::isPresent)) {
            String reason = "acts on nothing, since no component of the displacement is free";
            InputException.require(entry.loading() == ElasticCondition.Loading.NONE, loadKey, reason);
            InputException.require(moment.isEmpty(), key + ".moment", reason);
            InputException.require(spring.isEmpty(), key + ".spring", reason);
        }
        InputException.require(
                normal.isEmpty() || !isPressure(),
                loadKey,
                "acts on nothing, since the normal displacement is prescribed");
        BoundaryEntries.Place plain = BoundaryEntries.Place.of(given.variables, key, entry.part());
        place = ofCase ? plain.inCase() : plain;
    }

    private List<Expr> totals(List<Formula> components, String name, String what) {
        List<Expr> totals =
                components.size() == 1 ? List.of(given.parse(components.get(0), name)) : given.parse(components, name);
        for (int k = 0; k < totals.size() * d; k++) {
            InputException.require(
                    !totals.get(k / d).dependsOn(given.variables.graph().variable(k % d)),
                    totals.size() == 1 ? name : name + "." + k / d,
                    "is a total " + what + ", and cannot vary in space; use traction");
        }
        return totals;
    }

    boolean isPressure() {
        return entry.loading() == ElasticCondition.Loading.PRESSURE;
    }

    /** Whether its formulas depend on the facets that it holds on. */
    boolean needsFacets() {
        return entry.loading() == ElasticCondition.Loading.LOAD || !moment.isEmpty() || !spring.isEmpty();
    }

    /**
     * The area of its facets, from whose coordinates an origin was subtracted.
     *
     * @throws InputException if it has none for a total to act on, or its spring is negative on one
     */
    LoadedArea area(List<Facet> facets, double[] origin) {
        checkSpring(facets, origin);
        if (entry.loading() != ElasticCondition.Loading.LOAD && moment.isEmpty()) {
            return LoadedArea.UNIT;
        }
        InputException.require(
                !facets.isEmpty(), key, "matches no part of the boundary that an earlier entry has not taken");
        return LoadedArea.of(facets, origin, given.problem);
    }

    /** The traction along each axis, with that of its spring. */
    List<Expr> tractions(LoadedArea area) {
        List<Expr> turning = moment.isEmpty()
                ? Collections.nCopies(d, given.zero())
                : area.spread(moment, given.variables.graph(), d);
        double factor = entry.loading() == ElasticCondition.Loading.LOAD ? 1 / area.area() : 1;
        return IntStream.range(0, d)
                .mapToObj(a -> amounts.get(a)
                        .times(factor)
                        .plus(turning.get(a))
                        .minus(spring.isEmpty() ? given.zero() : spring.get(a).times(given.variables.state(a, 0))))
                .toList();
    }

    void addTo(FormBuilder form, LoadedArea area) {
        List<Expr> tractions = tractions(area);
        if (normal.isEmpty()) {
            form.boundary(
                    place,
                    a -> displacement.get(a).isPresent(),
                    IntStream.range(0, d)
                            .mapToObj(a -> displacement.get(a).orElse(tractions.get(a)))
                            .toList());
            return;
        }
        Expr across = IntStream.range(0, d)
                .mapToObj(a -> tractions.get(a).times(given.variables.normal(a)))
                .reduce(given.zero(), Expr::plus);
        form.sliding(
                place,
                normal.get(),
                IntStream.range(0, d)
                        .mapToObj(a -> tractions.get(a).minus(across.times(given.variables.normal(a))))
                        .toList());
    }

    private void checkSpring(List<Facet> facets, double[] origin) {
        Sampler stiffness = new Sampler(given.group(spring), origin);
        for (Facet facet : spring.isEmpty() ? List.<Facet>of() : facets) {
            // Just inside its corners, which may lie on the end of a condition.
            Points corners = new Points(d);
            Arrays.stream(facet.vertices())
                    .forEach(vertex -> corners.add(
                            Arrays.copyOf(Space.step(vertex, 1e-2, Space.minus(facet.centroid(), vertex)), d)));
            stiffness.run(corners, 0, null, facet.normal());
            for (int k = 0; k < d * corners.count(); k++) {
                double value = stiffness.get(k % d)[k / d];
                if (value < 0) {
                    throw new InputException(
                            key + ".spring",
                            "must not be negative, and is " + value
                                    + (spring.get(k % d).isConstant() ? "" : " at " + stiffness.place(k / d, d)));
                }
            }
        }
    }
}
