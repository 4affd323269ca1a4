package org.gridless.numerics.form;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.pde.BoundaryCondition;

/**
 * Finds the functions of one variable that stand where the unknown may be used, and do not say which variable they take.
 * They are taken at x, and their author may have meant u. Belongs to one thread.
 */
public final class UnnamedLambdas {
    private final int dimension;
    private final String unknown;
    private final Set<String> keys = new LinkedHashSet<>();

    /** For a problem with so many coordinates, and these fields. */
    public UnnamedLambdas(int dimension, List<String> fields) {
        this.dimension = dimension;
        unknown = fields.get(0);
    }

    /** Looks at the formulas of a key. A solution on the same line is plainly a function of the place. */
    public UnnamedLambdas in(String key, Stream<Formula> formulas) {
        if (formulas.anyMatch(formula -> formula instanceof Field field
                && field.dimension() == 1
                && (dimension > 1 || !(field instanceof Solution) || field instanceof Interpolant))) {
            keys.add(key);
        }
        return this;
    }

    /** Looks at the fluxes of some conditions. */
    public UnnamedLambdas inFluxes(List<BoundaryCondition> boundary) {
        for (int k = 0; k < boundary.size(); k++) {
            BoundaryCondition entry = boundary.get(k);
            in("boundary." + k + ".flux", IntStream.range(0, entry.fields()).mapToObj(entry::inflow));
        }
        return this;
    }

    /** One for each key that has such a function. */
    public List<String> warnings() {
        return keys.stream()
                .map(key -> key + ": a function of one variable is taken at x, not at " + unknown
                        + "; say which is meant, as in Formula.of(\"" + unknown + "\", lambda) or table.takenAt(\"x\")")
                .toList();
    }
}
