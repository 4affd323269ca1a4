package org.gridless.numerics.basis;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The basis {@code mls}. */
@Part(
        name = "mls",
        doc =
                "Moving least squares (Lancaster and Salkauskas, 1981): near each point, the polynomial that fits the nodes"
                        + " best under a weight.")
public record Mls(
        @Option(doc = "Of the polynomials, from 0.", byDefault = "2")
        int degree,

        @Option(
                doc = "A decreasing kernel; one without compact support is lowered to end at the support.",
                byDefault = "gaussian")
        RadialKernel weight,

        @Option(
                doc = "The weight's radius in node spacings; a formula may use degree. auto is max(2*degree, 2).",
                byDefault = "auto")
        Optional<Formula> support,

        @Option(
                doc = "The weight's shape: the radius over its width. auto is support/width, or 1 if it is compact.",
                byDefault = "auto")
        OptionalDouble shape,

        @Option(doc = "The weight's width in node spacings, unless it has a shape.", byDefault = "0.6")
        double width,

        @Option(
                doc = "standard differentiates the shape functions; direct differentiates the local polynomial (GMLS).",
                byDefault = "standard")
        Derivatives derivatives)
        implements WeightedFits {
    /** How a functional is applied to the fit. */
    public enum Derivatives {
        /** To the shape functions, with a new fit at each point. */
        STANDARD,
        /** To the one polynomial fitted at the center of its patch (Mirzaei, Schaback and Dehghan, 2012). */
        DIRECT
    }

    public Mls {
        if (degree < 0 || degree > Monomials.MAX_DEGREE) {
            throw new InputException("degree", "must be from 0 to " + Monomials.MAX_DEGREE + ", not " + degree);
        }
        SmoothKernels.requireShape(shape);
        if (!(width > 0 && Double.isFinite(width))) {
            throw new InputException("width", "must be positive and finite, not " + width);
        }
        double end = shape(weight, shape, radius(support, degree) / width);
        boolean falls = weight.value(0) > weight.value(end);
        for (int k = 0; k < 32; k++) {
            falls &= weight.value(end * k / 32) >= weight.value(end * (k + 1) / 32);
        }
        if (!falls) {
            throw new InputException("weight", "must be a decreasing kernel, such as gaussian or wendland-c4");
        }
    }

    private static double radius(Optional<Formula> support, int degree) {
        Complex radius = support.map(
                        formula -> Graph.valueOf(formula.in(Scope.EMPTY.with("degree", degree)), "support"))
                .orElse(Complex.of(Math.max(2 * degree, 2)));
        if (!(radius.re() > 0 && radius.isFinite() && radius.im() == 0)) {
            throw new InputException("support", "must be positive and finite, not " + radius.re());
        }
        return radius.re();
    }

    private static double shape(RadialKernel weight, OptionalDouble given, double byWidth) {
        return given.orElse(weight.shape().orElse(weight.compact() ? 1 : byWidth));
    }

    @Override
    public double radius() {
        return radius(support, degree);
    }

    @Override
    public double weightShape() {
        return shape(weight, shape, radius() / width);
    }

    /** The same basis with these derivatives. */
    public Mls with(Derivatives other) {
        return new Mls(degree, weight, support, shape, width, other);
    }

    @Override
    public MlsBasis on(Nodes nodes) {
        return new MlsBasis(this, nodes);
    }

    @Override
    public OptionalInt exactDegree() {
        return OptionalInt.of(degree);
    }

    @Override
    public MlsBasis directOn(Nodes nodes) {
        return with(Derivatives.DIRECT).on(nodes);
    }

    @Override
    public Basis conformingOn(Nodes nodes) {
        return with(Derivatives.STANDARD).on(nodes);
    }

    @Override
    public Optional<RadialKernel> fitWeight() {
        return Optional.of(new Narrowed(weight, weightShape()));
    }

    @Override
    public WeightedFits orWeight(RadialKernel preset) {
        boolean chosen = shape.isPresent() || !weight.equals(new SmoothKernels.Gaussian(OptionalDouble.empty()));
        return chosen ? this : new Mls(degree, preset, support, shape, width, derivatives);
    }

    @Override
    public WeightedFits withDegree(int other) {
        return new Mls(other, weight, Optional.empty(), shape, width, derivatives);
    }

    @Override
    public MlsBasis means(Nodes nodes) {
        return new Mls(
                        0,
                        weight,
                        Optional.of(Formula.of(radius())),
                        OptionalDouble.of(weightShape()),
                        width,
                        Derivatives.DIRECT)
                .on(nodes);
    }

    /** A kernel at a multiple of the radius. */
    private record Narrowed(RadialKernel kernel, double factor) implements RadialKernel {
        @Override
        public double value(double r) {
            return kernel.value(factor * r);
        }

        @Override
        public double slope(double r) {
            return factor * factor * kernel.slope(factor * r);
        }

        @Override
        public double curvature(double r) {
            return Math.pow(factor, 4) * kernel.curvature(factor * r);
        }
    }
}
