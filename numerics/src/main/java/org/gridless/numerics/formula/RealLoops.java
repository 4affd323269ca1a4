package org.gridless.numerics.formula;

/** One real operation on a batch. The common ones have loops of their own, which the JIT compiler vectorizes. */
final class RealLoops {
    private RealLoops() {}

    /** Writes {@code out}, which is neither {@code a} nor {@code b}. */
    static void run(Op op, double[] a, double[] b, double[] out, int count) {
        switch (op) {
            case ADD -> {
                for (int p = 0; p < count; p++) {
                    out[p] = a[p] + b[p];
                }
            }
            case SUBTRACT -> {
                for (int p = 0; p < count; p++) {
                    out[p] = a[p] - b[p];
                }
            }
            case MULTIPLY -> {
                for (int p = 0; p < count; p++) {
                    out[p] = a[p] * b[p];
                }
            }
            case DIVIDE -> {
                for (int p = 0; p < count; p++) {
                    out[p] = a[p] / b[p];
                }
            }
            case ABS, SIZE -> {
                for (int p = 0; p < count; p++) {
                    out[p] = Math.abs(a[p]);
                }
            }
            case INTEGER_POWER -> integerPower(a, (int) b[0], out, count);
            default -> function(op, a, b, out, count);
        }
    }

    private static void function(Op op, double[] a, double[] b, double[] out, int count) {
        switch (op) {
            case NEGATE -> {
                for (int p = 0; p < count; p++) {
                    out[p] = -a[p];
                }
            }
            case SQRT -> {
                for (int p = 0; p < count; p++) {
                    out[p] = Math.sqrt(a[p]);
                }
            }
            case EXP -> {
                for (int p = 0; p < count; p++) {
                    out[p] = Math.exp(a[p]);
                }
            }
            default -> {
                for (int p = 0; p < count; p++) {
                    out[p] = Scalars.real(op, a[p], b[p]);
                }
            }
        }
    }

    private static void integerPower(double[] a, int exponent, double[] out, int count) {
        int n = Math.abs(exponent);
        System.arraycopy(a, 0, out, 0, count);
        for (int bit = Integer.highestOneBit(n) / 2; bit > 0; bit /= 2) {
            boolean odd = (n & bit) != 0;
            for (int p = 0; p < count; p++) {
                out[p] = odd ? out[p] * out[p] * a[p] : out[p] * out[p];
            }
        }
        if (exponent < 0) {
            for (int p = 0; p < count; p++) {
                out[p] = 1 / out[p];
            }
        }
    }
}
