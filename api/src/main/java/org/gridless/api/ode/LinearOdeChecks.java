package org.gridless.api.ode;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;

/** Refuses a {@link LinearOde} whose pieces do not fit together. */
final class LinearOdeChecks {
    private LinearOdeChecks() {}

    static void check(LinearOde ode) {
        checkEquation(ode);
        checkConditions(ode);
    }

    private static void checkEquation(LinearOde ode) {
        Interval domain = ode.domain();
        List<List<Formula>> matrix = ode.matrix();
        int size = ode.size();
        if (!Double.isFinite(domain.to() - domain.from()) || !(domain.from() < domain.to())) {
            throw new InputException(
                    "domain",
                    "the interval must be finite and increasing; to go backward, give the initial values at its right end");
        }
        if (matrix.isEmpty() == ode.coefficients().isEmpty()) {
            throw new InputException("matrix", "give either matrix or coefficients, and not both");
        }
        if (size < 1 || size > LinearOde.MAX_SIZE) {
            throw new InputException(
                    matrix.isEmpty() ? "coefficients" : "matrix",
                    "the order must be 1 to " + LinearOde.MAX_SIZE + ", not " + size);
        }
        for (int i = 0; i < matrix.size(); i++) {
            if (matrix.get(i).size() != size) {
                throw new InputException(
                        "matrix." + i,
                        "the matrix must be square: this row needs " + size + " entries, not "
                                + matrix.get(i).size());
            }
        }
        if (ode.sources().size() > LinearOde.MAX_SIZE) {
            throw new InputException("source", "has more than " + LinearOde.MAX_SIZE + " terms");
        }
        for (LinearOde.Source source : ode.sources()) {
            if (source.amplitudes().size() != Math.max(1, matrix.size())) {
                throw new InputException(
                        "source",
                        "needs " + (matrix.isEmpty() ? "one formula" : size + " formulas, one a row") + ", not "
                                + source.amplitudes().size());
            }
        }
        ode.breakpoints().forEach(point -> Checks.inside("breakpoints", point, domain));
        for (double point : ode.watched()) {
            Checks.inside("evaluate", point, domain);
        }
    }

    private static void checkConditions(LinearOde ode) {
        Interval domain = ode.domain();
        List<Condition> conditions = ode.conditions();
        LinearOde.Initial initial = ode.initial().orElse(null);
        LinearOde.Eigenvalue eigenvalue = ode.eigenvalue().orElse(null);
        int size = ode.size();
        if ((initial == null) == conditions.isEmpty()) {
            throw new InputException("initial", "give either initial or conditions, and not both");
        }
        if (eigenvalue != null
                && (initial != null
                        || !ode.sources().isEmpty()
                        || !eigenvalue.near().isFinite())) {
            throw new InputException("eigenvalue", "needs a finite guess, homogeneous conditions, and no source");
        }
        if (initial != null) {
            Checks.inside("initial", initial.at(), domain);
            if (initial.state().size() != size || !initial.state().stream().allMatch(Complex::isFinite)) {
                throw new InputException("initial", "needs " + size + " finite entries, not " + initial.state());
            }
            return;
        }
        int count = 0;
        Set<Double> singular = new HashSet<>();
        for (int c = 0; c < conditions.size(); c++) {
            String key = "conditions." + c;
            if (conditions.get(c) instanceof Condition.Regular regular) {
                if ((regular.end() != domain.from() && regular.end() != domain.to()) || !singular.add(regular.end())) {
                    throw new InputException(key, "regular holds at an end of the interval, and once");
                }
                if (regular.kept() < 1 || regular.kept() >= size) {
                    throw new InputException(
                            key, "regular must keep at least one of the " + size + " solutions, and not all");
                }
                count += size - regular.kept();
            } else if (conditions.get(c) instanceof Condition.Linear linear) {
                checkTerms(ode, key, linear.terms());
                count++;
            }
        }
        if (count != size) {
            throw new InputException(
                    "conditions", "an equation of order " + size + " needs " + size + " conditions, not " + count);
        }
    }

    private static void checkTerms(LinearOde ode, String key, List<Condition.Weights> terms) {
        Interval domain = ode.domain();
        int size = ode.size();
        if (terms.isEmpty()) {
            throw new InputException(key, "needs a point");
        }
        for (Condition.Weights term : terms) {
            Checks.inside(key + ".at", term.at(), domain);
            if (!term.weights().isEmpty() && term.weights().size() != size) {
                throw new InputException(
                        key + ".weights",
                        "needs " + size + " entries, not " + term.weights().size());
            }
            if (ode.eigenvalue().isPresent()
                    && (terms.size() > 1 || (term.at() != domain.from() && term.at() != domain.to()))) {
                throw new InputException(key, "with eigenvalue, each condition holds at one end");
            }
        }
    }
}
