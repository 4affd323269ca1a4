package org.gridless.numerics.formula;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Program.Step;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Program} on a batch of points: write the inputs, run, read the outputs. It works in doubles, and turns to
 * wide arithmetic at the points where those cancel, overflow or give 0/0. Belongs to one thread.
 */
public final class Evaluator {
    private final Program program;
    private final double[][] re;
    private final double[][] im;
    private final Map<Integer, Points> points = new HashMap<>();
    private final Jets jets = new Jets();
    private final Map<Integer, Supplier<InputException>> refusals = new TreeMap<>();
    private boolean strict = true;
    private @Nullable Guard guard;

    Evaluator(Program program, int capacity) {
        this.program = program;
        re = new double[program.registers][];
        im = new double[program.registers][];
        double[] zeros = new double[capacity];
        for (int r = 0; r < re.length; r++) {
            re[r] = new double[capacity];
            im[r] = program.complexRegisters.get(r) ? new double[capacity] : zeros;
        }
        program.constants.forEach((r, value) -> {
            Arrays.fill(re[r], value.re());
            if (value.im() != 0) {
                Arrays.fill(im[r], value.im());
            }
        });
        guard = program.checks == null ? null : new Guard(program, program.checks, re, im, capacity);
    }

    /** From now on keeps to doubles, and gives NaN where a field refuses a point: for a search among the parts of a formula. */
    public Evaluator lenient() {
        guard = null;
        return anywhere();
    }

    /** From now on gives NaN where a field refuses a point. */
    Evaluator anywhere() {
        strict = false;
        return this;
    }

    /** The values of a variable, to be written before {@link #run}, which leaves them as they are. */
    public double[] input(int variable) {
        return re[variable];
    }

    /** The real parts of a formula, to read only. The array stays the same from run to run. */
    public double[] re(int formula) {
        return re[program.outputs[formula]];
    }

    /** The imaginary parts of a formula, to read only; zeros if it is real. */
    public double[] im(int formula) {
        return im[program.outputs[formula]];
    }

    /** How many values of the last run took wide arithmetic, each of which costs as much as some hundred others. */
    public int mended() {
        return guard == null ? 0 : guard.mended();
    }

    /** Evaluates every formula at the first {@code count} points. */
    public void run(int count) {
        refusals.clear();
        Guard watcher = guard;
        if (watcher != null) {
            watcher.start();
        }
        for (int s = 0; s < program.steps.length; s++) {
            Step step = program.steps[s];
            int[] from = step.sources();
            if (step.op() == Op.CALL) {
                call(step, 0, count);
            } else if (step.op() == Op.WHERE) {
                select(re[from[0]], re[from[1]], re[from[2]], re[step.target()], count);
                if (step.complex()) {
                    select(re[from[0]], im[from[1]], im[from[2]], im[step.target()], count);
                }
            } else if (step.op() == Op.ROUNDING) {
                System.arraycopy(re[from[1]], 0, re[step.target()], 0, count);
            } else if (step.complex()) {
                complex(step, count);
            } else {
                RealLoops.run(step.op(), re[from[0]], re[from[from.length - 1]], re[step.target()], count);
            }
            if (watcher != null && watcher.watches(s)) {
                watcher.after(s, count);
            }
        }
        if (strict && !refusals.isEmpty()) {
            throwIfUsed();
        }
    }

    private static void select(double[] condition, double[] yes, double[] no, double[] out, int count) {
        for (int p = 0; p < count; p++) {
            out[p] = condition[p] == 0 ? no[p] : Double.isNaN(condition[p]) ? Double.NaN : yes[p];
        }
    }

    /** A field may refuse points that a {@code where} then discards, so the refusal waits for the outputs. */
    private void call(Step step, int from, int to) {
        Expr.Call call = step.node().call();
        Points at = points.computeIfAbsent(step.sources().length, Points::new);
        int count = to - from;
        at.resize(count);
        for (int axis = 0; axis < at.dimension(); axis++) {
            System.arraycopy(re[step.sources()[axis]], from, at.axis(axis), 0, count);
        }
        try {
            call.field().evaluate(at, call.partial().order(), jets);
        } catch (InputException e) {
            if (strict && !program.branches) {
                throw call.refusal(e);
            } else if (count > 1) {
                call(step, from, from + count / 2);
                call(step, from + count / 2, to);
            } else {
                re[step.target()][from] = Double.NaN;
                refusals.putIfAbsent(from, () -> call.refusal(e));
            }
            return;
        }
        System.arraycopy(jets.re(call.partial()), 0, re[step.target()], from, count);
        if (step.complex()) {
            System.arraycopy(jets.im(call.partial()), 0, im[step.target()], from, count);
        }
    }

    private void throwIfUsed() {
        for (Map.Entry<Integer, Supplier<InputException>> refusal : refusals.entrySet()) {
            for (int output : program.outputs) {
                if (Double.isNaN(re[output][refusal.getKey()] + im[output][refusal.getKey()])) {
                    throw refusal.getValue().get();
                }
            }
        }
    }

    private void complex(Step step, int count) {
        int last = step.sources().length - 1;
        double[] ar = re[step.sources()[0]];
        double[] ai = im[step.sources()[0]];
        double[] br = re[step.sources()[last]];
        double[] bi = im[step.sources()[last]];
        double[] outRe = re[step.target()];
        double[] outIm = im[step.target()];
        Op op = step.op();
        boolean scales = (op == Op.MULTIPLY || op == Op.DIVIDE)
                && !step.node().argument(last).isComplex();
        if (op == Op.ADD || op == Op.SUBTRACT || op == Op.NEGATE || scales) {
            RealLoops.run(op, ar, br, outRe, count);
            RealLoops.run(op, ai, scales ? br : bi, outIm, count);
        } else if (op == Op.MULTIPLY) {
            for (int p = 0; p < count; p++) {
                outRe[p] = ar[p] * br[p] - ai[p] * bi[p];
                outIm[p] = ar[p] * bi[p] + ai[p] * br[p];
            }
        } else if (op == Op.SIZE) {
            for (int p = 0; p < count; p++) {
                outRe[p] = Math.abs(ar[p]) + Math.abs(ai[p]);
            }
        } else if (op == Op.EXP) {
            for (int p = 0; p < count; p++) {
                double modulus = Math.exp(ar[p]);
                outRe[p] = modulus * Math.cos(ai[p]);
                outIm[p] = modulus * Math.sin(ai[p]);
            }
        } else {
            boolean realHankel = op == Op.HANKEL1 && !step.node().argument(1).isComplex();
            for (int p = 0; p < count; p++) {
                Complex value = realHankel
                        ? ComplexScalars.hankel(op, ar[p], br[p])
                        : ComplexScalars.apply(op, new Complex(ar[p], ai[p]), new Complex(br[p], bi[p]));
                outRe[p] = value.re();
                if (step.node().isComplex()) {
                    outIm[p] = value.im();
                }
            }
        }
    }
}
