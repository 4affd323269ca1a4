package org.gridless.testkit;

import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.NumericsPlugin;
import org.gridless.runtime.Description;
import org.gridless.runtime.Gridless;
import org.gridless.spi.Plugin;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.TestFactory;

/** Every part that ships passes the contract of its type. The parts are taken from the catalog, so none is missed. */
class StockPartsTest {
    private static final Gridless GRIDLESS = Gridless.discover();

    /** These cover the sphere or its caps, and no interval; the tests of their one method each cover them. */
    private static final Set<String> ON_THE_SPHERE = Set.of("quadrature thin-plate", "test caps");

    /** These need no nodes, and the contract of a basis gives it some; the crossing of their method covers them. */
    private static final Set<String> ON_CUT_CELLS = Set.of("basis trefftz", "basis cell-polynomials");

    @TestFactory
    Stream<DynamicNode> everyPart() {
        return GRIDLESS.catalog().stream()
                .filter(part -> !part.plugin().equals("ExamplesPlugin"))
                .filter(part -> !ON_THE_SPHERE.contains(part.type() + " " + part.name()))
                .filter(part -> !ON_CUT_CELLS.contains(part.type() + " " + part.name()))
                .map(part -> Contracts.tests(part.type() + " " + part.kind() + " " + part.name(), contract(part)));
    }

    @TestFactory
    Stream<DynamicNode> partsWithOtherOptions() {
        Choice rbf = Choice.of("rbf");
        return Stream.of(
                        Stream.of(0.5, 1.0, 1.5, 2.0, 3.7)
                                .map(order -> kernel(Choice.of("matern").with("order", order))),
                        Stream.of(4, 6, 7)
                                .map(power -> kernel(Choice.of("polyharmonic").with("power", power))),
                        Stream.of(
                                basis(
                                        Choice.of("mls")
                                                .with("derivatives", "direct")
                                                .with("degree", 3),
                                        3),
                                basis(Choice.of("mls").with("weight", "wendland-c4"), 2),
                                basis(rbf.with("kernel", "quintic").with("neighbors", 13), 2),
                                basis(rbf.with("kernel", "gaussian").with("shape", 4), 0)))
                .flatMap(nodes -> nodes);
    }

    private static DynamicNode kernel(Choice choice) {
        return Contracts.tests(choice.toString(), Contracts.of(GRIDLESS.part(RadialKernel.class, choice)));
    }

    private static DynamicNode basis(Choice choice, int degree) {
        return Contracts.tests(
                choice.toString(), Contracts.ofBasis(GRIDLESS.part(Basis.Factory.class, choice), degree));
    }

    private static Object contract(Description part) {
        String name = part.name();
        Choice choice = Choice.of(name);
        return switch (part.type()) {
            case "kernel" -> Contracts.of(GRIDLESS.part(RadialKernel.class, choice));
            case "quadrature" ->
                Contracts.ofRule(GRIDLESS.part(Integrator.Factory.class, choice), name.equals("monte-carlo") ? 0 : 64);
            case "basis" ->
                Contracts.ofBasis(
                        GRIDLESS.part(Basis.Factory.class, choice),
                        name.equals("rbf") || name.equals("product-mls") ? 1 : 2);
            case "test" -> Contracts.ofTest(GRIDLESS.part(TestFunctional.Factory.class, choice));
            case "stepper" -> Contracts.of(GRIDLESS.part(TimeStepper.class, choice));
            case "solver" -> Contracts.ofSolver(GRIDLESS.part(LinearSolver.class, choice), !name.equals("cg"));
            case "kind" ->
                name.equals("quantum-llg")
                        ? Contracts.ofKind(alone(part), name, "c12", "zz")
                        : Contracts.ofKind(alone(part), name);
            // An analysis is the discretization inside a topology optimization.
            case "analysis" ->
                KnownAnswers.contract(GRIDLESS, "topology-optimization", "{name: beso, analysis: " + name + "}");
            case "method" -> KnownAnswers.contract(GRIDLESS, part.kind(), name);
            default -> throw new AssertionError("there is no contract for the type " + part.type());
        };
    }

    /** A kind must work with no plugin but its own and the core's. A flow hands its weak form to the kind pde. */
    private static Gridless alone(Description kind) {
        return Gridless.of(ServiceLoader.load(Plugin.class).stream()
                .filter(plugin -> plugin.type() == NumericsPlugin.class
                        || plugin.type().getSimpleName().equals(kind.plugin())
                        || (kind.name().equals("flow")
                                && plugin.type().getSimpleName().equals("MeshlessPlugin")))
                .map(ServiceLoader.Provider::get)
                .toList());
    }
}
