package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.geometry.Space;

/**
 * The spikes of one formula that stretch along a curve or a sheet, such as a line source or a thin barrier. Parallel
 * cuts cross them: first a few, to tell how many nodes they need, and then enough to follow them. The cuts are lines,
 * and planes for a curve in space.
 */
final class Ridges {
    /** For curves and for sheets, the first cuts across each side, and the most. */
    private static final int[] FIRST_CUTS = {12, 5};

    private static final int[] MAX_CUTS = {4000, 60};

    /** Cuts this many widths apart leave no gap in the grading of {@link PeakFinder}. */
    private static final double GAP = 8;

    private final NodeLayout layout;
    private final PeakProbe probe;
    private final int d;

    /** 1 for curves, 2 for sheets. */
    private final int extent;

    /** A cut counts if its spikes add this much to the formula's mean on it. */
    private final double noticeable;

    private final List<Peak> crossings = new ArrayList<>();
    private double nodes;

    /** Looks beyond some spikes that are known, for ridges that hold more than a share of the formula's integral. */
    Ridges(NodeLayout layout, PeakProbe probe, int extent, List<Peak> known, double share) {
        this.layout = layout;
        this.probe = probe;
        this.extent = extent;
        d = layout.boundary().dimension();
        noticeable = probe.negligible()
                + share
                        * known.stream()
                                .mapToDouble(spike -> spike.mean(layout, d - extent))
                                .max()
                                .orElseThrow();
        // The nodes in a piece that is one width long.
        double across = d - extent == 2 ? 150 : extent == 1 ? 10 : 6;
        for (int axis = 0; axis < d; axis++) {
            double section = 1;
            for (int a = 0; a < extent; a++) {
                section *= side(axis + a) / FIRST_CUTS[extent - 1];
            }
            double needed = 0;
            for (Peak crossing : scan(axis, FIRST_CUTS[extent - 1])) {
                if (known.stream()
                        .noneMatch(spike -> Space.distance(spike.center(), crossing.center()) < GAP * spike.width())) {
                    crossings.add(crossing);
                    needed += across * section / Math.pow(crossing.width(), extent);
                }
            }
            nodes = Math.max(nodes, needed);
        }
    }

    /** About how many nodes resolve them; 0 if there are none. */
    double nodes() {
        return nodes;
    }

    /** Points all along them. */
    List<Peak> followed() {
        return narrowest().stream()
                .flatMap(least -> IntStream.range(0, d).boxed().flatMap(axis -> {
                    double cuts = Math.max(side(axis), side(axis + extent - 1)) / (GAP * least.width());
                    return scan(axis, (int) Math.min(MAX_CUTS[extent - 1], Math.ceil(cuts))).stream();
                }))
                .toList();
    }

    /** What to say if they are not followed. */
    Optional<ResolutionWarning> doubt() {
        return narrowest()
                .map(least -> new ResolutionWarning(
                        String.format(
                                Locale.ROOT,
                                "a formula has a long, thin feature %s, which would take %.0e nodes to resolve, and its effect may be missed",
                                least.show(layout),
                                nodes),
                        nodes));
    }

    private Optional<Peak> narrowest() {
        return crossings.stream().min(Comparator.comparingDouble(Peak::width));
    }

    private double side(int axis) {
        return layout.boundary().bounds().side(axis % d);
    }

    /** The cuts are spread along an axis, and for a sheet along the next too. */
    private List<Peak> scan(int axis, int cuts) {
        List<Integer> spanned =
                IntStream.range(extent, d).mapToObj(a -> (axis + a) % d).toList();
        List<Peak> all = new ArrayList<>();
        for (int cut = 0; cut < Math.pow(cuts, extent); cut++) {
            double[] point = new double[3];
            for (int a = 0, rest = cut; a < extent; a++, rest /= cuts) {
                // Off the middle of its strip, where a formula is likely to have a zero.
                point[(axis + a) % d] = side(axis + a) * ((rest % cuts + 0.43) / cuts - 0.5);
            }
            List<Peak> onCut = Peak.distinct(probe.within(point, spanned));
            if (onCut.stream()
                            .mapToDouble(spike -> spike.mean(layout, d - extent))
                            .sum()
                    > noticeable) {
                all.addAll(onCut);
            }
        }
        return all;
    }
}
