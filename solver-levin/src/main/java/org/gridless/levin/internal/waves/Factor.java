package org.gridless.levin.internal.waves;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.Complex;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Parts;

/**
 * A function in a formula that can be written as one or two waves where its argument runs fast.
 *
 * @param argument the real formula that drives the oscillation
 */
record Factor(Expr node, Expr argument) {
    /** A factor whose argument varies by less than this on a panel is left whole. */
    private static final double MIN_RANGE = 4;

    /** Above this, the Airy functions do not oscillate yet. */
    private static final double AIRY_ONSET = -2;

    /** How a factor is treated on one panel. */
    enum Form {
        WHOLE,
        /** The phase is the argument; for an Airy function, 2/3 of its power 3/2. */
        WAVES,
        /** A cylinder function near its turning point, with Debye's phase. */
        DEBYE,
        /** As {@link #WAVES}, for J or a spherical function of a whole order at a negative argument. */
        MIRRORED_WAVES,
        MIRRORED_DEBYE
    }

    /** The factor that a node is, if it is one. */
    static Optional<Factor> of(Expr node) {
        Expr argument = switch (node.op()) {
            case SIN, COS -> Parts.of(node.argument(0)).re();
            case EXP -> Parts.of(node.argument(0)).im();
            case BESSEL_J, BESSEL_Y, HANKEL1, SPHERICAL_J, SPHERICAL_Y ->
                node.argument(0).isConstant() ? Parts.of(node.argument(1)).re() : null;
            case BESSEL_I, BESSEL_K, EXPINT ->
                node.argument(0).isConstant() ? Parts.of(node.argument(1)).im() : null;
            case AIRY_AI, AIRY_BI -> node.argument(0);
            default -> null;
        };
        return argument == null || argument.isConstant() ? Optional.empty() : Optional.of(new Factor(node, argument));
    }

    /** The form for a panel on which the argument has this range. */
    Form form(double min, double max) {
        if (node.op() == Op.AIRY_AI || node.op() == Op.AIRY_BI) {
            return max < AIRY_ONSET && (max - min) * Math.sqrt(-min) >= MIN_RANGE ? Form.WAVES : Form.WHOLE;
        }
        if (!(max - min >= MIN_RANGE) || Double.isInfinite(max - min)) {
            return Form.WHOLE;
        }
        if (node.arguments().size() == 1) {
            return Form.WAVES;
        }
        double n = Math.abs(order());
        if (node.argument(1).isComplex()) {
            double least = 4 + n * n / 4;
            return min > least ? Form.WAVES : max < -least && isModified() ? Form.MIRRORED_WAVES : Form.WHOLE;
        }
        boolean mirrored = max < 0
                && (node.op() == Op.BESSEL_J || isSpherical())
                && node.argument(0).value().re() % 1 == 0;
        double nearest = mirrored ? -max : min;
        if (nearest < n + 2 + 2 * Math.cbrt(n)) {
            return Form.WHOLE;
        }
        if (nearest > n * n / 4) {
            return mirrored ? Form.MIRRORED_WAVES : Form.WAVES;
        }
        return mirrored ? Form.MIRRORED_DEBYE : Form.DEBYE;
    }

    /** The amplitudes of its waves, by phase. */
    Map<PhaseSum, Expr> waves(Form form) {
        Map<PhaseSum, Expr> waves = new LinkedHashMap<>();
        switch (node.op()) {
            case EXP ->
                waves.put(PhaseSum.of(argument), Parts.of(node.argument(0)).re().apply(Op.EXP));
            case SIN, COS -> {
                Expr growth = Parts.of(node.argument(0)).im();
                Complex half = node.op() == Op.COS ? Complex.of(0.5) : new Complex(0, -0.5);
                waves.put(
                        PhaseSum.of(argument),
                        growth.apply(Op.NEGATE).apply(Op.EXP).times(half));
                waves.put(PhaseSum.of(argument).negated(), growth.apply(Op.EXP).times(half.conjugate()));
            }
            case AIRY_AI, AIRY_BI -> airy(waves);
            default -> {
                if (node.argument(1).isComplex()) {
                    offAxis(form == Form.MIRRORED_WAVES, waves);
                } else {
                    cylinder(form, waves);
                }
            }
        }
        return waves;
    }

    /** Ai(-t) - i Bi(-t) = sqrt(t/3) exp(i pi/6) H(1/3, zeta), with zeta = (2/3) t^(3/2). */
    private void airy(Map<PhaseSum, Expr> waves) {
        Graph graph = node.graph();
        Expr t = argument.apply(Op.NEGATE);
        Expr root = t.apply(Op.SQRT);
        Expr zeta = t.times(root).times(2.0 / 3);
        Expr amplitude = graph.apply(Op.SCALED_HANKEL1, graph.constant(1.0 / 3), zeta)
                .times(root)
                .times(Complex.cis(Math.PI / 6).times(1 / Math.sqrt(3)));
        realPart(node.op() == Op.AIRY_AI ? amplitude : amplitude.times(Complex.I), zeta, waves);
    }

