package org.gridless.numerics.local;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.numerics.basis.Mls;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.numerics.region.NodeLayout;

/**
 * The choices that make a meshless local Petrov-Galerkin method, whatever its equation.
 *
 * @param number 1, 2, 4 or 5, which picks the test
 * @param direct whether the derivatives of the basis are direct
 */
public record LocalForm(
        int number,
        boolean direct,
        Basis.Factory basis,
        Form subdomain,
        OptionalDouble size,
        Integrator.Factory quadrature) {
    /** The documentation of the methods and their options. */
    public static final String DIRECT =
            " Direct: one fit for each node, and integrals of polynomials only (Mirzaei and Schaback, 2013).";

    public static final String CLASSICAL = " Classical: a new fit at each quadrature point (Atluri and Shen, 2002).";
    public static final String BASIS = "The trial functions.";
    public static final String SUBDOMAIN = "box or ball.";
    public static final String SIZE = "In node spacings: the box's side, or the ball's radius. auto is 1, or 0.7.";
    public static final String QUADRATURE = "The rule along each axis of a subdomain.";

    /** The shape of a subdomain. */
    public enum Form {
        BOX,
        BALL
    }

    /** Refuses choices that do not go together. */
    public LocalForm {
        if (!(size.orElse(1) > 0 && size.orElse(1) <= 10)) {
            throw new InputException("method.size", "must be positive, and at most 10 node spacings");
        }
        if (number == 4 && subdomain != Form.BALL) {
            throw new InputException("method.subdomain", "the fundamental solution needs a ball");
        }
        if (direct && basis instanceof Mls mls && mls.degree() < 2) {
            throw new InputException(
                    "method.basis.degree",
                    "must be at least 2: a direct method tests polynomials, and those of degree 1 give rows of zeros");
        }
    }

    /** The basis on a layout's nodes. */
    public Basis trial(NodeLayout layout) {
        Nodes nodes = layout.nodes(layout.cloud().points);
        return basis instanceof Mls mls
                ? mls.with(direct ? Mls.Derivatives.DIRECT : Mls.Derivatives.STANDARD)
                        .on(nodes)
                : basis instanceof Rbf rbf && direct ? rbf.localOn(nodes) : basis.on(nodes);
    }

    /**
     * The tests on the subdomains around some centers, for an equation of some components.
     *
     * @param strong whether the equation can be had with both derivatives on the trial function
     */
    public LocalFunctionals subdomains(NodeLayout layout, List<double[]> centers, int components, boolean strong) {
        int d = layout.boundary().dimension();
        boolean ball = subdomain == Form.BALL;
        TestFunction function = TestFunction.CONSTANT;
        if (number == 4) {
            function = TestFunction.fundamental(d);
        } else if (number == 1 && !ball) {
            function = TestFunction.bubble();
        } else if (number == 1) {
            function = basis instanceof Mls mls
                    ? TestFunction.weight(mls.weight(), mls.weightShape())
                    : TestFunction.weight(new SmoothKernels.Gaussian(OptionalDouble.empty()), 2);
        }
        Integrator line = quadrature.ofDegree(direct || d == 3 ? 11 : 19);
        double reach = ball ? size.orElse(0.7) : size.orElse(1) / 2;
        return new SubdomainFunctionals(
                layout,
                components,
                centers,
                new Subdomain(layout.boundary(), ball, line),
                reach,
                function,
                strong && direct && number != 5);
    }
}
