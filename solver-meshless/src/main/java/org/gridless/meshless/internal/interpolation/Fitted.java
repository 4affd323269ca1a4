package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.report.Roughness;

/** The fits of all columns, in the user's coordinates and units. */
final class Fitted implements Interpolant {
    private final Samples data;
    private final int skipped;
    private final int duplicates;
    private final List<Column> columns;
    private final List<String> fitWarnings;
    private final Roughness roughness;

    /** The fit of one column, whose values were divided by a unit. */
    record Column(Frame frame, double unit, Surface surface) {}

    Fitted(Samples data, int skipped, int duplicates, List<Column> columns, List<String> fitWarnings) {
        this.data = data;
        this.skipped = skipped;
        this.duplicates = duplicates;
        this.columns = columns;
        this.fitWarnings = fitWarnings;
        roughness = new Roughness(this, () -> data.dimension() == 1 ? Points.of(knots()) : data.points());
    }

    @Override
    public Samples data() {
        return data;
    }

    @Override
    public int skipped() {
        return skipped;
    }

    @Override
    public int duplicates() {
        return duplicates;
    }

    @Override
    public Optional<Field> roughness() {
        return Optional.of(roughness);
    }

    @Override
    public int dimension() {
        return data.dimension();
    }

    @Override
    public int components() {
        return columns.size();
    }

    @Override
    public int order() {
        return columns.stream()
                .mapToInt(column -> column.surface().order())
                .min()
                .orElseThrow();
    }

    @Override
    public double[] knots() {
        return dimension() > 1
                ? new double[0]
                : Arrays.stream(data.points().axis(0), 0, data.count())
                        .sorted()
                        .distinct()
                        .toArray();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        if (x.dimension() < dimension() || order > order()) {
            throw new InputException(
                    "",
                    order > order()
                            ? "the interpolant has derivatives up to order " + order()
                                    + "; ask for more with derivatives(" + order + ")"
                            : "the interpolant takes " + dimension() + " coordinates, not " + x.dimension());
        }
        out.resize(components(), x.count());
        List<Partial> partials = Partial.upTo(order, dimension());
        double[] jet = new double[Jet.SIZE];
        for (int c = 0; c < components(); c++) {
            Column column = columns.get(c);
            double[][] axes = column.frame().apply(x);
            double[] point = new double[axes.length];
            Surface.Probe probe = column.surface().probes().get();
            for (int p = 0; p < x.count(); p++) {
                boolean finite = true;
                for (int a = 0; a < point.length; a++) {
                    point[a] = axes[a][p];
                    finite &= Math.abs(point[a]) < 1e100;
                }
                if (finite) {
                    probe.at(point, order, jet);
                }
                for (Partial partial : partials) {
                    out.re(partial)[c * x.count() + p] =
                            finite ? column.unit() * column.frame().derivative(jet, partial) : Double.NaN;
                }
            }
        }
    }

    @Override
    public OptionalDouble crossValidation(int component) {
        return inUnits(component, Surface::crossValidation);
    }

    @Override
    public OptionalDouble noise(int component) {
        return inUnits(component, Surface::noise);
    }

    private OptionalDouble inUnits(int component, ToDoubleFunction<Surface> figure) {
        double value = figure.applyAsDouble(columns.get(component).surface())
                * columns.get(component).unit();
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    @Override
    public int poles() {
        return columns.stream().mapToInt(column -> column.surface().poles()).sum();
    }

    @Override
    public List<String> warnings() {
        return Stream.concat(
                        fitWarnings.stream(),
                        columns.stream().flatMap(column -> column.surface().warnings().get().stream()))
                .distinct()
                .toList();
    }
}
