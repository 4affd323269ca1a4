package org.gridless.meshless.internal.topology;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.elasticity.Design;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.meshless.internal.elasticity.StaticKeys;
import org.gridless.numerics.report.DomainRaster;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.History;
import org.gridless.numerics.report.RegionKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;

/** Problem files of the kind {@code topology-optimization}. */
@Part(
        name = TopologyKind.NAME,
        doc = "The stiffest way to place a given amount of elastic material, in two or three dimensions.")
public record TopologyKind() implements Kind<TopologyOptimization, Design> {
    public static final String NAME = "topology-optimization";

    @Override
    public Class<TopologyOptimization> problemType() {
        return TopologyOptimization.class;
    }

    @Override
    public List<Key> keys() {
        List<Key> keys = new ArrayList<>(StaticKeys.KEYS);
        keys.addAll(List.of(
                Key.of("volume", "The fraction of the domain to fill."),
                new Key("filter", "The filter's radius, a length; it sets the thinnest member.", "3 node spacings"),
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
                Key.of("compliance", "The work of the loads on the design."),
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
                evaluate: {at: [[0.1, 0.95], [1.5, 0.95]]}   # try --plot design.png
                # filter: 0.1                       # the thinnest member; 3 node spacings by default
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
        return Optional.of(new DomainRaster(problem.body().domain()).draw(design, "density"));
    }
}
