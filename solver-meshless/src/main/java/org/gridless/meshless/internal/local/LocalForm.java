package org.gridless.meshless.internal.local;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.meshless.internal.space.Layout;
import org.gridless.numerics.basis.Mls;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.numerics.quadrature.GaussLegendre;

/** The choices that make a meshless local Petrov-Galerkin method, whatever its equation. */
public interface LocalForm {
    /** The documentation of the methods and their options. */
    String DIRECT = " Direct: one fit for each node, and integrals of polynomials only (Mirzaei and Schaback, 2013).";

    String CLASSICAL = " Classical: a new fit at each quadrature point (Atluri and Shen, 2002).";
    String BASIS = "The trial functions.";
    String SUBDOMAIN = "box or ball.";
    String SIZE = "In node spacings: the box's side, or the ball's radius. auto is 1, or 0.7.";
    String QUADRATURE = "The rule along each axis of a subdomain.";

    /** The shape of a subdomain. */
    enum Form {
        BOX,
        BALL
    }

    /** Which method it is: its number, 1, 2, 4 or 5, which picks the test, and whether the basis's derivatives are direct. */
    record Variant(int number, boolean direct) {}

    Variant variant();

    Basis.Factory basis();

    default Form subdomain() {
        return Form.BALL;
    }

    default OptionalDouble size() {
        return OptionalDouble.empty();
    }

    default Integrator.Factory quadrature() {
        return new GaussLegendre();
    }

    /** Refuses choices that do not go together. */
    default void check() {
        if (!(size().orElse(1) > 0 && size().orElse(1) <= 10)) {
            throw new InputException("method.size", "must be positive, and at most 10 node spacings");
        }
        if (variant().number() == 4 && subdomain() != Form.BALL) {
            throw new InputException("method.subdomain", "the fundamental solution needs a ball");
        }
        if (variant().direct() && basis() instanceof Mls mls && mls.degree() < 2) {
            throw new InputException(
                    "method.basis.degree",
                    "must be at least 2: a direct method tests polynomials, and those of degree 1 give rows of zeros");
        }
    }

    /** The basis on a layout's nodes. */
    default Basis trial(Layout layout) {
        Nodes nodes = layout.nodes(layout.cloud().points);
        return basis() instanceof Mls mls
                ? mls.with(variant().direct() ? Mls.Derivatives.DIRECT : Mls.Derivatives.STANDARD)
                        .on(nodes)
                : basis() instanceof Rbf rbf && variant().direct() ? rbf.localOn(nodes) : basis().on(nodes);
    }

    /**
     * The tests on the subdomains around some centers, for an equation of some components.
     *
     * @param strong whether the equation can be had with both derivatives on the trial function
     */
    default LocalFunctionals subdomains(Layout layout, List<double[]> centers, int components, boolean strong) {
        int d = layout.boundary().dimension();
        boolean ball = subdomain() == Form.BALL;
        TestFunction function = TestFunction.CONSTANT;
        if (variant().number() == 4) {
            function = TestFunction.fundamental(d);
        } else if (variant().number() == 1 && !ball) {
            function = TestFunction.bubble();
        } else if (variant().number() == 1) {
            function = basis() instanceof Mls mls
                    ? TestFunction.weight(mls.weight(), mls.weightShape())
                    : TestFunction.weight(new SmoothKernels.Gaussian(OptionalDouble.empty()), 2);
        }
        Integrator line = quadrature().ofDegree(variant().direct() || d == 3 ? 11 : 19);
        double reach = ball ? size().orElse(0.7) : size().orElse(1) / 2;
        return new SubdomainFunctionals(
                layout,
                components,
                centers,
                new Subdomain(layout.boundary(), ball, line),
                reach,
                function,
                strong && variant().direct() && variant().number() != 5);
    }
}
