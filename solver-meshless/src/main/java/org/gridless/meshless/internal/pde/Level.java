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
        return withStates(last, List.copyOf(earlier), new Checks(checks.lastSizes, peaks, 0, 0, checks.warnings));
    }

    Level with(double residence, double stepError) {
        return withStates(
                last, history, new Checks(checks.lastSizes, checks.peaks, residence, stepError, checks.warnings));
    }

    Level with(Field corrected) {
        return withStates(new State(last.time, corrected, last.integrals), history, checks);
    }

    Level with(Spectrum found) {
        return withFindings(Optional.empty(), found, errors, maximum);
    }

    Level with(PdeSolution.Errors known) {
        return withFindings(flows, spectrum, Optional.of(known), maximum);
    }

    Level with(BoundaryFlows other) {
        return withFindings(Optional.of(other), spectrum, errors, maximum);
    }

    Level with(Maximum.Found peak) {
        return withFindings(flows, spectrum, errors, Optional.of(peak));
    }

    private Level withStates(State last, List<State> history, Checks checks) {
        return new Level(nodes, scales, last, history, flows, spectrum, effort, checks, errors, maximum);
    }

    private Level withFindings(
            Optional<BoundaryFlows> flows,
            Spectrum spectrum,
            Optional<PdeSolution.Errors> errors,
            Optional<Maximum.Found> maximum) {
        return new Level(nodes, scales, last, history, flows, spectrum, effort, checks, errors, maximum);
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
