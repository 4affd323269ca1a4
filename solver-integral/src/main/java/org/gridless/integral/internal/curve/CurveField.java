package org.gridless.integral.internal.curve;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.model.Layout;
import org.gridless.numerics.geometry.PointFunction;

/**
 * A solution along a curve. Immutable.
 *
 * @param states as {@link CurveSpace#expand} gives them
 * @param length the size of the curve
 * @param singular the segments at whose anchor it was found to have no limit
 */
record CurveField(CurveSpace space, double[][] states, double length, Set<Segment> singular) implements Field {
    /** A point may miss a boundary by this share of its size, as one typed to four digits does. */
    private static final double OFF_CURVE = 1e-3;

    private static final double OFF_INTERVAL = 1e-12;

    @Override
    public int dimension() {
        return Math.min(2, space.layout.axes());
    }

    @Override
    public int components() {
        return space.layout.fields() / space.layout.parts();
    }

    @Override
    public boolean complex() {
        return space.layout.parts() == 2;
    }

    @Override
    public int order() {
        return IntStream.range(0, space.layout.fields())
                .map(space.layout::order)
                .min()
                .orElse(0);
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        Layout layout = space.layout;
        out.resize(components(), x.count());
        for (int p = 0; p < x.count(); p++) {
            double[] point = Arrays.copyOf(x.point(p), dimension());
            CurveSpace.Place place = space.locate(point[0], dimension() == 2 ? point[1] : 0);
            if (!(place.gap() <= (dimension() == 2 ? OFF_CURVE : OFF_INTERVAL) * length + 8 * Math.ulp(point[0]))) {
                throw new InputException(
                        "evaluate",
                        PointFunction.show(point) + " is outside the "
                                + (dimension() == 2 ? "boundary curve" : "interval") + " of the integral equation");
            }
            CurvePanel panel = space.panels.get(place.panel());
            for (int k = 0; k < (order + 1) * layout.fields(); k++) {
                int field = k % layout.fields();
                int state = layout.state(field, k / layout.fields());
                double value = space.value(states, state, place.panel(), place.share());
                if (!Double.isFinite(value)
                        || (panel.at(place.share()) == 0
                                && space.isHighest(state)
                                && singular.contains(panel.segment()))) {
                    throw new InputException("evaluate", "the solution is not finite at " + PointFunction.show(point));
                }
                Partial partial = new Partial(k / layout.fields(), 0, 0);
                (field % layout.parts() == 0 ? out.re(partial) : out.im(partial))
                        [field / layout.parts() * x.count() + p] = value;
            }
        }
    }
}
