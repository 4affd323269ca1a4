package org.gridless.integral.internal.nodal;

import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** Published methods, each a test with a preset basis and quadrature. */
public final class Presets {
    private Presets() {}

    /** The method {@code rbf-collocation}. */
    @Part(
            name = "rbf-collocation",
            doc =
                    "kumar-sloan with flat radial kernels, whose cardinal functions are found in extended precision (Assari, 2018).")
    public record RbfCollocation(
            @Option(doc = Composed.BASIS, byDefault = "{name: rbf, kernel: gaussian, degree: -1}")
            Basis.Factory basis,

            @Option(doc = Composed.QUADRATURE, byDefault = "{name: gauss-legendre, points: 10, panels: 10}")
            Integrator.Factory quadrature,

            @Option(doc = Composed.ITERATE, byDefault = "true")
            boolean iterate)
            implements Composed.Interpolating {}

    /** The method {@code mls-discrete-collocation}. */
    @Part(
            name = "mls-discrete-collocation",
            doc =
                    "collocation with moving least squares and a composite rule on each patch of a region (Assari, Adibi and Dehghan, 2013).")
    public record MlsDiscreteCollocation(
            @Option(doc = Composed.BASIS, byDefault = "{name: mls, degree: 2, support: degree + 1, width: 0.5}")
            Basis.Factory basis,

            @Option(doc = Composed.QUADRATURE, byDefault = "{name: gauss-legendre, points: 8, panels: 3}")
            Integrator.Factory quadrature,

            @Option(doc = Composed.ITERATE, byDefault = "false")
            boolean iterate,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest)
            implements Composed.Collocating {}

    /** The method {@code mldg}. */
    @Part(
            name = "mldg",
            doc = "The meshless local discrete Galerkin method for weakly singular kernels (Assari and Dehghan).")
    public record Mldg(
            @Option(doc = Composed.BASIS, byDefault = "{name: mls, degree: 2, support: degree + 1}")
            Basis.Factory basis,

            @Option(doc = Composed.QUADRATURE, byDefault = "{name: gauss-legendre, points: 10}")
            Integrator.Factory quadrature,

            @Option(doc = Composed.ITERATE, byDefault = "false")
            boolean iterate)
            implements Composed.Projecting {}

    /** The method {@code mls-gauss}. */
    @Part(name = "mls-gauss", doc = "collocation with linear moving least squares and one Gauss rule (El Jid, 2019).")
    public record MlsGauss(
            @Option(
                    doc = Composed.BASIS,
                    byDefault = "{name: mls, degree: 1, support: degree + 1, weight: cubic-spline}")
            Basis.Factory basis,

            @Option(doc = Composed.QUADRATURE, byDefault = "{name: gauss-legendre, points: 7, panels: 1}")
            Integrator.Factory quadrature,

            @Option(doc = Composed.ITERATE, byDefault = "false")
            boolean iterate,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest)
            implements Composed.Collocating {}

    /** The method {@code imls-collocation}. */
    @Part(
            name = "imls-collocation",
            doc = "collocation with interpolating moving least squares (Asgari, Mesforush and Nazemi, 2021).")
    public record ImlsCollocation(
            @Option(doc = Composed.BASIS, byDefault = "{name: imls, degree: 2}")
            Basis.Factory basis,

            @Option(doc = Composed.QUADRATURE, byDefault = "{name: gauss-legendre, points: 7, panels: 1}")
            Integrator.Factory quadrature,

            @Option(doc = Composed.ITERATE, byDefault = "false")
            boolean iterate,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest)
            implements Composed.Collocating {}

    /** The method {@code mls-collocation}. */
    @Part(name = "mls-collocation", doc = "collocation with moving least squares (Mirzaei, 2011).")
    public record MlsCollocation(
            @Option(doc = Composed.BASIS, byDefault = "{name: mls, degree: 2}")
            Basis.Factory basis,

            @Option(doc = Composed.QUADRATURE, byDefault = "{name: gauss-legendre, points: 10, panels: 1}")
            Integrator.Factory quadrature,

            @Option(doc = Composed.ITERATE, byDefault = "false")
            boolean iterate,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest)
            implements Composed.Collocating {}
}
