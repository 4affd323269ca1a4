package org.gridless.levin.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** What is known of one integral, or a part of it. Mutable. */
public final class PartialIntegral {
    public double re;
    public double im;

    /** The error that refinement has brought within the tolerance. */
    public double error;

    /** The error that refinement could not remove. */
    public double unresolved;

    /** The error from rounding in the phase. */
    public double phaseRounding;

    /** The error from rounding in the amplitude. */
    public double amplitudeRounding;

    /** The size of the largest contribution. */
    public double scale;

    /** Whether what counts as rounding is mostly the small jumps of a table or a solution. */
    public boolean roughField;

    private double worstUnresolved;
    private double[] worstPlace = new double[0];

    /** Records an error that refinement could not remove, and where it is. */
    public void addUnresolved(double amount, double... place) {
        unresolved += amount;
        if (amount > worstUnresolved) {
            worstUnresolved = amount;
            worstPlace = place;
        }
    }

    /** Adds another part. */
    public void add(PartialIntegral other) {
        re += other.re;
        im += other.im;
        error += other.error;
        phaseRounding += other.phaseRounding;
        amplitudeRounding += other.amplitudeRounding;
        scale = Math.max(scale, other.scale);
        unresolved += other.unresolved - other.worstUnresolved;
        addUnresolved(other.worstUnresolved, other.worstPlace);
    }

    /** Adds each of some parts, if there are any, to the sum of its amplitude. */
    public static void addAll(List<PartialIntegral> sums, List<PartialIntegral> parts) {
        for (int r = 0; r < parts.size(); r++) {
            sums.get(r).add(parts.get(r));
        }
    }

    /** Changes the sign of each, and returns them. */
    public static List<PartialIntegral> negated(List<PartialIntegral> sums) {
        for (PartialIntegral sum : sums) {
            sum.re = -sum.re;
            sum.im = -sum.im;
        }
        return sums;
    }

    /** Changes the coordinates of the worst place, if there is one. */
    public void mapPlace(UnaryOperator<double[]> map) {
        worstPlace = worstPlace.length == 0 ? worstPlace : map.apply(worstPlace);
    }

    /** Turns places that were measured from a point of a line into coordinates. */
    public void move(double origin) {
        worstPlace = Arrays.stream(worstPlace).map(place -> origin + place).toArray();
    }

    public PartialIntegral copy() {
        PartialIntegral copy = new PartialIntegral();
        copy.add(this);
        return copy;
    }

    /** The coordinates of the largest error that refinement could not remove. */
    public double[] worstPlace() {
        return worstPlace;
    }

    /** All errors together. */
    public double totalError() {
        return error + unresolved + phaseRounding + amplitudeRounding;
    }
}
