package org.gridless.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gridless.numerics.linalg.Kernels;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH benchmarks, and prints times for a table. */
public final class Timings {
    private static final int PASSES = 5;

    private Timings() {}

    /**
     * Times the benchmarks of a class in this JVM, one after another, as an application would meet them. It goes
     * through them several times, since a shared machine can be slow for seconds on end.
     *
     * @return the seconds of a call in the best of many short stretches, as the peers are timed; by the method's name followed by {@code /VALUE} for each parameter
     */
    public static Map<String, Double> of(Class<?> benchmarks) throws RunnerException {
        Map<String, Double> seconds = new LinkedHashMap<>();
        Runner runner = new Runner(new OptionsBuilder()
                .include(Pattern.quote(benchmarks.getName()) + "\\.")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.SECONDS)
                .forks(0)
                .warmupIterations(1)
                .warmupTime(TimeValue.milliseconds(150))
                .measurementIterations(4)
                .measurementTime(TimeValue.milliseconds(40))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build());
        List<RunResult> results = new ArrayList<>();
        for (int pass = 0; pass < PASSES; pass++) {
            results.addAll(runner.run());
        }
        for (RunResult result : results) {
            String name = result.getParams().getBenchmark();
            StringBuilder key = new StringBuilder(name.substring(name.lastIndexOf('.') + 1));
            result.getParams()
                    .getParamsKeys()
                    .forEach(p -> key.append('/').append(result.getParams().getParam(p)));
            seconds.merge(
                    key.toString(), result.getPrimaryResult().getStatistics().getMin(), Math::min);
        }
        return seconds;
    }

    /** A time to three digits, in a unit that suits it. */
    public static String show(double seconds) {
        double value = seconds < 1e-3 ? seconds * 1e6 : seconds < 1 ? seconds * 1e3 : seconds;
        String unit = seconds < 1e-3 ? " µs" : seconds < 1 ? " ms" : " s";
        return new BigDecimal(value).round(new MathContext(3)).toPlainString() + unit;
    }

    /** The machine and the JVM, for the head of a table. */
    public static String machine() {
        return String.format(
                Locale.ROOT,
                "%s, %d cores, Java %s, %s kernels",
                line("/proc/cpuinfo", "model name").orElse(System.getProperty("os.arch")),
                Runtime.getRuntime().availableProcessors(),
                Runtime.version(),
                Kernels.best().name());
    }

    /** The least seconds that some work takes in so many runs. */
    public static double best(int runs, Runnable work) {
        double best = Double.POSITIVE_INFINITY;
        for (int k = 0; k < runs; k++) {
            long start = System.nanoTime();
            work.run();
            best = Math.min(best, (System.nanoTime() - start) * 1e-9);
        }
        return best;
    }

    /** The least seconds that some work takes, in as many runs as fit into a time. */
    public static double bestWithin(double seconds, Runnable work) {
        double best = Double.POSITIVE_INFINITY;
        for (long start = System.nanoTime(); System.nanoTime() - start < seconds * 1e9; ) {
            best = Math.min(best, best(1, work));
        }
        return best;
    }

    /** The most memory that this process has held; NaN where the system does not tell. */
    public static double peakMegabytes() {
        return peakMegabytes(ProcessHandle.current().pid());
    }

    /** The same for another process; NaN once it has ended. */
    public static double peakMegabytes(long process) {
        return line("/proc/" + process + "/status", "VmHWM")
                .map(size -> Double.parseDouble(size.replace("kB", "")) / 1024)
                .orElse(Double.NaN);
    }

    private static Optional<String> line(String file, String key) {
        try (Stream<String> lines = Files.lines(Path.of(file))) {
            return lines.filter(line -> line.startsWith(key))
                    .findFirst()
                    .map(line -> line.substring(line.indexOf(':') + 1).strip());
        } catch (IOException | UncheckedIOException unavailable) {
            return Optional.empty();
        }
    }
}
