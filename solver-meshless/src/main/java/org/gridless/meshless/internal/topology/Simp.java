package org.gridless.meshless.internal.topology;

import java.util.Arrays;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.elasticity.Design;
import org.gridless.api.elasticity.TopologyOptimization;
import org.gridless.meshless.internal.elasticity.galerkin.GalerkinAnalysis;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The default method for topology optimization. */
@Part(
        name = "simp",
        doc =
                "Penalized densities (Bendsøe, 1989), filtered and then projected ever more sharply onto 0 and 1 (Wang, Lazarov and"
                        + " Sigmund, 2011), updated by the optimality criterion.")
public record Simp(
        @Option(doc = DesignState.PENALTY, byDefault = "3") double penalty,

        @Option(doc = "The projection's last steepness, 1 to 512; it starts at 1 and doubles.", byDefault = "16")
        double sharpness,

        @Option(doc = DesignState.MAX_ITERATIONS, byDefault = "300")
        int maxIterations,

        @Option(doc = DesignState.SOLVER, byDefault = "auto")
        Optional<LinearSolver> solver)
        implements Method<TopologyOptimization, Design> {
    private static final double VOID_MODULUS = 1e-6;

    /** The most designs at one steepness, and at the last. */
    private static final int STAGE = 25;

    private static final int LAST_STAGE = 40;

    public Simp {
        DesignState.check(penalty, maxIterations);
        if (!(sharpness >= 1 && sharpness <= 512)) {
            throw new InputException("sharpness", "must be from 1 to 512, not " + sharpness);
        }
    }

    @Override
    public Design solve(TopologyOptimization problem, Run run) {
        DesignState task = new DesignState(problem, new GalerkinAnalysis(), solver, run);
        Projection projection = new Projection(task, run);
        double[] x = projection.start();
        double beta = 1;
        for (int atThisBeta = 1; ; atThisBeta++) {
            double[] densities = projection.densities(x, beta);
            double progress = Math.log(2 * beta) / Math.log(4 * sharpness);
            double[] gains = task.analyze(
                    densities, density -> VOID_MODULUS + (1 - VOID_MODULUS) * Math.pow(density, penalty), progress);
            boolean stageEnds = task.hasSettled(atThisBeta) || atThisBeta == (beta == sharpness ? LAST_STAGE : STAGE);
            if ((stageEnds && beta == sharpness) || task.iterations() == maxIterations) {
                return task.result(
                        densities,
                        new DesignShape.Variables(x, task.radius, Projection.projection(beta)),
                        stageEnds && beta == sharpness);
            }
            Arrays.setAll(gains, i -> gains[i] * Math.pow(densities[i], penalty - 1));
            double[] ratios = projection.perVolume(x, beta, gains);
            double move = Math.min(0.2, 0.4 / beta);
            if (stageEnds) {
                beta = Math.min(2 * beta, sharpness);
                atThisBeta = 0;
            }
            x = projection.update(x, ratios, move, beta);
        }
    }
}
