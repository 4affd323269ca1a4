package org.gridless.numerics.method;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.numerics.local.LocalMethod;
import org.gridless.numerics.local.SubdomainTest;
import org.gridless.spi.Option;

/** The options of the meshless local Petrov-Galerkin methods that integrate over subdomains, whatever their equation. */
public record MlpgOptions(
        @Option(doc = ComposedMethod.BASIS, byDefault = "mls")
        Basis.Factory basis,

        @Option(doc = ComposedMethod.TEST, byDefault = "auto")
        Optional<TestFunctional.Factory> test,

        @Option(doc = "Of the method's own test: " + SubdomainTest.SUBDOMAIN, byDefault = "box")
        SubdomainTest.Form subdomain,

        @Option(doc = SubdomainTest.SIZE, byDefault = "auto")
        OptionalDouble size,

        @Option(doc = ComposedMethod.QUADRATURE, byDefault = "gauss-legendre")
        Integrator.Factory quadrature) {
    /** The documentation of the methods. */
    public static final String DIRECT =
            " Direct: one fit for each node, and integrals of polynomials only (Mirzaei and Schaback, 2013).";

    public static final String CLASSICAL = " Classical: a new fit at each quadrature point (Atluri and Shen, 2002).";

    /** The method with its own test, unless another was named. */
    public ComposedMethod method(
            boolean direct, BiFunction<SubdomainTest.Form, OptionalDouble, SubdomainTest> own, double overtest) {
        InputException.require(test.isEmpty() || size.isEmpty(), "method.size", "give it on the test that is named");
        try {
            return new ComposedMethod(new LocalMethod(
                    basis, direct, test.orElseGet(() -> own.apply(subdomain, size)), quadrature, overtest, false));
        } catch (InputException e) {
            throw new InputException("method." + e.key(), e.reason());
        }
    }
}
