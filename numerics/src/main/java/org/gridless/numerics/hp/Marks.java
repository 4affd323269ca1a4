package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;

/** Each cell's share in the error of the goals that are missed, by the weighted residual (Becker and Rannacher, 2001). */
final class Marks {
    /** In place of a goal's functional: its error is made where that of the states is. */
    static final ObjDoubleConsumer<double[]> NO_ADJOINT = (out, factor) -> {};

    /** The goals of one result share this many adjoint solves, and only so many of the worst count. */
    private static final int ADJOINTS = 4;

    private static final int MAX_GOALS = 200;

    /** The error in energy always counts by this share, since the adjoints are rough on coarse cells. */
    private static final double ENERGY = 0.1;

    private Marks() {}

    /** The shares. Those of each result add up to about the multiple of the tolerance by which it is missed. */
    static double[] of(CellErrors estimate, List<Goal> missed, double tolerance, Run run) {
        if (!estimate.members.isEmpty()) {
            double[] sum = new double[estimate.cells().count()];
            for (CellErrors member : estimate.members) {
                Set<Goal> own = Set.copyOf(member.goals);
                Vectors.add(1, of(member, missed.stream().filter(own::contains).toList(), tolerance, run), sum);
            }
            return sum;
        }
        Map<String, List<Goal>> byResult = new LinkedHashMap<>();
        missed.stream()
                .sorted(Comparator.comparingDouble(goal -> -goal.excess(tolerance)))
                .forEach(goal -> byResult.computeIfAbsent(goal.result(), name -> new ArrayList<>())
                        .add(goal));
        List<double[]> sides = new ArrayList<>();
        List<Double> weights = new ArrayList<>();
        SplittableRandom signs = new SplittableRandom(1);
        double unexplained = 0;
        for (List<Goal> goals : byResult.values()) {
            boolean known = goals.get(0).adjoint() != NO_ADJOINT && estimate.equations.isSymmetric();
            unexplained += (known ? ENERGY : 1) * goals.get(0).excess(tolerance);
            for (int group = 0;
                    group < Math.min(ADJOINTS, goals.size()) && goals.get(0).adjoint() != NO_ADJOINT;
                    group++) {
                double[] side = new double[estimate.states.get(0).length];
                for (int k = group; k < Math.min(MAX_GOALS, goals.size()); k += ADJOINTS) {
                    Goal goal = goals.get(k);
                    goal.adjoint().accept(side, (signs.nextBoolean() ? 1 : -1) * goal.excess(tolerance) / goal.error());
                }
                sides.add(side);
                weights.add(goals.get(group).excess(tolerance));
            }
        }
        double[] marks = new double[estimate.equations.cells().count()];
        double[][] adjoints = sides.isEmpty() ? new double[0][] : estimate.solve(sides.toArray(new double[0][]));
        for (int k = 0; k < adjoints.length; k++) {
            add(weights.get(k), estimate.shares(estimate.residuals.get(0), adjoints[k]), marks);
        }
        double[] energies = new double[marks.length];
        for (int s = 0; s < estimate.states.size(); s++) {
            Vectors.add(1, estimate.shares(estimate.residuals.get(s), estimate.states.get(s)), energies);
        }
        add(unexplained, energies, marks);
        return marks;
    }

    private static void add(double total, double[] shares, double[] marks) {
        double sum = Arrays.stream(shares).sum();
        Vectors.add(sum > 0 && Double.isFinite(total / sum) ? total / sum : 0, shares, marks);
    }
}
