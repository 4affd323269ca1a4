package org.gridless.levin.internal.adaptive;

import com.google.inject.Singleton;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.chebyshev.CardinalChebyshev;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.chebyshev.LevinEquation;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.RealMatrix;
import org.jspecify.annotations.Nullable;

/** Collocation on the Chebyshev points of [-1, 1], assembled once and rescaled to every panel. Immutable. */
final class ReferencePanel {
    final int size;
    final double[] nodes;

    /** The functionals applied to the derivatives of the basis. */
    final RealMatrix derivative;

    final RealMatrix transposedDerivative;
    final RealMatrix toCoefficients;

    /** The weights that integrate the interpolant. */
    final double[] nodeWeights;

    /** The rule for slow panels, and the matrix from the nodes to its points. */
    final double[] rulePoints;

    final double[] ruleWeights;
    final RealMatrix toRule;

    /** The most radians from the middle of a slow panel to its end: what the rule resolves beside the amplitude. */
    final double slowLimit;

    /** The panels of the options that have been used. */
    @Singleton
    static final class Cache {
        private final Map<List<Object>, ReferencePanel> panels = new ConcurrentHashMap<>();

        ReferencePanel get(int size, Integrator.Factory quadrature, Run run) {
            return panels.computeIfAbsent(List.of(size, quadrature), key -> new ReferencePanel(size, quadrature, run));
        }
    }

    ReferencePanel(int size, Integrator.Factory quadrature, Run run) {
        this.size = size;
        nodes = Chebyshev.points(size);
        slowLimit = 0.75 * Math.max(size, 16);
        Discretization collocation =
                new PatchDiscretization(1, new CardinalChebyshev(size), new Collocation(Chebyshev.nodes(size, 1)));
        List<Term> slope = List.of(Term.of(Site.STRONG, Partial.X, Field.constant(1)));
        derivative = new RealMatrix(collocation.assemble(slope, run).matrix().toArray());
        transposedDerivative = derivative.transposed();
        toCoefficients = new RealMatrix(Chebyshev.toCoefficients(size));

        int degree = 4 * Math.max(size, 16) - 1;
        Integrator integrator = quadrature.ofDegree(degree);
        if (integrator.degree() < degree) {
            throw new InputException("method.quadrature", "slow panels need a rule that is exact to degree " + degree);
        }
        Rule rule = new Rule(1);
        integrator.rule(Region.box(Domain.interval(-1, 1)), rule);
        rulePoints = Arrays.copyOf(rule.points().axis(0), rule.points().count());
        ruleWeights = Arrays.copyOf(rule.weights(), rulePoints.length);
        toRule = new RealMatrix(collocation.sample(rule.points(), Partial.VALUE).toArray());
        nodeWeights = new double[size];
        for (int j = 0; j < size; j++) {
            for (int q = 0; q < rulePoints.length; q++) {
                nodeWeights[j] += ruleWeights[q] * toRule.get(q, j);
            }
        }
    }

    /** Writes the nodes of [a, b], with its ends exact. */
    void place(double a, double b, double[] out) {
        double half = (b - a) / 2;
        for (int j = 0; j < size; j++) {
            out[j] = 2 * j < size ? a + half * (1 + nodes[j]) : b - half * (1 - nodes[j]);
        }
    }

    /** Writes the nodes of a panel, those at a cut just inside it. */
    void place(Panel panel, double[] out) {
        place(panel.from, panel.to, out);
        out[0] += panel.cutAtFrom ? Panel.inset(panel.from, panel.to - panel.from) : 0;
        out[size - 1] -= panel.cutAtTo ? Panel.inset(panel.to, panel.to - panel.from) : 0;
    }

    /** The sum of the moduli of the last two Chebyshev coefficients of samples that lie {@code stride} apart. */
    double tail(double[] re, double[] im, int offset, int stride) {
        double[] entries = toCoefficients.entries();
        double lastRe = 0;
        double lastIm = 0;
        double previousRe = 0;
        double previousIm = 0;
        for (int j = 0, row = size - 1; j < size; j++, row += toCoefficients.stride()) {
            double x = re[offset + j * stride];
            double y = im[offset + j * stride];
            lastRe += entries[row] * x;
            lastIm += entries[row] * y;
            previousRe += entries[row - 1] * x;
            previousIm += entries[row - 1] * y;
        }
        return modulus(lastRe, lastIm) + modulus(previousRe, previousIm);
    }

    /** The tail of real samples. */
    double tail(double[] values, int offset, int stride) {
        return tail(values, values, offset, stride) / Math.sqrt(2);
    }

    /**
     * By how many radians, up to 1, a phase departs from its slopes. A step between two nodes shows only in its values.
     *
     * @param slope in radians a half-width; null if it is the derivative of the samples themselves
     */
    double misfit(double[] phase, double @Nullable [] slope, int offset, int stride, double noise) {
        double gap = tail(phase, offset, stride);
        if (slope != null) {
            double rise = 0;
            for (int j = 0; j < size; j++) {
                rise += nodeWeights[j] * slope[offset + j * stride];
            }
            double mismatch = Math.abs(phase[offset + (size - 1) * stride] - phase[offset] - rise);
            gap = Math.max(gap, mismatch) - tail(slope, offset, stride);
        }
        return Math.min(1, Math.max(0, gap - noise));
    }

    /** Writes the matrix D + i diag(slope), or its transpose, into a system. */
    void load(ComplexSystem system, double[] slope, int offset, int stride, boolean transposed) {
        LevinEquation.load(system, transposed ? transposedDerivative : derivative, null, slope, offset, stride);
    }

    /** The modulus, without the cost of {@link Math#hypot} unless the squares leave the range of doubles. */
    static double modulus(double re, double im) {
        double square = re * re + im * im;
        return square > 1e-280 && square < 1e280 ? Math.sqrt(square) : Math.abs(re) + Math.abs(im);
    }

    /** The largest modulus among {@code count} entries; NaN if one is. */
    static double largest(double[] re, double[] im, int offset, int count) {
        double largest = 0;
        double sum = 0;
        int at = offset;
        for (int j = offset; j < offset + count; j++) {
            double size = Math.abs(re[j]) + Math.abs(im[j]);
            sum += size;
            if (size > largest) {
                largest = size;
                at = j;
            }
        }
        return Double.isNaN(sum) ? sum : modulus(re[at], im[at]);
    }

    /** The typical absolute rounding of some samples, from their bounds; one that is not finite says nothing. */
    static double rounding(double[] bounds, int count) {
        double sum = 0;
        for (int j = 0; j < count; j++) {
            sum += bounds[j] < Double.POSITIVE_INFINITY ? bounds[j] : 0;
        }
        return sum / count * Rounding.UNIT;
    }
}
