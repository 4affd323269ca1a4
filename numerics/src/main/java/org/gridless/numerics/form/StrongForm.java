package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.numerics.form.Slopes.Entry;
import org.gridless.numerics.formula.Expr;

/**
 * A form with its divergence carried out, for collocation: the residual of an equation is its lower terms, less each
 * diffusion times a second derivative. Immutable.
 *
 * @param lower the terms without second derivatives
 * @param diffusions the derivatives of the flux by the gradients
 * @param factors the values of those, in their order, with their own derivatives by the state
 */
public record StrongForm(Form.Terms lower, List<Entry> diffusions, Form.Terms factors) {
    /** Empty if the flux holds a lambda, which has no derivative. */
    public static Optional<StrongForm> of(Form form) {
        List<Expr> lower = new ArrayList<>(form.sink.formulas);
        for (int k = 0; k < form.flux.formulas.size(); k++) {
            Optional<Expr> slope =
                    form.flux.formulas.get(k).derivative(form.variables.graph().variable(k % form.dimension));
            if (slope.isEmpty()) {
                return Optional.empty();
            }
            lower.set(k / form.dimension, lower.get(k / form.dimension).minus(slope.get()));
        }
        for (Entry e : form.flux.slopes.entries()) {
            if (e.trial() == 0) {
                Expr term = e.value().times(form.variables.state(e.unknown(), e.test()));
                lower.set(e.equation(), lower.get(e.equation()).minus(term));
            }
        }
        List<Entry> diffusions =
                form.flux.slopes.entries().stream().filter(Entry::isDiffusion).toList();
        return Optional.of(new StrongForm(
                form.scalars(lower, "source"),
                diffusions,
                form.scalars(diffusions.stream().map(Entry::value).toList(), form.fluxKey())));
    }
}
