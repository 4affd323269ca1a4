package org.gridless.phase.internal.ode;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.ode.LinearOde;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.GlobalSystem;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Trajectory;
import org.gridless.phase.internal.panel.Uncertainty;

/** Picks the solution that meets initial values or conditions, and judges its error. */
final class Conditions {
    private Conditions() {}

    static PanelSolution solve(
            LinearOde problem, FundamentalSolution built, AccuracyCheck accuracy, List<String> warnings) {
        int entries = problem.matrix().isEmpty() ? 1 : problem.size();
        double[] points = problem.watched();
        List<Panel> perturbedPanels = built.perturbed();
        int offset = built.offset(perturbedPanels);
        Trajectory path;
        Trajectory perturbed;
        boolean real = built.real();
        double at = Double.NaN;
        Mat state = null;
        List<GlobalSystem.Constraint> constraints = List.of();
        if (problem.initial().isPresent()) {
            at = problem.initial().get().at();
            state = Mat.column(problem.initial().get().state());
            for (double part : state.im) {
                real &= part == 0;
            }
        } else {
            constraints = built.constraints(problem, UnaryOperator.identity(), false);
            real = built.isReal(problem, constraints);
            double first = constraints.get(0).terms().get(0).at();
            if (built.ends().isEmpty()
                    && constraints.stream()
                            .allMatch(c ->
                                    c.terms().size() == 1 && c.terms().get(0).at() == first)) {
                at = first;
                state = stateFrom(constraints, built.panels().get(Panel.find(built.panels(), at)).scale);
            }
        }
        if (state != null) {
            path = Trajectory.march(built.panels(), at, state, built.sources(), false);
            perturbed = Trajectory.march(perturbedPanels, at, state, built.sources(), true);
        } else {
            List<Trajectory> plain =
                    new GlobalSystem(built.panels(), constraints, built.sources(), false, edge -> 0).solve();
            List<Trajectory> moved = new GlobalSystem(
                            perturbedPanels,
                            built.constraints(problem, UnaryOperator.identity(), true),
                            built.sources(),
                            true,
                            edge -> 0)
                    .solve();
            if (plain.isEmpty() || moved.isEmpty()) {
                throw new NotSolvedException(
                        "the conditions give no unique solution, or one that overflows",
                        "Check that they are independent, and that each growing solution has a condition at the end where it is large");
            }
            path = plain.get(0);
            perturbed = moved.get(0);
            // The second pair has generic data, so that a singular system shows even where the given data are
            // consistent.
            for (int side = 0; side < 2; side++) {
                Uncertainty whole = Uncertainty.of(plain.get(side), moved.get(side), offset, entries, new double[0]);
                if (Double.isFinite(whole.size()) && !(whole.relative() <= accuracy.limit())) {
                    throw notUnique();
                }
            }
        }
        Uncertainty uncertainty = Uncertainty.of(path, perturbed, offset, entries, points);
        if (!Double.isFinite(uncertainty.size())) {
            throw new NotSolvedException(
                    "overflow: the solution exceeds 1e308"
                            + (state == null
                                    ? ""
                                    : " at " + problem.variable() + " = " + Refiner.brief(uncertainty.worst(), 6)),
                    "Shorten the interval, or take the growth out of the unknown");
        }
        List<String> all = new ArrayList<>(warnings);
        all.addAll(accuracy.judge(uncertainty.size() < 1e-280 ? 0 : uncertainty.relative()));
        return new PanelSolution(
                problem,
                built,
                path,
                Complex.ONE,
                real,
                new PanelSolution.Outcome(uncertainty.error(), null, accuracy, warnings, List.copyOf(all)));
    }

    /** Conditions at one point are initial values. */
    private static Mat stateFrom(List<GlobalSystem.Constraint> constraints, double[] scale) {
        int n = constraints.size();
        Mat weights = new Mat(n, n);
        Mat values = new Mat(n, 1);
        for (int c = 0; c < n; c++) {
            Mat row = constraints
                    .get(c)
                    .terms()
                    .get(0)
                    .weights()
                    .adjoint()
                    .scaleRows(scale, false)
                    .adjoint();
            weights.put(c, 0, row.times(1 / row.norm()));
            values.set(c, 0, constraints.get(c).value().times(1 / row.norm()));
        }
        if (!(weights.inverse().norm() < 1e12)) {
            throw notUnique();
        }
        return weights.solve(values).scaleRows(scale, false);
    }

    private static NotSolvedException notUnique() {
        return new NotSolvedException(
                "there is no unique solution, as far as the accuracy of double precision can tell: the homogeneous problem has a solution too, or nearly",
                "Move the parameters off the resonance or change the conditions; to find the resonance itself, use the key eigenvalue");
    }
}
