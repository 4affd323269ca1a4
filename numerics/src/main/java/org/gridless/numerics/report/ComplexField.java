package org.gridless.numerics.report;

import java.util.Optional;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/** A complex field, from a real one whose components are real and imaginary parts in turn. */
public final class ComplexField implements Forwarding {
    private final Field parts;

    /** Whether it gives the modulus of each pair, as a real field. */
    private final boolean moduli;

    private ComplexField(Field parts, boolean moduli) {
        this.parts = parts;
        this.moduli = moduli;
    }

    public static Field of(Field parts) {
        return new ComplexField(parts, false);
    }

    @Override
    public Field field() {
        return parts;
    }

    @Override
    public int components() {
        return parts.components() / 2;
    }

    @Override
    public boolean complex() {
        return !moduli;
    }

    @Override
    public Optional<Field> roughness() {
        return parts.roughness().map(sizes -> new ComplexField(sizes, true));
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        Jets all = new Jets();
        parts.evaluate(x, order, all);
        int n = x.count();
        out.resize(components(), n);
        for (Partial partial : Partial.upTo(order, dimension())) {
            double[] from = all.re(partial);
            for (int e = 0; e < components() * n; e++) {
                double re = from[e + e / n * n];
                double im = from[e + e / n * n + n];
                out.re(partial)[e] = moduli ? Math.hypot(re, im) : re;
                out.im(partial)[e] = moduli ? 0 : im;
            }
        }
    }
}
