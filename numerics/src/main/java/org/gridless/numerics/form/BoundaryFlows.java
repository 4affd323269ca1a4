package org.gridless.numerics.form;

import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/** Sums of what flows into a domain, for each label of its boundary and each component. Belongs to one thread. */
public final class BoundaryFlows {
    private final double[][] totals;
    private final double[][] moduli;

    /** By label and component: the sum of the inflows times their places. */
    private final double[][][] firstMoments;

    /** Nothing yet, for the labels and components of a form. */
    public BoundaryFlows(Form form) {
        totals = new double[form.conditions.size()][form.components];
        moduli = new double[form.conditions.size()][form.components];
        firstMoments = new double[form.conditions.size()][form.components][3];
    }

    /** Adds an inflow at a point in space. */
    public void add(int label, int component, double inflow, double[] point) {
        Vectors.add(inflow, point, firstMoments[label][component]);
        totals[label][component] += inflow;
        moduli[label][component] += Math.abs(inflow);
    }

    /** The number of labels: the boundary entries, and the rest of the boundary. */
    public int labels() {
        return totals.length;
    }

    public double total(int label, int component) {
        return totals[label][component];
    }

    /** The sum of the inflows times their places, from which an origin was subtracted. */
    public double[] firstMoment(int label, int component, double[] origin) {
        return Space.step(firstMoments[label][component], totals[label][component], origin);
    }

    /** The sum of the moduli of all that was added. */
    public double gross(int label, int component) {
        return moduli[label][component];
    }
}
