package org.gridless.cli;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.spi.output.Figure;
import org.jspecify.annotations.Nullable;

/**
 * The figure of a report, with a history of few times replaced by one of many. A solution keeps only the times that
 * were asked for, so the problem is solved a second time. The reported results stay those of the first solve.
 */
final class FineHistory implements Supplier<Optional<Figure>> {
    /** A curve through this many times looks smooth. */
    private static final int ENOUGH_TIMES = 100;

    private static final int DRAWN_TIMES = 241;

    /** Enough for the eye, and tried before the file's own: resolving the earliest times to that can cost far more. */
    private static final String DRAWN_TOLERANCE = "1e-2";

    /** The further solves may take this many times as long as the first, or {@link #LEAST_SECONDS}. */
    private static final double PATIENCE = 6;

    private static final double LEAST_SECONDS = 40;

    /** The share of the figure's height by which the fine curves may miss the reported values. */
    private static final double AGREEMENT = 0.02;

    private final Report report;
    private final ProblemFile file;
    private final Gridless solver;
    private final double maxSeconds;
    private final Consumer<String> warnings;
    private @Nullable Figure drawn;

    private FineHistory(
            Report report, ProblemFile file, Gridless solver, double maxSeconds, Consumer<String> warnings) {
        this.report = report;
        this.file = file;
        this.solver = solver;
        this.maxSeconds = maxSeconds;
        this.warnings = warnings;
    }

    /** The same report with that figure, which is built when it is first asked for, in at most so many seconds. */
    static Report of(Report report, ProblemFile file, Gridless solver, double maxSeconds, Consumer<String> warnings) {
        return new Report(
                report.title(),
                report.kind(),
                report.method(),
                report.solution(),
                report.results(),
                report.seconds(),
                report.warnings(),
                report.tables(),
                new FineHistory(report, file, solver, maxSeconds, warnings));
    }

    @Override
    public Optional<Figure> get() {
        if (drawn == null) {
            drawn = report.figure()
                    .get()
                    .map(figure ->
                            figure instanceof Figure.Curves curves && isCoarse(curves) ? refined(curves) : figure)
                    .orElse(null);
        }
        return Optional.ofNullable(drawn);
    }

    private boolean isCoarse(Figure.Curves curves) {
        return report.results().entries().containsKey("history")
                && curves.x().label().equals("time")
                && curves.series().stream().allMatch(series -> series.x().length < ENOUGH_TIMES);
    }

    private Figure refined(Figure.Curves coarse) {
        double seconds = Math.min(maxSeconds, Math.max(LEAST_SECONDS, PATIENCE * report.seconds()));
        Gridless limited = solver.withTimeLimit(Duration.ofNanos((long) (seconds / 2 * 1e9)));
        ProblemFile dense = file.with("history", String.valueOf(DRAWN_TIMES));
        String cause = "";
        for (ProblemFile trial : List.of(dense.with("tolerance", DRAWN_TOLERANCE), dense)) {
            try {
                if (limited.solve(trial).figure().get().orElse(null) instanceof Figure.Curves fine
                        && agree(coarse.series(), fine.series())) {
                    return fine;
                }
                cause = "gave other values";
            } catch (InputException | NotSolvedException | OutOfMemoryError e) {
                cause = "failed or took too long";
            }
        }
        warnings.accept("the plot shows only the reported times, since a solve with a history of " + DRAWN_TIMES
                + " times " + cause);
        return coarse;
    }

    /** They do not where the further times have shortened a fixed step that was too long. */
    private static boolean agree(List<Figure.Series> coarse, List<Figure.Series> fine) {
        double[] all = fine.stream()
                .flatMapToDouble(series -> Arrays.stream(series.high()))
                .sorted()
                .toArray();
        return coarse.size() == fine.size()
                && all.length > 0
                && IntStream.range(0, fine.size())
                        .allMatch(s -> passesNear(
                                fine.get(s),
                                coarse.get(s),
                                AGREEMENT * (all[all.length - 1] - all[0]) + 1e-6 * Math.abs(all[0])));
    }

    /** Whether each point lies between the values of a curve at the times on both sides of it, give or take a margin. */
    private static boolean passesNear(Figure.Series curve, Figure.Series points, double margin) {
        return IntStream.range(0, points.x().length).allMatch(p -> {
            int found = Arrays.binarySearch(curve.x(), points.x()[p]);
            int after = Math.min(curve.x().length - 1, found >= 0 ? found : -found - 1);
            double a = curve.high()[Math.max(0, after - 1)];
            double b = curve.high()[after];
            return points.high()[p] >= Math.min(a, b) - margin && points.high()[p] <= Math.max(a, b) + margin;
        });
    }
}
