package org.gridless.flow.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.field.Formula;
import org.gridless.api.flow.Flow;
import org.gridless.api.flow.FlowCondition;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.WeakForm;

/** States a flow as a weak form. Its fields are the components of the velocity, and then the pressure. */
final class NavierStokes {
    private static final List<String> AXES = List.of("x", "y", "z");
    private static final String PRESSURE = "pressure";

    private final Flow problem;
    private final int d;

    NavierStokes(Flow problem) {
        this.problem = problem;
        d = problem.domain().dimension();
    }

    /** The key of a flow's file for one of these equations' keys. */
    static String keyOf(String key) {
        return key.replace('_', '.').replaceAll("^(boundary\\.\\d+)\\.value", "$1.velocity");
    }

    private static String velocity(int axis) {
        return "the_" + AXES.get(axis) + "_velocity";
    }

    /** The derivative of a component along an axis. */
    private static String slope(int component, int axis) {
        return velocity(component) + "_" + AXES.get(axis);
    }

    private String[] each(IntFunction<String> term) {
        return IntStream.range(0, d).mapToObj(term).toArray(String[]::new);
    }

    private String sum(IntFunction<String> term) {
        return "(" + String.join(" + ", each(term)) + ")";
    }

    /** The equations, with one more boundary entry than the flow has: the wall at rest. */
    Pde equations() {
        Pde.Builder equations = Pde.of(problem.domain(), form()).tolerance(problem.tolerance());
        IntStream.range(0, problem.boundary().size())
                .forEach(k -> equations.boundary(condition(problem.boundary().get(k), k)));
        equations.boundary(condition(
                FlowCondition.velocity(each(axis -> "0")), problem.boundary().size()));
        problem.mean().ifPresent(equations::mean);
        problem.watched().ifPresent(equations::watch);
        return equations.build();
    }

    private WeakForm form() {
        String[] velocity = each(NavierStokes::velocity);
        WeakForm form = WeakForm.of(
                        Stream.concat(Stream.of(velocity), Stream.of(PRESSURE)).toArray(String[]::new))
                .vector(velocity)
                .multiplier(PRESSURE)
                .flux(PRESSURE, each(axis -> "-" + velocity(axis)))
                .coefficient("viscosity", problem.viscosity())
                .coefficient("density", Formula.of(problem.density()));
        for (int axis = 0; axis < d; axis++) {
            int i = axis;
            form = form.coefficient("force_" + i, problem.force().get(i))
                    .flux(
                            velocity[i],
                            each(j -> "viscosity*(" + slope(i, j) + " + " + slope(j, i) + ")"
                                    + (i == j ? " - pressure" : "")))
                    .source(velocity[i], "force_" + i)
                    .source(velocity[i], "-density*" + sum(j -> velocity[j] + "*" + slope(i, j)));
        }
        for (int k = 0; k < problem.boundary().size(); k++) {
            form = form.coefficient(
                    pressureOf(k), problem.boundary().get(k).givenPressure().orElse(Formula.of(0)));
        }
        return form;
    }

    private static String pressureOf(int entry) {
        return "boundary_" + entry + "_pressure";
    }

    private BoundaryCondition condition(FlowCondition entry, int number) {
        Formula[] values = new Formula[d + 1];
        Arrays.setAll(values, i -> entry.prescribed(i).orElse(BoundaryCondition.FREE));
        String[] tractions = new String[d + 1];
        Arrays.setAll(
                tractions,
                i -> i < d
                                && entry.prescribed(i).isEmpty()
                                && entry.givenPressure().isPresent()
                        ? traction(i, number)
                        : "0");
        return BoundaryCondition.values(values).withFluxes(tractions).within(entry.part());
    }

    /**
     * The traction of an opening: −p·n + viscosity·∇uᵀn. Subtracting n·div u, which is 0, leaves derivatives along the
     * boundary alone; with them the weak form is as stable as that of Laplace's operator.
     */
    private String traction(int i, int entry) {
        String normal = "n" + AXES.get(i);
        return "-" + pressureOf(entry) + "*" + normal + " + viscosity*"
                + sum(j -> j == i ? "0" : slope(j, i) + "*n" + AXES.get(j) + " - " + slope(j, j) + "*" + normal);
    }
}
