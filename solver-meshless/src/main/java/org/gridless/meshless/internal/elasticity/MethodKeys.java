package org.gridless.meshless.internal.elasticity;

import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.numerics.hp.CutCellMethod;

/** The keys of a problem that only some methods serve. */
public final class MethodKeys {
    private MethodKeys() {}

    /** The first of a problem's keys that only {@code hp-galerkin} serves. */
    static Optional<String> needingCells(Elasticity problem) {
        return first(problem.maximum().isPresent(), "maximum")
                .or(() -> first(problem.isAxisymmetric(), "plane"))
                .or(() -> first(problem.removesRigidMotion(), "rigid-motion"))
                .or(() -> first(problem.buckling().isPresent(), "buckling"))
                .or(() -> entry(problem, each -> each.prescribedNormal().isPresent(), "normal-displacement"));
    }

    /** The first that no local method serves. */
    private static Optional<String> needingGalerkin(Elasticity problem) {
        return first(problem.material().isOrthotropic(), "material.young")
                .or(() -> temperature(problem))
                .or(() -> entry(problem, each -> !each.springStiffness().isEmpty(), "spring"));
    }

    /** The first key that gives a temperature. */
    public static Optional<String> temperature(Elasticity problem) {
        return first(problem.temperature().isPresent(), "temperature")
                .or(() -> problem.loadCases().stream()
                        .filter(each -> each.temperature().isPresent())
                        .map(each -> "load-cases." + each.name() + ".temperature")
                        .findFirst());
    }

    private static Optional<String> first(boolean given, String key) {
        return given ? Optional.of(key) : Optional.empty();
    }

    private static Optional<String> entry(Elasticity problem, Predicate<ElasticCondition> test, String name) {
        return IntStream.range(0, problem.boundary().size())
                .filter(k -> test.test(problem.boundary().get(k)))
                .mapToObj(k -> "boundary." + k + "." + name)
                .findFirst();
    }

    /**
     * Checks a problem for a method on nodes.
     *
     * @throws InputException naming the first key that the method does not serve
     */
    public static void requireServed(Elasticity problem, boolean galerkin) {
        Optional<String> cells = needingCells(problem);
        if (cells.isPresent()) {
            throw new InputException(
                    cells.get(),
                    (cells.get().equals("plane") ? "axisymmetric " : "")
                            + CutCellMethod.NEEDED
                            + (problem.nodes().isPresent() ? ", which takes no nodes" : ""));
        }
        Optional<String> weak = needingGalerkin(problem).filter(key -> !galerkin);
        if (weak.isPresent()) {
            throw new InputException(
                    weak.get(),
                    (weak.get().equals("material.young") ? "an orthotropic material " : "")
                            + "needs the test galerkin, which hp-galerkin and direct-galerkin have");
        }
    }

    /**
     * Checks a problem for {@code hp-galerkin}.
     *
     * @throws InputException if it has nodes beside a key that no method on nodes serves
     */
    public static void requireNoNodes(Elasticity problem) {
        Optional<String> key =
                needingCells(problem).filter(any -> problem.nodes().isPresent());
        if (key.isPresent()) {
            throw new InputException(
                    "nodes",
                    "must be left out: " + (key.get().equals("plane") ? "an axisymmetric body" : key.get())
                            + " needs the method hp-galerkin, which cuts its own cells");
        }
    }
}
