package org.gridless.api.flow;

import static org.gridless.api.InputException.require;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.BoundaryPart;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/**
 * A velocity or a pressure, and the part of the boundary that it holds on: all of it, unless sides, faces or a condition
 * are given. Immutable.
 *
 * <pre>{@code
 * FlowCondition.velocity("4*y*(1 - y)", "0").on(Side.XMIN)
 * FlowCondition.pressure("0").on(Side.XMAX)
 * }</pre>
 */
public final class FlowCondition {
    /** In place of a component of a velocity: it is not prescribed. In a text, {@code free}. */
    public static final Formula FREE = Formula.of("free");

    private final List<Formula> velocity;
    private final Optional<Formula> pressure;
    private final BoundaryPart part;

    private FlowCondition(List<Formula> velocity, Optional<Formula> pressure, BoundaryPart part) {
        this.velocity = velocity;
        this.pressure = pressure;
        this.part = part;
    }

    /**
     * Prescribes the velocity along each axis, in formulas of the point and the outward normal {@code nx, ny, nz}. No
     * force acts along a component that is {@link #FREE}, as on a plane of symmetry.
     */
    public static FlowCondition velocity(Formula... components) {
        return new FlowCondition(List.of(components), Optional.empty(), BoundaryPart.ALL);
    }

    /** Prescribes the velocity, as texts. */
    public static FlowCondition velocity(String... components) {
        return velocity(Arrays.stream(components).map(Formula::of).toArray(Formula[]::new));
    }

    /**
     * An opening, on which viscosity·∂u/∂n − pressure·n = −p·n. A fully developed flow passes through it unchanged.
     *
     * @param p a formula of the point
     */
    public static FlowCondition pressure(Formula p) {
        return velocity(new Formula[0]).withPressure(p);
    }

    /** An opening, with its pressure as a text. */
    public static FlowCondition pressure(String p) {
        return pressure(Formula.of(p));
    }

    /** The same as an opening, whose condition holds along the {@link #FREE} components of the velocity. */
    public FlowCondition withPressure(Formula p) {
        return new FlowCondition(velocity, Optional.of(p), part);
    }

    /** The same, on these sides only. */
    public FlowCondition on(Side... only) {
        return within(part.on(only));
    }

    /** The same, on this part of the boundary. */
    public FlowCondition within(BoundaryPart only) {
        return new FlowCondition(velocity, pressure, Objects.requireNonNull(only, "only"));
    }

    /** The same, only on the face that is nearest to a point: as far as it reaches without a sharp edge. Each call adds a face. */
    public FlowCondition onFace(double... point) {
        return within(part.onFace(point));
    }

    /** The same, only where a condition on the point and the normal holds. */
    public FlowCondition where(Formula condition) {
        return within(part.where(condition));
    }

    /** The same, only where a condition holds, as a text. */
    public FlowCondition where(String condition) {
        return where(Formula.of(condition));
    }

    /** The velocity along an axis; empty if it is free. */
    public Optional<Formula> prescribed(int axis) {
        return velocity.stream()
                .skip(axis)
                .findFirst()
                .filter(formula -> !(formula instanceof Formula.Text text
                        && text.text().strip().equals("free")));
    }

    /** The pressure of an opening; empty for any other entry. */
    public Optional<Formula> givenPressure() {
        return pressure;
    }

    /** Its sides, faces and condition. */
    public BoundaryPart part() {
        return part;
    }

    /** The same in a scope, once it proves to suit the dimension. */
    FlowCondition in(Scope scope, String key, int dimension) {
        require(
                velocity.size() == dimension || (velocity.isEmpty() && pressure.isPresent()),
                key + ".velocity",
                "needs " + dimension + " components, not " + velocity.size());
        require(
                pressure.isEmpty()
                        || IntStream.range(0, dimension)
                                .anyMatch(a -> prescribed(a).isEmpty()),
                key + ".pressure",
                "cannot be given beside the whole velocity; leave one out, or make a component free");
        return new FlowCondition(
                velocity.stream().map(component -> component.in(scope)).toList(),
                pressure.map(given -> given.in(scope)),
                part.in(scope));
    }
}
