package org.gridless.api.field;

import java.util.List;
import java.util.Optional;
import org.gridless.api.InputException;

/** A derivative, perhaps of order 0, of some neighboring components of a field. */
record View(Field whole, int first, int components, Partial taken) implements Field {
    static Field of(Field whole, int index) {
        if (index < 0 || index >= whole.components()) {
            throw new InputException(
                    "", "the field has the components 0 to " + (whole.components() - 1) + ", not " + index);
        }
        return whole.components() == 1 ? whole : new View(whole, index, 1, Partial.VALUE);
    }

    static Field of(Field whole, Partial partial) {
        if (partial.order() > whole.order()) {
            throw new InputException(
                    "", "the field has derivatives up to order " + whole.order() + ", not " + partial.order());
        }
        if ((partial.z() > 0 ? 3 : partial.y() > 0 ? 2 : 0) > whole.dimension()) {
            throw new InputException("", "the field has " + whole.dimension() + " coordinates, and no such derivative");
        }
        return partial.order() == 0 ? whole : new View(whole, 0, whole.components(), partial);
    }

    @Override
    public int dimension() {
        return whole.dimension();
    }

    @Override
    public boolean complex() {
        return whole.complex();
    }

    @Override
    public int order() {
        return whole.order() - taken.order();
    }

    @Override
    public Optional<Field> overTime() {
        return whole.overTime().map(all -> (components == 1 ? all.component(first) : all).derivative(taken));
    }

    @Override
    public double[] knots() {
        return whole.knots();
    }

    @Override
    public Optional<Field> roughness() {
        return whole.roughness().map(sizes -> new View(sizes, first, components, taken));
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        Jets all = new Jets();
        whole.evaluate(x, order + taken.order(), all);
        int count = x.count();
        out.resize(components, count);
        for (Partial p : Partial.upTo(order, dimension())) {
            Partial sum = new Partial(p.x() + taken.x(), p.y() + taken.y(), p.z() + taken.z());
            System.arraycopy(all.re(sum), first * count, out.re(p), 0, components * count);
            if (complex()) {
                System.arraycopy(all.im(sum), first * count, out.im(p), 0, components * count);
            }
        }
    }

    @Override
    public List<Wave> waves(int component, Partial partial) {
        return whole.waves(
                first + component,
                new Partial(partial.x() + taken.x(), partial.y() + taken.y(), partial.z() + taken.z()));
    }
}
