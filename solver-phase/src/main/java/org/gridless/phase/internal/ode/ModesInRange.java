package org.gridless.phase.internal.ode;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;

/** All eigenvalues in a range, with their modes. As a function it is the first mode, or 0 if there is none. */
record ModesInRange(LinearOde problem, List<OdeSolution> modes, long evaluations, List<String> warnings)
        implements OdeSolution {
    @Override
    public List<Complex> state(double t) {
        return modes.isEmpty()
                ? Collections.nCopies(problem.size(), Complex.ZERO)
                : modes.get(0).state(t);
    }

    @Override
    public List<List<Complex>> fundamental(double t) {
        throw new InputException(
                "eigenvalue", "each eigenvalue of a range has its own fundamental matrix; ask one of the modes");
    }

    @Override
    public OptionalDouble errorEstimate() {
        return OptionalDouble.of(modes.stream()
                .mapToDouble(mode -> mode.errorEstimate().orElseThrow())
                .max()
                .orElse(0));
    }

    @Override
    public Optional<Complex> eigenvalue() {
        return modes.stream().findFirst().flatMap(OdeSolution::eigenvalue);
    }

    @Override
    public int panels() {
        return modes.stream().mapToInt(OdeSolution::panels).max().orElse(0);
    }

    @Override
    public OdeSolution withInitial(double at, List<Complex> state) {
        throw PanelSolution.needsNewSolve();
    }

    @Override
    public OdeSolution withConditions(Condition... conditions) {
        throw PanelSolution.needsNewSolve();
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public int components() {
        return Math.max(1, problem.matrix().size());
    }

    @Override
    public boolean complex() {
        return !modes.isEmpty() && modes.get(0).complex();
    }

    @Override
    public int order() {
        return problem.size() - components();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        if (!modes.isEmpty()) {
            modes.get(0).evaluate(x, order, out);
            return;
        }
        out.resize(components(), x.count());
        Partial.upTo(order, 1).forEach(partial -> Arrays.fill(out.re(partial), 0));
    }

    @Override
    public String toString() {
        return Summary.ofSolution(OdeSolution.class, this, "eigenvalues", eigenvalues());
    }
}
