package org.gridless.flow.internal;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Formula;
import org.gridless.api.flow.Flow;
import org.gridless.api.flow.FlowCondition;
import org.gridless.api.flow.FlowSolution;
import org.gridless.api.pde.PdeSolution;
import org.gridless.spi.Formulas;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The method of the kind {@code flow}. It hands a weak form to the engine, and names the results as a flow has them. */
@Part(
        name = HpFlow.NAME,
        doc =
                "Polynomials of high degree for the velocity and the pressure, on cells cut from the domain and joined by interior"
                        + " penalties (Cockburn, Kanschat and Schötzau, 2009). It estimates every result, and refines in size and degree.")
public record HpFlow(
        Formulas formulas,

        @Option(doc = "Of the polynomials at the start, 2 to 7; refinement raises it cell by cell.", byDefault = "auto")
        OptionalInt degree,

        @Option(doc = "The trial functions: trefftz or cell-polynomials.", byDefault = "trefftz")
        Basis.Factory basis,

        @Option(doc = "The functionals that the equations are tested with.", byDefault = "galerkin")
        TestFunctional.Factory test,

        @Option(doc = "The rule that those on cells and faces are products of.", byDefault = "gauss-legendre")
        Integrator.Factory quadrature)
        implements Method<Flow, FlowSolution> {
    static final String NAME = "hp-galerkin";

    @Override
    public FlowSolution solve(Flow problem, Run run) {
        requireSoundFormulas(problem);
        Choice parts = Choice.of(NAME).with("basis", basis).with("test", test).with("quadrature", quadrature);
        Choice method = degree.isPresent() ? parts.with("degree", degree.getAsInt()) : parts;
        try {
            return run.solveAs(new NavierStokes(problem).equations(), method, PdeSolution.class, SolvedFlow::new);
        } catch (InputException e) {
            throw restated(e);
        } catch (NotSolvedException e) {
            throw new NotSolvedException(
                    e.shortage(),
                    e.reason().replace('_', ' '),
                    e.advice(),
                    e.best().orElse(null));
        }
    }

    /** A mistake by the key that a flow has for it. The engine knows the viscosity as a diffusion. */
    private static InputException restated(InputException e) {
        if (e.reason().contains("a diffusion")) {
            int place = e.reason().lastIndexOf(" at ");
            return new InputException(
                    "viscosity",
                    place < 0 ? "must be positive" : "is negative" + e.reason().substring(place));
        }
        String key = NavierStokes.keyOf(e.key());
        return key.equals(e.key()) ? e : new InputException(key, e.reason());
    }

    /** The engine would take complex formulas, and ones that use its fields. */
    private void requireSoundFormulas(Flow problem) {
        int d = problem.domain().dimension();
        String[] axes = Arrays.copyOf(new String[] {"x", "y", "z"}, d);
        String[] withNormal = Stream.concat(Stream.of(axes), Stream.of(axes).map(axis -> "n" + axis))
                .toArray(String[]::new);
        real(problem.viscosity(), "viscosity", axes);
        for (int a = 0; a < d; a++) {
            real(problem.force().get(a), "force." + a, axes);
        }
        for (int k = 0; k < problem.boundary().size(); k++) {
            FlowCondition entry = problem.boundary().get(k);
            String key = "boundary." + k;
            entry.givenPressure().ifPresent(given -> real(given, key + ".pressure", axes));
            IntStream.range(0, d)
                    .forEach(a ->
                            entry.prescribed(a).ifPresent(given -> real(given, key + ".velocity." + a, withNormal)));
        }
    }

    private void real(Formula formula, String key, String... variables) {
        InputException.require(!formulas.field(formula, key, 0, variables).complex(), key, "must be real");
    }
}
