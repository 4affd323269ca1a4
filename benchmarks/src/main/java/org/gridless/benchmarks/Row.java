package org.gridless.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** One line of the table of speeds. A family's {@code Comparison} prints these, and nothing else, on standard output. */
public final class Row {
    static final String HEAD = "| problem | error | time | memory | peer | its error | its time | ratio |\n"
            + "|---|---|---|---|---|---|---|---|";

    private final String problem;
    private final double seconds;
    private String error = "";
    private String memory = "";
    private String peer = " |  |  | ";

    private Row(String problem, double seconds) {
        this.problem = problem;
        this.seconds = seconds;
    }

    /** A problem, and our time for it. */
    public static Row of(String problem, double seconds) {
        return new Row(problem, seconds);
    }

    /** The error that we reached. */
    public Row error(double reached) {
        error = show(reached);
        return this;
    }

    /** The peak memory of the process that solved it; see {@link Timings#peakMegabytes()}. */
    public Row megabytes(double peak) {
        memory = Double.isNaN(peak) ? "" : Math.round(peak) + " MB";
        return this;
    }

    /** What it is compared with: a peer, or our own smaller run. A time of NaN is "not run"; an error may be NaN. */
    public Row beside(String name, double itsSeconds, double itsError) {
        double ratio = itsSeconds / seconds;
        peer = Double.isNaN(ratio)
                ? name + " |  | not run | "
                : String.join(" | ", name, show(itsError), Timings.show(itsSeconds), twoDigits(ratio));
        return this;
    }

    /** Sets it beside our own run of a tenth of the size. */
    public Row tenTimes(double usualSeconds) {
        return beside("ours at a tenth of the size", usualSeconds, Double.NaN);
    }

    /** Prints the line. */
    public void print() {
        System.out.println(this);
    }

    @Override
    public String toString() {
        return "| " + String.join(" | ", problem, error, Timings.show(seconds), memory, peer) + " |";
    }

    private static String show(double error) {
        return Double.isNaN(error)
                ? ""
                : String.format(Locale.ROOT, "%.1e", error).replaceFirst("e([-+])0", "e$1");
    }

    private static String twoDigits(double value) {
        return new BigDecimal(value)
                .round(new MathContext(2))
                .stripTrailingZeros()
                .toPlainString();
    }
}
