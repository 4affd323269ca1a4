package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.Arrays;
import java.util.Map;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.Materials;
import org.gridless.meshless.internal.elasticity.WallData;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.NodeLayout;

/**
 * What the elastic integrals of all cells share. Immutable.
 *
 * @param cap the most that λ counts in the form, over μ; {@link VolumetricTerm} has the rest
 * @param moduli the greatest λ + 2μ in each cell, with λ so capped and not below 0
 * @param shares those of {@link WallData}
 */
record ElasticForm(Body body, AssemblyContext setting, double cap, double[] moduli, double[] shares) {
    /** Up to this λ over μ, a Poisson's ratio of 0.45, nothing locks. */
    private static final double LOCKING = 10;

    private static final double CAP = 3;

    static ElasticForm of(Body body, AssemblyContext setting, Run run) {
        NodeLayout layout = setting.cells().layout();
        double[] ratios = new double[setting.count()];
        double[] shears = new double[setting.count()];
        Parallel.loop(
                run,
                "assembling",
                body.isUniform() ? 1 : ratios.length,
                () -> Map.entry(new Rule(body.dimension), new Materials(body, layout.origin())),
                (work, cell) -> {
                    setting.bodies().rule(setting.cell(cell).body(), work.getKey());
                    ratios[cell] = Math.max(
                            0,
                            work.getValue()
                                    .greatestRatio(
                                            setting.within(cell, work.getKey().points())));
                    shears[cell] = Vectors.largest(
                            work.getValue().mu, 0, work.getKey().points().count());
                });
        double cap = Vectors.largest(ratios) > LOCKING ? CAP : Materials.INCOMPRESSIBLE;
        double[] moduli = new double[ratios.length];
        Arrays.setAll(
                moduli,
                cell -> shears[body.isUniform() ? 0 : cell] * (2 + Math.min(cap, ratios[body.isUniform() ? 0 : cell])));
        return new ElasticForm(body, setting, cap, moduli, WallData.shares(body, layout));
    }

    /** Whether part of λ is kept apart. */
    boolean isSplit() {
        return cap == CAP;
    }

    ElasticForm stiffer() {
        return new ElasticForm(body, setting.stiffer(), cap, moduli, shares);
    }

    double wallPenalty(int cell) {
        return moduli[cell] * setting.wallPenalty(cell);
    }

    Materials materials() {
        return new Materials(body, setting.cells().layout().origin(), cap);
    }

    WallData wallData() {
        return new WallData(body, setting.cells().layout(), shares);
    }

    Points positions() {
        return setting.fit().cloud.points;
    }
}
