package org.gridless.numerics.formula;

import java.util.List;
import org.gridless.numerics.linalg.Vectors;

/** Proved bounds on a real formula of the first variables of its graph, on one box after another. Belongs to one thread. */
public final class BoxBounds {
    private final Expr formula;
    private final Encloser encloser;

    /**
     * What holds on one box.
     *
     * @param swing the most that its linear part differs from its value in the middle
     * @param bend the most that it differs from that linear part; infinite if it may not be smooth
     */
    public record Range(double least, double most, double swing, double bend) {}

    public BoxBounds(Expr formula, int dimension) {
        this.formula = formula;
        encloser = new Encloser(List.of(formula), dimension);
    }

    /** Encloses the formula on a box. */
    public Range on(double[] from, double[] to) {
        encloser.run(from, to);
        Enclosure f = encloser.re(formula);
        boolean smooth = f.flags == 0 && f.crossings.isEmpty();
        return new Range(
                f.lo,
                f.hi,
                Vectors.sumAbs(f.slope, 0, f.slope.length),
                smooth ? f.terms[2] + f.rest : Double.POSITIVE_INFINITY);
    }
}
