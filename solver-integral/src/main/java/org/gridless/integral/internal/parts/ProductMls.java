package org.gridless.integral.internal.parts;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The basis {@code product-mls}. */
@Part(
        name = "product-mls",
        doc = "Moving least squares with rectangular supports: the weight is a product over the axes.")
public record ProductMls(
        @Option(doc = "Of the polynomials, from 0.", byDefault = "1")
        int degree,

        @Option(doc = "A kernel with compact support.", byDefault = "cubic-spline")
        RadialKernel weight,

        @Option(doc = "Half the support's side, in node spacings; auto is degree + 1.", byDefault = "auto")
        OptionalDouble support)
        implements Basis.Factory {
    public ProductMls {
        WeightedShapes.check(degree, support);
        if (!weight.compact()) {
            throw new InputException("weight", "must have compact support, as cubic-spline and quartic-spline do");
        }
    }

    @Override
    public Basis on(Nodes nodes) {
        return new WeightedShapes(
                nodes,
                degree,
                support.orElse(degree + 1),
                Math.sqrt(nodes.dimension()),
                offset -> Arrays.stream(offset)
                        .map(d -> Math.abs(d) < 1 ? weight.value(Math.abs(d)) : 0)
                        .reduce(1, (a, b) -> a * b));
    }
}
