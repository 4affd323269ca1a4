package org.gridless.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs the drivers in {@code benchmarks/peers}. A peer that is not installed gives no output, and is reported as not run. */
public final class Peers {
    private static final Path FOLDER = Path.of(System.getProperty("gridless.peers", "benchmarks/peers"));

    private Peers() {}

    /** The path of a driver. */
    public static Path driver(String name) {
        return FOLDER.resolve(name);
    }

    /** Compiles a driver in C against the GNU Scientific Library, runs it, and returns the words of each line. */
    public static List<List<String>> gsl(String name) throws IOException, InterruptedException {
        Path program = Files.createTempFile("gridless-peer", "");
        try {
            run("cc", "-O2", "-o", program.toString(), driver(name).toString(), "-lgsl", "-lgslcblas", "-lm");
            return run(program.toString());
        } finally {
            Files.deleteIfExists(program);
        }
    }

    /** Runs a command, and returns the words of each line that it prints; nothing if it fails or does not exist. */
    public static List<List<String>> run(String... command) throws InterruptedException {
        return lines(List.of(command)).stream()
                .map(line -> List.of(line.strip().split("\\s+")))
                .toList();
    }

    /** Runs a driver in FreeFEM, and returns the words of each line. */
    public static List<List<String>> freeFem(String name) throws InterruptedException {
        return run(
                "env",
                "FF_LOADPATH=/usr/lib/freefem++",
                "FreeFem++-nw",
                "-v",
                "0",
                driver(name).toString());
    }

    /**
     * Runs a main class in a fresh JVM, so that its peak memory is its own, and returns its lines; nothing if it
     * fails. It gets this JVM's flags, and then the further ones.
     */
    public static List<String> java(String main, List<String> flags, String... arguments) throws InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(flags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
        command.addAll(List.of(arguments));
        return lines(command);
    }

    private static List<String> lines(List<String> command) throws InterruptedException {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return process.waitFor() != 0 ? List.of() : output.lines().toList();
        } catch (IOException notInstalled) {
            return List.of();
        }
    }
}
