package org.gridless.numerics.region;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;

/**
 * A narrow peak or dip of a formula.
 *
 * @param width the least distance from the center over which it makes a third of its height
 */
public record Peak(double[] center, double width, double height) {
    /** About what it adds to the formula's mean over a cut of the domain of some dimension. */
    double mean(NodeLayout layout, int dimension) {
        return height * Math.pow(2 * width / layout.boundary().bounds().size(), dimension);
    }

    /** Without those that the nodes for a higher one resolve too. */
    static List<Peak> distinct(List<Peak> spikes) {
        List<Peak> kept = new ArrayList<>();
        for (Peak spike : spikes.stream()
                .sorted(Comparator.comparingDouble(Peak::height).reversed().thenComparingDouble(Peak::width))
                .toList()) {
            if (kept.stream()
                    .noneMatch(known -> Space.distance(known.center, spike.center) < 2 * known.width
                            && known.width < 2 * spike.width)) {
                kept.add(spike);
            }
        }
        return kept;
    }

    /** Its width, and its place to the digits that the width leaves it, for a message. */
    String show(NodeLayout layout) {
        int decimals = (int) Math.floor(-Math.log10(2 * width));
        double[] place = Arrays.stream(
                        Space.step(center, 1, layout.origin()),
                        0,
                        layout.boundary().dimension())
                .map(x -> BigDecimal.valueOf(x)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .doubleValue())
                .toArray();
        return String.format(Locale.ROOT, "of width %.1g near %s", 2 * width, PointFunction.show(place));
    }
}
