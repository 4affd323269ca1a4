package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.NotSolvedException;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Cell;
import org.gridless.numerics.cut.Frame;
import org.gridless.numerics.cut.LineRules;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Lazy;

/**
 * The polynomials of one degree on one cell. Its monomials are those of the cell's own axes, scaled to its box, so
 * that a flat cell is as well conditioned as a cube. Immutable.
 */
final class LocalSpace {
    /** A monomial of which less than this share, in the mean square, is new cannot be told from the others. */
    private static final double DISTINCT = 1e-12;

    /** Rules for data that vary are exact to this degree beyond the products of two polynomials. */
    private static final int FOR_DATA = 2;

    final Cell cell;
    final Form form;
    final LineRules lines;
    final Powers powers;
    final int components;
    final Expansion basis;

    /** The integrals of the monomials of twice the degree. */
    final double[] moments;

    /** The Cholesky factor of the means of the monomials' products. */
    final double[][] gram;

    /** The most that the square of a gradient, times the cell's thickness, adds up to on its faces, over its integral inside. */
    final double traceRatio;

    /** The mean size of its diffusion; NaN if that depends on the state. */
    final double modulus;

    private final double[] scales;
    private final Lazy<VolumeSamples> inside;
    private final Lazy<VolumeSamples> forSmooth;
    private final Lazy<Rule> meanLayer;
    private final Lazy<List<FacetEffect.Ripple>> ripples;

    /**
     * Of a degree, or of the highest below it that the cell's shape allows.
     *
     * @param form as it is on this cell
     * @param reduced whether to keep only the solutions of the steady equation, if it has polynomial ones
     */
    LocalSpace(Cell cell, Form form, int degree, boolean reduced, LineRules lines, double[] origin) {
        this.cell = cell;
        this.lines = lines;
        this.form = form;
        components = form.components;
        inside = new Lazy<>(() -> VolumeSamples.ofRule(this));
        forSmooth = new Lazy<>(() -> VolumeSamples.ofFit(this).orElseGet(inside));

        meanLayer = new Lazy<>(() -> FacetEffect.meanLayer(this));
        ripples = new Lazy<>(() -> FacetEffect.ripples(this));
        Frame frame = cell.frame;
        int d = form.dimension;
        scales = new double[d];
        Arrays.setAll(scales, a -> 2 / frame.side(a));
        Powers wanted = Powers.of(d, degree);
        SurfaceRule surface = surfaceRule(2 * degree);
        double[][] at = local(surface.points());
        double[] all = volumeMoments(wanted, 2 * degree, surface, at);
        Optional<double[][]> factor = factor(wanted, all);
        while (factor.isEmpty() && wanted.degree > 1) {
            wanted = Powers.of(d, wanted.degree - 1);
            factor = factor(wanted, all);
        }
        powers = wanted;
        moments = Arrays.copyOf(all, powers.count(2 * powers.degree));
        gram = factor.orElseThrow(() -> new NotSolvedException(
                "a cell of the domain is too thin for double precision",
                "Look for a sliver or a fold in the domain, or use the method direct-galerkin."));
        Stiffness stiffness = Stiffness.of(this, surface, at, origin);
        traceRatio = stiffness.traceRatio();
        modulus = stiffness.modulus();
        basis = reduced && DiffusionSolutions.serve(form)
                ? DiffusionSolutions.on(this, origin)
                : reduced && ConstrainedSolutions.serve(form)
                        ? ConstrainedSolutions.on(this)
                        : Expansion.orthonormal(powers, gram, components);
    }

    /** The same polynomials, for a form that differs in its loads alone. */
    LocalSpace(LocalSpace other, Form form) {
        this(other, form, false);
    }

