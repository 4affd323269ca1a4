package org.gridless.numerics.method;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.numerics.hp.CellBasis;
import org.gridless.spi.Option;

/** The parts of {@code hp-galerkin}, whatever its equation. */
public record HpOptions(
        @Option(doc = "Of the polynomials at the start, 2 to 7; refinement raises it cell by cell.", byDefault = "auto")
        OptionalInt degree,

        @Option(
                doc = "The trial functions. A basis on nodes brings their cells, and their refinement.",
                byDefault = "trefftz")
        Basis.Factory basis,

        @Option(doc = "The functionals that the equation is tested with.", byDefault = "galerkin")
        TestFunctional.Factory test,

        @Option(doc = ComposedMethod.QUADRATURE, byDefault = "gauss-legendre")
        Integrator.Factory quadrature) {
    /** The documentation of the method. */
    public static final String DOC =
            "Polynomials of high degree on nearly convex cells cut from the domain, joined by interior penalties (Cangiani,"
                    + " Georgoulis and Houston, 2014). It estimates every result, and refines in size and degree.";

    public HpOptions {
        InputException.require(
                degree.isEmpty() || basis instanceof CellBasis, "degree", "give it on the basis that is named");
    }

    public ComposedMethod method() {
        return ComposedMethod.direct(basis, test, quadrature);
    }
}
