package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Run;
import org.gridless.numerics.parallel.Parallel;

/** The error indicator of the cells: the jumps of the polynomials and their gradients over the faces. Belongs to one thread. */
final class JumpIndicator {
    /** Cells that are far smoother than this share of the mean must not drag the whole domain's level down with them. */
    private static final double LEAST_LEVEL = 1e-4;

    /** The factor on the spacing of a cell with the median indicator, on a line and elsewhere; and the least factor. */
    private static final double ON_LINE = 0.6;

    private static final double EVEN = 0.8;
    private static final double LEAST_FACTOR = 0.25;

    private final AssemblyContext context;
    private final FaceValues faces;

    private JumpIndicator(AssemblyContext context) {
        this.context = context;
        faces = new FaceValues(context);
    }

    /** For each node, the factor by which its spacing should shrink: least where some states jump most between cells. */
    static double[] refinement(AssemblyContext context, List<double[]> states, Run run) {
        double[] indicators = new double[context.count()];
        Parallel.loop(
                run,
                "estimating the error",
                indicators.length,
                () -> new JumpIndicator(context),
                (work, cell) -> indicators[cell] = work.of(cell, states));
        double level = Math.max(
                Arrays.stream(indicators).sorted().toArray()[indicators.length / 2],
                LEAST_LEVEL * Arrays.stream(indicators).average().orElseThrow());
        double power = -1.0 / (2 * context.fit().monomials.degree() + context.dimension());
        double even = context.dimension() == 1 ? ON_LINE : EVEN;
        double[] factors = new double[indicators.length];
        Arrays.setAll(factors, cell -> {
            double wanted = level > 0 ? even * Math.pow(indicators[cell] / level, power) : even;
            return Math.max(LEAST_FACTOR, Math.min(context.fit().materials.mostSpacing(cell), wanted));
        });
        return factors;
    }

    private double of(int cell, List<double[]> states) {
        int slots = context.dimension() + 1;
        double kappa = context.inverseWidth(cell);
        double sum = 0;
        for (int face = 0; face < context.cell(cell).neighbors().length; face++) {
            int count = faces.face(cell, face);
            // Gradients rightly jump between two materials.
            boolean kinked =
                    context.fit().materials.isInterface(cell, context.cell(cell).neighbors()[face]);
            for (double[] u : states) {
                int components = u.length / context.count();
                double[][] inner = faces.inner.take(u, components);
                double[][] outer = faces.outer.take(u, components);
                for (int k = 0; k < components * slots; k++) {
                    double weight = k % slots == 0 ? kappa : kinked ? 0 : 1 / kappa;
                    for (int p = 0; p < count; p++) {
                        sum += faces.rule.weights()[p] * weight * Math.pow(inner[k][p] - outer[k][p], 2);
                    }
                }
            }
        }
        return sum;
    }
}
