package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.gridless.api.Run;
import org.gridless.numerics.form.DiffusionBounds;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * The size of the diffusion in each cell, which the interior penalties are multiples of. Where the flux of one component
 * holds the gradient of another, as for a complex diffusion, the penalty couples them in the same ratio. Immutable.
 */
final class Penalties {
    private final AssemblyContext context;
    private final int m;

    /** By component and cell. */
    private final double[][] moduli;

    /** By equation × m + unknown, and cell: the coupling over the equation's modulus. Empty where there is none. */
    private final double[][] ratios;

    Penalties(Form form, AssemblyContext context, double time, double @Nullable [] u, Run run) {
        this.context = context;
        m = form.components;
        moduli = new double[m][context.count()];
        ratios = new double[m * m][0];
        Arrays.setAll(ratios, k -> new double[isPenalized(form, k / m, k % m) ? context.count() : 0]);
        Supplier<DiffusionBounds> bounds = () -> new DiffusionBounds(form, form.flux.slopes.entries());
        boolean constant = bounds.get().isConstant();
        Parallel.loop(
                run,
                "assembling",
                constant ? 1 : context.count(),
                () -> Map.entry(new CellIntegrals(form, context), bounds.get()),
                (work, cell) -> {
                    double[] measured = new double[m * m];
                    work.getKey()
                            .measure(cell, time, form.hasNonlinearDiffusion() ? u : null, work.getValue(), measured);
                    store(measured, cell, constant ? context.count() : cell + 1);
                });
    }

    private static boolean isPenalized(Form form, int equation, int unknown) {
        return form.flux.slopes.any(e -> e.equation() == equation && e.unknown() == unknown && e.test() == e.trial());
    }

    private void store(double[] measured, int from, int to) {
        for (int c = 0; c < m; c++) {
            // The geometric mean of two couplings has the units of a component's own diffusion.
            double modulus = 0;
            for (int e = 0; e < m; e++) {
                modulus = Math.max(
                        modulus, Math.sqrt(Math.abs(measured[c * m + e])) * Math.sqrt(Math.abs(measured[e * m + c])));
            }
            modulus = modulus > 0 ? modulus : Vectors.largest(measured, c * m, (c + 1) * m);
            Arrays.fill(moduli[c], from, to, modulus);
            for (int e = 0; e < m; e++) {
                if (couples(c, e) && modulus > 0) {
                    Arrays.fill(ratios[c * m + e], from, to, measured[c * m + e] / modulus);
                }
            }
        }
    }

    boolean couples(int equation, int unknown) {
        return ratios[equation * m + unknown].length > 0;
    }

    /** The modulus of a component, by cell. */
    double[] moduli(int component) {
        return moduli[component];
    }

    /** Writes the penalties on a face, by equation and unknown. */
    void onFace(int cell, int neighbor, double[] out) {
        for (int c = 0; c < m; c++) {
            double penalty = context.facePenalty(cell, neighbor, moduli[c]);
            for (int k = c * m; k < (c + 1) * m; k++) {
                double[] own = ratios[k];
                // A cell without diffusion has no ratio, and takes its neighbor's.
                double weight = moduli[c][cell] + moduli[c][neighbor];
                out[k] = own.length == 0 || weight == 0
                        ? 0
                        : penalty * (moduli[c][cell] * own[cell] + moduli[c][neighbor] * own[neighbor]) / weight;
            }
        }
    }

    /** The same on a wall, given what {@link DiffusionBounds} measured on the wall itself. */
    void onWall(int cell, double[] measured, double[] out) {
        for (int k = 0; k < m * m; k++) {
            double inside = ratios[k].length == 0 ? 0 : ratios[k][cell] * moduli[k / m][cell];
            out[k] = context.wallPenalty(cell) * (k / m == k % m ? Math.max(inside, measured[k]) : inside);
        }
    }
}
