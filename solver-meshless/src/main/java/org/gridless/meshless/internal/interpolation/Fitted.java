package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.api.interpolation.Anisotropy;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.interpolation.Variogram;
import org.gridless.numerics.formula.Tabulated;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.Coverage;
import org.gridless.numerics.report.Roughness;
import org.gridless.numerics.report.TableField;
import org.gridless.numerics.saved.Archive;
import org.gridless.numerics.saved.Savable;
import org.gridless.numerics.saved.SavedReport;
import org.gridless.spi.Entry;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;

/** The fits of all columns, in the user's coordinates and units. */
final class Fitted implements Interpolant, Tabulated, Savable, SavedReport {
    /** A coordinate beyond this would overflow. */
    private static final double FAR = 1e100;

    /** Fewer points show too little of their own errors to give a deviation without a variogram. */
    private static final int FEWEST = 10;

    private final Interpolation problem;
    private final Samples data;
    private final int skipped;
    private final int duplicates;
    private final List<Column> columns;
    private final List<String> fitWarnings;
    private final Roughness roughness;
    private final Run afterwards;
    private final TableField table;

    /** The fit of one column, whose values were divided by a unit. */
    record Column(Frame frame, double unit, Surface surface, Optional<Anisotropy> anisotropy) {}

    Fitted(Interpolation problem, Samples data, int skipped, int duplicates, List<Column> columns, Run run) {
        this.problem = problem;
        afterwards = new Detached(run.executor());
        this.data = data;
        this.skipped = skipped;
        this.duplicates = duplicates;
        this.columns = columns;
        fitWarnings = run.warnings();
        roughness = new Roughness(this, () -> data.dimension() == 1 ? Points.of(knots()) : data.points());
        table = new TableField(
                this, Coverage.inProgram(data, problem.sampling().map(Interpolation.Sampling::domain)), false);
    }

    @Override
    public void save(Archive out) {
        SavedFit.save(problem, data, columns, out);
    }

    @Override
    public Results results(Entry wishes, Points byDefault) {
        return new InterpolationReport(problem, this, wishes).ofSaved(byDefault);
    }

    @Override
    public Table table(Entry wishes, Results results) {
        return new InterpolationReport(problem, this, wishes).table(results);
    }

    @Override
    public Figure figure() {
        return Pictures.of(this, Shape.of(Bounds.of(data.points()).domain()));
    }

    @Override
    public Field withinData() {
        return table.withinData();
    }

    @Override
    public Field component(int index) {
        return index == 0 && components() == 1 ? this : table.component(index);
    }

    @Override
    public Field derivative(Partial partial) {
        return table.derivative(partial);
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
                    finite &= Math.abs(point[a]) < FAR;
                }
                if (finite) {
                    probe.at(point, order, jet);
                }
                double value = column.unit() * jet[0];
                double bounded = Math.max(problem.lowerBound(), Math.min(problem.upperBound(), value));
                for (Partial partial : partials) {
                    double entry = partial.order() == 0
                            ? bounded
                            : bounded == value ? column.unit() * column.frame().derivative(jet, partial) : 0;
                    out.re(partial)[c * x.count() + p] = finite && !Double.isNaN(value) ? entry : Double.NaN;
                }
            }
        }
    }

    @Override
    public OptionalDouble crossValidation(int component) {
        return inUnits(component, Surface::crossValidation);
    }

    @Override
    public OptionalDouble crossValidation(int component, Points wanted) {
        double[][] points =
                Stream.of(rows(component, wanted)).filter(Fitted::isNear).toArray(double[][]::new);
        return inUnits(
                component,
                surface -> surface.uncertainty()
                        .filter(known -> points.length > 0)
                        .map(known -> known.crossValidation(points, afterwards))
                        .orElse(surface.crossValidation()));
    }

    /** The error at each of some sites when it alone is left out; none if the method does not tell. */
    double[] leftOut(int component, Points at) {
        Column column = columns.get(component);
        return column.surface()
                .uncertainty()
                .map(known -> Vectors.times(
                        column.unit(),
                        known.errors(Blocks.near(known.sites(), rows(component, at), at.count()), afterwards)))
                .orElse(new double[0]);
    }

    /** Points in the working coordinates of a column, one array a point. */
    private double[][] rows(int component, Points points) {
        if (points.dimension() < dimension()) {
            throw new InputException(
                    "", "the interpolant takes " + dimension() + " coordinates, not " + points.dimension());
        }
        return Vectors.transposed(columns.get(component).frame().apply(points));
    }

    private static boolean isNear(double[] point) {
        return Vectors.largest(point) < FAR;
    }

    @Override
    public Optional<Field> deviation() {
        return columns.stream()
                        .map(Column::surface)
                        .allMatch(surface -> surface.uncertainty()
                                .filter(known -> known.sites().count() >= FEWEST
                                        || Fitting.smooths(problem)
                                        || surface.variogram().isPresent())
                                .isPresent())
                ? Optional.of(new Deviation())
                : Optional.empty();
    }

    private final class Deviation implements Field {
        @Override
        public int dimension() {
            return data.dimension();
        }

        @Override
        public int components() {
            return columns.size();
        }

        @Override
        public void evaluate(Points x, int order, Jets out) {
            out.resize(components(), x.count());
            for (int c = 0; c < components(); c++) {
                double[][] points = rows(c, x);
                double[] found = columns.get(c)
                        .surface()
                        .uncertainty()
                        .orElseThrow()
                        .deviations(Stream.of(points).filter(Fitted::isNear).toArray(double[][]::new), afterwards);
                for (int p = 0, k = 0; p < points.length; p++) {
                    out.re(Partial.VALUE)[c * points.length + p] =
                            isNear(points[p]) ? columns.get(c).unit() * found[k++] : Double.NaN;
                }
            }
        }
    }

    @Override
    public Optional<Variogram> variogram(int component) {
        return columns.get(component).surface().variogram();
    }

    @Override
    public Optional<Anisotropy> anisotropy(int component) {
        return columns.get(component).anisotropy();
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

    @Override
    public String toString() {
        return Summary.ofSolution(Interpolant.class, this, "data", data(), "poles", poles());
    }
}
