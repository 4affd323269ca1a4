package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.Optional;
import org.gridless.api.Complex;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Maximum;
import org.gridless.api.field.Field;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.engine.StepTolerance;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.region.NodalEquations;

/**
 * A problem solved on one set of nodes. Its fields have the form's real components, in the user's coordinates.
 *
 * @param scales its fields, and which of them are zero to rounding
 * @param flows empty beside eigenvalues
 */
record Level(
        Nodes nodes,
        FieldScales scales,
        State last,
        List<State> history,
        Optional<BoundaryFlows> flows,
        Spectrum spectrum,
        Effort effort,
        Checks checks,
        Optional<PdeSolution.Errors> errors,
        Optional<Maximum.Found> maximum)
        implements StepTolerance.Integrated {
    /** The solution at a time, with the integral of each component. */
    record State(double time, Field field, double[] integrals) {}

    /**
     * Eigenvalues with their modes; none for any other problem.
     *
     * @param unit the size of the lowest eigenvalues that the diffusion alone would give
     */
    record Spectrum(List<Complex> values, List<Field> modes, double unit) {
        static final Spectrum NONE = new Spectrum(List.of(), List.of(), 0);
    }

    /** The unknowns of the last state, and the counts that are reported. */
    record Effort(double[] unknowns, int iterations, int linearIterations, int steps) {}

    /**
     * What refinement compares beside the solution.
     *
     * @param lastSizes the largest unknown of each field, at the end
     * @param peaks the same at any time
     * @param residence the largest response to a unit source, where a linear flow is refined; else 0
     * @param stepError the change when a fixed time step was last halved
     * @param warnings of the method's fits
     */
    record Checks(double[] lastSizes, double[] peaks, double residence, double stepError, List<String> warnings) {}

    /** The level of some equations whose last state has these unknowns. */
    static Level of(
            NodalEquations equations, SolverContext solver, double time, double[] u, int iterations, int steps) {
        return new Level(
                equations.layout().userNodes(),
                solver.scales(),
                new State(time, equations.layout().toUser(equations.field(u)), equations.integrals(u)),
                List.of(),
                Optional.of(equations.flows(time, u)),
                Spectrum.NONE,
                new Effort(u, iterations, solver.iterations(), steps),
                new Checks(solver.scales().sizes(u), solver.scales().sizes(u), 0, 0, equations.warnings()),
                Optional.empty(),
                Optional.empty());
    }

    Level after(List<State> earlier, double[] peaks) {
        return new Level(
                nodes,
                scales,
                last,
                List.copyOf(earlier),
                flows,
                spectrum,
                effort,
                new Checks(checks.lastSizes, peaks, 0, 0, checks.warnings),
                errors,
                maximum);
    }

    Level with(double residence, double stepError) {
        return new Level(
                nodes,
                scales,
                last,
                history,
                flows,
                spectrum,
                effort,
                new Checks(checks.lastSizes, checks.peaks, residence, stepError, checks.warnings),
                errors,
                maximum);
    }

    Level with(Spectrum found) {
        return new Level(nodes, scales, last, history, Optional.empty(), found, effort, checks, errors, maximum);
    }

    Level with(PdeSolution.Errors known) {
        return new Level(nodes, scales, last, history, flows, spectrum, effort, checks, Optional.of(known), maximum);
    }

    Level with(Field corrected) {
        return new Level(
                nodes,
                scales,
                new State(last.time, corrected, last.integrals),
                history,
                flows,
                spectrum,
                effort,
                checks,
                errors,
                maximum);
    }

    Level with(BoundaryFlows other) {
        return new Level(nodes, scales, last, history, Optional.of(other), spectrum, effort, checks, errors, maximum);
    }

    Level with(Maximum.Found peak) {
        return new Level(nodes, scales, last, history, flows, spectrum, effort, checks, errors, Optional.of(peak));
    }

    @Override
    public int steps() {
        return effort.steps;
    }

    @Override
    public double[] peaks() {
        return checks.peaks;
    }
}
