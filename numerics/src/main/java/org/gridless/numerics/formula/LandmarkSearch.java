package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** One pass over the parts of some formulas, for their {@link Landmarks}. Belongs to one thread. */
final class LandmarkSearch {
    /** The size of an exponent that marks the flank of a peak or a front. */
    private static final double FLANK = 4;

    private final double from;
    private final double to;
    private final int maxPeaks;
    private final TreeSet<Double> switches = new TreeSet<>();
    private final TreeSet<Double> peaks = new TreeSet<>();
    private final TreeSet<Double> probes = new TreeSet<>();
    private final List<List<Double>> crowds = new ArrayList<>();

    /** Searches an interval. A part with as many peaks as the limit adds none. */
    LandmarkSearch(List<Expr> formulas, double from, double to, int maxKnots, int maxPeaks) {
        this.from = from;
        this.to = to;
        this.maxPeaks = maxPeaks;
        switches.addAll(Knots.of(formulas, from, to, maxKnots));
        for (Expr sign : Landmarks.switchesOf(formulas)) {
            probes.addAll(extrema(sign));
            List<Double> zeros = zeros(sign, probes, Landmarks.MAX_SWITCHES);
            switches.addAll(zeros);
            probes.addAll(zeros);
        }
        for (Expr argument : Landmarks.peaksOf(formulas)) {
            TreeSet<Double> found = new TreeSet<>(extrema(argument));
            TreeSet<Double> near = new TreeSet<>(probes);
            near.addAll(found);
            found.addAll(zeros(argument, near, maxPeaks));
            addPeaks(List.copyOf(found));
        }
        // A factor that vanishes at a peak, as in x*exp(-x^2), hides it; its flanks still show.
        probes.addAll(peaks.size() < maxPeaks ? peaks : Set.of());
        for (Expr argument : Landmarks.decaysOf(formulas)) {
            addPeaks(zeros(argument.apply(Op.ABS).plus(-FLANK), probes, maxPeaks));
        }
        peaks.removeAll(switches);
    }

    Landmarks found() {
        return new Landmarks(List.copyOf(switches), List.copyOf(peaks));
    }

    /** The sorted places of each part whose search was cut short. */
    List<List<Double>> crowds() {
        return crowds;
    }

    private void addPeaks(List<Double> places) {
        if (places.size() < maxPeaks) {
            peaks.addAll(places);
        } else {
            crowds.add(places);
        }
    }

    private List<Double> extrema(Expr formula) {
        return formula.derivative(formula.graph().variable(0))
                .map(slope -> zeros(slope, probes, maxPeaks))
                .orElse(List.of());
    }

    private List<Double> zeros(Expr formula, Set<Double> near, int limit) {
        List<Double> zeros = Zeros.of(formula, from, to, near, limit);
        if (zeros.size() >= limit) {
            crowds.add(zeros);
        }
        return zeros;
    }
}
