package org.gridless.integral.internal.line;

import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.linalg.Vectors;

/**
 * The breakpoints at which a march of the first kind meets an unbounded solution or derivative, so that even the
 * narrowest panel fails. Errors next to such a point count only by what reaches the edge of a zone around it. Belongs
 * to one thread.
 */
final class SingularPoints {
    /** That zone, as a share of the interval. */
    private static final double EXCLUDED = 1e-6;

    /** On the narrowest panel, only an unbounded solution has a tail above this share of its size. */
    private static final double UNRESOLVED = 1e-3;

    /** A narrowest panel with this share of the integral of |u| holds a delta function. */
    private static final double CONCENTRATED = 1e-2;

    private final Model model;
    private final double zone;
    private double point = Double.NaN;
    private double largestOutside;
    private double size = Double.POSITIVE_INFINITY;
    private double worstPoint;
    private double worstError;
    private double worstMass;

    SingularPoints(LineEquations equations) {
        model = equations.model();
        zone = EXCLUDED * equations.length();
    }

    /** Past a singular point, the size of the solution without the values next to it; before, infinite. */
    double size() {
        return size;
    }

    /**
     * Takes the newest panel of a march, and reduces its error if it lies in a zone.
     *
     * @param failed whether it is the narrowest one at a breakpoint, and misses the tolerance
     * @return the factor on its errors
     */
    double pass(Piecewise solution, PanelErrors errors, boolean failed) {
        Mesh mesh = solution.mesh();
        int newest = mesh.panels() - 1;
        PanelErrors.Panel panel = errors.panels()[0];
        if (failed && model.isFirstKindInHighest()) {
            point = mesh.left(newest);
            panel.unbounded = !model.layout().hasDerivatives() && panel.tail > UNRESOLVED * errors.scale();
            worstPoint = panel.error > worstError ? point : worstPoint;
            worstError = Math.max(worstError, panel.error);
            worstMass = Math.max(worstMass, mass(solution, newest));
        }
        if (Double.isNaN(point)) {
            return 1;
        }
        // The later panels make up for the mass of an error, and its first moment fades with the square of the
        // distance.
        double reach = Math.pow(Math.min(1, (mesh.right(newest) - point) / zone), 2);
        double own = largest(solution, newest);
        largestOutside = reach == 1 ? Math.max(largestOutside, own) : largestOutside;
        size = Math.max(largestOutside, own);
        panel.error *= reach;
        return reach;
    }

    /** Warns if an error in a zone is above a goal. Returns that error if the solution is no function there, else 0. */
    double judge(Piecewise solution, double goal, Run run) {
        double total = IntStream.range(0, solution.mesh().panels())
                .mapToDouble(p -> mass(solution, p))
                .sum();
        if (worstMass > CONCENTRATED * total) {
            return worstError;
        }
        if (worstError > 4 * goal) {
            run.warn("the solution is singular at x = " + (float) worstPoint
                    + "; within 1e-6 of the interval's length from there, the error estimate does not hold");
        }
        return 0;
    }

    private double mass(Piecewise solution, int panel) {
        return IntStream.range(0, model.layout().fields())
                .mapToDouble(f -> Math.abs(solution.mesh()
                        .integral(solution.states()[model.layout().state(f, 0)], panel)))
                .sum();
    }

    private double largest(Piecewise solution, int panel) {
        return IntStream.range(0, model.layout().fields())
                .mapToDouble(f -> Vectors.largest(
                        solution.states()[model.layout().state(f, 0)], Mesh.N * panel, Mesh.N * (panel + 1)))
                .max()
                .orElseThrow();
    }
}
