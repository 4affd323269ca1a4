package org.gridless.numerics.formula;

import java.util.List;

/** The real and imaginary parts of a formula, taken apart as far as its sums and products allow. */
public record Parts(Expr re, Expr im) {
    /** Splits a formula. That of {@code 2*x + i*x^2} is {@code 2*x} and {@code x^2}. */
    public static Parts of(Expr root) {
        return root.isComplex() ? root.graph().<Parts>fold(root, Parts::split) : whole(root);
    }

    private static Parts split(Expr node, List<Parts> inner) {
        if (!node.isComplex() || inner.isEmpty()) {
            return whole(node);
        }
        Parts a = inner.get(0);
        Parts b = inner.get(inner.size() - 1);
        return switch (node.op()) {
            case ADD -> new Parts(a.re.plus(b.re), a.im.plus(b.im));
            case SUBTRACT -> new Parts(a.re.minus(b.re), a.im.minus(b.im));
            case NEGATE -> new Parts(a.re.apply(Op.NEGATE), a.im.apply(Op.NEGATE));
            case CONJ -> new Parts(a.re, a.im.apply(Op.NEGATE));
            case MULTIPLY -> a.times(b);
            case DIVIDE -> b.im.is(0) ? new Parts(a.re.over(b.re), a.im.over(b.re)) : a.times(b.inverse());
            case WHERE ->
                new Parts(
                        node.with(List.of(a.re, inner.get(1).re, b.re)),
                        node.with(List.of(a.re, inner.get(1).im, b.im)));
            default -> whole(node);
        };
    }

    private static Parts whole(Expr node) {
        return new Parts(node.apply(Op.RE), node.apply(Op.IM));
    }

    private Parts times(Parts b) {
        return new Parts(re.times(b.re).minus(im.times(b.im)), re.times(b.im).plus(im.times(b.re)));
    }

    private Parts inverse() {
        Expr norm = re.power(2).plus(im.power(2));
        return new Parts(re.over(norm), im.over(norm).apply(Op.NEGATE));
    }
}
