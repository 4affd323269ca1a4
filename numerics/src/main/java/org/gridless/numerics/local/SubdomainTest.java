package org.gridless.numerics.local;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** A test that integrates an equation over a box or a ball around each node. Its parts are the tests of the MLPG methods. */
public interface SubdomainTest extends TestFunctional.Factory {
    /** The documentation of the options. */
    String SUBDOMAIN = "box or ball.";

    String SIZE = "In node spacings: the box's side, or the ball's radius. auto is 1, or 0.7.";

    /** The shape of a subdomain. */
    enum Form {
        BOX,
        BALL
    }

    Form subdomain();

    OptionalDouble size();

    /** The test function, given the weight of the basis's fits if it has one. */
    TestFunction function(int dimension, Optional<RadialKernel> weight);

    /**
     * The tests around some centers, for an equation of some components.
     *
     * @param strong whether both derivatives may stay on the trial function
     */
    default LocalFunctionals on(
            NodeLayout layout,
            List<double[]> centers,
            int components,
            Integrator rule,
            Optional<RadialKernel> weight,
            boolean strong) {
        boolean ball = subdomain() == Form.BALL;
        TestFunction function = function(layout.boundary().dimension(), weight);
        return new SubdomainFunctionals(
                layout,
                components,
                centers,
                new Subdomain(layout.boundary(), ball, rule),
                ball ? size().orElse(0.7) : size().orElse(1) / 2,
                function,
                strong && !function.equals(TestFunction.CONSTANT));
    }

    @Override
    default TestFunctional on(Nodes nodes, Basis trial, Integrator rule) {
        InputException.require(
                !(nodes.domain() instanceof ClosedSurface),
                "method.test",
                "integrates over flat subdomains; on the sphere use caps");
        Points points = nodes.points();
        return on(
                NodeLayout.around(nodes, new Detached()),
                IntStream.range(0, points.count())
                        .mapToObj(p -> Space.point(points, p))
                        .toList(),
                1,
                rule,
                Optional.empty(),
                false);
    }

    private static void check(OptionalDouble size) {
        InputException.require(
                size.orElse(1) > 0 && size.orElse(1) <= 10, "size", "must be positive, and at most 10 node spacings");
    }

    /** The test {@code local-weight}. */
    @Part(
            name = "local-weight",
            doc =
                    "A function that vanishes on the edge of a subdomain around each node: MLPG1 (Atluri and Shen, 2002).")
    record Weight(
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size)
            implements SubdomainTest {
        /** The shape of the Gaussian that stands in where the basis has no weight. */
        private static final double SHAPE = 2;

        public Weight {
            check(size);
        }

        @Override
        public TestFunction function(int dimension, Optional<RadialKernel> weight) {
            return subdomain == Form.BOX
                    ? TestFunction.bubble()
                    : weight.map(kernel -> TestFunction.weight(kernel, 1))
                            .orElseGet(() ->
                                    TestFunction.weight(new SmoothKernels.Gaussian(OptionalDouble.empty()), SHAPE));
        }
    }

    /** The test {@code fundamental-solution}. */
    @Part(
            name = "fundamental-solution",
            doc =
                    "The fundamental solution of Laplace's equation on a ball around each node: MLPG4 (Atluri and Shen, 2002).")
    record Fundamental(
            @Option(doc = SUBDOMAIN, byDefault = "ball") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size)
            implements SubdomainTest {
        public Fundamental {
            check(size);
            InputException.require(subdomain == Form.BALL, "subdomain", "the fundamental solution needs a ball");
        }

        @Override
        public TestFunction function(int dimension, Optional<RadialKernel> weight) {
            return TestFunction.fundamental(dimension);
        }
    }

    /** The test {@code flux-balance}. */
    @Part(
            name = "flux-balance",
            doc =
                    "Balances the fluxes through the edge of a subdomain around each node: MLPG5 (Atluri and Shen, 2002).")
    record Balance(
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size)
            implements SubdomainTest {
        public Balance {
            check(size);
        }

        @Override
        public TestFunction function(int dimension, Optional<RadialKernel> weight) {
            return TestFunction.CONSTANT;
        }
    }
}
