package org.gridless.api.pde;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/**
 * A system of equations in divergence form, one for each field:
 *
 * <pre>d²(second)/dt² + d(first)/dt = div flux + source</pre>
 *
 * <p>The flux is tested with the gradient of a test function, and the rest with the function itself. The terms on the
 * faces between cells and on the boundary are derived from the flux, so nothing else need be stated. Formulas may use
 * the point, {@code t}, each field by its name, and its derivatives as {@code u_x}, {@code u_y} and {@code u_z}. If one
 * is complex, all fields are. Terms that are given for one field add up. Immutable.
 *
 * <p>A field's flux must grow with its own gradient, and outweigh the coupling to the others. Negate an equation that
 * has the opposite sign, as Gauss's law has in piezoelectricity. A value on the boundary is imposed through that
 * diffusion, so state a mixed system such as Darcy's in its form of second order. A constraint needs a {@link #multiplier}.
 *
 * <pre>{@code
 * WeakForm.of("u").flux("u", "u_x/sqrt(1 + u_x^2 + u_y^2)", "u_y/sqrt(1 + u_x^2 + u_y^2)")    // a minimal surface
 * }</pre>
 *
 * @see Pde#of
 */
public final class WeakForm {
    private final List<String> fields;
    private final List<Summand> summands;
    private final List<List<String>> vectors;
    private final Map<String, Formula> coefficients;
    private final List<String> multipliers;

    /**
     * One term of a field's equation.
     *
     * @param timeOrder 1 or 2 for a quantity that is differentiated in time, and else 0
     * @param formulas one an axis for a flux, and else one
     */
    public record Summand(String field, boolean isFlux, int timeOrder, List<Formula> formulas) {}

    private WeakForm(
            List<String> fields,
            List<Summand> summands,
            List<List<String>> vectors,
            Map<String, Formula> coefficients,
            List<String> multipliers) {
        this.multipliers = multipliers;
        this.coefficients = coefficients;
        this.fields = fields;
        this.summands = summands;
        this.vectors = vectors;
    }

    /**
     * The equations 0 = 0 for fields of these names.
     *
     * @throws InputException if the names are not different, or one is that of a coordinate
     */
    public static WeakForm of(String... fields) {
        return new WeakForm(PdeChecks.checkedFields(fields), List.of(), List.of(), Map.of(), List.of());
    }

    /**
     * Names a formula for the terms to use, such as one from a user's file. It keeps the meaning of its own names, whatever
     * the terms mean by them, and messages call it by this name. It may use the point, {@code t} and the fields.
     */
    public WeakForm coefficient(String name, Formula value) {
        InputException.require(
                PdeChecks.isName(name) && !fields.contains(name) && !coefficients.containsKey(name),
                "form",
                name + " is no name for a coefficient, or is taken");
        Map<String, Formula> more = new LinkedHashMap<>(coefficients);
        more.put(name, value);
        return new WeakForm(fields, summands, vectors, more, multipliers);
    }

    /** Adds a flux, with one component an axis. That of heat conduction is k∇u; its normal part is the inflow. Choose the sign of each equation so that its flux grows with its own field's gradient. */
    public WeakForm flux(String field, Formula... components) {
        return with(new Summand(field, true, 0, List.of(components)));
    }

    /** Adds a flux, with one text an axis. */
    public WeakForm flux(String field, String... components) {
        return flux(field, Arrays.stream(components).map(Formula::of).toArray(Formula[]::new));
    }

    /** Adds a source. One that is linear in a gradient, such as {@code -3*u_x}, is upwinded. */
    public WeakForm source(String field, Formula value) {
        return with(new Summand(field, false, 0, List.of(value)));
    }

    /** Adds a source, as a text. */
    public WeakForm source(String field, String value) {
        return source(field, Formula.of(value));
    }

    /**
     * Adds the first or second time derivative of a quantity, such as {@code density*u}. It must be linear in the fields
     * and their gradients, with factors that depend on the place alone. A steady problem leaves such terms out, and an
     * eigenvalue multiplies those of the highest order.
     */
    public WeakForm timeDerivative(String field, int order, Formula quantity) {
        InputException.require(
                order == 1 || order == 2, "form", "a time derivative has the order 1 or 2, not " + order);
        return with(new Summand(field, false, order, List.of(quantity)));
    }

    /** Adds a time derivative, of a text. */
    public WeakForm timeDerivative(String field, int order, String quantity) {
        return timeDerivative(field, order, Formula.of(quantity));
    }

    /**
     * Says that some fields are the components of one vector. The tolerance is then relative to the largest of them;
     * every other field is held to the tolerance of its own size.
     */
    public WeakForm vector(String... components) {
        for (String component : components) {
            requireField(component);
            InputException.require(
                    vectors.stream().noneMatch(vector -> vector.contains(component)),
                    "form",
                    component + " is a component of two vectors");
        }
        return new WeakForm(
                fields,
                summands,
                Stream.concat(vectors.stream(), Stream.of(List.of(components))).toList(),
                coefficients,
                multipliers);
    }

    /**
     * Says that a field is a Lagrange multiplier, as the pressure of an incompressible flow is. Its equation is a
     * constraint: its flux holds the values of other fields, and no gradients, and it stands in their fluxes in turn. It is solved fastest
     * with equal factors both ways, as with −p in the flux of u along x, and −u in that of p.
     *
     * <p>It takes no boundary condition: give it a free value or a flux of 0. Its entry of the {@linkplain
     * PdeSolution#flows flows} is the integral of its flux along the outward normal. Where nothing sets its constant, the
     * problem's mean does. The problem must be steady and real, and is solved by {@code hp-galerkin}; the boundary fluxes
     * of the other fields may then use gradients and {@linkplain #coefficient coefficients}.
     */
    public WeakForm multiplier(String field) {
        requireField(field);
        return new WeakForm(
                fields,
                summands,
                vectors,
                coefficients,
                Stream.concat(multipliers.stream(), Stream.of(field)).distinct().toList());
    }

    /** The fields that are Lagrange multipliers. */
    public List<String> multipliers() {
        return multipliers;
    }

    /** The names of the fields. */
    public List<String> fields() {
        return fields;
    }

    /** The terms, in the order they were added. */
    public List<Summand> summands() {
        return summands;
    }

    /** The groups of fields that form a vector. */
    public List<List<String>> vectors() {
        return vectors;
    }

    /** The formulas that {@link #coefficient} has named. */
    public Map<String, Formula> coefficients() {
        return Collections.unmodifiableMap(coefficients);
    }

    WeakForm in(Scope scope) {
        Map<String, Formula> scoped = new LinkedHashMap<>(coefficients);
        scoped.replaceAll((name, formula) -> formula.in(scope));
        return new WeakForm(
                fields,
                summands.stream()
                        .map(term -> new Summand(
                                term.field(),
                                term.isFlux(),
                                term.timeOrder(),
                                term.formulas().stream().map(f -> f.in(scope)).toList()))
                        .toList(),
                vectors,
                scoped,
                multipliers);
    }

    private WeakForm with(Summand term) {
        requireField(term.field());
        return new WeakForm(
                fields, Stream.concat(summands.stream(), Stream.of(term)).toList(), vectors, coefficients, multipliers);
    }

    private void requireField(String name) {
        InputException.require(fields.contains(name), "form", name + " is none of the fields " + fields);
    }
}
