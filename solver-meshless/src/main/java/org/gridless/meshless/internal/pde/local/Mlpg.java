package org.gridless.meshless.internal.pde.local;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.meshless.internal.pde.Driver;
import org.gridless.meshless.internal.pde.Layout;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Scheme;
import org.gridless.numerics.basis.Mls;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.numerics.quadrature.GaussLegendre;

/**
 * The meshless local Petrov-Galerkin methods. The number picks the test; direct or classical picks the basis's
 * derivatives, and nothing else.
 */
public interface Mlpg extends Method<Pde, PdeSolution> {
    /** The shape of a subdomain. */
    enum Form {
        BOX,
        BALL
    }

    /** Which method it is: its number, 1, 2, 4 or 5, and whether it is direct. */
    record Variant(int number, boolean direct) {}

    Variant variant();

    Basis.Factory basis();

    double overtest();

    Optional<LinearSolver> solver();

    TimeStepper stepper();

    default Form subdomain() {
        return Form.BALL;
    }

    default OptionalDouble size() {
        return OptionalDouble.empty();
    }

    default Integrator.Factory quadrature() {
        return new GaussLegendre();
    }

    @Override
    default PdeSolution solve(Pde problem, Run run) {
        if (!(overtest() >= 1 && overtest() <= 10)) {
            throw new InputException("method.overtest", "must be from 1 to 10, not " + overtest());
        }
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
        Model model = new Model(problem);
        return new Driver(model, true, (posed, layout) -> scheme(posed, layout, run), solver(), stepper(), run).solve();
    }

    private Scheme scheme(Model model, Layout layout, Run run) {
        Nodes nodes = LocalScheme.nodes(layout, layout.cloud().points);
        Basis trial = basis() instanceof Mls mls
                ? mls.with(variant().direct() ? Mls.Derivatives.DIRECT : Mls.Derivatives.STANDARD)
                        .on(nodes)
                : basis() instanceof Rbf rbf && variant().direct() ? rbf.localOn(nodes) : basis().on(nodes);
        List<double[]> centers = new ArrayList<>(
                IntStream.range(0, nodes.count()).mapToObj(layout.cloud()::at).toList());
        int more = (int) Math.round((overtest() - 1) * nodes.count());
        if (more > 0) {
            Points extra = Lattices.halton(Shape.of(model.problem.domain()), more);
            IntStream.range(0, more)
                    .mapToObj(p -> Space.minus(Space.point(extra, p), layout.origin()))
                    .filter(layout.boundary()::encloses)
                    .filter(point -> layout.facetsAt(point).isEmpty())
                    .forEach(centers::add);
        }

        LocalFunctionals test = variant().number() == 2
                ? new PointFunctionals(
                        centers,
                        centers.stream()
                                .map(center -> LocalFunctionals.wallAt(layout, model, center))
                                .toList())
                : subdomains(model, layout, centers);
        return new LocalScheme(model, layout, layout.cloud().points, trial, test, run);
    }

    private LocalFunctionals subdomains(Model model, Layout layout, List<double[]> centers) {
        boolean ball = subdomain() == Form.BALL;
        TestFunction function = TestFunction.CONSTANT;
        if (variant().number() == 4) {
            function = TestFunction.fundamental(model.dimension);
        } else if (variant().number() == 1 && !ball) {
            function = TestFunction.bubble();
        } else if (variant().number() == 1) {
            function = basis() instanceof Mls mls
                    ? TestFunction.weight(mls.weight(), mls.weightShape())
                    : TestFunction.weight(new SmoothKernels.Gaussian(OptionalDouble.empty()), 2);
        }
        Integrator line = quadrature().ofDegree(variant().direct() || model.dimension == 3 ? 11 : 19);
        double reach = ball ? size().orElse(0.7) : size().orElse(1) / 2;
        return new SubdomainFunctionals(
                layout,
                model,
                centers,
                new Subdomain(layout.boundary(), ball, line),
                reach,
                function,
                variant().direct() && variant().number() != 5);
    }
}
