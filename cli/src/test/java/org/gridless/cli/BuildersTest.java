package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.Side;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.elasticity.Material;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.api.field.Formula;
import org.gridless.api.flow.Flow;
import org.gridless.api.flow.FlowCondition;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.quantum.Lattice;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.api.surface.SurfaceOperator;
import org.gridless.api.surface.SurfacePde;
import org.gridless.runtime.Gridless;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What all problems and their builders promise to a program. */
class BuildersTest {
    private static final Gridless GRIDLESS = Gridless.discover();
    private static final Interval LINE = Domain.interval(0, 1);

    private static Elasticity.Builder plate() {
        return Elasticity.on(Domain.box(0, 2, 0, 1))
                .material(Material.of(1, 0.3))
                .plane(Elasticity.Plane.STRESS)
                .boundary(
                        ElasticCondition.displacement("0", "0").on(Side.XMIN),
                        ElasticCondition.traction("0", "1e-3").on(Side.XMAX));
    }

    static Stream<ProblemBuilder<?>> builders() {
        ClosedSurface sphere = ClosedSurface.sphere();
        return Stream.of(
                OscillatoryIntegral.over(LINE).amplitude("k*x"),
                LinearOde.on(LINE).coefficients("k", "1").initial(0, List.of(Complex.ONE)),
                SturmLiouville.on(LINE).q("k*x"),
                RadialScattering.on(Domain.disk(0, 0, 1)).wavenumber(1).potential("k"),
                IntegralEquation.on(LINE).source("k").term(IntegralTerm.of("x*xi/9")),
                Interpolation.from(LINE, NodeSet.halton(9), Formula.of("k*x")),
                Pde.on(LINE).source("k").boundary(BoundaryCondition.value("0")),
                plate().force("0", "k/1e4").nodes(NodeSet.grid(7, 4)),
                Flow.in(Domain.box(0, 1, 0, 1))
                        .viscosity("k")
                        .boundary(FlowCondition.velocity("-y", "x"))
                        .mean(0)
                        .tolerance(1e-2),
                SurfaceIntegral.over(sphere).function("k*z^2"),
                SurfaceOperator.on(sphere, SurfaceOperator.Operation.LAPLACIAN)
                        .function("k*z")
                        .nodes(NodeSet.count(200)),
                SurfaceEigenvalues.on(sphere).eigenvalues(2),
                SurfacePde.on(sphere).reaction("-u").source("k*z"),
                QuantumLlg.on(Lattice.chain(2)).damping(0.1).initial("ud").time(TimeSpan.of(0, 0.1)));
    }

    private static Object call(Object owner, String name) throws ReflectiveOperationException {
        return owner.getClass().getMethod(name).invoke(owner);
    }

    @ParameterizedTest
    @MethodSource("builders")
    void aProblemIsBuiltAgainWithAChangeAndBothReadWell(ProblemBuilder<?> builder) throws ReflectiveOperationException {
        Problem<?> problem = (Problem<?>) call(builder.parameter("k", 2), "build");
        String stated = problem.toString();
        builder.parameter("k", 5);

        Object changed = call(((ProblemBuilder<?>) call(problem, "toBuilder")).parameter("k", 3), "build");

        assertThat(stated)
                .startsWith(problem.getClass().getSimpleName() + "[")
                .contains("k=2.0")
                .doesNotContain("@");
        assertThat(changed).hasToString(stated.replace("k=2.0", "k=3.0"));
        assertThat(call(call(problem, "toBuilder"), "build")).hasToString(stated);
        assertThat(GRIDLESS.solve(problem).toString()).matches("[A-Z][A-Za-z.]+\\[\\w+=[^@]{1,400}]");
    }

    @Test
    void aChangedProblemHasItsOwnConditionsAndAnswer() {
        Pde rod = Pde.on(LINE)
                .parameter("k", 8)
                .source("k")
                .boundary(BoundaryCondition.value("0").on(Side.XMIN))
                .build();

        Pde held = rod.toBuilder()
                .parameter("k", 16)
                .boundary(BoundaryCondition.value("0"))
                .build();

        assertThat(GRIDLESS.solve(held).value(0.5)).isCloseTo(2, within(1e-4));
        assertThat(GRIDLESS.solve(rod.toBuilder().build()).value(0.5)).isCloseTo(3, within(1e-4));
        assertThat(rod.toString()).contains("SOURCE=k", "XMIN", "to=1.0");
    }

    static Stream<Object> fluent() {
        return Stream.concat(
                builders(),
                Stream.of(
                        TopologyOptimization.of(
                                plate().nodes(NodeSet.grid(7, 4)).build(), 0.5),
                        IntegralTerm.of("x"),
                        BoundaryCondition.value("0"),
                        ElasticCondition.pressure("1"),
                        Material.of(1, 0.3)));
    }

    /** Every method that goes on building, and every factory of the class, with null for all its references. */
    @ParameterizedTest
    @MethodSource("fluent")
    void nullIsRefusedAtOnce(Object owner) {
        Class<?> type = owner.getClass();
        List<Method> methods = Stream.concat(
                        Stream.of(type.getMethods()),
                        Stream.ofNullable(type.getEnclosingClass())
                                .flatMap(problem -> Stream.of(problem.getMethods()))
                                .filter(method -> Modifier.isStatic(method.getModifiers())))
                .filter(method -> method.getReturnType().isAssignableFrom(type))
                .filter(method -> !Stream.of(method.getParameterTypes()).allMatch(Class::isPrimitive))
                .toList();

        assertThat(methods)
                .isNotEmpty()
                .filteredOn(method -> {
                    Object[] arguments = Stream.of(method.getParameterTypes())
                            .map(parameter -> Array.get(Array.newInstance(parameter, 1), 0))
                            .toArray();
                    Throwable thrown = catchThrowable(() -> method.invoke(owner, arguments));
                    return thrown == null || !(thrown.getCause() instanceof NullPointerException);
                })
                .isEmpty();
    }
}
