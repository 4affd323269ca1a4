package org.gridless.benchmarks.trust;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.benchmarks.Page;
import org.gridless.benchmarks.Timings;
import org.gridless.runtime.Gridless;

/** Counts the silently wrong answers among seeded problems. */
public final class Trust {
    private static final Path PAGE = Path.of("docs", "accuracy.md");
    private static final int TRIALS = 200;
    /** The manual's seeds lie apart from the low ones, with which the methods are developed and tested. */
    private static final long FIRST_SEED = 400_000;

    /** The processor time of one run; {@code -Dtrust.seconds} sets another. */
    private static final double SECONDS = Integer.getInteger("trust.seconds", 20);

    private Trust() {}

    /** Every generator, by the name of its kind. */
    public static List<Generator> generators() {
        return Stream.concat(
                        ServiceLoader.load(Generator.class).stream().map(ServiceLoader.Provider::get),
                        RandomFormulas.all().stream())
                .sorted(Comparator.comparing(Generator::kind))
                .toList();
    }

    /**
     * Takes {@code [KINDS [COUNT [FIRST_SEED]]]}, where {@code KINDS} is a regular expression. Without a first seed
     * it rewrites their rows in the manual. With a count of 1 it prints the problem.
     */
    public static void main(String[] args) throws IOException {
        int count = args.length > 1 ? Integer.parseInt(args[1]) : TRIALS;
        long first = args.length > 2 ? Long.parseLong(args[2]) : FIRST_SEED;
        Gridless gridless = Gridless.discover().withExecutor(Runnable::run);
        List<Tally> tallies = generators().parallelStream()
                .filter(generator -> args.length == 0 || generator.kind().matches(args[0]))
                .map(generator -> run(gridless, generator, first, count))
                .toList();
        String table = Tally.HEAD + tallies.stream().map(tally -> "\n" + tally).collect(Collectors.joining());
        System.out.println(table);
        if (args.length < 3) {
            record(tallies);
        }
        System.exit(tallies.stream().allMatch(tally -> tally.silentlyWrong().isEmpty()) ? 0 : 1);
    }

    private static void record(List<Tally> tallies) throws IOException {
        Map<String, String> rows = new TreeMap<>();
        Stream.concat(
                        Page.read(PAGE, "trials").stream().skip(2),
                        tallies.stream().map(Tally::toString))
                .forEach(row -> rows.put(row.substring(2, row.indexOf(" |")), row));
        Page.write(PAGE, "trials", Tally.HEAD + "\n" + String.join("\n", rows.values()));
    }

    private static Tally run(Gridless gridless, Generator generator, long first, int count) {
        if (count == 1) {
            System.out.println(generator.draw(new SplittableRandom(first)).statement());
        }
        long start = System.nanoTime();
        Tally tally = new Tally(generator);
        for (long seed = first; seed < first + count; seed++) {
            tally.run(gridless, seed, SECONDS);
        }
        tally.remarks().forEach(System.err::println);
        tally.silentlyWrong().forEach(trial -> System.err.println("WRONG " + trial));
        System.err.println(generator.kind() + " took " + Timings.show((System.nanoTime() - start) * 1e-9));
        return tally;
    }
}
