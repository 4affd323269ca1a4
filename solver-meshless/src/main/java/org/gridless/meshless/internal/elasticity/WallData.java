package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.elasticity.ElasticCondition;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.region.NodeLayout;

/** The displacement and the traction that the boundary entries prescribe, on batches of points. Belongs to one thread. */
public final class WallData {
    private final int d;
    private final List<Sampler> samplers;
    private final double[] shares;
    private int label;

    /** A workspace, given the {@link #shares} of a layout. */
    public WallData(Body body, NodeLayout layout, double[] shares) {
        d = body.dimension;
        samplers = body.conditionGroups.stream()
                .map(group -> new Sampler(group, layout.origin()))
                .toList();
        this.shares = shares;
    }

    /** For each label, the factor that makes its formulas a traction: for a total load, one over its area. */
    public static double[] shares(Body body, NodeLayout layout) {
        double[] areas = new double[body.conditions.size()];
        layout.boundary().facets().forEach(facet -> areas[facet.label()] += facet.measure() * body.problem.thickness());
        double[] shares = new double[areas.length];
        Arrays.fill(shares, 1);
        for (int k = 0; k < areas.length - 1; k++) {
            if (body.problem.boundary().get(k).loading() == ElasticCondition.Loading.LOAD) {
                if (areas[k] == 0) {
                    throw new InputException(
                            "boundary." + k, "matches no part of the boundary that an earlier entry has not taken");
                }
                shares[k] = 1 / areas[k];
            }
        }
        return shares;
    }

    /** Evaluates at some points of a wall. */
    public void run(Facet wall, Points x, double time) {
        label = wall.label();
        samplers.get(label).run(x, time, null, wall.normal());
    }

    /** 0 for a free component. */
    public double displacement(int component, int point) {
        return samplers.get(label).get(component)[point];
    }

    /** 0 for a prescribed component. */
    public double traction(int component, int point) {
        return shares[label] * samplers.get(label).get(d + component)[point];
    }
}
