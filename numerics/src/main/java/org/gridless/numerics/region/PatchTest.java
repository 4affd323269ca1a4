package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/**
 * Checks that a basis can carry a method on nodes: its unknowns are values at the nodes, and it takes the derivatives of low
 * polynomials exactly. Without that, more nodes do not make the error smaller.
 */
public final class PatchTest {
    private static final int PLACES = 12;

    /** Errors of a derivative, in units of the spacing: beyond one a result is worthless, and below the other is rounding. */
    private static final double REFUSED = 0.05;

    private static final double EXACT = 1e-5;

    private PatchTest() {}

    /**
     * Checks a basis on some positions for the polynomials up to a degree.
     *
     * @throws InputException if it fails
     */
    public static void require(Basis basis, NodeLayout layout, Points positions, int degree, Run run) {
        InputException.require(
                basis.size() == positions.count(),
                "method.basis",
                "this method needs one function for each node, whose coefficient is the value there");
        InputException.require(
                basis.order() >= degree,
                "method.basis.degree",
                "must be at least " + degree + ", for derivatives of that order; or take a smoother weight or kernel");
        Basis.Local local = basis.local();
        double defect = IntStream.range(0, PLACES)
                .mapToDouble(k ->
                        defect(local, layout, positions, (int) (layout.cloud().count() * (k + 0.5) / PLACES), degree))
                .max()
                .orElseThrow();
        String fault = "does not reproduce the polynomials of degree " + degree + " from their values at the nodes";
        InputException.require(
                defect <= REFUSED,
                "method.basis",
                fault + ", so this method would not converge; give it the degree " + degree
                        + " or more, and a kernel its shape");
        if (defect > EXACT && !basis.conforming()) {
            run.warn(String.format(
                    Locale.ROOT,
                    "the basis %s, so an error of about %.0e may stay however many they are",
                    fault,
                    defect));
        }
    }

    private static double defect(Basis.Local local, NodeLayout layout, Points positions, int node, int degree) {
        int d = positions.dimension();
        double[] center = layout.cloud().at(node);
        double h = layout.spacing().applyAsDouble(center);
        Monomials monomials = new Monomials(d, degree);
        Patch patch = new Patch(d);
        patch.setPoint(Site.STRONG, layout.cloud().points, node, 0);
        Jets functions = new Jets();
        int count = local.focus(patch);
        local.evaluate(patch.piece(0).points(), degree, functions);
        double worst = 0;
        double[] values = new double[monomials.size()];
        for (Partial partial : monomials.exponents()) {
            Row row = new Row();
            local.lift(Arrays.copyOf(functions.re(partial), count), row);
            double[] errors = new double[values.length];
            monomials.evaluate(new double[3], partial, errors);
            for (int e = 0; e < row.size(); e++) {
                double[] offset = Space.minus(Space.point(positions, row.column(e)), center);
                monomials.evaluate(Space.times(1 / h, offset), Partial.VALUE, values);
                Vectors.add(-row.value(e) * Math.pow(h, partial.order()), values, errors);
            }
            worst = Math.max(worst, Vectors.largest(errors));
        }
        return worst;
    }
}
