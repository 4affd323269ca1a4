package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.gridless.api.domain.BoundaryPart;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Formula;
import org.gridless.numerics.formula.Expr;

/** Collects the terms of a {@link Form}, field by field; a term may be complex. Belongs to one thread. */
public final class FormBuilder {
    final Variables variables;

    /** For each real component: its flux along each axis, and the terms of its source. */
    final List<List<Expr>> fluxes = new ArrayList<>();

    final List<List<Expr>> sources = new ArrayList<>();

    /** For the orders 1 and 2, and each component: what is differentiated in time. */
    final List<List<Expr>> stored = new ArrayList<>();

    /** The same for the state at the start, and for its velocity. */
    final List<List<Expr>> starts = new ArrayList<>();

    /** For each boundary entry: where it holds, and the value or the inflow of each component. */
    final List<BoundaryEntries.Place> places = new ArrayList<>();

    final List<List<Expr>> conditions = new ArrayList<>();

    /** For each component, the first of those that share its scale. */
    final int[] scales;

    /** The formulas that the user gave, with their keys. */
    final Map<Expr, String> keys = new HashMap<>();

    /** What messages call the flux. */
    final String fluxKey;

    /** The components that are Lagrange multipliers, as bits. */
    int multipliers;

    /** By label, the value along the normal on a sliding wall. */
    final Map<Integer, Expr> normalValues = new HashMap<>();

    /** The same operator under other loads. */
    List<Form> otherCases = List.of();

    boolean fromEnergy;

    /** The factor on all terms: the circumference in a body of revolution, and else 1. */
    private Expr measure;

    /** In such a body, the components that symmetry makes 0 on the axis, as bits. */
    private int radial;

    private boolean anyComplex;

    /** Starts the equations 0 = 0. */
    public FormBuilder(Variables variables, String fluxKey) {
        this.variables = variables;
        this.fluxKey = fluxKey;
        measure = variables.graph().constant(1);
        int m = variables.components();
        for (int c = 0; c < m; c++) {
            fluxes.add(zeros(variables.dimension()));
            sources.add(new ArrayList<>());
        }
        stored.addAll(List.of(zeros(m), zeros(m)));
        starts.addAll(List.of(zeros(m), zeros(m)));
        scales = IntStream.range(0, m).map(c -> c - c % variables.parts()).toArray();
    }

    private List<Expr> zeros(int count) {
        return new ArrayList<>(Collections.nCopies(count, variables.graph().constant(0)));
    }

    /**
     * Makes the domain the section of a body of revolution about the axis y: all terms that follow count for their whole ring.
     *
     * @param radialComponents those that are 0 on the axis, as bits
     */
    public void revolve(int radialComponents) {
        measure = circumference(variables);
        radial = radialComponents;
    }

    static Expr circumference(Variables variables) {
        return variables.graph().variable(0).times(2 * Math.PI);
    }

    /** Says that the flux and minus the source are the derivatives of one quadratic energy, so that nothing in them is a transport. */
    public void deriveFromEnergy() {
        fromEnergy = true;
    }

    /** Adds the forms of further load cases, which differ from this one only in what does not depend on the state. */
    public void otherCases(List<Form> forms) {
        otherCases = List.copyOf(forms);
    }

    /** Parses a formula, and remembers its key for messages. */
    public Expr parse(Formula formula, String key, Variables.Use... uses) {
        return named(variables.parse(formula, key, uses), key);
    }

    /** Remembers the key of a formula for messages, and returns the formula. */
    public Expr named(Expr formula, String key) {
        anyComplex |= formula.isComplex();
        ComplexParts parts = ComplexParts.of(formula);
        keys.putIfAbsent(parts.re(), key);
        keys.putIfAbsent(parts.im(), key);
        return formula;
    }

    /** Whether a formula was complex while the fields are real. The form must then be stated again with complex ones. */
    boolean needsComplexFields() {
        return anyComplex && variables.parts() == 1;
    }

    private void split(int field, Expr formula, ObjIntConsumer<Expr> toComponent) {
        ComplexParts parts = ComplexParts.of(formula);
        for (int part = 0; part < variables.parts(); part++) {
            toComponent.accept(parts.get(part), field * variables.parts() + part);
        }
    }

