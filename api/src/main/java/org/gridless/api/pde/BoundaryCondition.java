package org.gridless.api.pde;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.domain.BoundaryPart;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/**
 * A value or a flux for each field, and the part of the boundary that it holds on: all of it, unless sides, faces or a condition
 * are given. Formulas may use the point, {@code t} and the outward normal {@code nx, ny, nz}; a flux may use the fields too.
 */
public final class BoundaryCondition {
    /** In a list of values: this field is not prescribed, and takes the entry's flux. In a text, {@code free}. */
    public static final Formula FREE = Formula.of("free");

    private final List<Optional<Formula>> values;
    private final List<Formula> fluxes;
    private final BoundaryPart part;

    private BoundaryCondition(List<Optional<Formula>> values, List<Formula> fluxes, BoundaryPart part) {
        this.values = values;
        this.fluxes = fluxes;
        this.part = part;
    }

    /** Prescribes u. */
    public static BoundaryCondition value(Formula u) {
        return new BoundaryCondition(List.of(Optional.of(u)), List.of(Formula.of(0)), BoundaryPart.ALL);
    }

    /** Prescribes u, as a text. */
    public static BoundaryCondition value(String u) {
        return value(Formula.of(u));
    }

    /**
     * Prescribes the flux along the outward normal; a positive one flows in. That is the diffusion times the normal
     * derivative, or for a {@link WeakForm} the normal component of the field's whole flux.
     */
    public static BoundaryCondition flux(Formula inflow) {
        return fluxes(inflow);
    }

    /** Prescribes the flux, as a text. */
    public static BoundaryCondition flux(String inflow) {
        return flux(Formula.of(inflow));
    }

    /** Prescribes each of several fields, but for those that are {@link #FREE}; their flux is 0 unless it is added. */
    public static BoundaryCondition values(Formula... each) {
        InputException.require(each.length > 0, "boundary", "a list of values needs one entry for each field");
        return new BoundaryCondition(
                Arrays.stream(each)
                        .map(value -> Optional.of(value)
                                .filter(f -> !(f instanceof Formula.Text text
                                        && text.text().strip().equals("free"))))
                        .toList(),
                Collections.nCopies(each.length, Formula.of(0)),
                BoundaryPart.ALL);
    }

    /** Prescribes each of several fields, as texts. */
    public static BoundaryCondition values(String... each) {
        return values(formulas(each));
    }

    /** Prescribes the flux of each of several fields. */
    public static BoundaryCondition fluxes(Formula... each) {
        InputException.require(each.length > 0, "boundary", "a list of fluxes needs one entry for each field");
        return new BoundaryCondition(
                Collections.nCopies(each.length, Optional.empty()), List.of(each), BoundaryPart.ALL);
    }

    /** Prescribes the flux of each of several fields, as texts. */
    public static BoundaryCondition fluxes(String... each) {
        return fluxes(formulas(each));
    }

    /** The same with a flux for each field. That of a field with a value must be 0. */
    public BoundaryCondition withFluxes(Formula... each) {
        InputException.require(
                each.length == fields(),
                "boundary",
                "an entry has " + fields() + " values, and so needs as many fluxes, not " + each.length);
        return new BoundaryCondition(values, List.of(each), part);
    }

    /** The same with a flux for each field, as texts. */
    public BoundaryCondition withFluxes(String... each) {
        return withFluxes(formulas(each));
    }

    /** The same, on these sides only. */
    public BoundaryCondition on(Side... only) {
        return within(part.on(only));
    }

    /** The same, on this part of the boundary. */
    public BoundaryCondition within(BoundaryPart only) {
        Objects.requireNonNull(only, "only");
        return new BoundaryCondition(values, fluxes, only);
    }

    /**
     * The same, only on the face that is nearest to a point: as far as it reaches without a sharp edge. Each call adds a
     * face.
     */
    public BoundaryCondition onFace(double... point) {
        return within(part.onFace(point));
    }

    /** The same, only where a condition on the point and the normal holds. */
    public BoundaryCondition where(Formula condition) {
        return within(part.where(condition));
    }

    /** The same, only where a condition holds, as a text. */
    public BoundaryCondition where(String condition) {
        return where(Formula.of(condition));
    }

    /** The number of fields that it speaks of. */
    public int fields() {
        return values.size();
    }

    /** The value of a field, counted from 0; empty if it takes the flux. */
    public Optional<Formula> prescribed(int field) {
        return values.get(field);
    }

    /** The flux of a field, counted from 0. */
    public Formula inflow(int field) {
        return fluxes.get(field);
    }

    /** Whether it prescribes the first field, and not its flux. */
    public boolean isValue() {
        return values.get(0).isPresent();
    }

    /** The value or the flux of the first field. */
    public Formula formula() {
        return values.get(0).orElse(fluxes.get(0));
    }

    /** Its sides, faces and condition. */
    public BoundaryPart part() {
        return part;
    }

    /** Empty for any side. */
    public List<Side> sides() {
        return part.sides();
    }

    /** Where it holds; empty for anywhere. */
    public Optional<Formula> condition() {
        return part.condition();
    }

    BoundaryCondition in(Scope scope) {
        return new BoundaryCondition(
                values.stream().map(value -> value.map(f -> f.in(scope))).toList(),
                fluxes.stream().map(flux -> flux.in(scope)).toList(),
                part.in(scope));
    }

    static Formula[] formulas(String... texts) {
        return Arrays.stream(texts).map(Formula::of).toArray(Formula[]::new);
    }
}
