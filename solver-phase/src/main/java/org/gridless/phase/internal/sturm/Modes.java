package org.gridless.phase.internal.sturm;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.ode.Spectrum;

/** The eigenfunctions of a spectrum as the components of a field, channel by channel. Each is computed when it is first needed. */
final class Modes implements Field {
    private final Spectrum spectrum;
    private final int channels;
    private final boolean complex;
    private final Map<Integer, Field> known = new ConcurrentHashMap<>();

    Modes(Spectrum spectrum, int channels, boolean complex) {
        this.channels = channels;
        this.complex = complex;
        this.spectrum = spectrum;
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public int components() {
        return channels * spectrum.eigenvalues().size();
    }

    @Override
    public boolean complex() {
        return complex;
    }

    @Override
    public int order() {
        return 1;
    }

    @Override
    public Field component(int index) {
        return index >= 0 && index < components()
                ? channel(known.computeIfAbsent(index / channels, spectrum::eigenfunction), index % channels)
                : Field.super.component(index);
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(components(), x.count());
        Jets one = new Jets();
        for (int m = 0; m < components(); m++) {
            component(m).evaluate(x, order, one);
            for (Partial partial : Partial.upTo(order, 1)) {
                System.arraycopy(one.re(partial), 0, out.re(partial), m * x.count(), x.count());
                if (complex) {
                    System.arraycopy(one.im(partial), 0, out.im(partial), m * x.count(), x.count());
                }
            }
        }
    }

    private Field channel(Field mode, int channel) {
        return channels == 1 ? mode : mode.component(channel);
    }
}
