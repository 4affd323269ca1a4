package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.Prepared;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Sweep;
import org.junit.jupiter.api.Test;

class PreparedTest {
    private static final Gridless PLAIN = Gridless.discover().withExecutor(Runnable::run);
    private static final double[] POINT = {0.3, 0.6};

    private final Set<String> stages = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean cancelled = new AtomicBoolean();
    private final Gridless gridless =
            PLAIN.withProgress((stage, fraction) -> stages.add(stage)).withCancellation(cancelled::get);

    /** Its solution is a sin(k x) sin(y). */
    private static Pde.Builder wave(double a, double k) {
        return Pde.on(Domain.box(0, 1, 0, 1))
                .parameter("a", a)
                .parameter("k", k)
                .source("a*(k^2 + 1)*sin(k*x)*sin(y)")
                .boundary(BoundaryCondition.value("a*sin(k*x)*sin(y)"));
    }

    private static Elasticity.Builder plate(String traction, double young) {
        return Elasticity.on(Domain.box(0, 2, 0, 1))
                .plane(Elasticity.Plane.STRESS)
                .material(Material.of(young, 0.3))
                .boundary(
                        ElasticCondition.displacement("0", "0").on(Side.XMIN),
                        ElasticCondition.traction(traction, "0").on(Side.XMAX),
                        ElasticCondition.traction("0", "1").on(Side.YMAX));
    }

    private boolean factored() {
        boolean seen = stages.stream().anyMatch(stage -> stage.contains("factor"));
        stages.clear();
        return seen;
    }

    @Test
    void onGivenNodesANewLoadNeedsNoFactorizationAndGivesTheSameBits() {
        NodeSet nodes = NodeSet.count(300);
        Prepared<PdeSolution> heat = gridless.prepare(wave(1, 1).nodes(nodes).build());
        Prepared<ElasticSolution> body =
                gridless.prepare(plate("0", 1e4).nodes(nodes).build());
        assertThat(factored()).isTrue();

        Pde source = wave(2, 3).nodes(nodes).build();
        Elasticity load = plate("y", 1e4).nodes(nodes).build();
        assertThat(heat.solve(source).value(POINT))
                .isEqualTo(PLAIN.solve(source).value(POINT));
        assertThat(body.solve(load).reactions()).isEqualTo(PLAIN.solve(load).reactions());
        assertThat(factored()).isFalse();
    }

    @Test
    void whateverElseChangesIsMadeAnew() {
        NodeSet nodes = NodeSet.count(150);
        Prepared<PdeSolution> heat = gridless.prepare(wave(1, 1).nodes(nodes).build());
        Stream.of(
                        wave(1, 1).diffusion("2"),
                        wave(1, 1).diffusion("where(x < 0.4, 1, 2)"),
                        wave(1, 1).diffusion("where(x < 0.5, 1, 2)"),
                        wave(1, 1).diffusion(Field.of((x, y) -> 1 + x)),
                        wave(1, 1).diffusion(Field.of((x, y) -> 1 + y)),
                        wave(1, 1).reaction("-u"),
                        wave(1, 1).reaction("-u^3"),
                        Pde.on(Domain.box(0, 1, 0, 1)).source("1").boundary(BoundaryCondition.flux("-u")),
                        Pde.on(Domain.box(0, 1, 0, 1)).source("1").boundary(BoundaryCondition.flux("-2*u")),
                        Pde.on(Domain.between(0, 1, Formula.of(0), Formula.of("1 + h*x")))
                                .parameter("h", 1)
                                .source("1")
                                .boundary(BoundaryCondition.value("0")),
                        Pde.on(Domain.between(0, 1, Formula.of(0), Formula.of("1 + h*x")))
                                .parameter("h", 2)
                                .source("1")
                                .boundary(BoundaryCondition.value("0")))
                .map(builder -> builder.nodes(nodes).build())
                .forEach(other -> assertThat(heat.solve(other).value(POINT))
                        .isEqualTo(PLAIN.solve(other).value(POINT)));
    }

    @Test
    void aLambdaThatReadsChangedStateIsNotTakenForTheSame() {
        double[] k = {1};
        Pde.Builder heat = wave(1, 1).diffusion(Field.of((x, y) -> k[0] + x));
        Pde onCells = heat.build();
        Pde onNodes = heat.nodes(NodeSet.count(150)).build();
        Prepared<PdeSolution> cells = gridless.prepare(onCells, Choice.of("hp-galerkin"));
        Prepared<PdeSolution> nodes = gridless.prepare(onNodes);
        assertThat(factored()).isTrue();
        nodes.solve(onNodes);
        assertThat(factored()).isFalse();

        k[0] = 0.2;
        double changed = PLAIN.solve(onNodes).value(POINT);
        assertThat(nodes.solve(onNodes).value(POINT)).isEqualTo(changed);
        assertThat(cells.solve(onCells).value(POINT)).isCloseTo(changed, within(1e-3));
    }

