package org.gridless.integral.internal.nodal;

import org.gridless.spi.Option;
import org.gridless.spi.Options;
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
            @Options(
                    defaults = {
                        "basis: {name: rbf, kernel: gaussian, degree: -1}",
                        "quadrature: {name: gauss-legendre, points: 10, panels: 10}",
                        "iterate: true"
                    })
            Composed.Parts parts)
            implements Composed.Interpolating {}

    /** The method {@code mls-discrete-collocation}. */
    @Part(
            name = "mls-discrete-collocation",
            doc =
                    "collocation with moving least squares and a composite rule on each patch of a region (Assari, Adibi and Dehghan, 2013).")
    public record MlsDiscreteCollocation(
            @Options(
                    defaults = {
                        "basis: {name: mls, degree: 2, support: degree + 1, width: 0.5}",
                        "quadrature: {name: gauss-legendre, points: 8, panels: 3}"
                    })
            Composed.Parts parts,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest)
            implements Composed.Collocating {}

    /** The method {@code mldg}. */
    @Part(
            name = "mldg",
            doc = "The meshless local discrete Galerkin method for weakly singular kernels (Assari and Dehghan).")
    public record Mldg(
            @Options(
                    defaults = {
                        "basis: {name: mls, degree: 2, support: degree + 1}",
                        "quadrature: {name: gauss-legendre, points: 10}"
                    })
            Composed.Parts parts)
            implements Composed.Projecting {}

    /** The method {@code mls-gauss}. */
    @Part(name = "mls-gauss", doc = "collocation with linear moving least squares and one Gauss rule (El Jid, 2019).")
    public record MlsGauss(
            @Options(
                    defaults = {
                        "basis: {name: mls, degree: 1, support: degree + 1, weight: cubic-spline}",
                        "quadrature: {name: gauss-legendre, points: 7, panels: 1}"
                    })
            Composed.Parts parts,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest)
            implements Composed.Collocating {}

    /** The method {@code imls-collocation}. */
    @Part(
            name = "imls-collocation",
            doc = "collocation with interpolating moving least squares (Asgari, Mesforush and Nazemi, 2021).")
    public record ImlsCollocation(
            @Options(
                    defaults = {
                        "basis: {name: imls, degree: 2}",
                        "quadrature: {name: gauss-legendre, points: 7, panels: 1}"
                    })
            Composed.Parts parts,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest)
            implements Composed.Collocating {}

    /** The method {@code mls-collocation}. */
    @Part(name = "mls-collocation", doc = "collocation with moving least squares (Mirzaei, 2011).")
    public record MlsCollocation(
            @Options(
                    defaults = {
                        "basis: {name: mls, degree: 2}",
                        "quadrature: {name: gauss-legendre, points: 10, panels: 1}"
                    })
            Composed.Parts parts,

            @Option(doc = Composed.OVERTEST, byDefault = "1")
            int overtest)
            implements Composed.Collocating {}
}
