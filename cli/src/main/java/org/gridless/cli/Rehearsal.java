package org.gridless.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.gridless.runtime.Gridless;

/** Solves the template of each kind and some small problems, so that the launcher can archive the classes and lambdas that solves link. */
public final class Rehearsal {
    /** A solve that is cut short links nothing of its report, so this is more than a small one needs. */
    private static final long NANOS_A_PROBLEM = 2_000_000_000L;

    private static final String PLATE =
            "domain: {difference: [{box: [[0, 2], [0, 1]]}, {ball: {center: [1, 0.5], radius: 0.2}}]}, tolerance: 0.02, ";

    private static final String BODY = "problem: elasticity, material: {young: 1, poisson: 0.3, density: 1}, ";

    /** What the templates leave out: time, modes, a nonlinear term, three dimensions, an inner problem, a rim, sensitivities. */
    private static final List<String> FURTHER = List.of(
            "problem: pde, " + PLATE + "source: exp(-9*x^2), boundary: [{side: xmin, value: 0}, {flux: -u^3}], "
                    + "evaluate: {at: [[0.5, 0.5]]}",
            "problem: pde, " + PLATE + "initial: 1, time: {to: 1}, boundary: [{flux: -u}]",
            "problem: pde, " + PLATE + "eigenvalues: 2, boundary: [{value: 0}]",
            BODY + PLATE + "plane: stress, modes: 2, boundary: [{side: xmin, displacement: [0, 0]}]",
            BODY + "domain: {extrude: {base: {polygon: [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]]}, z: [0, 1]}}, "
                    + "boundary: [{side: xmin, displacement: [0, 0, 0]}, {side: xmax, load: [0, 1, 0]}], "
                    + "evaluate: {at: [[1.5, 0.5, 0.5]]}, tolerance: 0.3, method: {name: hp-galerkin, degree: 2}",
            "problem: pde, domain: {interval: [0, 1]}, parameters: {k: 1}, diffusion: k, source: 1, "
                    + "boundary: [{value: 0}], evaluate: {at: [0.5]}, sensitivities: [k], tolerance: 1e-2",
            "problem: surface-pde, domain: {surface: z - x*y, box: [[-1, 1], [-1, 1], [-2, 2]], where: x < 0.9}, "
                    + "source: nx, boundary: [{side: xmin, value: 0}], nodes: {count: 800}",
            "problem: oscillatory-integral, domain: {interval: [0, 1]}, amplitude: T, phase: 9*x, tolerance: 1e-3, "
                    + "define: {T: {solve: {problem: pde, domain: {interval: [0, 1]}, source: 1, boundary: [{value: 0}]}}}");

    /** The rows of a table of measurements. */
    private static final int ROWS = 60;

    private Rehearsal() {}

    /** A file of rough data, which are kriged. */
    private static Path measurements() throws IOException {
        StringBuilder text = new StringBuilder("east,north,depth\n");
        for (int k = 0; k < ROWS; k++) {
            text.append(Math.sin(k * k) + "," + Math.cos(7 * k) + "," + Math.sin(k * k * k) + "\n");
        }
        return Files.writeString(Files.createTempFile("gridless", ".csv"), text);
    }

    /** Takes no arguments, and prints only the version. */
    public static void main(String[] args) throws IOException {
        Terminal silent =
                new Terminal(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()), false);
        AtomicLong start = new AtomicLong();
        Gridless gridless =
                Gridless.discover().withCancellation(() -> System.nanoTime() - start.get() > NANOS_A_PROBLEM);
        List<String> problems = new ArrayList<>();
        gridless.catalog().stream()
                .filter(kind -> kind.type().equals("kind"))
                .forEach(kind -> problems.add(kind.template()));
        FURTHER.forEach(keys -> problems.add("{" + keys + "}"));
        Path file = Files.createTempFile("gridless", ".yaml");
        Path table = measurements();
        for (String keys : List.of("", ", anisotropy: auto, smoothing: auto")) {
            problems.add(
                    "{problem: interpolation, evaluate: {grid: [9, 9]}, data: " + table.getFileName() + keys + "}");
        }
        try {
            boolean json = false;
            for (String problem : problems) {
                Files.writeString(file, problem);
                start.set(System.nanoTime());
                json = !json;
                Main.run(silent, () -> gridless, "solve", file.toString(), "--json=" + json);
            }
        } finally {
            Files.delete(file);
            Files.delete(table);
        }
        Main.main(new String[] {"--version"});
    }
}
