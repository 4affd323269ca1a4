package org.gridless.numerics.method;

import java.util.Optional;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.numerics.galerkin.ReconstructionBasis;
import org.gridless.spi.Option;

/** The parts of {@code direct-galerkin}, whatever its equation. */
public record GalerkinOptions(
        @Option(doc = ReconstructionBasis.DEGREE, byDefault = "auto")
        OptionalInt degree,

        @Option(doc = "The trial functions; auto is reconstruction, of that degree.", byDefault = "auto")
        Optional<Basis.Factory> basis,

        @Option(doc = "The functionals that the equation is tested with.", byDefault = "galerkin")
        TestFunctional.Factory test,

        @Option(doc = ComposedMethod.QUADRATURE, byDefault = "gauss-legendre")
        Integrator.Factory quadrature) {
    public GalerkinOptions {
        InputException.require(degree.isEmpty() || basis.isEmpty(), "degree", "give it on the basis that is named");
        ReconstructionBasis.check(degree);
    }

    public ComposedMethod method() {
        return ComposedMethod.direct(basis.orElseGet(() -> new ReconstructionBasis(degree)), test, quadrature);
    }
}
