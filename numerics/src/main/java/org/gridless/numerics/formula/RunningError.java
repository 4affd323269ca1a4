package org.gridless.numerics.formula;

import org.gridless.numerics.formula.Program.Step;

/**
 * How far cancellation can have moved each step of a program, in {@link Rounding#UNIT}s: a running error bound, cut down
 * to what is cheap. It follows the largest source of error and not their sum, and leaves out what rounding the variables
 * would cause as well. Belongs to one thread.
 */
final class RunningError {
    private final double[][] re;
    private final double[][] im;
    private final double[][] errors;
    private final double[][] moduli = new double[3][];
    private final double[] zeros;

    /** Takes the registers of an evaluator. */
    RunningError(double[][] re, double[][] im, int capacity) {
        this.re = re;
        this.im = im;
        errors = new double[re.length][];
        zeros = new double[capacity];
    }

    double[] of(int register) {
        if (errors[register] == null) {
            errors[register] = new double[zeros.length];
        }
        return errors[register];
    }

    /**
     * Numbers whose absolute values are the sizes of a node.
     *
     * @param slot 0 to 2: the result is valid until the next call with the same
     */
    double[] sizes(Expr node, int register, int slot, int count) {
        if (!node.isComplex()) {
            return re[register];
        }
        moduli[slot] = moduli[slot] == null ? new double[zeros.length] : moduli[slot];
        for (int p = 0; p < count; p++) {
            moduli[slot][p] = Math.abs(re[register][p]) + Math.abs(im[register][p]);
        }
        return moduli[slot];
    }

    /** Bounds a step that has just been run, from the bounds of those arguments that are tracked. */
    void follow(Step step, boolean[] tracked, boolean cancels, int count) {
        Expr node = step.node();
        int last = tracked.length - 1;
        int[] from = step.sources();
        double[] a = sizes(node.argument(0), from[0], 0, count);
        double[] b = last == 0 ? a : sizes(node.argument(last), from[last], 1, count);
        double[] v = sizes(node, step.target(), 2, count);
        double[] ea = tracked[0] ? of(from[0]) : zeros;
        double[] eb = tracked[last] ? of(from[last]) : zeros;
        double[] out = of(step.target());
        switch (step.op()) {
            case ADD, SUBTRACT -> {
                for (int p = 0; p < count; p++) {
                    out[p] = Math.max(Math.max(ea[p], eb[p]), Math.abs(a[p]));
                }
            }
            case MULTIPLY -> {
                for (int p = 0; p < count; p++) {
                    out[p] = ea[p] * Math.abs(b[p]) + (eb[p] * (Math.abs(a[p]) + Rounding.UNIT * ea[p]));
                }
            }
            case DIVIDE -> {
                for (int p = 0; p < count; p++) {
                    out[p] = (ea[p] + eb[p] * Math.abs(v[p])) / Math.abs(b[p]);
                }
            }
            case NEGATE, ABS, SIZE, RE, IM, CONJ -> System.arraycopy(ea, 0, out, 0, count);
            case SIN, COS -> {
                for (int p = 0; p < count; p++) {
                    double error = cancels ? Math.max(ea[p], Math.min(1, Math.abs(a[p]))) : ea[p];
                    out[p] = error * Math.max(1, Math.abs(v[p]));
                }
            }
            case WHERE -> {
                double[] yes = tracked[1] ? of(from[1]) : zeros;
                for (int p = 0; p < count; p++) {
                    out[p] = a[p] == 0 ? eb[p] : yes[p];
                }
            }
            default -> {
                for (int p = 0; p < count; p++) {
                    double error = cancels ? Math.max(ea[p], Math.abs(a[p])) : ea[p];
                    error *= cancels && step.op() == Op.POWER ? Math.abs(b[p]) : 1;
                    out[p] = error == 0 && eb[p] == 0 ? 0 : function(step.op(), a[p], b[p], v[p], error, eb[p]);
                }
            }
        }
        // An infinite operand, as in 1/exp(1000), leaves no error; a NaN would hide that of the other terms.
        for (int p = 0; p < count && node.hazards().has(Hazards.EXPONENTIAL | Hazards.POLE | Hazards.LOGARITHM); p++) {
            out[p] = Double.isNaN(out[p]) ? 0 : out[p];
        }
    }

    /** The error of v = f(a, b), by a rough slope that costs no transcendental function. */
    private static double function(Op op, double a, double b, double v, double ea, double eb) {
        double size = Math.abs(v);
        return switch (op) {
            case POWER, INTEGER_POWER, SQRT, CBRT -> {
                double exponent = op == Op.SQRT ? 0.5 : op == Op.CBRT ? 1.0 / 3 : b;
                double ofBase =
                        a == 0 ? Math.pow(Rounding.UNIT * ea, exponent) / Rounding.UNIT : ea * size / Math.abs(a);
                yield op == Op.POWER ? ofBase + eb * size : ofBase;
            }
            case LOG, LOG10 -> ea / Math.abs(a);
            case LOG1P -> ea / Math.abs(1 + a);
            case ASIN, ACOS, ACOSH -> ea / Math.sqrt(Math.abs(1 - a * a));
            case ATANH -> ea / Math.abs(1 - a * a);
            case TAN -> Math.min(ea, Math.max(1, ea / Math.abs(a))) * (1 + v * v);
            case TANH, ERF -> ea * Math.abs(1 - v * v);
            case ATAN, ASINH -> ea / (1 + Math.abs(a));
            case ATAN2 -> (ea * Math.abs(b) + eb * Math.abs(a)) / (a * a + b * b);
            case MIN, MAX -> v == a ? ea : eb;
            case EXPM1, SINH -> ea * (1 + size);
            case EXP, COSH, SECH, ERFC -> size == 0 ? 0 : ea * size;
            default -> b == 0 ? eb : eb * size * (1 + 1 / Math.abs(b));
        };
    }
}
