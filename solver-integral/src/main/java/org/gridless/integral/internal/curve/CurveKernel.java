package org.gridless.integral.internal.curve;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Interval;
import org.gridless.integral.internal.model.Differences;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.linalg.Householder;

/**
 * A kernel on a curve, and how it grows toward the diagonal. Immutable.
 *
 * @param key that of its term in a problem file
 * @param order it grows like the distance to minus this power; 0 for a logarithm, and -1 if it is bounded
 * @param finiteParts rules for the two sides together, as weights at {@link #NODES}; none unless the order is above 1
 */
record CurveKernel(String key, Expr formula, Program program, double order, List<double[]> finiteParts) {
    /** The points of a finite-part rule on [0, 1]; they keep away from 0. */
    static final double[] NODES = IntStream.range(0, 24)
            .mapToDouble(k -> Math.sin(Math.PI * (k + 0.5) / 48))
            .toArray();

    /** The even powers that a finite-part rule is exact for, and those times a logarithm or a fractional power. */
    private static final int POWERS = 8;

    private static final int FURTHER_POWERS = 4;

    /** Steps in a segment's parameter: an ordinary one, and three on which only the leading term shows. */
    private static final double[] STEPS = {0.2, 1e-20, 1e-30, 1e-40};

    /** A pole with a residue below this share of the kernel's size is rounding, as in the double layer. */
    private static final double FAINT = 1e-10;

    /** Orders are rounded to this. */
    private static final double SAME_ORDER = 1e-12;

    /** The kernel of a term, which is 0 outside the term's limits. */
    static CurveKernel of(KernelIntegral integral, Model model, List<Segment> segments) {
        Expr formula = Differences.rewrite(withinLimits(integral, model), model.layout());
        Program program = Program.of(formula);
        double order = order(program, model.layout(), segments);
        if (order >= 3
                || (order > 1
                        ? integral.sense() != KernelIntegral.Sense.FINITE_PART
                        : order == 1 && integral.sense() == KernelIntegral.Sense.ORDINARY)) {
            throw order >= 3
                    ? new NotSolvedException(
                            integral.key() + " has a pole of order 3 or more", "Integrate by parts once.")
                    : integral.notIntegrable("where the two points meet");
        }
        List<double[]> rules =
                order <= 1 ? List.of() : List.of(finitePart(order, 0), finitePart(order, FURTHER_POWERS));
        return new CurveKernel(integral.key(), formula, program, order, rules);
    }

    /** A kernel that the method needs for itself, such as 1. */
    static CurveKernel bounded(Expr formula) {
        return new CurveKernel("terms", formula, Program.of(formula), -1, List.of());
    }

    /** The coefficient of 1/(xi - x) at a point of an interval. */
    double residue(Layout layout, Segment segment, double s) {
        KernelSampler sampler = new KernelSampler(program, layout, segment);
        sampler.moveTo(segment, s);
        sampler.add(segment, s, 0, STEPS[1] * s, new double[] {1, -1});
        double[] values = sampler.values();
        double[] offset = new double[2];
        segment.chord(s, STEPS[1] * s, offset);
        return (values[0] - values[1]) / 2 * offset[0];
    }

    /** Whether a pole has a second part that is singular where both points near an end, as at the mouth of a crack. */
    boolean isSingularAtAnchor(Layout layout, Segment end, double s) {
        KernelSampler sampler = new KernelSampler(program, layout, end);
        sampler.moveTo(end, s);
        sampler.add(end, s, 0, s / 8, new double[] {1});
        double[] offset = new double[2];
        end.chord(s, s / 8, offset);
        return Math.abs(sampler.values()[0] * offset[0] / residue(layout, end, s) - 1) > 1e-3;
    }

    private static Expr withinLimits(KernelIntegral integral, Model model) {
        if (!integral.limited()) {
            return integral.kernel();
        }
        Interval range = (Interval) model.problem().domain();
        Graph graph = model.graph();
        Expr from = integral.from().get(0);
        Expr to = integral.to().get(0);
        if (!(from.is(range.from()) || from.equals(graph.variable(0)))
                || !(to.is(range.to()) || to.equals(graph.variable(0)))) {
            throw new InputException(
                    integral.key(),
                    "beside a singular kernel of this kind, a limit must be x or the end of the interval");
        }
        Expr zero = graph.constant(0);
        Expr behind = graph.apply(Op.LESS, graph.variable(model.layout().offset(0)), zero);
        return graph.apply(
                Op.WHERE,
                behind,
                from.isConstant() ? integral.kernel() : zero,
                to.isConstant() ? integral.kernel() : zero);
    }

    private static double order(Program program, Layout layout, List<Segment> segments) {
        KernelSampler sampler = new KernelSampler(program, layout, segments.get(0));
        double typical = 0;
        double[] sizes = new double[STEPS.length];
        for (Segment segment : segments) {
            sampler.moveTo(segment, 0.77);
            sampler.add(segment, 0.77, 0, 1, STEPS);
            sampler.add(segment, 0.77, 0, -1, STEPS);
            sampler.add(
                    segments.get((segments.indexOf(segment) + segments.size() / 2) % segments.size()),
                    0.9,
                    0,
                    0,
                    STEPS);
            double[] values = sampler.values();
            for (int k = 0; k < 2 * STEPS.length; k++) {
                sizes[k % STEPS.length] = Math.max(sizes[k % STEPS.length], Math.abs(values[k]));
            }
            typical = Math.max(typical, Math.max(sizes[0], Math.abs(values[2 * STEPS.length])));
        }
        double order = Math.log(sizes[3] / sizes[2]) / Math.log(STEPS[2] / STEPS[3]);
        if (!Double.isFinite(sizes[3])) {
            return 0;
        }
        if (order > SAME_ORDER && Math.abs((sizes[3] - sizes[2]) / (sizes[2] - sizes[1]) - 1) < 0.01) {
            return 0;
        }
        boolean power = Math.abs(order - Math.log(sizes[2] / sizes[1]) / Math.log(STEPS[1] / STEPS[2])) < 0.01;
        boolean faint = order > 0.9 && sizes[3] * STEPS[3] < FAINT * typical;
        return order > SAME_ORDER && power && !faint ? Math.rint(order / SAME_ORDER) / Math.rint(1 / SAME_ORDER) : -1;
    }

    /** The weights of least norm that give Hadamard's finite part of some even powers over [0, 1]. */
    private static double[] finitePart(double order, int further) {
        int count = POWERS + 1 + further;
        Householder qr = new Householder();
        double[][] columns = qr.reset(NODES.length, count);
        double[] weights = new double[NODES.length];
        for (int m = 0; m < count; m++) {
            boolean logarithm = m > POWERS && order == 2;
            double power = m <= POWERS ? 2 * m - order : 2 * (m - POWERS - 1);
            for (int k = 0; k < NODES.length; k++) {
                columns[m][k] = Math.pow(NODES[k], power + order) * (logarithm ? Math.log(NODES[k]) : 1);
            }
            weights[m] = logarithm ? -1 / ((power + 1) * (power + 1)) : 1 / (power + 1);
        }
        qr.factor();
        qr.solveTransposed(weights);
        qr.apply(weights);
        Arrays.setAll(weights, k -> weights[k] * Math.pow(NODES[k], order));
        return weights;
    }
}
