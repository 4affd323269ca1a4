package org.gridless.benchmarks.solids;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.benchmarks.Command;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Solo;

/** Prints the rows of real parts: the whole command on an STL file, beside meshing and solving with Gmsh and CalculiX. */
public final class Comparison {
    private static final Path PARTS = Path.of("benchmarks", "parts");
    private static final String PEER = "Gmsh and CalculiX";

    /** As a CAD program exports: long triangles, 48 to a circle. */
    private static final String DRAWN = "Mesh.StlAngularDeflection = 0.262; Mesh.StlLinearDeflection = 1;";

    /** The references are CalculiX's on the exact shapes, converged to about 0.2 %; the tube's is Lamé's. */
    private static final List<Part> ALL = List.of(
            new Part("plate", "von_mises", 323.04),
            new Part("bracket", "von_mises", 145),
            new Part("lug", "von_mises", 255.3),
            new Part("shaft", "von_mises", 124.9),
            new Part("heat-sink", "values", 49.48),
            new Part("tube", "von_mises", 102.02));

    private record Part(String name, String result, double reference) {
        /** Solves it on the triangles that Gmsh exports with some settings. */
        Command solve(Path folder, String stage, String settings) throws IOException, InterruptedException {
            Path stl = folder.resolve(name + ".stl");
            Files.deleteIfExists(stl);
            Peers.run(
                    "gmsh",
                    stage,
                    PARTS.resolve(name + ".geo").toString(),
                    "-bin",
                    "-o",
                    stl.toString(),
                    "-string",
                    settings);
            if (!Files.exists(stl)) {
                throw new IOException("the parts are exported by gmsh, which did not run");
            }
            String file = name + ".yaml";
            return Command.of(
                    Files.copy(PARTS.resolve(file), folder.resolve(file), StandardCopyOption.REPLACE_EXISTING), result);
        }

        Row row(String title, Command ours) {
            return Row.of(title + (Double.isNaN(ours.value()) ? ", **not solved**" : ""), ours.seconds())
                    .error(Math.abs(ours.value() / reference - 1))
                    .megabytes(ours.megabytes());
        }
    }

    private Comparison() {}

    /** Takes no arguments. */
    public static void main(String[] args) throws IOException, InterruptedException {
        // The launcher builds on its first run.
        Peers.run("./gridless", "--version");
        Path folder = Files.createTempDirectory("gridless-parts");
        try {
            parts(folder);
            triangles(folder);
        } finally {
            MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        }
        Solo holes = Solo.of(perforated());
        holes.row("a plane plate with 64 holes")
                .beside(
                        "`direct-galerkin`",
                        Solo.of(perforated() + "method: direct-galerkin").seconds(),
                        Double.NaN)
                .print();
    }

    private static void parts(Path folder) throws IOException, InterruptedException {
        double ourMean = 1;
        double itsMean = 1;
        for (Part part : ALL) {
            Command ours = part.solve(folder, "-0", DRAWN);
            List<List<String>> lines = Peers.run(
                    "python3", Peers.driver("calculix.py").toString(), part.name(), String.valueOf(part.reference()));
            List<String> peer = lines.isEmpty() ? List.of("NaN", "", "NaN") : lines.get(0);
            double seconds = Double.parseDouble(peer.get(0));
            part.row(part.name().replace('-', ' ') + " to 1 %, cold", ours)
                    .beside(PEER, seconds, Double.parseDouble(peer.get(2)))
                    .print();
            ourMean *= Math.pow(ours.seconds(), 1.0 / ALL.size());
            itsMean *= Math.pow(seconds, 1.0 / ALL.size());
        }
        Row.of("their geometric mean", ourMean)
                .beside(PEER, itsMean, Double.NaN)
                .print();
    }

    /** Even triangles, of the sizes that give about 5000 and 100 000. */
    private static void triangles(Path folder) throws IOException, InterruptedException {
        Part lug = ALL.get(2);
        Command few = lug.solve(folder, "-2", "Mesh.MeshSizeMax = 2.35;");
        lug.row("the lug with 5000 triangles, cold", few).print();
        Command many = lug.solve(folder, "-2", "Mesh.MeshSizeMax = 0.515;");
        lug.row("with 100 000", many)
                .beside("ours with 5000", few.seconds(), Double.NaN)
                .print();
    }

    private static String perforated() {
        return """
                problem: elasticity
                domain: {difference: [{box: [[0, 8], [0, 8]]}, %s]}
                plane: stress
                material: {young: 1000, poisson: 0.3}
                boundary: [{side: xmin, displacement: [0, 0]}, {side: xmax, traction: [1, 0]}]
                evaluate: {at: [[8, 4], [3.5, 3.75]]}
                """.formatted(IntStream.range(0, 64)
                .mapToObj(k -> "{ball: {center: [" + k / 8 + ".5, " + k % 8 + ".5], radius: 0.25}}")
                .collect(Collectors.joining(", ")));
    }
}
