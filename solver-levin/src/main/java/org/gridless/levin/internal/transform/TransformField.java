package org.gridless.levin.internal.transform;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.oscillatory.Transform;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.waves.Wave;

/** A transform on consecutive panels. Immutable. */
final class TransformField implements Transform {
    private final String variable;
    private final List<TransformPanel> panels;
    private final double[] edges;
    private final boolean complex;

    TransformField(String variable, List<TransformPanel> panels, boolean complex) {
        this.variable = variable;
        this.panels = List.copyOf(panels);
        this.complex = complex;
        edges = new double[panels.size() + 1];
        Arrays.setAll(
                edges,
                p -> p == 0
                        ? panels.get(0).span().from()
                        : panels.get(p - 1).span().to());
    }

    @Override
    public double errorAt(double point) {
        return panel(point).error();
    }

    @Override
    public int dimension() {
        return 1;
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
    public double[] knots() {
        return edges.clone();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(1, x.count());
        for (int p = 0; p < x.count(); p++) {
            double k = x.axis(0)[p];
            TransformPanel panel = panel(k);
            write(panel.at(k), complex, Partial.VALUE, p, out);
            if (order > 0) {
                write(panel.derivative(k), complex, Partial.X, p, out);
            }
        }
    }

    @Override
    public List<Wave> waves(int component, Partial partial) {
        boolean plain = panels.stream()
                .flatMap(panel -> panel.terms().stream())
                .allMatch(term -> term.phase().equals(Series.ZERO));
        int count =
                panels.stream().mapToInt(panel -> panel.terms().size()).max().orElseThrow();
        return IntStream.range(0, plain || partial.order() > 0 ? 0 : count)
                .mapToObj(m -> new Wave(new Part(m, true), new Part(m, false)))
                .toList();
    }

    private TransformPanel panel(double k) {
        double from = edges[0];
        double to = edges[panels.size()];
        if (!(k >= from - 4 * Math.ulp(from) && k <= to + 4 * Math.ulp(to))) {
            throw new InputException(
                    "", variable + " = " + AccuracyCheck.show(k) + " is outside the interval of the transform");
        }
        int found = Arrays.binarySearch(edges, k + 0.0);
        return panels.get(Math.max(0, Math.min(panels.size() - 1, found < 0 ? -found - 2 : found)));
    }

    private static void write(Complex value, boolean both, Partial partial, int point, Jets out) {
        out.re(partial)[point] = value.re();
        if (both) {
            out.im(partial)[point] = value.im();
        }
    }

    /** The amplitude or the phase of one wave of each panel; 0 on a panel with fewer waves. */
    private final class Part implements Field {
        private final int index;
        private final boolean amplitude;

        Part(int index, boolean amplitude) {
            this.index = index;
            this.amplitude = amplitude;
        }

        @Override
        public int dimension() {
            return 1;
        }

        @Override
        public boolean complex() {
            return amplitude;
        }

        @Override
        public double[] knots() {
            return edges.clone();
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(1, x.count());
            for (int p = 0; p < x.count(); p++) {
                double k = x.axis(0)[p];
                TransformPanel panel = panel(k);
                Complex value = Complex.ZERO;
                if (index < panel.terms().size()) {
                    TransformPanel.Term term = panel.terms().get(index);
                    double t = panel.span().parameter(k);
                    value = amplitude
                            ? new Complex(term.re().at(k, t), term.im().at(k, t))
                            : Complex.of(term.phase().at(k, t));
                }
                write(value, amplitude, Partial.VALUE, p, out);
            }
        }
    }
}
