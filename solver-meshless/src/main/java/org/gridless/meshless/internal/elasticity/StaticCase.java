package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.hp.CellErrors;
import org.gridless.numerics.hp.CellSet;
import org.gridless.numerics.hp.GradientFloor;
import org.gridless.numerics.hp.HpEquations;
import org.gridless.numerics.hp.PeakSearch;
import org.gridless.numerics.hp.ScalarResult;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.region.SingularCorners;
import org.gridless.numerics.report.ErrorField;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.Spelling;

/** One static load on one set of cells: its solution, the estimates of its results, and the goals that they set. Belongs to one thread. */
final class StaticCase {
    /** A strain below this share of the largest displacement, over the body's size, is rounding. */
    private static final double ROUNDING = 1e-9;

    /** The von Mises stress is held to the tolerance of at least this share of the whole stress. */
    private static final double LEAST_DEVIATOR = 0.1;

    /** A stress is held to the tolerance of at least this share of the shear modulus times the largest thermal strain. */
    private static final double LEAST_THERMAL = 1e-2;

    private final Body body;
    private final Elasticity problem;
    private final HpEquations equations;
    private final NodeLayout layout;
    private final SingularCorners corners;
    private final Deformed answer;
    private final double[] u;
    private final Field displacement;
    private final Stresses stresses;
    private final Run run;

    /** Solves. */
    StaticCase(Body body, HpEquations equations, ElasticSolver solver, Run run) {
        this.body = body;
        this.equations = equations;
        this.run = run;
        problem = body.problem;
        layout = equations.layout();
        corners = SingularCorners.exact(layout, body.contracts(layout));
        CellBody scheme = new CellBody(body, equations, run);
        NodeRefinement.Round<Deformed> round = solver.solve(scheme, Optional.empty());
        answer = round.answer();
        u = round.states().get(0);
        displacement = equations.field(u);
        stresses = scheme.stress(displacement);
    }

    private static Field length(List<Field> parts) {
        return new ErrorField(parts, List.of(ErrorField.length(component -> true)));
    }

    private Field stress(List<Field> parts) {
        return length(parts.stream().<Field>map(stresses::ofError).toList());
    }

    private Field vonMises(List<Field> parts) {
        return Stresses.vonMisesError(
                parts.stream().<Field>map(stresses::ofError).toList());
    }

    /**
     * The answer with all its results and their estimates.
     *
     * @param watched in the shifted coordinates
     * @param estimates gains those that know its goals
     */
    Deformed estimated(Optional<Points> watched, List<CellErrors> estimates) {
        String prefix = body.name.map(name -> "load_cases." + name + ".").orElse("");
        CellErrors estimate = new CellErrors(equations, 0, List.of(u), 0, 0, run)
                .withParts(corners)
                .under(prefix);
        estimates.add(estimate);
        estimate.above(new GradientFloor(
                LEAST_THERMAL * modulus() * body.thermalStrain(layout),
                TemperatureDoubt.of(body, layout),
                TemperatureDoubt.WARNING));
        Points nodes = layout.cloud().points;
        double moved = Vectors.largest(
                FieldReport.sample(length(List.of(displacement)), nodes).re(0));
        // Supports may keep a heated body from moving at all.
        double expansion =
                body.thermalStrain(layout) * layout.boundary().bounds().size();
        double still = ROUNDING * expansion / problem.tolerance();
        double largest = Math.max(moved, expansion);
        Points points = watched.orElse(nodes);
        double[] sizes = equations
                .cells()
                .sizes(length(List.of(displacement)), points, Math.max(still, watched.isEmpty() ? moved : 0));
        estimate.watch("values", true, CellErrors.Kind.VALUE, component -> true, points, StaticCase::length, sizes);
        watched.ifPresent(some -> watchStress(estimate, corners.without(some), largest));

        double[] forces = equations.loads(0).forces();
        double work = Vectors.dot(forces, u);
        double rounding =
                ROUNDING * Vectors.norm(equations.cells().testedWithConstants(forces)) * largest / problem.tolerance();
        double compliance = estimate.watch(
                "compliance",
                forces,
                work,
                watched.isEmpty() ? Double.POSITIVE_INFINITY : Math.max(Math.abs(work), rounding));
        Deformed known = answer.with(new ElasticSolution.Errors(
                        layout.toUser(estimate.of(CellErrors.Kind.VALUE, StaticCase::length)),
                        layout.toUser(estimate.of(CellErrors.Kind.GRADIENT, this::stress)),
                        layout.toUser(estimate.of(CellErrors.Kind.GRADIENT, this::vonMises)),
                        problem.thickness() * compliance,
                        List.of()))
                .estimatedAt(estimate.ofAnswer());
        Deformed searched = problem.maximum()
                .map(wanted -> known.with(
                        new PeakSearch(wanted, body.outline.variables(), estimate, scalar(wanted.of()), corners, run)
                                .find()))
                .orElse(known);
        if (problem.buckling().isEmpty()) {
            return searched;
        }
        BucklingShapes shapes = new BucklingShapes(body, equations, u, run);
        estimates.add(shapes.estimate.under(prefix));
        return searched.with(shapes.estimated(estimate));
    }

    /** The largest shear modulus. */
    private double modulus() {
        Points nodes = layout.cloud().points;
        Materials materials = new Materials(body, layout.origin());
        materials.run(nodes);
        return Vectors.largest(materials.mu, 0, nodes.count());
    }

    private void watchStress(CellErrors estimate, Points regular, double largest) {
        CellSet cells = equations.cells();
        double floor =
                ROUNDING * modulus() * largest / (layout.boundary().bounds().size() * problem.tolerance());
        double[] whole = cells.sizes(length(List.of(stresses)), regular, floor);
        double[] deviators = cells.sizes(stresses.vonMises(), regular, floor);
        Arrays.setAll(deviators, p -> Math.max(deviators[p], LEAST_DEVIATOR * whole[p]));
        estimate.watch("stress", false, CellErrors.Kind.GRADIENT, component -> true, regular, this::stress, whole);
        estimate.watch(
                "von_mises", false, CellErrors.Kind.GRADIENT, component -> true, regular, this::vonMises, deviators);
    }

    /** {@code von_mises}; {@code values} for the length of the displacement; or one component, as {@code stress.0}. */
    private ScalarResult scalar(String name) {
        Map<String, ScalarResult> results = new LinkedHashMap<>();
        results.put(
                "von_mises",
                new ScalarResult(stresses.vonMises(), this::vonMises, CellErrors.Kind.GRADIENT, component -> true));
        results.put(
                "values",
                new ScalarResult(
                        length(List.of(displacement)), StaticCase::length, CellErrors.Kind.VALUE, component -> true));
        for (int c = 0; c < body.dimension; c++) {
            results.put(
                    "values." + c,
                    new ScalarResult(
                            displacement.component(c), StaticCase::length, CellErrors.Kind.VALUE, component -> true));
        }
        for (int c = 0; c < stresses.components(); c++) {
            results.put(
                    "stress." + c,
                    new ScalarResult(stresses.component(c), this::stress, CellErrors.Kind.GRADIENT, component -> true));
        }
        ScalarResult result = results.get(name);
        if (result == null) {
            throw new InputException("maximum.of", Spelling.unknown("result", name, results.keySet()));
        }
        return result;
    }
}
