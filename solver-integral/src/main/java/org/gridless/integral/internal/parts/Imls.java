package org.gridless.integral.internal.parts;

import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The basis {@code imls}. */
@Part(
        name = "imls",
        doc =
                "Interpolating moving least squares (Lancaster and Salkauskas, 1981): the weight is singular at its node, so"
                        + " the unknowns are the values at the nodes.")
public record Imls(
        @Option(doc = "Of the polynomials, from 0.", byDefault = "2")
        int degree,

        @Option(doc = "The weight is the distance to minus this even power.", byDefault = "4")
        int power,

        @Option(doc = "The weight's radius in node spacings; auto is degree + 1.2.", byDefault = "auto")
        OptionalDouble support,

        @Option(
                doc = "Multiplies the weight by (1 - r/radius)^4, so that the shape functions do not jump. An"
                        + " integral equation with derivatives turns it on.",
                byDefault = "false")
        boolean taper)
        implements Basis.Factory {
    public Imls {
        WeightedShapes.check(degree, support);
        if (power < 2 || power > 16 || power % 2 != 0) {
            throw new InputException("power", "must be even and from 2 to 16, not " + power);
        }
    }

    @Override
    public Basis on(Nodes nodes) {
        return new WeightedShapes(nodes, degree, support.orElse(degree + 1.2), 1, offset -> {
            double r = Vectors.norm(offset);
            return Math.pow(Math.max(r, 1e-18), -power) * (taper ? Math.pow(Math.max(0, 1 - r), 4) : 1);
        });
    }

    @Override
    public Basis.Factory differentiable() {
        return new Imls(degree, power, support, true);
    }
}
