package org.gridless.runtime.internal.data;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Finds numbers such as -9999 that stand for a gap in a column. */
final class FillValues {
    /** Runs of nines, well logs' -999.25, loggers' 6999 and 7999, and the ends of 16-bit and 32-bit integers. */
    private static final Pattern CUSTOMARY =
            Pattern.compile("-?(9{2,}+(\\.9*)?|999\\.25|[67]999|3276[6-8]|65535|214748364[78])");

    /** NetCDF, Surfer and GIS programs fill with numbers from here to the largest float. */
    private static final double HUGE = 1e19;

    /** How many times the range of all others a value must lie away from them, if it is no customary mark. */
    private static final double FAR = 100;

    /** Fewer values say too little about their range. */
    private static final int FEWEST_OTHERS = 5;

    private FillValues() {}

    /** The least or greatest of some numbers, if it looks like such a mark. NaN is passed over. */
    static OptionalDouble suspect(double[] numbers) {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (double number : numbers) {
            least = number < least ? number : least;
            greatest = number > greatest ? number : greatest;
        }
        for (double extreme : new double[] {least, greatest}) {
            // A file may mark values below its instrument's range at one end, and gaps at the other.
            double opposite = extreme == least ? greatest : least;
            if (least < greatest && standsApart(extreme, isCustomary(opposite) ? opposite : extreme, numbers)) {
                return OptionalDouble.of(extreme);
            }
        }
        return OptionalDouble.empty();
    }

    private static boolean standsApart(double extreme, double ignored, double[] numbers) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        int others = 0;
        for (double number : numbers) {
            if (number != extreme && number != ignored && !Double.isNaN(number)) {
                low = Math.min(low, number);
                high = Math.max(high, number);
                others++;
            }
        }
        double gap = Math.max(low - extreme, extreme - high);
        return isCustomary(extreme)
                ? others > 1 && (gap > high - low || (extreme < 0 && low >= 0))
                : others >= FEWEST_OTHERS && high > low && gap > FAR * (high - low);
    }

    private static boolean isCustomary(double number) {
        return Math.abs(number) < HUGE && CUSTOMARY.matcher(show(number)).matches();
    }

    /** A number as a user would type it. */
    static String show(double number) {
        return Math.abs(number) < HUGE && Math.abs(number) > 1e-4
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : number == 0 ? "0" : Double.toString(number).replace("E", "e").replace(".0e", "e");
    }
}
