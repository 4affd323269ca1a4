package org.gridless.phase.internal.elements;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.ode.Spectrum;

/** An eigenfunction on spectral elements. Its first value from the left that is not negligible is real and positive. */
final class ElementMode implements Spectrum.Eigenfunction {
    /** Values below this share of the largest may have no correct digit, and do not set the sign. */
    private static final double SIGNIFICANT = 1e-6;

    private final Assembly assembly;
    private final Interval domain;
    private final double[][][] function;
    private final double[] edges;
    private final double relativeError;

    ElementMode(Assembly assembly, Interval domain, double[][][] raw, double relativeError) {
        this.assembly = assembly;
        this.domain = domain;
        this.relativeError = relativeError;
        edges = assembly.elements.stream().mapToDouble(element -> element.to).toArray();
        int perElement = LobattoShapes.POINTS * assembly.channels;
        IntFunction<Complex> sample = k -> value(
                raw, k / perElement, k % assembly.channels, LobattoShapes.VALUES[k % perElement / assembly.channels]);
        double largest = IntStream.range(0, edges.length * perElement)
                .mapToDouble(k -> sample.apply(k).abs())
                .max()
                .orElseThrow();
        Complex first = IntStream.range(0, edges.length * perElement)
                .mapToObj(sample)
                .filter(value -> value.abs() >= SIGNIFICANT * largest)
                .findFirst()
                .orElseThrow();
        Complex atEnd = value(raw, 0, 0, atLeftEnd());
        first = atEnd.abs() >= SIGNIFICANT * largest ? atEnd : first;
        function = new double[raw.length][edges.length][raw[0][0].length];
        BandedModes.add(first.conjugate().times(1 / first.abs()), raw, function);
    }

    private static double[] atLeftEnd() {
        double[] values = new double[LobattoShapes.COUNT];
        values[LobattoShapes.BUBBLES] = 1;
        return values;
    }

    private Complex value(double[][][] u, int element, int channel, double[] shapes) {
        Element here = assembly.elements.get(element);
        return new Complex(
                here.combine(u[0][element], channel, shapes),
                u.length == 2 ? here.combine(u[1][element], channel, shapes) : 0);
    }

    @Override
    public Interval support() {
        return new Interval(assembly.elements.get(0).from, edges[edges.length - 1]);
    }

    @Override
    public double relativeError() {
        return relativeError;
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public int components() {
        return assembly.channels;
    }

    @Override
    public boolean complex() {
        return assembly.parts == 2;
    }

    @Override
    public int order() {
        return 1;
    }

    @Override
    public void evaluate(Points points, int order, Jets out) {
        int count = points.count();
        out.resize(components(), count);
        double[][] shapes = new double[2][LobattoShapes.COUNT];
        for (int j = 0; j < count; j++) {
            double x = points.axis(0)[j];
            if (!(x >= domain.from() - 8 * Math.ulp(x) && x <= domain.to() + 8 * Math.ulp(x))) {
                throw new InputException("evaluate", "x = " + x + " is outside the interval");
            }
            x = Math.max(domain.from(), Math.min(domain.to(), x));
            int place = Arrays.binarySearch(edges, x);
            int e = Math.min(edges.length - 1, place >= 0 ? place : -place - 1);
            Element element = assembly.elements.get(e);
            LobattoShapes.evaluate((x - element.from) / element.half() - 1, shapes[0], shapes[1]);
            for (int d = 0; d <= order; d++) {
                for (int c = 0; c < components(); c++) {
                    Complex value = x < element.from || x > element.to
                            ? Complex.ZERO
                            : value(function, e, c, shapes[d]).times(d == 0 ? 1 : 1 / element.half());
                    out.re(new Partial(d, 0, 0))[c * count + j] = value.re();
                    if (complex()) {
                        out.im(new Partial(d, 0, 0))[c * count + j] = value.im();
                    }
                }
            }
        }
    }
}
