package org.gridless.integral.internal.nodal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Space;
import org.gridless.integral.internal.model.Layout;

/** A basis for each field. Every state of a field has the field's coefficients, and is sampled by its own derivative. */
record BasisSpace(Layout layout, Discretization discretization) implements Space {
    @Override
    public int unknowns() {
        return layout.fields() * size();
    }

    @Override
    public int size() {
        return discretization.trial().size();
    }

    @Override
    public double[][] expand(double[] unknowns) {
        double[][] states = new double[layout.states()][];
        Arrays.setAll(
                states,
                s -> Arrays.copyOfRange(unknowns, layout.fieldOf(s) * size(), (layout.fieldOf(s) + 1) * size()));
        return states;
    }

    @Override
    public void pull(int state, double[] onCoefficients, double[] out) {
        int offset = layout.fieldOf(state) * size();
        for (int j = 0; j < onCoefficients.length; j++) {
            out[offset + j] += onCoefficients[j];
        }
    }

    @Override
    public Sites at(Points points) {
        Map<Integer, Matrix> byOrder = new HashMap<>();
        List<Matrix> samples = IntStream.range(0, layout.states())
                .mapToObj(s -> byOrder.computeIfAbsent(
                        layout.derivativeOf(s), k -> discretization.sample(points, new Partial(k, 0, 0))))
                .toList();
        return new Sites(points, samples, 0);
    }
}
