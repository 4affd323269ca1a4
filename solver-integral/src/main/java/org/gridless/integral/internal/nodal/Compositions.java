package org.gridless.integral.internal.nodal;

import org.gridless.api.discretization.TestFunctional;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Part;

/** The tests, each with any basis and any quadrature. */
public final class Compositions {
    private Compositions() {}

    /** The method {@code collocation}. */
    @Part(name = "collocation", doc = "Requires the equation to hold at the nodes, for any basis and quadrature.")
    public record ByCollocation(
            @Options Composed.Parts parts,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest) implements Composed.Collocating {}

    /** The method {@code galerkin}. */
    @Part(name = "galerkin", doc = "Makes the residual orthogonal to the basis, for any basis and quadrature.")
    public record ByGalerkin(@Options Composed.Parts parts) implements Composed.Projecting {}

    /** The method {@code petrov-galerkin}. */
    @Part(name = "petrov-galerkin", doc = "Any basis, any test and any quadrature.")
    public record ByAnyTest(
            @Options Composed.Parts parts,

            @Option(doc = "The functionals that the residual must vanish under.", byDefault = "collocation")
            TestFunctional.Factory test)
            implements Composed {}

    /** The method {@code kumar-sloan}. */
    @Part(
            name = "kumar-sloan",
            doc = "Collocation for the integrand in place of u (Kumar and Sloan, 1987), for Hammerstein terms.")
    public record ByKumarSloan(
            @Options(defaults = "iterate: true") Composed.Parts parts) implements Composed.Interpolating {}
}
