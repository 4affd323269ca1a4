package org.gridless.meshless.internal.topology;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.elasticity.Design;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.meshless.internal.elasticity.Analysis;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The method {@code beso}. */
@Part(
        name = "beso",
        doc =
                "Bi-directional evolutionary optimization on nodes (Sousa, Oliveira, Vidal and Cavalcante-Neto, 2024): every node is"
                        + " solid or void, and those of the highest energy density are kept.")
public record Beso(
        @Option(doc = "The share of the material that each iteration removes.", byDefault = "0.02")
        double rate,

        @Option(doc = DesignState.PENALTY, byDefault = "3") double penalty,

        @Option(doc = "How each design is solved; its authors use dmlpg5.", byDefault = "direct-galerkin")
        Analysis analysis,

        @Option(doc = DesignState.MAX_ITERATIONS, byDefault = "300")
        int maxIterations,

        @Option(doc = DesignState.SOLVER, byDefault = "auto")
        Optional<LinearSolver> solver)
        implements Method<TopologyOptimization, Design> {
    private static final double VOID_DENSITY = 1e-3;

    /** Under a high penalty, the void's modulus would drown in the rounding of the solid's. */
    private static final double LEAST_MODULUS = 1e-9;

    public Beso {
        DesignState.check(penalty, maxIterations);
        if (!(rate > 0 && rate < 1)) {
            throw new InputException("rate", "must be between 0 and 1, not " + rate);
        }
    }

    @Override
    public Design solve(TopologyOptimization problem, Run run) {
        DesignState task = new DesignState(problem, analysis, solver, run);
        Csr filter = task.filter(false);
        double[] x = new double[task.shares.length];
        Arrays.setAll(x, i -> task.empty.get(i) ? VOID_DENSITY : 1);
        double target = Vectors.dot(task.shares, x);
        DoubleUnaryOperator modulus = density -> Math.max(LEAST_MODULUS, Math.pow(density, penalty));
        double[] ranks = {};
        while (true) {
            double[] energies = task.analyze(x, modulus, 0.8 * Math.log(target) / Math.log(task.volume));
            boolean finished = target == task.volume && task.hasSettled(task.iterations());
            if (finished || task.iterations() == maxIterations) {
                double[] densities = Arrays.stream(x).map(Math::rint).toArray();
                return task.result(densities, task.smoothed(densities), finished);
            }
            Arrays.setAll(energies, i -> modulus.applyAsDouble(x[i]) / x[i] * energies[i] / task.shares[i]);
            double[] latest = filter.times(energies);
            double[] earlier = ranks.length == 0 ? latest : ranks;
            Arrays.setAll(latest, i -> (latest[i] + earlier[i]) / 2);
            ranks = latest;
            target = Math.max(task.volume, target * (1 - rate));
            select(task, ranks, target, x);
        }
    }

    private static void select(DesignState task, double[] ranks, double target, double[] x) {
        double filled = task.solid.stream().mapToDouble(i -> task.shares[i]).sum();
        for (int node : IntStream.range(0, x.length)
                .filter(i -> !task.solid.get(i) && !task.empty.get(i))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -ranks[i]))
                .toList()) {
            filled += task.shares[node];
            x[node] = filled <= target ? 1 : VOID_DENSITY;
        }
    }
}
