package org.gridless.integral.internal.nodal;

import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.engine.FieldUnits;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.Galerkin;
import org.gridless.spi.Option;

/** A method that is a basis, a test and a quadrature. A record with these as options needs no code of its own. */
public interface Composed extends Method<IntegralEquation, IntegralSolution> {
    String OVERTEST = "Tests at this many times as many points as there are nodes, by least squares.";

    /** The options that all these methods have. */
    record Parts(
            @Option(doc = "The trial functions.", byDefault = "mls")
            Basis.Factory basis,

            @Option(
                    doc = "The rule for the integrals; graded-gauss takes over where a term is not smooth at xi = x.",
                    byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(
                    doc = "Reports the u that satisfies the equation at each point with the computed integrals.",
                    byDefault = "false")
            boolean iterate) {}

    Parts parts();

    TestFunctional.Factory test();

    /** Whether the integrands are interpolated at the nodes, in place of the unknown. */
    default boolean interpolatesIntegrands() {
        return false;
    }

    @Override
    default IntegralSolution solve(IntegralEquation problem, Run run) {
        return FieldUnits.solve(
                interpolatesIntegrands() ? Model.asWritten(problem) : Model.of(problem),
                (model, trial) -> new NodalMethod(this, model, trial).solve(),
                run);
    }

    /** Tests by values at points. */
    interface Collocating extends Composed {
        int overtest();

        @Override
        default TestFunctional.Factory test() {
            return overtest() == 1 ? new Collocation.AtNodes() : new OversampledCollocation(overtest());
        }
    }

    /** Tests by integrals against the basis. */
    interface Projecting extends Composed {
        @Override
        default TestFunctional.Factory test() {
            return new Galerkin.OverDomain();
        }
    }

    /** Collocates for the integrands (Kumar and Sloan, 1987), so that Newton's method needs no quadrature. */
    interface Interpolating extends Composed {
        @Override
        default TestFunctional.Factory test() {
            return new Collocation.AtNodes();
        }

        @Override
        default boolean interpolatesIntegrands() {
            return true;
        }
    }
}
