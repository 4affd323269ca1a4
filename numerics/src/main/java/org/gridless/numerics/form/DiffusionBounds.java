package org.gridless.numerics.form;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.numerics.form.Slopes.Entry;
import org.gridless.numerics.linalg.Vectors;

/** Measures the diffusion of a form at some points, and refuses one that is negative. Belongs to one thread. */
public final class DiffusionBounds {
    /** A shift of this share of its size lets a semidefinite matrix pass. */
    private static final double ROUNDING = 1e-12;

    private final Form form;
    private final int d;
    private final List<Entry> entries;

    /** Of one point, by component: the matrix by rows. */
    private final double[][] matrices;

    /** A power of u may dip below zero by the discretization's own ripple, so such a diffusion is not checked. */
    private final boolean checked;

    private final boolean constant;
    private final boolean diagonal;
    private final boolean uncoupled;

    /** For the derivatives of a form's flux, whose formulas a sampler numbers as these entries do. */
    public DiffusionBounds(Form form, List<Entry> slopes) {
        this.form = form;
        d = form.dimension;
        entries = slopes.stream().filter(Entry::isDiffusion).toList();
        matrices = new double[form.components][d * d];
        checked = !form.hasNonlinearDiffusion();
        constant = entries.stream().allMatch(entry -> entry.formula() == Slopes.CONSTANT);
        diagonal = entries.stream().allMatch(entry -> !entry.isDiagonal() || entry.test() == entry.trial());
        uncoupled = diagonal && entries.stream().allMatch(Entry::isDiagonal);
    }

    public boolean isConstant() {
        return constant;
    }

    /**
     * Writes a matrix over the components, by rows, for the points that a sampler saw last. On its diagonal stands a bound
     * on the eigenvalues of each component's own diffusion; beside it, the mean isotropic part of each coupling.
     *
     * @throws InputException if a diffusion without the state is negative
     */
    public void measure(Sampler sampler, int count, double[] out) {
        int m = form.components;
        int points = constant ? Math.min(1, count) : count;
        Arrays.fill(out, 0);
        if (uncoupled && measureEntries(sampler, points, out)) {
            return;
        }
        for (int p = 0; p < points; p++) {
            for (double[] matrix : matrices) {
                Arrays.fill(matrix, 0);
            }
            for (Entry e : entries) {
                if (e.isDiagonal()) {
                    matrices[e.equation()][(e.test() - 1) * d + e.trial() - 1] = e.at(sampler, p);
                } else if (e.test() == e.trial()) {
                    out[e.equation() * m + e.unknown()] += e.at(sampler, p) / (d * points);
                }
            }
            for (int c = 0; c < m; c++) {
                double size = 0;
                for (int a = 0; a < d; a++) {
                    size = Math.max(size, Vectors.sumAbs(matrices[c], a * d, (a + 1) * d));
                }
                out[c * m + c] = Math.max(out[c * m + c], size);
                if (checked && size > 0 && isIndefinite(matrices[c], size)) {
                    throw new InputException(
                            form.fluxKey(),
                            (form.fluxKey().equals("diffusion") ? "is" : "has a diffusion that is") + " negative"
                                    + (diagonal ? "" : " in some direction")
                                    + (m == 1
                                            ? ""
                                            : " for " + form.variables.fields().get(c / form.variables.parts()))
                                    + " at " + sampler.place(p, d));
                }
            }
        }
    }

    /** Where the entries are the eigenvalues, one pass over each does; false if one is negative, or not a number. */
    private boolean measureEntries(Sampler sampler, int points, double[] out) {
        for (Entry e : entries) {
            double largest = 0;
            for (int p = 0; p < points; p++) {
                double value = e.at(sampler, p);
                if (!(value >= 0)) {
                    return false;
                }
                largest = value > largest ? value : largest;
            }
            int own = e.equation() * (form.components + 1);
            out[own] = Math.max(out[own], largest);
        }
        return true;
    }

    /** By elimination in the symmetric part, which overwrites the matrix. */
    private boolean isIndefinite(double[] k, double size) {
        for (int a = 0; a < d; a++) {
            k[a * d + a] += ROUNDING * size;
            for (int b = 0; b < a; b++) {
                k[a * d + b] = (k[a * d + b] + k[b * d + a]) / 2;
            }
        }
        for (int pivot = 0; pivot < d; pivot++) {
            if (k[pivot * d + pivot] <= 0) {
                return true;
            }
            for (int a = pivot + 1; a < d && !diagonal; a++) {
                for (int b = pivot + 1; b <= a; b++) {
                    k[a * d + b] -= k[a * d + pivot] * k[b * d + pivot] / k[pivot * d + pivot];
                }
            }
        }
        return false;
    }
}
