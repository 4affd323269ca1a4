package org.gridless.meshless.internal.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.domain.Domain;
import org.gridless.api.elasticity.Design;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.api.field.Field;
import org.gridless.meshless.internal.elasticity.StaticKeys;
import org.gridless.numerics.report.DisplayMesh;
import org.gridless.numerics.report.DomainRaster;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.History;
import org.gridless.numerics.report.RegionKeys;
import org.gridless.numerics.report.SolidView;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;

/** Problem files of the kind {@code topology-optimization}. */
@Part(
        name = TopologyKind.NAME,
        doc = "The stiffest way to place a given amount of elastic material, in two or three dimensions.")
public record TopologyKind() implements Kind<TopologyOptimization, Design> {
    public static final String NAME = "topology-optimization";

    /** In a picture, void passes into material over this range of the shape's level: about a pixel or two. */
    private static final double OUTLINE = 0.05;

    @Override
    public Class<TopologyOptimization> problemType() {
        return TopologyOptimization.class;
    }

    @Override
    public List<Key> keys() {
        List<Key> keys = new ArrayList<>(StaticKeys.KEYS);
        keys.addAll(List.of(
                StaticKeys.LOAD_CASES,
                Key.of("volume", "The fraction of the domain to fill."),
                new Key("filter", "The filter's radius, a length; it sets the size of the details.", "3 node spacings"),
                Key.of("solid", "A condition on the point: these places stay solid."),
                Key.of("void", "A condition on the point: these places stay void."),
                RegionKeys.nodes("{count: 5000}; in 3D 20000"),
                FieldReport.evaluateKey("nodes")));
        return keys;
    }

    @Override
    public List<Key> results() {
        return List.of(
                Key.of("points", "The points reported at, each as a list of coordinates."),
                Key.of("values", "The density of the nearest node, from 0 to 1."),
                Key.of("compliance", "The work of the loads on the design; with load cases, the sum over them."),
                Key.of("load_cases", "NAME.compliance, for each load case."),
                Key.of("solid_compliance", "The same when the domain is full."),
                Key.of("volume", "The fraction that is filled."),
                Key.of("gray", "The mean of 4*density*(1 - density): 0 if every place is solid or void."),
                Key.of("iterations", "The designs that were analyzed."),
                Key.of("history", "compliance and volume, by iteration."));
    }

    @Override
    public String template() {
        return """
                # The design of least compliance for a given amount of material
                problem: topology-optimization
                domain: {box: [[0, 1.6], [0, 1]]}
                plane: stress                       # or strain; left out in 3D
                material: {young: 2e11, poisson: 0.3}
                boundary:                           # as for elasticity
                  - {side: xmin, displacement: [0, 0]}
                  - {side: xmax, where: abs(y - 0.5) < 0.04, load: [0, -1e6]}
                volume: 0.4                         # the fraction to fill
                nodes: {count: 600}                 # 5000 by default
                evaluate: {at: [[0.1, 0.95], [1.5, 0.95]]}   # try --plot design.png --out design.stl
                # filter: 0.1                       # the size of the details; 3 node spacings by default
                # solid: x > 1.5 and abs(y - 0.5) < 0.1   # and void: places that are not designed
                """;
    }

    @Override
    public String defaultMethod(TopologyOptimization problem) {
        return "simp";
    }

    @Override
    public TopologyOptimization read(Entry file) {
        Elasticity body = StaticKeys.read(file).build();
        TopologyOptimization.Builder builder =
                TopologyOptimization.of(body, file.get("volume").number());
        file.get("filter").optional().map(Entry::number).ifPresent(builder::filter);
        file.get("solid").optional().map(Entry::formula).ifPresent(builder::solid);
        file.get("void").optional().map(Entry::formula).ifPresent(builder::empty);
        FieldReport.of(file, body.domain()).check();
        return builder.build();
    }

    @Override
    public Results report(TopologyOptimization problem, Design design, Entry file) {
        Results results = FieldReport.of(file, problem.body().domain())
                .nodes(design.nodes()::points)
                .results(design)
                .with("compliance", design.compliance())
                .with("solid_compliance", design.solidCompliance())
                .with("volume", design.volume())
                .with("gray", design.gray())
                .with("iterations", design.history().size());
        for (Map.Entry<String, Double> each : design.loadCases().entrySet()) {
            results = results.with("load_cases." + each.getKey() + ".compliance", each.getValue());
        }
        return new History<>(design.history())
                .numbers("compliance", Design.Iteration::compliance)
                .numbers("volume", Design.Iteration::volume)
                .after(results);
    }

    /** The design comes before its history. */
    @Override
    public List<Table> tables(TopologyOptimization problem, Design design, Entry file, Results results) {
        return Stream.concat(Table.field(results).stream(), Table.history(results).stream())
                .toList();
    }

    @Override
    public Optional<Figure> figure(TopologyOptimization problem, Design design, Entry file, Results results) {
        Field density = smoothed(design);
        if (design.dimension() == 3 && design.solid().isPresent()) {
            SolidView view = new SolidView(design.solid().orElseThrow());
            return Optional.of(
                    view.draw(FieldReport.sample(density, view.points()).re(0), "density"));
        }
        DomainRaster raster = new DomainRaster(problem.body().domain());
        double[] values = design instanceof Densities own
                ? Arrays.stream(own.shape().level(raster.inside))
                        .map(level -> Math.max(0, Math.min(1, 0.5 - level / OUTLINE)))
                        .toArray()
                : FieldReport.sample(density, raster.inside).re(0);
        return Optional.of(raster.draw(values, "material"));
    }

    @Override
    public Optional<Mesh> mesh(TopologyOptimization problem, Design design, Entry file) {
        DisplayMesh mesh = new DisplayMesh(shown(problem, design));
        return Optional.of(mesh.with(() -> mesh.fields(smoothed(design), List.of("density")), List.of()));
    }

    @Override
    public Optional<Scene> scene(TopologyOptimization problem, Design design, Entry file) {
        return Optional.of(Scene.of(shown(problem, design), Map.of("density", smoothed(design))));
    }

    /** In space the design itself; in the plane, all of its domain. */
    private static Domain shown(TopologyOptimization problem, Design design) {
        Optional<Domain> solid = design.dimension() == 3 ? design.solid().map(Domain.class::cast) : Optional.empty();
        return solid.orElse(problem.body().domain());
    }

    /** A plugin's design is shown as it is. */
    private static Field smoothed(Design design) {
        return design instanceof Densities own ? own.shape() : design;
    }
}