    private void cylinder(Form form, Map<PhaseSum, Expr> waves) {
        Graph graph = node.graph();
        Expr order = graph.constant(order());
        double n = Math.abs(order());
        boolean mirrored = form == Form.MIRRORED_WAVES || form == Form.MIRRORED_DEBYE;
        Expr z = mirrored ? argument.apply(Op.NEGATE) : argument;
        Expr theta = z;
        Expr amplitude = graph.apply(Op.SCALED_HANKEL1, order, z);
        if (form == Form.DEBYE || form == Form.MIRRORED_DEBYE) {
            theta = z.plus(-n)
                    .times(z.plus(n))
                    .apply(Op.SQRT)
                    .minus(graph.constant(n).over(z).apply(Op.ACOS).times(n));
            amplitude = graph.apply(Op.HANKEL1, order, z)
                    .times(theta.times(new Complex(0, -1)).apply(Op.EXP));
        }
        boolean odd = node.argument(0).value().re() % 2 != 0 != (node.op() == Op.SPHERICAL_Y);
        amplitude = amplitude.times(mirrored && odd ? -1 : 1);
        if (isSpherical()) {
            amplitude = amplitude.times(Math.sqrt(Math.PI / 2)).over(z.apply(Op.SQRT));
        }
        if (node.op() == Op.HANKEL1) {
            waves.put(PhaseSum.of(theta), amplitude);
        } else {
            boolean firstKind = node.op() == Op.BESSEL_J || node.op() == Op.SPHERICAL_J;
            realPart(firstKind ? amplitude : amplitude.times(new Complex(0, -1)), theta, waves);
        }
    }

    /** A function of a complex argument: each wave is the function itself, or a Hankel function, less its phase. */
    private void offAxis(boolean mirrored, Map<PhaseSum, Expr> waves) {
        Expr unwinding = argument.times(new Complex(0, -1)).apply(Op.EXP);
        PhaseSum phase = PhaseSum.of(argument);
        if (node.op() == Op.HANKEL1) {
            waves.put(phase, node.times(unwinding));
            return;
        }
        if (node.op() == Op.BESSEL_K || node.op() == Op.EXPINT) {
            waves.put(phase.negated(), node.times(unwinding.apply(Op.CONJ)));
            return;
        }
        // I(z) = exp(±i n pi/2) J(∓iz), with the sign that puts that argument into the right half-plane.
        Graph graph = node.graph();
        Expr z = isModified() ? node.argument(1).times(new Complex(0, mirrored ? 1 : -1)) : node.argument(1);
        Expr half = graph.constant(Complex.cis(isModified() ? order() * Math.PI / (mirrored ? -2 : 2) : 0)
                .times(0.5));
        half = isSpherical() ? half.times(Math.sqrt(Math.PI / 2)).over(z.apply(Op.SQRT)) : half;
        Complex turn = node.op() == Op.BESSEL_Y || node.op() == Op.SPHERICAL_Y ? new Complex(0, -1) : Complex.ONE;
        Expr order = graph.constant(order());
        Expr slow = mirrored ? unwinding.apply(Op.CONJ) : unwinding;
        Expr first = graph.apply(Op.HANKEL1, order, z).times(slow).times(turn);
        Expr second =
                graph.apply(Op.HANKEL1, order, z.apply(Op.CONJ)).times(slow).times(turn);
        waves.put(mirrored ? phase.negated() : phase, first.times(half));
        waves.put(mirrored ? phase : phase.negated(), second.apply(Op.CONJ).times(half));
    }

    /** Whether it oscillates with the imaginary part of its argument. */
    private boolean isModified() {
        return node.op() == Op.BESSEL_I || node.op() == Op.BESSEL_K || node.op() == Op.EXPINT;
    }

    private boolean isSpherical() {
        return node.op() == Op.SPHERICAL_J || node.op() == Op.SPHERICAL_Y;
    }

    /** The order of the cylinder function. */
    private double order() {
        return node.argument(0).value().re() + (isSpherical() ? 0.5 : 0);
    }

    private static void realPart(Expr amplitude, Expr theta, Map<PhaseSum, Expr> waves) {
        Expr half = amplitude.times(0.5);
        waves.put(PhaseSum.of(theta), half);
        waves.put(PhaseSum.of(theta).negated(), half.apply(Op.CONJ));
    }
}
