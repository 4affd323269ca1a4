package org.gridless.benchmarks.interpolation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.runtime.DataFile;
import org.gridless.runtime.Gridless;

/** The default with {@code smoothing: auto} beside ordinary kriging in NumPy: the fit, and values and deviations at held-out points. */
public final class Measured {
    private static final int TRACKS = 160;
    private static final int ALONG = 520;
    private static final int WAVES = 300;
    private static final int HELD_EVERY = 20;
    private static final int REPEATS = 5;

    private Measured() {}

    /** Takes two CSV files with the value last, the data and the held-out points, and then perhaps {@code sphere}. */
    public static void main(String[] args) throws InterruptedException {
        Path data = Path.of(args[0]);
        compare(Gridless.discover(), String.valueOf(data.getFileName()), data, Path.of(args[1]), args.length > 2)
                .print();
    }

    /** Soundings of a rough, random sea floor along crossing tracks, with noise. */
    static Row tracks(Gridless gridless) throws InterruptedException {
        Random random = new Random(1);
        double[][] waves = new double[WAVES][];
        for (int k = 0; k < WAVES; k++) {
            double number = Math.exp(random.nextDouble(1, 7));
            double angle = random.nextDouble(2 * Math.PI);
            waves[k] = new double[] {
                number * Math.cos(angle),
                number * Math.sin(angle),
                random.nextDouble(2 * Math.PI),
                400 / Math.pow(number, 0.7)
            };
        }
        List<StringBuilder> texts = List.of(new StringBuilder("x,y,depth\n"), new StringBuilder("x,y,depth\n"));
        for (int track = 0; track < TRACKS; track++) {
            double[] ends = random.doubles(4).toArray();
            for (int k = 0; k < ALONG; k++) {
                double x = ends[0] + (ends[2] - ends[0]) * k / ALONG;
                double y = ends[1] + (ends[3] - ends[1]) * k / ALONG;
                double depth = 10 * random.nextGaussian()
                        + Stream.of(waves)
                                .mapToDouble(w -> w[3] * Math.sin(w[0] * x + w[1] * y + w[2]))
                                .sum();
                texts.get(random.nextInt(HELD_EVERY) == 0 ? 1 : 0).append(x + "," + y + "," + depth + "\n");
            }
        }
        try {
            Path data = Files.writeString(Files.createTempFile("tracks", ".csv"), texts.get(0));
            Path check = Files.writeString(Files.createTempFile("check", ".csv"), texts.get(1));
            data.toFile().deleteOnExit();
            check.toFile().deleteOnExit();
            return compare(gridless, "79000 noisy soundings on tracks", data, check, false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Row compare(Gridless gridless, String name, Path data, Path check, boolean sphere)
            throws InterruptedException {
        Samples held = DataFile.of(check).read(warning -> {});
        Points points =
                sphere ? Points.of(SurfaceData.fromDegrees(Oriented.axes(held.points()), "check")) : held.points();
        Interpolation.Builder builder =
                Interpolation.from(DataFile.of(data).read(warning -> {})).autoSmoothing();
        Interpolation problem = (sphere ? builder.on(ClosedSurface.sphere()) : builder).build();
        double[] seconds = new double[REPEATS];
        double[] errors = {};
        for (int run = 0; run < REPEATS; run++) {
            long start = System.nanoTime();
            Interpolant fit = gridless.solve(problem);
            errors = FieldReport.sample(fit, points).re(0);
            FieldReport.sample(fit.deviation().orElseThrow(), points);
            seconds[run] = (System.nanoTime() - start) * 1e-9;
        }
        Arrays.sort(seconds);
        Vectors.add(-1, held.values(0), errors);
        double error = FieldReport.rms(errors);
        List<String> words = Peers.run(
                        "python3",
                        Peers.driver("ordinary_kriging.py").toString(),
                        data.toString(),
                        check.toString(),
                        sphere ? "sphere" : "plane")
                .stream()
                .findFirst()
                .orElse(List.of("NaN", "NaN"));
        double theirs = Double.parseDouble(words.get(1));
        return Row.of(name + ", and " + points.count() + " values with deviations", seconds[REPEATS / 2])
                .error(error)
                .beside("ordinary kriging in NumPy", Double.parseDouble(words.get(0)), theirs);
    }
}
