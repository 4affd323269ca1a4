package org.gridless.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** One line of the table of speeds. A family's {@code Comparison} prints these, and nothing else, on standard output. */
public final class Row {
    static final String HEAD = "| problem | error | time | memory | peer | its error | its time | ratio | goal |\n"
            + "|---|---|---|---|---|---|---|---|---|";

    private final String problem;
    private final double seconds;
    private String error = "";
    private String memory = "";
    private String peer = " |  |  | ";
    private String goal = "";
    private double ratio = Double.NaN;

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
        ratio = itsSeconds / seconds;
        peer = Double.isNaN(ratio)
                ? name + " |  | not run | "
                : String.join(" | ", name, show(itsError), Timings.show(itsSeconds), twoDigits(ratio));
        return this;
    }

    /** The goal that the other time be at least so many times ours. Call {@link #beside} first. */
    public Row ratioAtLeast(double least) {
        String text = "ratio ≥ " + twoDigits(least);
        return Double.isNaN(ratio) ? noted(text) : goal(text, ratio >= least);
    }

    /** The goal of a time. */
    public Row within(double most) {
        return goal("time ≤ " + Timings.show(most).replaceFirst("\\.0+ |(\\.\\d*[1-9])0+ ", "$1 "), seconds <= most);
    }

    /** Sets it beside our own run of a tenth of the size, with the goal of at most so many times that time. */
    public Row tenTimes(double usualSeconds, int factor) {
        return beside("ours at a tenth of the size", usualSeconds, Double.NaN)
                .goal("time ≤ " + factor + " times that", seconds <= factor * usualSeconds);
    }

    /** Any other goal; a row may have several. */
    public Row goal(String text, boolean met) {
        return noted(text + (met ? ": met" : ": **missed**"));
    }

    /** Prints the line. */
    public void print() {
        System.out.println(this);
    }

    @Override
    public String toString() {
        return "| " + String.join(" | ", problem, error, Timings.show(seconds), memory, peer, goal) + " |";
    }

    private Row noted(String text) {
        goal += (goal.isEmpty() ? "" : "; ") + text;
        return this;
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
