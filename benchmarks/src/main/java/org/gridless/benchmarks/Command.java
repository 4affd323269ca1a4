package org.gridless.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A whole cold run of {@code gridless solve}.
 *
 * @param value the first entry of the result that was asked for; NaN if the problem was not solved
 */
public record Command(double seconds, double megabytes, double value) {
    private static final int RUNS = 2;

    /** The fastest of some runs. */
    public static Command of(Path problem, String result) throws IOException, InterruptedException {
        Command best = once(problem, result);
        for (int run = 1; run < RUNS; run++) {
            Command next = once(problem, result);
            best = next.seconds < best.seconds ? next : best;
        }
        return best;
    }

    private static Command once(Path problem, String result) throws IOException, InterruptedException {
        Path output = problem.resolveSibling("result.json");
        long start = System.nanoTime();
        Process process = new ProcessBuilder("./gridless", "solve", problem.toString(), "--json")
                .redirectOutput(output.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        double megabytes = Double.NaN;
        while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
            double peak = Timings.peakMegabytes(process.pid());
            megabytes = Double.isNaN(peak) ? megabytes : peak;
        }
        double seconds = (System.nanoTime() - start) * 1e-9;
        Matcher first = Pattern.compile("\"" + result + "\":\\[?([-+.\\deE]+)").matcher(Files.readString(output));
        return new Command(
                seconds,
                megabytes,
                process.exitValue() == 0 && first.find() ? Double.parseDouble(first.group(1)) : Double.NaN);
    }
}
