package org.gridless.integral.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Interval;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.linalg.Vectors;

/**
 * The powers with which the highest derivative of the unknowns grows or vanishes at ends and corners, from the dominant
 * part of the equation (Muskhelishvili, 1953).
 *
 * @param segments with those exponents
 * @param conditions those that are equations; the others have chosen an exponent
 */
record EndBehavior(List<Segment> segments, List<Model.Condition> conditions) {
    /** The coefficients at an end are taken at this share of its segment's length. */
    private static final double BESIDE = 1e-12;

    /** With these, the square roots at an end and the cube roots at a right angle are polynomials. */
    private static final int GRADING_AT_END = 2;

    private static final int GRADING_AT_CORNER = 3;

    private static final double SAME = 1e-6;

    static EndBehavior of(Model model, List<Segment> graded, List<CurveKernel> kernels) {
        double strongest =
                kernels.stream().mapToDouble(CurveKernel::order).max().orElse(-1);
        // Under a smoothing operator of the first kind, crowded points only magnify rounding.
        boolean smoothing = model.isFirstKind() && strongest < 1;
        List<Segment> segments = graded.stream()
                .map(one -> smoothing && one.graded() ? one.with(0, GRADING_AT_END) : one)
                .toList();
        if (!(model.problem().domain() instanceof Interval range)) {
            boolean single = smoothing && strongest == 0;
            return new EndBehavior(
                    segments.stream()
                            .map(one -> single ? atCorner(one, segments) : one)
                            .toList(),
                    List.of());
        }
        Segment[] ends = {end(segments, range.from()), end(segments, range.to())};
        if (isPeriodic(model, ends, kernels)) {
            List<Segment> closed = new ArrayList<>(segments);
            Segment last = ends[1];
            int[] vertices = {ends[0].vertices()[0], last.vertices()[1]};
            closed.set(
                    segments.indexOf(last),
                    new Segment(last.anchor(), last.series(), vertices, GRADING_AT_END, last.turn(), 0));
            closed.set(segments.indexOf(ends[0]), ends[0].with(0, GRADING_AT_END));
            return new EndBehavior(closed, model.conditions());
        }
        Layout layout = model.layout();
        List<Segment> weighted = new ArrayList<>(segments);
        List<Model.Condition> equations = new ArrayList<>(model.conditions());
        double[] exponents = new double[2];
        for (int side = 0; side < 2; side++) {
            exponents[side] = unbounded(model, kernels, ends[side], side);
            double at = ends[side].anchor()[0];
            List<Model.Condition> onTop = equations.stream()
                    .filter(condition -> condition.at() == at && holdsHighest(condition, layout))
                    .toList();
            if (exponents[side] != 0 && !onTop.isEmpty()) {
                InputException.require(
                        onTop.size() == layout.fields()
                                && onTop.stream()
                                        .allMatch(c -> c.formula().formula().op() == Op.VARIABLE),
                        "conditions",
                        "at an end the solution either vanishes or is unbounded: give value 0 there, for every field");
                equations.removeAll(onTop);
                exponents[side]++;
            }
            weighted.set(
                    segments.indexOf(ends[side]),
                    exponents[side] == 0 ? ends[side] : ends[side].with(exponents[side], GRADING_AT_END));
        }
        double order = order(model, kernels, 0);
        double free = order < 1 || exponents[0] == 0 || exponents[1] == 0
                ? 0
                : Math.rint(order - 1 - exponents[0] - exponents[1]);
        if (equations.size() < layout.states() - layout.fields() + free * layout.fields()) {
            throw new NotSolvedException(
                    "the equation has no unique solution: some that are unbounded at the ends can be added",
                    "Add "
                            + (order > 1
                                    ? "the condition {at: END, value: 0} for each end where it vanishes."
                                    : "a condition, such as"
                                            + " {at: END, value: 0} for the one that vanishes there. To prescribe its integral, solve for"
                                            + " the antiderivative: integrand ux, and the values of u at both ends."));
        }
        return new EndBehavior(weighted, equations);
    }

    /** The end at which a Volterra equation starts, 0 for the left and 1 for the right; -1 for any other equation. */
    static int start(Model model) {
        Expr x = model.graph().variable(0);
        if (model.terms().stream().allMatch(term -> term.integral().to().get(0).equals(x))) {
            return 0;
        }
        return model.terms().stream()
                        .allMatch(term -> term.integral().from().get(0).equals(x))
                ? 1
                : -1;
    }

    private static Segment end(List<Segment> segments, double x) {
        return segments.stream()
                .filter(segment -> segment.anchor()[0] == x)
                .findFirst()
                .orElseThrow();
    }

    private static boolean holdsHighest(Model.Condition condition, Layout layout) {
        return Arrays.stream(condition.formula().uses())
                .anyMatch(s -> layout.derivativeOf(s) == layout.order(layout.fieldOf(s)));
    }

    /** A single layer grows toward a corner as the flux does on the side of the wider angle. */
    private static Segment atCorner(Segment segment, List<Segment> all) {
        double[] own = new double[2];
        double[] other = new double[2];
        segment.normal(0, own);
        for (Segment neighbor : all) {
            if (segment.graded() && !neighbor.equals(segment) && neighbor.vertices()[0] == segment.vertices()[0]) {
                neighbor.normal(0, other);
                double bend = Math.abs(Math.atan2(own[0] * other[1] - own[1] * other[0], Vectors.dot(own, other)));
                return bend < SAME ? segment : segment.with(-bend / (Math.PI + bend), GRADING_AT_CORNER);
            }
        }
        return segment;
    }

