package org.gridless.benchmarks;

import java.nio.file.Path;
import java.util.List;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** One problem file in a JVM of its own, for its time when cold and its peak memory. */
public record Solo(double seconds, double megabytes, double error) {
    /** Solves the text of a problem file with some further JVM flags; the error is NaN unless it has {@code exact}. */
    public static Solo of(String problem, String... flags) throws InterruptedException {
        double[] figures = Peers.java(Solo.class.getName(), List.of(flags), problem).stream()
                .mapToDouble(Double::parseDouble)
                .toArray();
        if (figures.length == 0) {
            throw new IllegalStateException("not solved: " + problem);
        }
        return new Solo(figures[0], figures[1], figures[2]);
    }

    /** Takes the text of a problem file. */
    public static void main(String[] args) {
        Report report = Gridless.discover().solve(ProblemFile.parse(args[0], Path.of("solo.yaml")));
        System.out.println(report.seconds());
        System.out.println(Timings.peakMegabytes());
        System.out.println(report.results().entries().getOrDefault("error_max", Double.NaN));
    }

    /** Its line in the table. */
    public Row row(String problem) {
        return Row.of(problem + ", cold", seconds).error(error).megabytes(megabytes);
    }
}
