package org.gridless.levin.internal.equation;

import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.levin.internal.AccuracyCheck;

/** A solution that refuses points outside its interval, where its series mean nothing. */
record IntervalField(Field field, Interval interval) implements Field {
    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public boolean complex() {
        return field.complex();
    }

    @Override
    public int order() {
        return field.order();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        double margin =
                1e-12 * (interval.max() - interval.min()) + 4 * Math.ulp(Math.max(-interval.min(), interval.max()));
        for (int p = 0; p < x.count(); p++) {
            double at = x.axis(0)[p];
            if (at < interval.min() - margin || at > interval.max() + margin) {
                throw new InputException(
                        "evaluate", AccuracyCheck.place(at) + " is outside the interval of the integral equation");
            }
        }
        field.evaluate(x, order, out);
    }
}