    @Test
    void cutCellsAreKeptWhileTheToleranceHoldsAndRefinedWhenItDoesNot() {
        Prepared<PdeSolution> heat = gridless.prepare(wave(1, 2).build());
        assertThat(factored()).isTrue();

        assertThat(heat.solve(wave(5, 1.5).build()).value(POINT))
                .isCloseTo(5 * Math.sin(0.45) * Math.sin(0.6), within(5e-4));
        assertThat(factored()).isFalse();

        PdeSolution rough = heat.solve(wave(1, 15).build());
        assertThat(rough.unknowns()).isGreaterThan(heat.solution().unknowns());
        assertThat(rough.value(POINT)).isCloseTo(Math.sin(4.5) * Math.sin(0.6), within(1e-4));
        assertThat(heat.solution().value(POINT)).isCloseTo(Math.sin(0.6) * Math.sin(0.6), within(1e-4));
    }

    /** A constant source gets polynomials that solve its equation, and those cannot show the error of another. */
    @Test
    void cellsForAConstantSourceDoNotServeOneThatVaries() {
        Prepared<PdeSolution> heat = gridless.prepare(wave(1, 4).source("1").build());

        assertThat(heat.solve(wave(1, 4).build()).value(POINT)).isCloseTo(Math.sin(1.2) * Math.sin(0.6), within(1e-4));
    }

    @Test
    void aBodyOnCutCellsTakesALoadWhereItHadNone() {
        Prepared<ElasticSolution> body = gridless.prepare(plate("0", 1e4).build());
        for (Elasticity other : List.of(plate("2", 1e4).build(), plate("2", 2e4).build())) {
            ElasticSolution fresh = PLAIN.solve(other);
            ElasticSolution kept = body.solve(other);

            assertThat(kept.value(POINT))
                    .isCloseTo(
                            fresh.value(POINT), within(2 * fresh.errorEstimate().orElseThrow()));
            assertThat(kept.reactions().get(0).get(0)).isCloseTo(-2, within(1e-8));
        }
    }

    @Test
    void aCancelledSolveSpoilsNothing() {
        Prepared<PdeSolution> heat = gridless.prepare(wave(1, 2).build());
        cancelled.set(true);
        assertThatThrownBy(() -> heat.solve(wave(1, 15).build())).isInstanceOf(CancellationException.class);
        cancelled.set(false);

        assertThat(heat.solve(wave(1, 3).build()).value(POINT)).isCloseTo(Math.sin(0.9) * Math.sin(0.6), within(1e-4));
    }

    /** The rough run in the middle gets cells of its own, and leaves the others theirs. */
    @Test
    void theRowsOfASweepShareCellsAndDependOnNoOrder() {
        ProblemFile file = ProblemFile.parse("""
                problem: pde
                parameters: {k: 1}
                domain: {box: [[0, 1], [0, 1]]}
                source: (k^2 + 1)*sin(k*x)*sin(y)
                boundary: [{value: sin(k*x)*sin(y)}]
                exact: sin(k*x)*sin(y)
                evaluate: {at: [[0.3, 0.6]]}
                """, Path.of("p.yaml"));
        Function<String[], List<Map<String, Object>>> rows = values -> {
            List<Map<String, Object>> all = new ArrayList<>();
            Gridless.discover()
                    .sweep(
                            Sweep.of(file).over("k", values),
                            row -> all.add(row.results().entries()));
            return all;
        };
        List<Map<String, Object>> first = rows.apply(new String[] {"6", "1", "20", "2"});
        List<Map<String, Object>> second = rows.apply(new String[] {"6", "2", "1"});

        assertThat(first)
                .allSatisfy(row -> assertThat((Double) row.get("error_max")).isLessThan(1e-4));
        assertThat(first.get(1).get("unknowns")).isEqualTo(first.get(0).get("unknowns"));
        assertThat(first.get(2).get("unknowns")).isNotEqualTo(first.get(0).get("unknowns"));
        assertThat(first.get(3).get("values")).isEqualTo(second.get(1).get("values"));
    }
}
