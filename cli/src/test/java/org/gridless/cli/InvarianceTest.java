package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * The examples give the same answers in JVMs that differ. One of each family is tried; {@code -Dexamples=all} tries all,
 * {@code -Dother.jdk=HOME} adds a JDK, and {@code -Dmore.jars=PATH} adds optional modules to the vector kernels.
 */
class InvarianceTest {
    private static final String HOME = System.getProperty("java.home");
    private static final List<String> SAMPLE = List.of(
            "hankel-transform", "hydrogen", "disc-capacitor", "lake-soundings", "planet-temperature", "spin-cluster");

    /** Short runs end before the optimizing compiler pays; the run with the vector kernels keeps it. */
    private static final String QUICK_COMPILER = "-XX:TieredStopAtLevel=1";

    /** Rounding, relative to the largest entry of a result. The mode shapes of a slender solid amplify it most, to 1.5e-9. */
    private static final double ROUNDING = 1e-8;

    @TempDir
    static Path folder;

    private static List<Path> examples() throws IOException {
        return "all".equals(System.getProperty("examples"))
                ? ExamplesTest.examples()
                : SAMPLE.stream()
                        .map(name -> Path.of("../examples", name + ".yaml"))
                        .toList();
    }

    @BeforeAll
    static void solveWithOneThread() throws Exception {
        solve("base", HOME, "", QUICK_COMPILER, "-XX:ActiveProcessorCount=1", "-Duser.language=en");
    }

    @Test
    void theLocaleAndTheThreadsChangeNoDigit() throws Exception {
        Path other = solve(
                "turkish",
                HOME,
                "",
                QUICK_COMPILER,
                "-XX:ActiveProcessorCount=5",
                "-Duser.language=tr",
                "-Duser.country=TR",
                "-Dfile.encoding=windows-1254");

        assertThat(examples())
                .as("the examples whose reports differ")
                .noneMatch(example ->
                        !lines(other, example, ".shown").equals(lines(folder.resolve("base"), example, ".shown")));
    }

    @Test
    void theOptionalModulesChangeOnlyRounding() throws Exception {
        requireClose(solve("modules", HOME, System.getProperty("more.jars", ""), "--add-modules=jdk.incubator.vector"));
    }

    @Test
    @EnabledIfSystemProperty(named = "other.jdk", matches = ".+")
    void soDoesAnotherJdk() throws Exception {
        requireClose(solve("jdk", System.getProperty("other.jdk"), "", "-Duser.language=ar", "-Duser.country=EG"));
    }

    private static void requireClose(Path other) throws IOException {
        SoftAssertions all = new SoftAssertions();
        for (Path example : examples()) {
            List<String> expected = lines(folder.resolve("base"), example, ".numbers");
            List<String> actual = lines(other, example, ".numbers");
            for (int k = 0; k < expected.size(); k++) {
                // An error or a drift is a difference of near numbers, and may be all rounding itself.
                if (!expected.get(k).startsWith("error_") && !expected.get(k).startsWith("drift")) {
                    double[] a = numbers(expected.get(k));
                    double[] b = numbers(actual.get(k));
                    double gap = a.length != b.length
                            ? Double.NaN
                            : IntStream.range(0, a.length)
                                    .mapToDouble(i -> Math.abs(a[i] - b[i]))
                                    .max()
                                    .orElse(0);
                    double size = Arrays.stream(a).map(Math::abs).max().orElse(0);
                    all.assertThat(gap)
                            .as("%s: the change in %s", example, expected.get(k).split(" ", 2)[0])
                            .isCloseTo(0, within(ROUNDING * size));
                }
            }
        }
        all.assertAll();
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.split(" ", -1))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static List<String> lines(Path answers, Path example, String ending) {
        try {
            return Files.readAllLines(answers.resolve(example.getFileName() + ending));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path solve(String name, String home, String jars, String... flags)
            throws IOException, InterruptedException {
        Path answers = Files.createDirectory(folder.resolve(name));
        List<String> command = new ArrayList<>(
                List.of(home + "/bin/java", "-XX:+UseSerialGC", "-Dguice_bytecode_gen_option=DISABLED"));
        command.addAll(List.of(flags));
        command.addAll(List.of(
                "-cp",
                System.getProperty("java.class.path") + (jars.isEmpty() ? "" : File.pathSeparator + jars),
                Answers.class.getName(),
                answers.toString()));
        examples().forEach(example -> command.add(example.toString()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(output.replaceFirst("WARNING: Using incubator.*\\R", ""))
                .as("what was printed, and the threads that outlived the host")
                .isEmpty();
        assertThat(process.waitFor()).isZero();
        return answers;
    }
}