    private LocalSpace(LocalSpace other, Form form, boolean finer) {
        this.form = form;
        cell = other.cell;
        lines = finer ? other.lines.finer() : other.lines;
        powers = other.powers;
        components = other.components;
        basis = other.basis;
        moments = other.moments;
        gram = other.gram;
        traceRatio = other.traceRatio;
        modulus = other.modulus;
        scales = other.scales;
        inside = finer ? new Lazy<>(() -> VolumeSamples.ofRule(this)) : other.inside;
        forSmooth = finer ? new Lazy<>(() -> VolumeSamples.ofFit(this).orElseGet(inside)) : other.forSmooth;
        meanLayer = other.meanLayer;
        ripples = other.ripples;
    }

    /** The same polynomials, with {@linkplain LineRules#finer finer} rules for the data. */
    LocalSpace withFinerRules() {
        return new LocalSpace(this, form, true);
    }

    /** The same polynomials under one of the further {@linkplain Form#cases cases} of its form. */
    LocalSpace ofCase(int loadCase) {
        return new LocalSpace(this, form.cases().get(loadCase));
    }

    /** A homogeneous polynomial of degree k is the divergence of x times itself, over k + d. */
    private double[] volumeMoments(Powers wanted, int upTo, SurfaceRule surface, double[][] at) {
        double[] weights = new double[surface.count()];
        Arrays.setAll(weights, p -> surface.weights()[p] * height(surface.owners()[p]));
        double[] sums = wanted.moments(at, weights, upTo);
        for (int degree = 0; degree <= upTo; degree++) {
            for (int k = wanted.count(degree - 1); k < wanted.count(degree); k++) {
                sums[k] /= degree + wanted.dimension;
            }
        }
        return sums;
    }

    /** The integrals of the monomials up to any degree. */
    double[] momentsUpTo(int degree) {
        SurfaceRule surface = surfaceRule(degree);
        return volumeMoments(powers, degree, surface, local(surface.points()));
    }

    private SurfaceRule surfaceRule(int degree) {
        return SurfaceRule.of(cell.surface, degree, this::share, lines);
    }

    private double height(Polygon polygon) {
        return Space.dot(polygon.normal(), polygon.vertices()[0]) - Space.dot(polygon.normal(), cell.frame.center());
    }

    static double[][] products(Powers powers, double[] moments, int count, double factor) {
        double[][] products = new double[count][count];
        for (int k = 0; k < count; k++) {
            for (int l = 0; l < count; l++) {
                products[k][l] = factor * moments[powers.products[k][l]];
            }
        }
        return products;
    }

    static Optional<double[][]> factor(Powers powers, double[] moments) {
        double[][] rows = products(powers, moments, powers.size, 1 / moments[0]);
        boolean regular = Cholesky.factor(rows, 0, powers.size, share -> {});
        for (int k = 0; k < powers.size && regular; k++) {
            regular = rows[k][k] * rows[k][k] * moments[powers.products[k][k]] / moments[0] < 1 / DISTINCT;
        }
        return regular ? Optional.of(rows) : Optional.empty();
    }

    /** The length of a vector, over that of the cell in its direction. */
    double share(double[] edge) {
        double square = 0;
        for (int a = 0; a < scales.length; a++) {
            double along = Space.dot(edge, cell.frame.axes()[a]) * scales[a] / 2;
            square += along * along;
        }
        return Math.sqrt(square);
    }

    /** What a slot of the cell's own axes counts for in a slot of the domain's. Slot 0 is the value. */
    double slope(int own, int slot) {
        return own == 0 || slot == 0 ? (own == slot ? 1 : 0) : cell.frame.axes()[own - 1][slot - 1] * scales[own - 1];
    }

    /** Some points in the cell's own coordinates. */
    double[][] local(Points points) {
        double[][] local = new double[scales.length][points.count()];
        for (int a = 0; a < scales.length; a++) {
            double[] out = local[a];
            for (int b = 0; b < scales.length; b++) {
                double[] given = points.axis(b);
                double center = cell.frame.center()[b];
                double factor = slope(1 + a, 1 + b);
                for (int p = 0; p < out.length; p++) {
                    out[p] += factor * (given[p] - center);
                }
            }
        }
        return local;
    }

