package org.gridless.runtime.internal;

import java.util.List;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.Consumer;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.report.Coverage;
import org.gridless.numerics.report.Forwarding;

/** The field of an inner problem in one solve of the outer: it keeps a table to its range, and notes how large it gets. */
final class Piped implements Forwarding {
    private final Field field;
    private final Pick source;
    private final Consumer<String> warnings;
    private final DoubleAccumulator largest = new DoubleAccumulator(Math::max, 0);

    Piped(Field field, Pick source, Consumer<String> warnings) {
        this.field = field;
        this.source = source;
        this.warnings = warnings;
    }

    Pick source() {
        return source;
    }

    /** The size of the largest value so far. */
    double largest() {
        return largest.get();
    }

    @Override
    public Field field() {
        return field;
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        Coverage coverage = source.coverage;
        if (coverage != null && coverage.extrapolates(x)) {
            warnings.accept("was extrapolated a little outside its data, which cover " + coverage);
        }
        field.evaluate(x, order, out);
        double[] re = out.re(Partial.VALUE);
        double[] im = complex() ? out.im(Partial.VALUE) : re;
        double most = 0;
        for (int p = 0; p < x.count(); p++) {
            double size = Math.max(Math.abs(re[p]), Math.abs(im[p]));
            most = size > most ? size : most;
        }
        largest.accumulate(most);
    }

    @Override
    public List<Wave> waves(int component, Partial partial) {
        return field().waves(component, partial);
    }
}
