package org.gridless.spi;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.DiscreteEquations;
import org.gridless.api.discretization.DiscreteForm;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Eigenpair;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.LinearSystem;
import org.gridless.api.discretization.MatrixBuilder;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Term;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.WeakForm;
import org.gridless.spi.output.Values;

/**
 * The engine that the stock kinds run on, piece by piece. To have all of it at once, with refinement and an estimate,
 * state a {@link WeakForm} and hand {@link Pde#of} to {@link Run#solve}. A part receives it as a component without
 * {@link Option}; it is not for plugins to implement. Safe to share between threads.
 */
public interface Solvers {
    /** A basis, a test and a quadrature on some nodes, for operators that are written as {@link Term terms}. */
    Discretization discretize(Nodes nodes, Basis.Factory basis, TestFunctional.Factory test, Integrator rule);

    /**
     * A problem's equations, with their face and boundary terms. The nodes may be reordered, and some added to the boundary.
     *
     * @throws InputException with the reason, if the parts do not go together
     */
    DiscreteForm equations(
            Pde problem,
            NodeSet nodes,
            Basis.Factory basis,
            TestFunctional.Factory test,
            Integrator.Factory quadrature,
            Run run);

    /** An empty matrix to add entries to. */
    MatrixBuilder matrix();

    /**
     * Solves a square system directly, a complex one too; a tall one by least squares.
     *
     * @param positions of the nodes; each has equally many unknowns, which stand together
     * @throws NotSolvedException if it is singular
     */
    Values solve(LinearSystem system, Points positions, Run run);

    /**
     * The u with r(0, u) = 0, by Newton's method unless the equations are linear.
     *
     * @throws NotSolvedException if none is found
     */
    double[] steady(DiscreteEquations equations, double[] guess, LinearSolver solver, Run run);

    /**
     * Follows equations through a span, and returns the last state. Where M₂ is present, a state is u and then u'.
     *
     * @param tolerance without a fixed step: the error of each step, or where M₂ is present that of the last u, relative to
     *     the size of each field
     * @param observer gets the state at each time that the span keeps
     * @throws NotSolvedException if the solution blows up
     */
    double[] evolve(
            DiscreteEquations equations,
            double[] start,
            TimeSpan span,
            TimeStepper stepper,
            LinearSolver solver,
            double tolerance,
            ObjDoubleConsumer<double[]> observer,
            Run run);

    /**
     * The eigenpairs of the Jacobian at 0 against the mass of the highest order, by increasing real part.
     *
     * @param below a number below all eigenvalues, and not far below; those nearest to it are found
     * @throws NotSolvedException if they do not converge
     */
    List<Eigenpair> eigenpairs(DiscreteEquations equations, int count, double below, LinearSolver solver, Run run);

    /**
     * Solves on ever more nodes, until the answer stops changing. Each component is held to the tolerance of its own size.
     *
     * @param solve the answer on some nodes, which are as {@link Geometry#nodes} gives them
     * @param finish makes the solution from an answer and the estimate of its largest absolute error
     * @throws NotSolvedException with the best solution, if the tolerance is out of reach or memory is spent
     */
    <F extends Field, S extends Solution> S refine(
            Domain domain, double tolerance, Function<Nodes, F> solve, BiFunction<F, Double, S> finish, Run run);
}
