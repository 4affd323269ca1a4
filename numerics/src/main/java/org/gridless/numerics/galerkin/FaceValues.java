package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.parallel.Parallel;

/** The faces and walls of one cell after another, with the monomials on their two sides. Belongs to one thread. */
public final class FaceValues {
    public final Rule rule;
    public final CellValues inner;
    public final CellValues outer;
    private final AssemblyContext setting;

    public FaceValues(AssemblyContext setting) {
        this.setting = setting;
        rule = new Rule(setting.dimension());
        inner = new CellValues(setting.fit());
        outer = new CellValues(setting.fit());
    }

    /** Moves to a face, and returns the number of its points. */
    public int face(int cell, int face) {
        setting.sheets().rule(triangles(cell, face), rule);
        inner.load(cell, rule.points(), setting.fit().monomials);
        outer.load(setting.cell(cell).neighbors()[face], rule.points(), setting.fit().monomials);
        return rule.points().count();
    }

    /** Each cell cuts a face into triangles in its own way. Both take one's, or the matrix would not be symmetric. */
    private double[] triangles(int cell, int face) {
        int neighbor = setting.cell(cell).neighbors()[face];
        int back = setting.dimension() == 3 && neighbor < cell
                ? Arrays.binarySearch(setting.cell(neighbor).neighbors(), cell)
                : -1;
        return back < 0
                ? setting.cell(cell).faces()[face]
                : setting.cell(neighbor).faces()[back];
    }

    /** Moves to a wall, and returns the number of its points. */
    public int wall(int cell, Facet wall) {
        setting.sheets().rule(Simplices.ofFacets(setting.dimension(), List.of(wall)), rule);
        inner.load(cell, rule.points(), setting.fit().monomials);
        return rule.points().count();
    }

    /** For each node, the factor by which its spacing should shrink: least where some states jump most between cells. */
    public static double[] refinement(AssemblyContext setting, List<double[]> states, Run run) {
        double[] roughness = new double[setting.count()];
        Parallel.loop(
                run,
                "estimating the error",
                roughness.length,
                () -> new FaceValues(setting),
                (faces, cell) -> roughness[cell] = faces.roughness(cell, states));
        // Cells that are far smoother than the roughest must not drag the whole domain's level down with them.
        double level = Math.max(
                Arrays.stream(roughness).sorted().toArray()[roughness.length / 2],
                1e-4 * Arrays.stream(roughness).average().orElseThrow());
        double power = -1.0 / (2 * setting.fit().monomials.degree() + setting.dimension());
        double even = setting.dimension() == 1 ? 0.6 : 0.8;
        double[] factors = new double[roughness.length];
        Arrays.setAll(factors, cell -> {
            double most = setting.fit().territories.mostSpacing(cell);
            return Math.max(0.25, Math.min(most, level > 0 ? even * Math.pow(roughness[cell] / level, power) : even));
        });
        return factors;
    }

    /** The size of the jumps of the states and their gradients over a cell's faces. */
    private double roughness(int cell, List<double[]> states) {
        double sum = 0;
        for (int face = 0; face < setting.cell(cell).neighbors().length; face++) {
            face(cell, face);
            for (double[] u : states) {
                for (int c = 0; c < u.length / setting.count(); c++) {
                    inner.take(u, c);
                    outer.take(u, c);
                    sum += jumps(
                            setting.sharpness(cell),
                            !setting.fit()
                                    .territories
                                    .isInterface(cell, setting.cell(cell).neighbors()[face]));
                }
            }
        }
        return sum;
    }

    private double jumps(double kappa, boolean withGradients) {
        double sum = 0;
        for (int p = 0; p < rule.points().count(); p++) {
            double square = kappa * Math.pow(inner.value[p] - outer.value[p], 2);
            for (int a = 0; a < setting.dimension() && withGradients; a++) {
                square += Math.pow(inner.gradient[a][p] - outer.gradient[a][p], 2) / kappa;
            }
            sum += rule.weights()[p] * square;
        }
        return sum;
    }
}
