package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;

/**
 * Reads from a formula's structure whether a peak or an inclusion could hide between the nodes of a tile. It watches
 * the exponents and the switching conditions, which are smooth where the integrand is not.
 */
final class Lookout {
    /** Between two nodes, a part can fall short of its least sample by this many times its rise to a neighbor: so at a cusp. */
    private static final double DIP = 2;

    /** A rise below this share of the part's range is rounding. */
    private static final double NOISE = 1e-9;

    /** An exponent beyond this leaves nothing to see, and one that varies by less is resolved by the nodes. */
    private static final double FAINT = 40;

    /** A bell whose argument grows beyond this stands for a singularity. */
    private static final double REGULARIZED = 1e30;

    private final int size;
    private final int switches;
    private final int watched;
    private final Evaluator values;
    private final Optional<Slits> slits;

    Lookout(List<Expr> formulas, int size) {
        this.size = size;
        List<Expr> all = new ArrayList<>(Landmarks.switchesOf(formulas));
        switches = all.size();
        slits = switches > 1 ? Optional.of(new Slits(List.copyOf(all), size)) : Optional.empty();
        all.addAll(Landmarks.narrowingsOf(formulas));
        watched = all.size();
        values = new Program(formulas.get(0).graph(), all).evaluator(size * size);
    }

    /** The axis along which to halve a tile with these nodes, the first axis varying fastest; -1 if all is in view. */
    int suspect(double[] u, double[] v) {
        if (watched == 0) {
            return -1;
        }
        System.arraycopy(u, 0, values.input(0), 0, u.length);
        System.arraycopy(v, 0, values.input(1), 0, v.length);
        values.run(u.length);
        double[][] nodes = {u, v};
        for (int w = 0; w < watched; w++) {
            int axis = suspect(values.re(w), nodes, w < switches);
            if (axis >= 0) {
                return axis;
            }
        }
        return slits.map(known -> known.axis(nodes)).orElse(-1);
    }

    /** The axis along which a part rises most from a place where it may come near zero unseen. */
    private int suspect(double[] z, double[][] nodes, boolean switching) {
        double range = range(z, 0, 1, size * size);
        double most = switching ? NOISE * range : FAINT;
        int worst = -1;
        for (int axis = 0; axis < 2 && range > most && range < REGULARIZED; axis++) {
            int stride = axis == 0 ? 1 : size;
            for (int line = 0; line < size; line++) {
                int start = line * (size / stride);
                double rise = range(z, start, stride, size);
                for (int j = 0; j < size && rise > most; j++) {
                    if (dips(
                            z,
                            nodes[axis],
                            start + j * stride,
                            j == size - 1 ? -stride : stride,
                            j == 0 || j == size - 1,
                            switching)) {
                        most = rise;
                        worst = axis;
                    }
                }
            }
        }
        return worst;
    }

    /** Whether a part is least at a node, and near it may become small, or if it switches change its sign twice. */
    private static boolean dips(double[] z, double[] x, int p, int stride, boolean atEnd, boolean switching) {
        int next = p + stride;
        int other = atEnd ? next : p - stride;
        double gap = Math.abs(z[p]);
        if (gap > Math.abs(z[next]) || gap > Math.abs(z[other])) {
            return false;
        }
        double rise = Math.max(Math.abs(z[next] - z[p]), Math.abs(z[other] - z[p]));
        if (!switching) {
            return gap - DIP * rise <= FAINT;
        }
        if (atEnd) {
            // A dip beside the end leaves it above the line through the next two nodes.
            double slope = (Math.abs(z[next + stride]) - Math.abs(z[next])) / (x[next + stride] - x[next]);
            rise = gap - Math.abs(z[next]) - slope * (x[p] - x[next]);
        }
        return z[p] * z[next] > 0 && z[p] * z[other] > 0 && gap < DIP * rise && gap > NOISE * Math.abs(z[next]);
    }

    private static double range(double[] z, int start, int stride, int count) {
        double min = z[start];
        double max = min;
        for (int p = start; p < start + count * stride; p += stride) {
            min = Math.min(min, z[p]);
            max = Math.max(max, z[p]);
        }
        return max - min;
    }
}