    /** Adds to a field's flux along an axis. */
    public void flux(int field, int axis, Expr term) {
        addFlux(field, axis, term.times(measure));
    }

    /** In a body of revolution, adds a term over the radius to a flux. It stays finite on the axis. */
    public void fluxOverRadius(int field, int axis, Expr term) {
        addFlux(field, axis, term.times(2 * Math.PI));
    }

    /** The same for a source. */
    public void sourceOverRadius(int field, Expr term) {
        split(field, term.times(2 * Math.PI), (part, c) -> sources.get(c).add(part));
    }

    private void addFlux(int field, int axis, Expr term) {
        split(
                field,
                term,
                (part, c) -> fluxes.get(c).set(axis, fluxes.get(c).get(axis).plus(part)));
    }

    /** Adds a term to a field's source. */
    public void source(int field, Expr term) {
        split(field, term.times(measure), (part, c) -> sources.get(c).add(part));
    }

    /** Adds to what a field's equation differentiates in time, once or twice. */
    public void timeDerivative(int field, int order, Expr quantity) {
        List<Expr> own = stored.get(order - 1);
        split(field, quantity.times(measure), (part, c) -> own.set(c, own.get(c).plus(part)));
    }

    /** Sets a field's state at the start, for order 0, or its velocity, for order 1. */
    public void start(int field, int order, Expr value) {
        split(field, value, (part, c) -> starts.get(order).set(c, part));
    }

    /** Gives a field the scale of an earlier one, as for the components of a vector. */
    public void shareScale(int field, int with) {
        Arrays.fill(scales, field * variables.parts(), (field + 1) * variables.parts(), with * variables.parts());
    }

    /**
     * Adds a boundary entry.
     *
     * @param held whether it prescribes the value of a field, and not its inflow
     * @param data that value or inflow, for each field
     */
    public void boundary(BoundaryPart place, IntPredicate held, List<Expr> data) {
        boundary(BoundaryEntries.Place.of(variables, "boundary." + places.size(), place), held, data);
    }

    /** The same at a place that is known. */
    public void boundary(BoundaryEntries.Place place, IntPredicate held, List<Expr> data) {
        List<Expr> own = condition(held, data);
        int values = bits(c -> held.test(c / variables.parts()));
        places.add(place.holding(
                values,
                bits(c -> own.get(c).dependsOn(variables.state(c, 0))),
                (values & ~radial) == 0 && own.stream().allMatch(formula -> formula.is(0))));
        conditions.add(own);
    }

    /** Adds an entry that prescribes a real vector along the normal, and whose inflows act across it. */
    public void sliding(BoundaryEntries.Place place, Expr alongNormal, List<Expr> inflows) {
        List<Expr> own = condition(field -> false, inflows);
        normalValues.put(places.size(), alongNormal);
        places.add(place.holding(
                BoundaryEntries.SLIDING, 0, alongNormal.is(0) && own.stream().allMatch(formula -> formula.is(0))));
        conditions.add(own);
    }

    private int bits(IntPredicate components) {
        return IntStream.range(0, variables.components())
                .filter(components)
                .map(c -> 1 << c)
                .sum();
    }

    private List<Expr> condition(IntPredicate held, List<Expr> data) {
        List<Expr> own = zeros(variables.components());
        IntStream.range(0, data.size())
                .forEach(f -> split(
                        f, held.test(f) ? data.get(f) : data.get(f).times(measure), (part, c) -> own.set(c, part)));
        return own;
    }

    /** The form on a domain; where no boundary entry holds, nothing flows in. */
    public Form build(Domain domain) {
        return build(domain, LoadPatches.none(), patch -> List.of());
    }

    /** The same for one of some load cases, given its inflows on each of their patches. */
    public Form build(Domain domain, LoadPatches patches, IntFunction<List<Expr>> inflows) {
        IntStream.range(0, patches.count())
                .forEach(patch -> conditions.add(condition(field -> false, inflows.apply(patch))));
        return new Form(
                this,
                new BoundaryEntries(
                        domain,
                        variables,
                        List.copyOf(places),
                        conditions.stream().flatMap(List::stream).toList(),
                        !measure.isConstant(),
                        patches),
                fluxes,
                sources);
    }
}
