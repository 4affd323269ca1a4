package org.gridless.numerics.form;

import java.util.List;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;

/** The real and imaginary parts of a formula. Sums and products are multiplied out, so that a part that is 0 shows. */
public record ComplexParts(Expr re, Expr im) {
    /** Splits a formula. */
    public static ComplexParts of(Expr formula) {
        return formula.graph().fold(formula, ComplexParts::split);
    }

    /** Part 0 is the real one. */
    public Expr get(int part) {
        return part == 0 ? re : im;
    }

    private static ComplexParts split(Expr node, List<ComplexParts> of) {
        Graph graph = node.graph();
        if (!node.isComplex() && node.op() != Op.RE && node.op() != Op.IM) {
            return new ComplexParts(node, graph.constant(0));
        }
        if (node.isConstant()) {
            return whole(node);
        }
        ComplexParts a = of.get(0);
        ComplexParts b = of.get(of.size() - 1);
        return switch (node.op()) {
            case ADD -> new ComplexParts(a.re.plus(b.re), a.im.plus(b.im));
            case SUBTRACT -> new ComplexParts(a.re.minus(b.re), a.im.minus(b.im));
            case NEGATE -> new ComplexParts(a.re.apply(Op.NEGATE), a.im.apply(Op.NEGATE));
            case CONJ -> new ComplexParts(a.re, a.im.apply(Op.NEGATE));
            case RE -> new ComplexParts(a.re, graph.constant(0));
            case IM -> new ComplexParts(a.im, graph.constant(0));
            case MULTIPLY ->
                new ComplexParts(
                        a.re.times(b.re).minus(a.im.times(b.im)),
                        a.re.times(b.im).plus(a.im.times(b.re)));
            case DIVIDE -> b.im.is(0) ? new ComplexParts(a.re.over(b.re), a.im.over(b.re)) : whole(node);
            case WHERE ->
                new ComplexParts(
                        graph.apply(Op.WHERE, a.re, of.get(1).re, b.re),
                        graph.apply(Op.WHERE, a.re, of.get(1).im, b.im));
            default -> whole(node);
        };
    }

    private static ComplexParts whole(Expr node) {
        return new ComplexParts(node.apply(Op.RE), node.apply(Op.IM));
    }
}
