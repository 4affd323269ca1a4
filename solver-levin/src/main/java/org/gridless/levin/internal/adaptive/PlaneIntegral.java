package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.NotSolvedException;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.formula.Piece;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.linalg.Kernels;

/** Halves tiles, one axis at a time, until each is within the tolerance; then takes their line integrals. */
record PlaneIntegral(ReferencePanel reference, SampleBudget budget, double tolerance) {
    /** Line integrals are taken to this share of a tile's tolerance. */
    private static final double LINE_SHARE = 0.1;

    /** The passes of the survey that finds the first tiles, which cost about as much as those tiles. */
    private static final int PASSES = 400_000;

    private static final int FEW_PASSES = 500;

    /** The integral of one of the amplitudes. */
    PartialIntegral integrate(List<Chart> charts, int amplitude) {
        TileRule.Workspace work = new TileRule.Workspace(reference, budget);
        List<Tile> tiles = new ArrayList<>();
        for (Chart chart : charts) {
            TileRule rule = new TileRule(chart, amplitude, work);
            for (Piece cell : survey(chart, amplitude).cells(Survey.SPAN * reference.size / 16.0)) {
                tiles.add(rule.integrate(new Tile(
                        rule, new double[] {cell.from(0), cell.from(1)}, new double[] {cell.to(0), cell.to(1)})));
            }
        }
        while (true) {
            double scale = tiles.stream().mapToDouble(tile -> tile.scale).max().orElseThrow();
            double threshold = Math.max(tolerance * scale, Double.MIN_NORMAL);
            double worst = tiles.stream()
                    .mapToDouble(tile -> excess(tile, threshold))
                    .max()
                    .orElseThrow();
            if (!(worst > 0)) {
                return sum(tiles, scale);
            }
            tiles = halve(tiles, threshold, Refinement.ROUND * worst);
        }
    }

    private Survey survey(Chart chart, int amplitude) {
        Survey survey = survey(chart, amplitude, PASSES);
        survey.unproved()
                .map(piece -> chart.point(piece.middle(0), piece.middle(1)))
                .ifPresent(place -> budget.warn(Survey.warning(Survey.show(place))));
        // The many pieces of a search that failed prove nothing, and would use up the samples.
        return survey.isSpent() ? survey(chart, amplitude, FEW_PASSES) : survey;
    }

    private Survey survey(Chart chart, int amplitude, int passes) {
        return Survey.of(
                List.of(
                        chart.integrand().amplitudes().get(amplitude),
                        chart.integrand().phase()),
                new double[] {chart.u().from(), chart.v().from()},
                new double[] {chart.u().to(), chart.v().to()},
                0.01 * tolerance,
                passes,
                piece -> true);
    }

    private List<Tile> halve(List<Tile> tiles, double threshold, double least) {
        List<Tile> next = new ArrayList<>();
        for (Tile tile : tiles) {
            if (excess(tile, threshold) < least) {
                next.add(tile);
            } else if (budget.isSpent()) {
                throw SampleBudget.exhausted(AccuracyCheck.place(place(tile)));
            } else {
                next.add(tile.rule.integrate(tile.half(tile.worse(), false)));
                next.add(tile.rule.integrate(tile.half(tile.worse(), true)));
            }
        }
        return next;
    }

    /** By what factor a tile misses the threshold; 0 if it meets it, or if halving cannot help. */
    private static double excess(Tile tile, double threshold) {
        if (tile.isTiny(tile.worse())) {
            return 0;
        }

        return tile.error() > threshold && tile.error() > tile.noise
                ? Math.min(tile.error() / threshold, Double.MAX_VALUE)
                : 0;
    }

    private PartialIntegral sum(List<Tile> tiles, double scale) {
        PartialIntegral total = new PartialIntegral();
        EdgeLine line = null;
        Refinement lines = null;
        Tile worst = tiles.get(0);
        double stuck = 0;
        for (Tile tile : tiles) {
            boolean missed = !(tile.error() <= tolerance * scale);
            total.error += missed ? 0 : tile.error();
            stuck += missed ? tile.error() : 0;
            worst = tile.error() > worst.error() ? tile : worst;
            total.phaseRounding += tile.phaseRounding;
            total.amplitudeRounding += tile.amplitudeRounding;
            for (Tile.Edge edge : tile.edges) {
                if (line == null || lines == null) {
                    line = new EdgeLine(reference, budget, edge);
                    lines = new Refinement(
                            new WaveRule(reference, Kernels.best(), line), budget, LINE_SHARE * tolerance);
                }
                line.moveTo(tile, edge);
                lines.restart(scale);
                total.add(along(tile, edge.axis(), lines));
            }
        }
        total.addStuck(stuck + Double.MIN_VALUE, place(worst));
        total.scale = scale;
        return total;
    }

    private static PartialIntegral along(Tile tile, int axis, Refinement lines) {
        try {
            PartialIntegral part = lines.refine(List.of(lines.panel(tile.from[axis], tile.to[axis], false, false)))
                    .whole(0);
            // A line has no place of its own in the plane; what stays there is the rounding of its phase.
            PartialIntegral placeless = new PartialIntegral();
            placeless.re = part.re;
            placeless.im = part.im;
            placeless.error = part.error;
            placeless.phaseRounding = part.phaseRounding + part.stuck;
            placeless.amplitudeRounding = part.amplitudeRounding;
            return placeless;
        } catch (PanelRule.NotFinite e) {
            throw new NotSolvedException(
                    "the phase is not finite near " + AccuracyCheck.place(place(tile)),
                    "Cut that place out of the domain.");
        }
    }

    private static double[] place(Tile tile) {
        return tile.rule.chart.point(tile.middle(0), tile.middle(1));
    }
}
