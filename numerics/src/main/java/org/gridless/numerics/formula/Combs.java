package org.gridless.numerics.formula;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;

/** Tells a train of narrow pulses, which samples fall between, from a wave, which they cannot miss. */
final class Combs {
    private static final int PICKS = 32;

    /** On each side of a pick. */
    private static final int SAMPLES = 32;

    /** The samples reach over this many of the places, since one pulse may have several. */
    private static final int REACH = 8;

    /** One pick may stand out by chance. */
    private static final int LEAST_TEETH = 2;

    private Combs() {}

    /** Whether a real formula of one variable stands far out of its range at some of hundreds of sorted places. */
    static boolean isComb(Expr formula, List<Double> places) {
        Evaluator values = Program.of(formula).evaluator(2 * SAMPLES + 1).lenient();
        SplittableRandom random = new SplittableRandom(1);
        double[] heights = new double[PICKS];
        double largest = 0;
        for (int pick = 0; pick < PICKS; pick++) {
            int k = random.nextInt(REACH, places.size() - REACH);
            double place = places.get(k);
            Arrays.setAll(
                    values.input(0),
                    p -> place + random.nextDouble() * (places.get(p < SAMPLES ? k - REACH : k + REACH) - place));
            values.input(0)[2 * SAMPLES] = place;
            values.run(2 * SAMPLES + 1);
            DoubleSummaryStatistics around =
                    Arrays.stream(values.re(0), 0, 2 * SAMPLES).summaryStatistics();
            double value = values.re(0)[2 * SAMPLES];
            double beyond = Math.max(value - around.getMax(), around.getMin() - value);
            heights[pick] = beyond > around.getMax() - around.getMin() ? beyond : 0;
            largest = Double.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest;
        }
        double rounding = 1e-14 * Math.max(1, largest);
        return Arrays.stream(heights).filter(height -> height > rounding).count() >= LEAST_TEETH;
    }
}
