package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.List;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/**
 * What each boundary entry exerts on a body.
 *
 * @param moments about the origin; none in an axisymmetric body, where they cancel
 */
record Reactions(List<List<Double>> forces, List<List<Double>> moments) {
    static final Reactions NONE = new Reactions(List.of(), List.of());

    /** From the sums by label, in coordinates from which an origin was subtracted. */
    static Reactions of(Body body, BoundaryFlows sums, double[] origin) {
        int d = body.dimension;
        double thickness = body.problem.thickness();
        double[][] forces = new double[body.entries.size()][d];
        double[][] moments = new double[body.entries.size()][3];
        for (int label = 0; label < sums.labels(); label++) {
            int entry = body.entryAt(label);
            for (int c = 0; c < d && entry >= 0; c++) {
                forces[entry][c] += thickness * sums.total(label, c);
                Vectors.add(
                        thickness, Space.cross(sums.firstMoment(label, c, origin), Space.axis(c, 1)), moments[entry]);
            }
        }
        return new Reactions(
                lists(forces, 0), body.problem.isAxisymmetric() ? List.of() : lists(moments, d == 2 ? 2 : 0));
    }

    private static List<List<Double>> lists(double[][] vectors, int from) {
        return Arrays.stream(vectors)
                .map(vector -> Arrays.stream(vector).skip(from).boxed().toList())
                .toList();
    }
}
