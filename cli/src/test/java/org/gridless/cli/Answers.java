package org.gridless.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.gridless.api.Complex;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.spi.Results;

/** A host that solves problem files on its own pool, writes the answers to a folder, and prints the threads left over. */
final class Answers {
    private Answers() {}

    /** Takes the folder, and then the files. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        ExecutorService pool = Executors.newCachedThreadPool(task -> new Thread(task, "host"));
        Gridless gridless = Gridless.discover().withExecutor(pool);
        for (String example : Arrays.asList(args).subList(1, args.length)) {
            Report report = gridless.solve(ProblemFile.read(Path.of(example)));
            StringWriter shown = new StringWriter();
            TextReport.write(report, List.of(), new PrintWriter(shown));
            JsonReport.write(report, List.of(), shown);
            CsvReport.write(report, shown);
            String name = Path.of(example).getFileName().toString();
            Files.writeString(
                    Path.of(args[0], name + ".shown"),
                    shown.toString()
                            .replaceFirst("(solved by \\S+) in .*", "$1")
                            .replaceFirst("\"seconds\":[^,]*", ""));
            Files.write(
                    Path.of(args[0], name + ".numbers"),
                    report.results().entries().entrySet().stream()
                            .map(result -> result.getKey() + numbers(result.getValue()))
                            .toList());
        }
        pool.shutdown();
        pool.awaitTermination(1, TimeUnit.MINUTES);
        Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !before.contains(thread) && !thread.getName().equals("host"))
                .forEach(System.out::println);
    }

    /** The measured numbers of a result, each after a blank; counts of work are left out. */
    private static String numbers(Object result) {
        if (result instanceof Results group) {
            return numbers(List.copyOf(group.entries().values()));
        }
        if (result instanceof List<?> list) {
            return list.stream().map(Answers::numbers).collect(Collectors.joining());
        }
        return result instanceof Complex z ? " " + z.re() + " " + z.im() : result instanceof Double ? " " + result : "";
    }
}
