package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.BoundaryPart;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.time.TimeKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.FieldFiles;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** The keys, results and figures of a field on a domain, for the kind {@code pde} and for plugins. */
public final class StockFieldFiles implements FieldFiles {
    /** The points of a bounding box at which the inside is compared with the surface. */
    private static final int PROBES = 1000;

    /** The most maps in one figure. */
    private static final int MAX_PANELS = 6;

    @Override
    public List<Kind.Key> keys(Kind.Key... own) {
        return joined(
                List.of(
                        Kind.Key.of("domain", "Any bounded domain whose boundary is known."),
                        FieldReport.evaluateKey("nodes"),
                        FieldReport.EXACT),
                own);
    }

    @Override
    public List<Kind.Key> pdeKeys(Kind.Key... own) {
        return joined(
                keys(
                        new Kind.Key(
                                "boundary",
                                "A list of {side, face, where, value or flux}; the first that matches holds. A flux flows in, and may use"
                                        + " the fields. For several fields both are lists, and a value may be free.",
                                "flux 0"),
                        TimeKeys.TIME,
                        TimeKeys.HISTORY,
                        RegionKeys.NODES,
                        new Kind.Key(
                                "tolerance",
                                "The error at the reported points, relative to max |u| of each field; with nodes, of time steps and solvers.",
                                "1e-4; in 3D 1e-2; with nodes 1e-6")),
                own);
    }

    @Override
    public List<Kind.Key> results(Kind.Key... own) {
        return joined(FieldReport.resultKeys(), own);
    }

    private static List<Kind.Key> joined(List<Kind.Key> shared, Kind.Key... own) {
        return Stream.concat(shared.stream(), Stream.of(own)).toList();
    }

    @Override
    public Pde pde(Entry file, Pde.Builder started) {
        file.get("nodes").optional().map(Entry::nodes).ifPresent(started::nodes);
        file.get("boundary")
                .optional()
                .map(Entry::items)
                .orElse(List.of())
                .forEach(entry -> started.boundary(BoundaryKeys.ofFields(entry)));
        return RegionKeys.finish(file, started, Pde.Builder::build);
    }

    private static FieldReport report(Entry file, Nodes nodes) {
        FieldReport report = FieldReport.of(file, nodes.domain()).nodes(nodes::points);
        TimeKeys.read(file).ifPresent(span -> report.atTime(span.to()));
        return report;
    }

    @Override
    public Results report(Entry file, Field solution, Nodes nodes) {
        return report(file, nodes).results(solution);
    }

    @Override
    public Points points(Entry file, Nodes nodes) {
        return report(file, nodes).points();
    }

    @Override
    public Optional<Points> askedPoints(Entry file, Domain domain) {
        FieldReport report = FieldReport.of(file, domain).check();
        return file.get("evaluate").isMap() ? Optional.of(report.points()) : Optional.empty();
    }

    @Override
    public BoundaryPart boundaryPart(Entry entry) {
        return BoundaryKeys.part(entry);
    }

    @Override
    public Mesh mesh(Domain domain, Map<String, Field> fields) {
        DisplayMesh mesh = new DisplayMesh(domain);
        return mesh.with(
                () -> {
                    Table table = mesh.table();
                    for (Map.Entry<String, Field> field : fields.entrySet()) {
                        table = table.with(field.getKey(), mesh.sample(field.getValue()));
                    }
                    return table;
                },
                List.of());
    }

    @Override
    public Values sample(Field field, Points points) {
        return FieldReport.sample(field, points);
    }

    @Override
    public Figure figure(Domain domain, Field field, String... names) {
        InputException.require(
                names.length == field.components(),
                "",
                "a figure needs one name for each of " + field.components() + " components");
        List<Figure> panels = IntStream.range(0, Math.min(MAX_PANELS, names.length))
                .boxed()
                .flatMap(c -> panels(domain, field.component(c), names[c]))
                .limit(MAX_PANELS)
                .toList();
        return panels.size() == 1 ? panels.get(0) : new Figure.Panels(panels);
    }

    /** The surface, unless it shows next to nothing; and the middle slice, if the inside goes well beyond its range. */
    private static Stream<Figure> inSpace(Domain domain, Field field, String name) {
        Function<Points, double[]> sample = points -> {
            Values values = FieldReport.sample(field, points);
            return field.complex() ? values.lengths() : values.re(0);
        };
        SolidView view = new SolidView(domain);
        double[] outside = sample.apply(view.points());
        Shape shape = Shape.of(domain);
        Points probes = new Points(3);
        double[] probe = new double[3];
        for (int k = 1; k <= PROBES; k++) {
            Lattices.halton(shape.bounds(), k, probe);
            if (shape.contains(probe)) {
                probes.add(probe);
            }
        }
        double[] inside = sample.apply(probes);
        DoubleSummaryStatistics range = Arrays.stream(outside).summaryStatistics();
        double shown = range.getMax() - range.getMin();
        Arrays.stream(inside).forEach(range);
        double whole = range.getMax() - range.getMin();
        if (shown >= 0.8 * whole) {
            return Stream.of(view.draw(outside, name));
        }
        DomainRaster raster = new DomainRaster(domain);
        Figure slice = raster.draw(sample.apply(raster.inside), name);
        return shown < 0.05 * whole && raster.inside.count() > 0
                ? Stream.of(slice)
                : Stream.of(view.draw(outside, name), slice);
    }

    /** Of a complex field, both parts on an interval; the real part and the modulus in the plane; the modulus in space. */
    private static Stream<Figure> panels(Domain domain, Field field, String name) {
        Shape shape = Shape.of(domain);
        if (shape.dimension() == 3) {
            return inSpace(domain, field, field.complex() ? "|" + name + "|" : name);
        }
        if (shape.dimension() == 2) {
            DomainRaster raster = new DomainRaster(domain);
            Values values = FieldReport.sample(field, raster.inside);
            return field.complex()
                    ? Stream.of(
                            raster.draw(values.re(0), "Re " + name), raster.draw(values.lengths(), "|" + name + "|"))
                    : Stream.of(raster.draw(values.re(0), name));
        }
        return Stream.of(new Figure.Curves(
                Figure.Axis.of("x"),
                Figure.Axis.of(name),
                Envelopes.draw(
                        shape.bounds().min(0),
                        shape.bounds().max(0),
                        field,
                        List.of(name),
                        x -> shape.contains(new double[] {x}))));
    }
}
