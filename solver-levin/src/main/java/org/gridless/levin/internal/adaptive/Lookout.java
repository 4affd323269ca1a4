package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;

/**
 * Reads from a formula's structure whether a peak or an inclusion could hide between the nodes of a tile. It watches
 * the exponents and the switching conditions, which are smooth where the integrand is not.
 */
final class Lookout {
    /** Between nodes, a smooth formula can fall short of its least sample by about this share of its range. */
    private static final double DIP = 0.02;

    /** An exponent beyond this leaves nothing to see, and one that varies by less is resolved by the nodes. */
    private static final double FAINT = 40;

    private final int size;
    private final int switches;
    private final int watched;
    private final Evaluator values;

    Lookout(List<Expr> formulas, int size) {
        this.size = size;
        List<Expr> all = new ArrayList<>(Landmarks.switchesOf(formulas));
        switches = all.size();
        all.addAll(Landmarks.decaysOf(formulas));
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
        for (int w = 0; w < watched; w++) {
            int axis = suspect(values.re(w), w < switches ? 0 : FAINT);
            if (axis >= 0) {
                return axis;
            }
        }
        return -1;
    }

    private int suspect(double[] z, double margin) {
        int nearest = 0;
        double min = z[0];
        double max = z[0];
        for (int p = 0; p < z.length; p++) {
            nearest = Math.abs(z[p]) < Math.abs(z[nearest]) ? p : nearest;
            min = Math.min(min, z[p]);
            max = Math.max(max, z[p]);
        }
        double gap = Math.abs(z[nearest]);
        boolean seen = min < 0 && max > 0;
        if (!Double.isFinite(max - min)
                || max - min <= margin
                || (seen ? margin == 0 : gap - DIP * (max - min) > margin)) {
            return -1;
        }
        int row = nearest / size * size;
        int column = nearest % size;
        double riseU0 = Math.abs(z[row]) - gap;
        double riseU1 = Math.abs(z[row + size - 1]) - gap;
        double riseV0 = Math.abs(z[column]) - gap;
        double riseV1 = Math.abs(z[column + size * (size - 1)]) - gap;
        // A switch that is nearest to zero on the tile's edge has nothing inside; an exponent may have a thin layer.
        double alongU = margin == 0 ? Math.min(riseU0, riseU1) : Math.max(riseU0, riseU1);
        double alongV = margin == 0 ? Math.min(riseV0, riseV1) : Math.max(riseV0, riseV1);
        boolean hidden = margin == 0 ? Math.max(alongU, alongV) > gap : Math.max(alongU, alongV) > margin;
        return !hidden || (seen && gap < 4) ? -1 : alongV > alongU ? 1 : 0;
    }
}
