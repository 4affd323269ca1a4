package org.gridless.integral.internal.curve;

import java.util.Arrays;
import org.gridless.integral.internal.model.Layout;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Program;

/** Evaluates a kernel between one point of a curve and others, with offsets of full relative accuracy. Belongs to one thread. */
final class KernelSampler {
    static final int CAPACITY = 256;

    /** The parameters of the points that were added. */
    final double[] parameters = new double[CAPACITY];

    /** The arc length per unit of the parameter there, times the weight of the unknown. */
    final double[] measures = new double[CAPACITY];

    /** Their distances from the point of the equation, in the 1-norm. */
    final double[] distances = new double[CAPACITY];

    private final Layout layout;
    private final Evaluator evaluator;
    private final double[] point = new double[2];
    private final double[] normal = new double[2];
    private final double[] toBase = new double[2];
    private final double[] work = new double[2];
    private Segment target;
    private double at;
    private int count;

    KernelSampler(Program kernel, Layout layout, Segment first) {
        this.layout = layout;
        // On a boundary the inputs are rounded one by one, so wide arithmetic could mend no cancellation between them.
        evaluator = layout.axes() > 1 ? kernel.evaluator(CAPACITY).lenient() : kernel.evaluator(CAPACITY);
        target = first;
    }

    /** Sets the point of the equation. */
    void moveTo(Segment segment, double s) {
        target = segment;
        at = s;
        segment.point(s, point);
        segment.normal(s, normal);
        for (int axis = 0; axis < layout.axes(); axis++) {
            Arrays.fill(evaluator.input(axis), (axis < 2 ? point : normal)[axis % 2]);
        }
    }

    /** Adds the points at base + length × share of a segment, for some shares. */
    void add(Segment segment, double base, double start, double length, double[] shares) {
        findBase(segment, base);
        for (double share : shares) {
            double step = start + length * share;
            double s = base + step;
            parameters[count] = s;
            segment.chord(base, step, work);
            write(layout.offset(0), toBase[0] + work[0], toBase[1] + work[1]);
            distances[count] = Math.abs(toBase[0] + work[0]) + Math.abs(toBase[1] + work[1]);
            segment.point(s, work);
            write(layout.xi(0), work[0], work[1]);
            measures[count] = segment.normal(s, work) * segment.weight(s);
            if (layout.axes() > 1) {
                write(layout.xi(2), work[0], work[1]);
                write(layout.offset(2), work[0] - normal[0], work[1] - normal[1]);
            }
            count++;
        }
    }

    /** The kernel at the points that were added since the last call; the array is reused. */
    double[] values() {
        evaluator.run(count);
        count = 0;
        return evaluator.re(0);
    }

    private void write(int variable, double x, double y) {
        evaluator.input(variable)[count] = x;
        if (layout.axes() > 1) {
            evaluator.input(variable + 1)[count] = y;
        }
    }

    /** Goes along the segment, or through the nearer vertex that two segments share; else subtracts coordinates. */
    @SuppressWarnings("ReferenceEquality") // Segments are made once each.
    private void findBase(Segment segment, double base) {
        if (segment == target) {
            segment.chord(at, base - at, toBase);
            return;
        }
        int own = -1;
        int other = -1;
        double shortest = Double.POSITIVE_INFINITY;
        for (int mine = 0; mine < 2; mine++) {
            for (int theirs = 0; theirs < 2; theirs++) {
                double way = Math.abs(mine - at) + Math.abs(theirs - base);
                if (target.vertices()[mine] == segment.vertices()[theirs] && way < shortest) {
                    shortest = way;
                    own = mine;
                    other = theirs;
                }
            }
        }
        target.chord(at, Math.max(own, 0) - at, toBase);
        segment.chord(Math.max(other, 0), base - Math.max(other, 0), work);
        for (int axis = 0; axis < 2; axis++) {
            toBase[axis] += work[axis] + (own < 0 ? segment.anchor()[axis] - target.anchor()[axis] : 0);
        }
    }
}
