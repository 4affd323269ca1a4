package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    private boolean anyComplex;

    /** Starts the equations 0 = 0. */
    public FormBuilder(Variables variables, String fluxKey) {
        this.variables = variables;
        this.fluxKey = fluxKey;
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
        split(
                field,
                term,
                (part, c) -> fluxes.get(c).set(axis, fluxes.get(c).get(axis).plus(part)));
    }

    /** Adds a term to a field's source. */
    public void source(int field, Expr term) {
        split(field, term, (part, c) -> sources.get(c).add(part));
    }

    /** Adds to what a field's equation differentiates in time, once or twice. */
    public void timeDerivative(int field, int order, Expr quantity) {
        List<Expr> own = stored.get(order - 1);
        split(field, quantity, (part, c) -> own.set(c, own.get(c).plus(part)));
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
        List<Expr> own = zeros(variables.components());
        IntStream.range(0, data.size()).forEach(f -> split(f, data.get(f), (part, c) -> own.set(c, part)));
        int bits = IntStream.range(0, own.size())
                .filter(c -> held.test(c / variables.parts()))
                .map(c -> 1 << c)
                .sum();
        places.add(BoundaryEntries.Place.of(variables, places.size(), place, bits));
        conditions.add(own);
    }

    /** The form on a domain; where no boundary entry holds, nothing flows in. */
    public Form build(Domain domain) {
        conditions.add(zeros(variables.components()));
        return new Form(
                this,
                new BoundaryEntries(
                        domain,
                        variables,
                        List.copyOf(places),
                        conditions.stream().flatMap(List::stream).toList()),
                fluxes,
                sources);
    }
}
