package org.gridless.numerics.hp;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.SavedCuts;
import org.gridless.numerics.saved.Archive;
import org.gridless.numerics.saved.Savable;

/** A polynomial on each cell, as a field of the shifted coordinates. Immutable. */
public final class CellField implements Field, Savable {
    /** The entry {@code form} of a saved one. */
    public static final String FORM = "cut-cells";

    private final int dimension;
    private final int components;
    private final ToIntFunction<double[]> locator;
    private final IntFunction<CellPolynomial> polynomials;

    /** Writes the cuts, and gives the numbers of the cells in the order of the file. */
    private final Function<Archive, IntStream> cuts;

    CellField(CellSet cells, double[] u) {
        dimension = cells.solid.boundary.dimension();
        components = cells.spaces.get(0).components;
        locator = cells::locate;
        polynomials = cell -> CellPolynomial.on(cells.spaces.get(cell), cells.expand(u, cell));
        cuts = out -> SavedCuts.save(cells.solid, cells.numbers::containsKey, out).stream()
                .mapToInt(cell -> Objects.requireNonNull(cells.numbers.get(cell)));
    }

    /** Reads a saved one, of coordinates from which an origin was subtracted. */
    public CellField(Archive in, int dimension, int components, double[] origin) {
        in.require(dimension > 1, "dimension");
        this.dimension = dimension;
        this.components = components;
        SavedCuts saved = new SavedCuts(in.at("cuts"), dimension, origin);
        List<Powers> powers = Arrays.stream(in.integers("degrees", saved.count(), 0, Powers.MAX_DEGREE[0]))
                .mapToObj(degree -> Powers.of(dimension, degree))
                .toList();
        double[][] centers = in.rows("centers", saved.count(), dimension);
        double[][] axes = in.rows("axes", saved.count() * dimension, dimension);
        DoubleBuffer all = DoubleBuffer.wrap(in.reals(
                "coefficients",
                components * powers.stream().mapToLong(own -> own.size).sum()));
        List<CellPolynomial> each = new ArrayList<>();
        for (int k = 0; k < saved.count(); k++) {
            double[] own = new double[components * powers.get(k).size];
            all.get(own);
            each.add(new CellPolynomial(
                    powers.get(k), centers[k], Arrays.copyOfRange(axes, k * dimension, (k + 1) * dimension), own));
        }
        locator = saved::locate;
        polynomials = each::get;
        cuts = out -> {
            throw new InputException("", "it was loaded from a file; copy that");
        };
    }

    @Override
    public void save(Archive out) {
        List<CellPolynomial> each =
                cuts.apply(out.at("cuts")).mapToObj(polynomials).toList();
        out.put("form", FORM)
                .putIntegers(
                        "degrees",
                        each.stream().mapToInt(own -> own.powers().degree).toArray())
                .put("centers", each.stream().map(own -> Arrays.copyOf(own.center(), dimension)))
                .put("axes", each.stream().flatMap(own -> Stream.of(own.slopes())))
                .put("coefficients", each.stream().map(CellPolynomial::coefficients));
    }

    @Override
    public int dimension() {
        return dimension;
    }

    @Override
    public int components() {
        return components;
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        int n = x.count();
        out.resize(components, n);
        long[] sorted = new long[n];
        for (int p = 0; p < n; p++) {
            double[] point = new double[3];
            for (int a = 0; a < dimension; a++) {
                point[a] = x.axis(a)[p];
            }
            sorted[p] = (long) locator.applyAsInt(point) << 32 | p;
        }
        Arrays.sort(sorted);
        for (int from = 0, to = 0; from < n; from = to) {
            int cell = (int) (sorted[from] >> 32);
            while (to < n && sorted[to] >> 32 == cell) {
                to++;
            }
            int[] places = new int[to - from];
            for (int k = 0; k < places.length; k++) {
                places[k] = (int) sorted[from + k];
            }
            polynomials.apply(cell).evaluate(x, places, order, out);
        }
    }
}
