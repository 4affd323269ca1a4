package org.gridless.api.pde;

import java.util.List;
import java.util.Optional;
import org.gridless.api.domain.Side;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/**
 * A value or a flux, and the part of the boundary that it holds on: all of it, unless sides or a condition are given.
 * Formulas may use the point, {@code t} and the outward normal {@code nx, ny, nz}; a flux may use {@code u} too.
 */
public final class BoundaryCondition {
    private final boolean value;
    private final Formula formula;
    private final List<Side> sides;
    private final @Nullable Formula where;

    private BoundaryCondition(boolean value, Formula formula, List<Side> sides, @Nullable Formula where) {
        this.value = value;
        this.formula = formula;
        this.sides = sides;
        this.where = where;
    }

    /** Prescribes u. */
    public static BoundaryCondition value(Formula u) {
        return new BoundaryCondition(true, u, List.of(), null);
    }

    public static BoundaryCondition value(String u) {
        return value(Formula.of(u));
    }

    /** Prescribes the diffusion times the derivative along the outward normal; a positive flux flows in. */
    public static BoundaryCondition flux(Formula inflow) {
        return new BoundaryCondition(false, inflow, List.of(), null);
    }

    public static BoundaryCondition flux(String inflow) {
        return flux(Formula.of(inflow));
    }

    /** The same, on these sides only. */
    public BoundaryCondition on(Side... only) {
        return new BoundaryCondition(value, formula, List.of(only), where);
    }

    /** The same, only where a condition on the point and the normal holds. */
    public BoundaryCondition where(Formula condition) {
        return new BoundaryCondition(value, formula, sides, condition);
    }

    public BoundaryCondition where(String condition) {
        return where(Formula.of(condition));
    }

    /** Whether it prescribes u, and not a flux. */
    public boolean isValue() {
        return value;
    }

    public Formula formula() {
        return formula;
    }

    /** Empty for any side. */
    public List<Side> sides() {
        return sides;
    }

    public Optional<Formula> condition() {
        return Optional.ofNullable(where);
    }

    BoundaryCondition in(Scope scope) {
        return new BoundaryCondition(value, formula.in(scope), sides, where == null ? null : where.in(scope));
    }
}
