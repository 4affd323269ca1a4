package org.gridless.benchmarks.meshes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.MeshFile;

/** Six eigenvalues of a mesh beside SciPy, and thin-plate weights at the sizes of their paper. */
public final class Comparison {
    private static final int AROUND = 280;
    private static final int ACROSS = 125;
    private static final int RUNS = 8;

    private Comparison() {}

    /** Takes the OBJ file in the property {@code mesh}, or else a bumpy torus of 35 000 vertices. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Gridless gridless = Gridless.discover();
        String given = System.getProperty("mesh");
        Path file = given == null ? torus() : Path.of(given);
        SurfaceEigenvalues problem = SurfaceEigenvalues.on(MeshFile.of(file).surface())
                .eigenvalues(6)
                .build();
        double best = Double.POSITIVE_INFINITY;
        double highest = 0;
        for (int run = 0; run < RUNS; run++) {
            long start = System.nanoTime();
            highest = gridless.solve(problem).eigenvalues().get(5);
            best = Math.min(best, (System.nanoTime() - start) * 1e-9);
        }
        List<String> peer = Peers.run(
                        "python3", Peers.driver("mesh_spectrum.py").toString(), file.toString())
                .stream()
                .findFirst()
                .orElse(List.of("NaN", "NaN"));
        Row.of("six eigenvalues of a mesh of 35 000 vertices; the error is the difference from the peer", best)
                .error(Math.abs(highest / Double.parseDouble(peer.get(1)) - 1))
                .beside("SciPy: cotangent weights, SuperLU and ARPACK", Double.parseDouble(peer.get(0)), Double.NaN)
                .print();
        for (int count : given == null ? new int[] {23_042, 655_362} : new int[0]) {
            long start = System.nanoTime();
            double value = gridless.solve(
                            SurfaceIntegral.over(ClosedSurface.sphere())
                                    .function("exp(x)")
                                    .nodes(NodeSet.count(count))
                                    .build(),
                            "thin-plate")
                    .value();
            Row.of("`thin-plate` quadrature of exp(x) on " + count + " points", (System.nanoTime() - start) * 1e-9)
                    .error(Math.abs(value - 4 * Math.PI * Math.sinh(1)))
                    .print();
        }
    }

    private static Path torus() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < AROUND * ACROSS; k++) {
            int ring = k / ACROSS;
            double u = 2 * Math.PI * ring / AROUND;
            double v = 2 * Math.PI * (k % ACROSS) / ACROSS;
            double tube = 0.4 + 0.08 * Math.sin(3 * u + 2 * v) + 0.1 * Math.cos(u);
            double radius = 1 + tube * Math.cos(v);
            text.append(String.format(
                    Locale.ROOT,
                    "v %.9f %.9f %.9f%n",
                    radius * Math.cos(u),
                    1.3 * radius * Math.sin(u),
                    tube * Math.sin(v)));
        }
        for (int k = 0; k < AROUND * ACROSS; k++) {
            int beside = k - k % ACROSS + (k + 1) % ACROSS;
            int ahead = (k + ACROSS) % (AROUND * ACROSS);
            int opposite = (beside + ACROSS) % (AROUND * ACROSS);
            text.append(String.format(
                    Locale.ROOT, "f %1$d %2$d %3$d%nf %1$d %3$d %4$d%n", k + 1, ahead + 1, opposite + 1, beside + 1));
        }
        Path file = Files.createTempFile("torus", ".obj");
        file.toFile().deleteOnExit();
        return Files.writeString(file, text);
    }
}