    /** Whether a kernel is singular from one end to the other too, as a cotangent or the logarithm of a sine is. */
    private static boolean isPeriodic(Model model, Segment[] ends, List<CurveKernel> kernels) {
        Layout layout = model.layout();
        double length = ends[1].anchor()[0] - ends[0].anchor()[0];
        boolean periodic = true;
        for (CurveKernel kernel : kernels) {
            Evaluator values = kernel.program().evaluator(2);
            for (double share : new double[] {0.013, 0.11, 0.37}) {
                Arrays.fill(values.input(0), ends[0].anchor()[0] + share * length);
                Arrays.fill(values.input(layout.xi(0)), ends[1].anchor()[0] - share * length / 3);
                values.input(layout.offset(0))[0] = length - 4 * share * length / 3;
                values.input(layout.offset(0))[1] = -4 * share * length / 3;
                values.run(2);
                periodic &= Math.abs(values.re(0)[0] - values.re(0)[1]) <= 1e-11 * Math.abs(values.re(0)[0]);
            }
        }
        return periodic
                && kernels.stream()
                        .allMatch(kernel -> kernel.order() < 0
                                || kernel.formula().dependsOn(model.graph().variable(layout.offset(0))));
    }

    /** The least exponent that is integrable at an end, which all fields must share; 0 if the unknown is bounded there. */
    private static double unbounded(Model model, List<CurveKernel> kernels, Segment end, int side) {
        double[] exponents = IntStream.range(
                        0, model.layout().fields() / model.layout().parts())
                .mapToDouble(field -> unbounded(
                        model, kernels, end, side, field * model.layout().parts()))
                .sorted()
                .toArray();
        if (exponents[exponents.length - 1] - exponents[0] > SAME) {
            throw new InputException(
                    "equations",
                    "each field needs a singular kernel in its own equation, and the same power at each end");
        }
        return exponents[0];
    }

    private static double unbounded(Model model, List<CurveKernel> kernels, Segment end, int side, int field) {
        double order = order(model, kernels, field);
        double beside = Math.pow(BESIDE, 1.0 / end.grading());
        Complex[] dominant = dominant(model, kernels, end, beside, field);
        Complex a = dominant[0];
        Complex b = dominant[1];
        if (order < 1 && start(model) >= 0) {
            return side == start(model) && order > 0 && a.abs() == 0 ? order - 1 : 0;
        }
        if (order != 1) {
            return order > 1 ? (order - 3) / 2 : order >= 0 && a.abs() == 0 ? (order - 1) / 2 : 0;
        }
        double change = b.abs() / dominant(model, kernels, end, 2 * beside, field)[1].abs();
        if (!(change < 1.01) && b.abs() != 0) {
            throw new InputException(
                    "terms",
                    "the factor of the pole is unbounded at x = " + end.anchor()[0]
                            + "; take that weight into the unknown");
        }
        if (kernels.stream()
                .anyMatch(kernel -> kernel.order() == 1 && kernel.isSingularAtAnchor(model.layout(), end, beside))) {
            // The dominant part is then no Cauchy operator, and refinement must find the power.
            return 0;
        }
        if (a.abs() == 0) {
            return -0.5;
        }
        // With a u + (b/π) ∫ u/(xi - x), a power α needs exp(2πiα) = (a + ib)/(a - ib) at the left end.
        Complex ratio = a.plus(b.times(Complex.I)).over(a.minus(b.times(Complex.I)));
        double power = (1 - 2 * side) * Math.atan2(ratio.im(), ratio.re()) / (2 * Math.PI);
        return change < 0.99 || Math.abs(power) < SAME ? 0 : power > 0 ? power - 1 : power;
    }

    /** The highest order of a kernel that acts on the highest derivative of a field. */
    private static double order(Model model, List<CurveKernel> kernels, int field) {
        int top = model.layout().state(field, model.layout().order(field));
        return IntStream.range(0, kernels.size())
                .filter(t ->
                        Arrays.binarySearch(model.terms().get(t).integrand().uses(), top) >= 0)
                .mapToDouble(t -> kernels.get(t).order())
                .max()
                .orElse(-1);
    }

    /** The a and b of a field's own equation, linearized about 1. */
    private static Complex[] dominant(Model model, List<CurveKernel> kernels, Segment end, double s, int field) {
        Layout layout = model.layout();
        int top = layout.state(field, layout.order(field));
        double[][] inputs = new double[layout.variables()][1];
        Arrays.stream(inputs).forEach(input -> input[0] = 1);
        CurvePanel.write(end, s, layout, 0, inputs, 0);
        CurvePanel.write(end, s, layout, layout.xi(0), inputs, 0);
        double[] a = new double[2];
        double[] b = new double[2];
        for (int part = 0; part < layout.parts(); part++) {
            StateFunction balance = model.balances().get(field + part);
            a[part] = slope(balance, top, inputs);
            for (int t = 0; t < kernels.size(); t++) {
                RealTerm term = model.terms().get(t);
                double residue = kernels.get(t).order() == 1 ? kernels.get(t).residue(layout, end, s) : 0;
                b[part] += Math.PI
                        * residue
                        * slope(term.integrand(), top, inputs)
                        * slope(balance, layout.states() + term.slot(), inputs);
            }
        }
        return new Complex[] {new Complex(a[0], a[1]), new Complex(b[0], b[1])};
    }

    private static double slope(StateFunction function, int by, double[][] inputs) {
        int index = Arrays.binarySearch(function.uses(), by);
        return index < 0 ? 0 : function.slopes().at(inputs, 1)[index][0];
    }
}
