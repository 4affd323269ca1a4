package org.gridless.spi.output;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.field.Points;

/**
 * A long list of results that stays in its arrays: each entry is a number, a complex number, or a short list of either,
 * and is boxed only when it is read. The arrays are not copied, and must not change afterwards.
 */
public final class Values extends AbstractList<Object> implements RandomAccess {
    private final double[][] re;
    private final double[][] im;
    private final boolean vector;
    private final boolean tensor;

    private Values(double[][] re, double[][] im, boolean vector) {
        this(re, im, vector, false);
    }

    private Values(double[][] re, double[][] im, boolean vector, boolean tensor) {
        if (re.length == 0
                || (im.length != 0 && im.length != re.length)
                || Stream.concat(Stream.of(re), Stream.of(im)).anyMatch(part -> part.length != re[0].length)) {
            throw new IllegalArgumentException("values need one or more components, all of one length");
        }
        this.re = re.clone();
        this.im = im.clone();
        this.vector = vector;
        this.tensor = tensor;
    }

    /** Real numbers. */
    public static Values of(double[] values) {
        return new Values(new double[][] {values}, new double[0][], false);
    }

    /** Complex numbers. */
    public static Values of(double[] re, double[] im) {
        return new Values(new double[][] {re}, new double[][] {im}, false);
    }

    /** Real vectors, from one array a component. */
    public static Values vectors(double[]... components) {
        return new Values(components, new double[0][], true);
    }

    /** Complex vectors, from one array a component. */
    public static Values vectors(double[][] re, double[][] im) {
        return new Values(re, im, true);
    }

    /** A copy of the coordinates of some points, as the result {@code points} lists them. */
    public static Values of(Points points) {
        double[][] axes = new double[points.dimension()][];
        Arrays.setAll(axes, a -> Arrays.copyOf(points.axis(a), points.count()));
        return vectors(axes);
    }

    /** Any list of numbers, of complex numbers, or of equally long lists of these. */
    public static Values copyOf(List<?> list) {
        if (list instanceof Values values) {
            return values;
        }
        boolean vector = !list.isEmpty() && list.get(0) instanceof List;
        int width = vector ? ((List<?>) list.get(0)).size() : 1;
        double[][] re = new double[width][list.size()];
        double[][] im = new double[0][];
        for (int p = 0; p < list.size(); p++) {
            List<?> row = vector ? (List<?>) list.get(p) : List.of(list.get(p));
            for (int c = 0; c < width; c++) {
                if (row.get(c) instanceof Complex z) {
                    im = im.length == 0 ? new double[width][list.size()] : im;
                    re[c][p] = z.re();
                    im[c][p] = z.im();
                } else {
                    re[c][p] = ((Number) row.get(c)).doubleValue();
                }
            }
        }
        return new Values(re, im, vector);
    }

    /** The numbers in one entry. */
    public int components() {
        return re.length;
    }

    /** Whether an entry is a list, be it of one number. */
    public boolean isVector() {
        return vector;
    }

    /**
     * The same entries as symmetric tensors in Voigt's order: xx, yy, xy, or xx, yy, zz, yz, xz, xy. A file format that
     * has another order then gets its own.
     */
    public Values asSymmetricTensors() {
        if (components() != 3 && components() != 6) {
            throw new IllegalArgumentException("a symmetric tensor has 3 or 6 components, not " + components());
        }
        return new Values(re, im, true, true);
    }

    /** See {@link #asSymmetricTensors}. */
    public boolean isSymmetricTensor() {
        return tensor;
    }

    /** Whether there are imaginary parts. */
    public boolean isComplex() {
        return im.length > 0;
    }

    /** The real parts of a component; not to be written to. */
    public double[] re(int component) {
        return re[component];
    }

    /** The imaginary parts of a component, zeros if there are none; not to be written to. */
    public double[] im(int component) {
        return isComplex() ? im[component] : new double[size()];
    }

    /** One component, as a list of numbers. */
    public Values component(int component) {
        return isComplex() ? of(re[component], im[component]) : of(re[component]);
    }

    /** The Euclidean length of each entry. */
    public double[] lengths() {
        double[] lengths = new double[size()];
        Stream.concat(Stream.of(re), Stream.of(im))
                .forEach(part -> Arrays.setAll(lengths, p -> Math.hypot(lengths[p], part[p])));
        return lengths;
    }

    @Override
    public int size() {
        return re[0].length;
    }

    @Override
    public Object get(int index) {
        return vector
                ? IntStream.range(0, re.length).mapToObj(c -> number(c, index)).toList()
                : number(0, index);
    }

    private Object number(int component, int index) {
        return isComplex() ? new Complex(re[component][index], im[component][index]) : re[component][index];
    }
}
