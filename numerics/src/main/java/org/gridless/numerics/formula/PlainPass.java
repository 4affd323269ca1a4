package org.gridless.numerics.formula;

import java.util.List;

/**
 * One pass over a formula in doubles, for what no precision would change: a root of a number that is clearly negative,
 * or the infinity in exp(-1/max(x, 0)), which holds on a whole region. Belongs to one thread.
 */
final class PlainPass {
    /** A difference that is smaller than this may have the wrong sign. */
    private static final double DOUBTFUL = 1e-6;

    private final List<Expr> order;
    private final int[][] arguments;
    private final double[] values;

    /** Whether a node has the same value all around the point; NaN and infinities are values too. */
    private final boolean[] flat;

    /** Takes the nodes, arguments first, and the positions of their arguments. */
    PlainPass(List<Expr> order, int[][] arguments) {
        this.order = order;
        this.arguments = arguments;
        values = new double[order.size()];
        flat = new boolean[values.length];
    }

    void run(double[] point) {
        for (int k = 0; k < values.length; k++) {
            Expr node = order.get(k);
            int[] from = arguments[k];
            if (from.length == 0) {
                values[k] = node.isComplex()
                        ? Double.NaN
                        : node.isConstant() ? node.value().re() : point[node.id()];
                flat[k] = node.isConstant()
                        && !node.isComplex()
                        && (node.origin() == null || node.value().isFinite());
            } else if (node.op() == Op.WHERE) {
                copy(k, Double.isNaN(values[from[0]]) ? from[0] : values[from[0]] == 0 ? from[2] : from[1]);
            } else {
                apply(k, node, from[0], from[from.length - 1]);
            }
        }
    }

    /** The value of a node; NaN if it is complex. */
    double value(int k) {
        return values[k];
    }

    /** Whether the formula has no finite value all around the point. */
    boolean isHopeless() {
        return isStuck(values.length - 1);
    }

    /** The value of a node that is finite though an argument is infinite all around the point; else NaN. */
    double recovered(int k) {
        int[] from = arguments[k];
        boolean fromInfinity = flat[k] && !isStuck(k) && (isStuck(from[0]) || isStuck(from[from.length - 1]));
        return fromInfinity && order.get(k).op() != Op.WHERE ? values[k] : Double.NaN;
    }

    private boolean isStuck(int k) {
        return flat[k] && !Double.isFinite(values[k]);
    }

    private void copy(int k, int from) {
        values[k] = values[from];
        flat[k] = flat[from];
    }

    private void apply(int k, Expr node, int first, int last) {
        Op op = node.op();
        double a = values[first];
        double b = values[last];
        if (node.isComplex()
                || op == Op.CALL
                || order.get(first).isComplex()
                || order.get(last).isComplex()) {
            values[k] = Double.NaN;
            flat[k] = (isStuck(first) && Double.isNaN(a)) || (isStuck(last) && Double.isNaN(b));
            return;
        }
        values[k] = Scalars.real(op, a, b);
        boolean finite = Double.isFinite(a) && Double.isFinite(b);
        if ((op == Op.MIN || op == Op.MAX) && finite) {
            flat[k] = isClear(first, last) && flat[values[k] == a ? first : last];
        } else if (Derivatives.isStep(op) && finite) {
            flat[k] = (flat[first] && flat[last]) || (first == last ? isClear(first) : isClear(first, last));
        } else if (!finite) {
            // An overflow beside an infinity that is there to stay leaves the result open.
            flat[k] = settles(first, last) || settles(last, first);
        } else if (op == Op.MULTIPLY || op == Op.DIVIDE) {
            flat[k] = (flat[first] && flat[last]) || (flat[last] && b == 0) || (flat[first] && a == 0 && b != 0);
        } else {
            boolean outside = Double.isNaN(values[k]) && op != Op.GAMMA && isClear(op.hasOrder() ? last : first);
            flat[k] = outside || (flat[first] && flat[last]);
        }
        // What overflows or underflows has a value in wide arithmetic.
        boolean scales = op == Op.MULTIPLY || op == Op.DIVIDE || Hazards.grows(op, order.get(last));
        flat[k] &= !(scales && finite && a != 0 && b != 0 && (values[k] == 0 || Double.isInfinite(values[k])));
    }

    private boolean settles(int one, int other) {
        return isStuck(one) && (Double.isNaN(values[one]) || flat[other] || Double.isFinite(values[other]));
    }

    /** A cancellation that is magnified can leave any value at all. */
    private boolean isSound(int k) {
        return !order.get(k).hazards().has(Hazards.MAGNIFIED_BY_POLE | Hazards.MAGNIFIED_BY_GROWTH);
    }

    private boolean isClear(int k) {
        return isSound(k) && Math.abs(values[k]) > (order.get(k).hazards().has(Hazards.CANCELS) ? DOUBTFUL : 0);
    }

    private boolean isClear(int first, int last) {
        return isSound(first)
                && isSound(last)
                && Math.abs(values[first] - values[last]) > DOUBTFUL * Math.max(1, Math.abs(values[first]));
    }
}