    /** The degree of the rules for data that vary. */
    int dataDegree() {
        return dataDegree(powers.degree);
    }

    static int dataDegree(int degree) {
        return 2 * degree + FOR_DATA;
    }

    /** Where to sample its loads, which are its terms at the state zero. */
    VolumeSamples forLoads() {
        return forSmooth.get();
    }

    /** Where to sample anything else. A diffusion may vary by orders of magnitude, which no fit follows; an elastic material does not. */
    VolumeSamples inside() {
        return form.isFromEnergy() ? forSmooth.get() : inside.get();
    }

    /** On the cones from the centroid to the surface; where the cell is hollow, some count negatively. */
    Rule cones(int degree) {
        int d = form.dimension;
        SurfaceRule surface = surfaceRule(degree);
        LineRules.Line radial = lines.ofDegree(degree + d - 1);
        Rule rule = new Rule(d);
        rule.resize(surface.count() * radial.count());
        for (int p = 0, at = 0; p < surface.count(); p++) {
            double base = surface.weights()[p] * height(surface.owners()[p]);
            for (int k = 0; k < radial.count(); k++, at++) {
                double r = radial.nodes()[k];
                rule.weights()[at] = base * radial.weights()[k] * (d == 2 ? r : r * r);
                for (int a = 0; a < d; a++) {
                    double center = cell.frame.center()[a];
                    rule.points().axis(a)[at] = center + r * (surface.points().axis(a)[p] - center);
                }
            }
        }
        return rule;
    }

    /** The values and gradients, by component and slot, of a function given on the monomials. */
    double[][] state(double[] coefficients, double[][] local) {
        int d = form.dimension;
        double[][] columns = new double[components * (d + 1)][powers.size];
        for (int k = 0; k < coefficients.length; k++) {
            int first = k % components * (d + 1);
            columns[first][k / components] = coefficients[k];
            for (int a = 0; a < d; a++) {
                double factor = coefficients[k] * powers.exponents[a][k / components];
                for (int b = 1; b <= d && factor != 0; b++) {
                    columns[first + b][powers.lowered[a][k / components]] += factor * slope(1 + a, b);
                }
            }
        }
        double[][] state = new double[columns.length][local[0].length];
        double[] values = new double[powers.size];
        int lower = powers.count(powers.degree - 1);
        for (int p = 0; p < local[0].length; p++) {
            powers.evaluate(local, p, values);
            for (int k = 0; k < columns.length; k++) {
                state[k][p] = Vectors.dot(columns[k], values, 0, k % (d + 1) == 0 ? powers.size : lower);
            }
        }
        return state;
    }

    /** Adds to a functional on the monomials one on a slot of a component, given by its moments. */
    void test(int component, int slot, double factor, double[] weighted, double[] out) {
        for (int k = 0; k < powers.size; k++) {
            double sum = slot == 0 ? weighted[k] : 0;
            for (int a = 0; a < form.dimension && slot > 0; a++) {
                sum += slope(1 + a, slot) * powers.exponents[a][k] * weighted[powers.lowered[a][k]];
            }
            out[k * components + component] += factor * sum;
        }
    }

    /** The same for weights at some points. */
    void test(int component, int slot, double[][] local, double[] weights, double[] out) {
        if (!(Vectors.largest(weights) == 0)) {
            test(component, slot, 1, powers.moments(local, weights, powers.degree - Math.min(1, slot)), out);
        }
    }

    /** See {@link FacetEffect#meanLayer}. */
    Rule meanLayer() {
        return meanLayer.get();
    }

    /** See {@link FacetEffect#ripples}. */
    List<FacetEffect.Ripple> ripples() {
        return ripples.get();
    }

    /** A functional of zeros on the monomials. */
    double[] zeros() {
        return new double[powers.size * components];
    }
}
