package org.gridless.integral.internal.parts;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.quadrature.LineRule;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The quadrature {@code graded-gauss}. */
@Part(
        name = "graded-gauss",
        doc = "Gauss points in the cube root of the distance to each end, for weak singularities there. An integral"
                + " equation's integrals are then split at their own point.")
public record GradedGauss(
        @Option(doc = "On each side; auto is as many as keep the method's degree.", byDefault = "auto")
        OptionalInt points)
        implements Integrator.Factory {
    public GradedGauss {
        if (points.orElse(2) < 2 || points.orElse(2) > 200) {
            throw new InputException("points", "must be from 2 to 200, not " + points.getAsInt());
        }
    }

    @Override
    public Integrator ofDegree(int degree) {
        int n = points.orElse((3 * degree + 4) / 2);
        Rule gauss = new Rule(1);
        new GaussLegendre().ofDegree(2 * n - 1).rule(Region.box(Domain.interval(0, 1)), gauss);
        double[] nodes = new double[2 * n];
        double[] weights = new double[2 * n];
        for (int j = 0; j < n; j++) {
            double tau = gauss.points().axis(0)[j];
            nodes[j] = tau * tau * tau - 1;
            nodes[2 * n - 1 - j] = -nodes[j];
            weights[j] = 3 * tau * tau * gauss.weights()[j];
            weights[2 * n - 1 - j] = weights[j];
        }
        return new LineRule((2 * n - 3) / 3, nodes, weights);
    }

    @Override
    public boolean choosesPanels() {
        return true;
    }

    @Override
    public OptionalInt gradedPoints(int preset) {
        return OptionalInt.of(points.orElse(preset));
    }
}
