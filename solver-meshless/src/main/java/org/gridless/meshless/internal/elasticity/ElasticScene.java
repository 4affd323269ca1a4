package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.spi.output.Scene;

/** The states of an elastic body that a view offers: its modes, its times, or each load case with its shapes of buckling. */
record ElasticScene(Elasticity problem) {
    private static final String DISPLACEMENT = "displacement";

    Scene of(ElasticSolution solution) {
        List<Scene.State> states = new ArrayList<>();
        for (int k = 0; k < solution.modes().size(); k++) {
            ElasticSolution.Mode mode = solution.modes().get(k);
            states.add(Scene.State.named(String.format(Locale.ROOT, "mode %d, frequency %.5g", k, mode.frequency()))
                    .deformedBy(DISPLACEMENT, mode.shape()));
        }
        solution.history().stream()
                .filter(then -> then.time() < problem.time().orElseThrow().to())
                .forEach(then -> states.add(Scene.State.at(then.time())
                        .deformedBy(DISPLACEMENT, then.displacement())
                        .with("stress", then.stress(), stresses())));
        solution.loadCases().forEach((name, state) -> add(name, state, states));
        if (solution.modes().isEmpty() && solution.loadCases().isEmpty()) {
            add("", solution, states);
        }
        return new Scene(problem.domain(), states);
    }

    private void add(String name, ElasticSolution solution, List<Scene.State> states) {
        states.add(problem.time()
                .map(span -> Scene.State.at(span.to()))
                .orElse(Scene.State.named(name.isEmpty() && !solution.buckling().isEmpty() ? "before buckling" : name))
                .with("von Mises", solution.vonMises())
                .deformedBy(DISPLACEMENT, solution)
                .with("stress", solution.stress(), stresses()));
        for (int k = 0; k < solution.buckling().size(); k++) {
            ElasticSolution.Buckling buckling = solution.buckling().get(k);
            states.add(Scene.State.named(String.format(
                            Locale.ROOT,
                            "%sbuckling %d, factor %.5g",
                            name.isEmpty() ? "" : name + ", ",
                            k,
                            buckling.factor()))
                    .deformedBy(DISPLACEMENT, buckling.shape()));
        }
    }

    private String[] stresses() {
        return problem.isAxisymmetric()
                ? new String[] {"radial", "axial", "shear", "hoop"}
                : problem.domain().dimension() == 2
                        ? new String[] {"xx", "yy", "xy"}
                        : new String[] {"xx", "yy", "zz", "yz", "xz", "xy"};
    }
}
