package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.DiffusionBounds;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;

/**
 * What the penalties need to know of a cell.
 *
 * @param traceRatio the most that the energy of a gradient, times the cell's thickness, adds up to on its faces and held
 *     walls, over its energy inside. With it the penalty suits any sliver, and has nothing to tune
 * @param modulus the mean size of the diffusion; NaN if that depends on the state or the time
 */
record Stiffness(double traceRatio, double modulus) {
    /**
     * Measures a cell.
     *
     * @param local the points of the rule on the cell's surface, in its own coordinates
     * @throws InputException if the diffusion is negative
     */
    static Stiffness of(LocalSpace space, SurfaceRule surface, double[][] local, double[] origin) {
        double[] weights = new double[surface.count()];
        double thickness = 0;
        for (int p = 0; p < weights.length; p++) {
            Polygon polygon = surface.owners()[p];
            if (surface.startsPolygon(p)) {
                boolean tied = polygon.label() < 0 || space.form.boundary.held(polygon.label()) != 0;
                thickness = tied ? space.cell.frame.thickness(polygon.normal()) : 0;
            }
            weights[p] = surface.weights()[p] * thickness;
        }
        Powers lower = Powers.of(space.form.dimension, space.powers.degree - 1);
        Form.Terms flux = space.form.flux;
        Sampler slopes = new Sampler(flux.slopeValues, origin);
        if (!flux.slopeValues.usesState() && !flux.varies()) {
            Points points = flux.slopes.formulas().isEmpty()
                    ? Points.ofRows(Arrays.copyOf(space.cell.frame.center(), space.form.dimension))
                    : space.inside().points;
            new DiffusionBounds(space.form, flux.slopes.entries())
                    .measure(
                            slopes.run(points, 0, null, null),
                            points.count(),
                            new double[space.components * space.components]);
        }
        if (!flux.isFixed()) {
            return new Stiffness(ratio(lower, local, weights, space.gram, space.moments[0]), Double.NaN);
        }
        if (flux.slopes.formulas().isEmpty()) {
            return new Stiffness(
                    ratio(lower, local, weights, space.gram, space.moments[0]),
                    weighted(flux, slopes, new double[] {1})[0]);
        }
        VolumeSamples samples = space.inside();
        double[] ones = new double[samples.points.count()];
        Arrays.fill(ones, 1);
        double[] inside = samples.moments(
                new Weight(1, List.of(weighted(flux, slopes.run(samples.points, 0, null, null), ones))),
                2 * lower.degree);
        double[] outside = weighted(flux, slopes.run(surface.points(), 0, null, null), weights);
        double ratio = LocalSpace.factor(lower, inside)
                .map(gram -> ratio(lower, local, outside, gram, inside[0]))
                .orElseGet(() -> ratio(lower, local, weights, space.gram, space.moments[0]));
        return new Stiffness(ratio, inside[0] / space.moments[0]);
    }

    /** Some weights times the trace of the diffusion. */
    private static double[] weighted(Form.Terms flux, Sampler slopes, double[] weights) {
        double[] sum = new double[weights.length];
        for (Slopes.Entry entry : flux.slopes.entries()) {
            for (int p = 0; p < sum.length && entry.isDiagonal() && entry.test() == entry.trial(); p++) {
                sum[p] += Math.abs(entry.at(slopes, p)) * weights[p];
            }
        }
        return sum;
    }

    /** The largest eigenvalue of the products on the surface, against those inside. */
    private static double ratio(Powers powers, double[][] local, double[] weights, double[][] gram, double volume) {
        int n = powers.size;
        double[][] rows = LocalSpace.products(powers, powers.moments(local, weights, 2 * powers.degree), n, 1 / volume);
        Cholesky.forward(gram, 0, n, rows, n);
        double[][] turned = new double[n][n];
        for (int k = 0; k < n * n; k++) {
            turned[k / n][k % n] = rows[k % n][k / n];
        }
        Cholesky.forward(gram, 0, n, turned, n);
        return Vectors.largest(Spectrum.of(turned, n, new double[0][], share -> {}));
    }
}
