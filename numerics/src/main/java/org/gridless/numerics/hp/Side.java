package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.gridless.numerics.cut.SurfaceRule;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.jspecify.annotations.Nullable;

/** One cell's side of some polygons: what its flux and its penalty are there. Belongs to one thread. */
final class Side {
    /** Any factor above 1 makes the matrix of a constant diffusion definite, whatever the cell's shape. */
    private static final double SAFETY = 1.1;

    /** The same for a diffusion that varies within the cell. */
    private static final double VARYING_SAFETY = 2;

    final LocalSpace space;
    final double[][] local;

    /** By component and slot; zeros if there are no coefficients. */
    final double[][] state;

    /** The factor on the diffusion along the normal that makes the penalty, for a side with all the weight. */
    final double penalty;

    private final SurfaceRule rule;
    private final Function<Sampler.Group, Sampler> samplers;
    private final double time;
    private @Nullable Sampler slopes;
    private List<Slopes.Entry> entries;
    private Sampler.Group slopeValues;

    Side(
            LocalSpace space,
            SurfaceRule rule,
            double @Nullable [] coefficients,
            double time,
            Function<Sampler.Group, Sampler> samplers) {
        this.space = space;
        this.rule = rule;
        this.time = time;
        this.samplers = samplers;
        entries = space.form.flux.slopes.entries();
        slopeValues = space.form.flux.slopeValues;
        local = space.local(rule.points());
        state = new double[space.components * (local.length + 1)][];
        double[] zeros = new double[rule.count()];
        double[][] own = coefficients == null ? null : space.state(coefficients, local);
        Arrays.setAll(state, k -> own == null ? zeros : own[k]);
        double thinnest = Double.POSITIVE_INFINITY;
        for (int p = 0; p < rule.count(); p++) {
            if (rule.startsPolygon(p)) {
                thinnest = Math.min(thinnest, space.cell.frame.thickness(rule.owners()[p].normal()));
            }
        }
        penalty = (space.form.flux.slopes.formulas().isEmpty() ? SAFETY : VARYING_SAFETY) * space.traceRatio / thinnest;
    }

    /** From now on its flux is that of the {@link GeometricStiffness} at its state. */
    void prestress() {
        entries = GeometricStiffness.entries(space.form);
        slopeValues = space.form.flux.values;
    }

    /** The derivatives of its flux. */
    List<Slopes.Entry> entries() {
        return entries;
    }

    /** One of those, at the points. */
    Weight slope(Slopes.Entry entry) {
        return Weight.of(entry, () -> slopes = slopes != null ? slopes : sample(slopeValues));
    }

    /** Some formulas at the points and this side's state. */
    Sampler sample(Sampler.Group group) {
        return samplers.apply(group).run(rule.points(), time, state, null);
    }
}
