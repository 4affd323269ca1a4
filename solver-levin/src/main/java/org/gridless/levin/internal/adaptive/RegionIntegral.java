package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.formula.Piece;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.linalg.Kernels;

/**
 * Halves tiles, one axis at a time, until each is within the tolerance; then integrates over their faces, in the same
 * way or as lines. Belongs to one thread.
 */
final class RegionIntegral {
    /** Faces are integrated to this share of a tile's tolerance. */
    private static final double FACE_SHARE = 0.1;

    /** The passes of the survey that finds the first tiles, which cost about as much as those tiles. */
    private static final int PASSES = 400_000;

    private static final int FEW_PASSES = 500;

    private final ReferencePanel reference;
    private final SampleBudget budget;
    private final double tolerance;
    private final int dimension;
    private final EdgeLine edge;
    private final Refinement lines;
    private final AxisReduction flat;

    RegionIntegral(ReferencePanel reference, SampleBudget budget, double tolerance, int dimension) {
        this.reference = reference;
        this.budget = budget;
        this.tolerance = tolerance;
        this.dimension = dimension;
        edge = new EdgeLine(reference, budget);
        lines = new Refinement(new WaveRule(reference, Kernels.best(), edge), budget, FACE_SHARE * tolerance);
        flat = new AxisReduction(reference, 2, dimension);
    }

    /** The integral of one of the amplitudes. */
    PartialIntegral integrate(List<Chart> charts, int amplitude) {
        AxisReduction work = dimension == 2 ? flat : new AxisReduction(reference, dimension, dimension);
        int[] axes = IntStream.range(0, dimension).toArray();
        List<Tile> tiles = new ArrayList<>();
        for (Chart chart : charts) {
            TileRule rule = new TileRule(chart, TileSampler.of(chart, amplitude, reference.size, budget), work);
            for (Piece cell : survey(chart, amplitude).cells(Survey.SPAN * reference.size / 16.0)) {
                double[] from = Arrays.stream(axes).mapToDouble(cell::from).toArray();
                double[] to = Arrays.stream(axes).mapToDouble(cell::to).toArray();
                tiles.add(integrated(new Tile(rule, from, to, axes)));
            }
        }
        return refine(tiles, tolerance, 0);
    }

    private Survey survey(Chart chart, int amplitude) {
        Survey survey = survey(chart, amplitude, PASSES);
        survey.unproved()
                .map(piece -> chart.point(piece.middle()))
                .ifPresent(place -> budget.warn(Survey.warning(Survey.show(place))));
        // The many pieces of a search that failed prove nothing, and would use up the samples.
        return survey.isSpent() ? survey(chart, amplitude, FEW_PASSES) : survey;
    }

    private Survey survey(Chart chart, int amplitude, int passes) {
        return Survey.of(
                List.of(
                        chart.integrand().amplitudes().get(amplitude),
                        chart.integrand().phase()),
                chart.corner(false),
                chart.corner(true),
                0.01 * tolerance,
                passes,
                piece -> true);
    }

    /** The integral over some tiles, with errors measured against at least some scale. */
    private PartialIntegral refine(List<Tile> first, double allowed, double leastScale) {
        List<Tile> tiles = first;
        while (true) {
            double scale = tiles.stream().mapToDouble(tile -> tile.scale).reduce(leastScale, Math::max);
            double threshold = Math.max(allowed * scale, Double.MIN_NORMAL);
            double worst = tiles.stream()
                    .mapToDouble(tile -> excess(tile, threshold))
                    .max()
                    .orElseThrow();
            if (!(worst > 0)) {
                return sum(tiles, threshold, scale);
            }
            List<Tile> next = new ArrayList<>();
            for (Tile tile : tiles) {
                if (excess(tile, threshold) < Refinement.ROUND * worst) {
                    next.add(tile);
                } else {
                    next.add(integrated(tile.half(tile.worst(), false)));
                    next.add(integrated(tile.half(tile.worst(), true)));
                }
            }
            tiles = next;
        }
    }

    private Tile integrated(Tile tile) {
        if (budget.isSpent()) {
            throw SampleBudget.exhausted(AccuracyCheck.place(tile.place()));
        }
        return tile.rule.integrate(tile);
    }

    /** By what factor a tile misses the threshold; 0 if it meets it, or if halving cannot help. */
    private static double excess(Tile tile, double threshold) {
        if (tile.isTiny(tile.worst())) {
            return 0;
        }
        return tile.error() > threshold && tile.error() > tile.noise
                ? Math.min(tile.error() / threshold, Double.MAX_VALUE)
                : 0;
    }

    private PartialIntegral sum(List<Tile> tiles, double threshold, double scale) {
        PartialIntegral total = new PartialIntegral();
        Tile worst = tiles.get(0);
        double unresolved = 0;
        for (Tile tile : tiles) {
            double largestFace = 0;
            for (Tile.Face face : tile.faces) {
                PartialIntegral part =
                        face.axes().length == 1 ? alongLine(tile, face, scale) : overFace(tile, face, scale);
                largestFace = Math.max(largestFace, Math.hypot(part.re, part.im));
                total.add(part);
            }
            // A face with a slanted line of stationary points is larger than its rates along the axes let on.
            double error =
                    tile.error() * (tile.axes.length > 2 && largestFace > tile.scale ? largestFace / tile.scale : 1);
            boolean missed = !(tile.error() <= threshold);
            total.error += missed ? 0 : error;
            unresolved += missed ? error : 0;
            worst = tile.error() > worst.error() ? tile : worst;
            total.phaseRounding += tile.phaseRounding;
            total.amplitudeRounding += tile.amplitudeRounding;
        }
        if (unresolved != 0 || worst.axes.length == dimension) {
            total.addUnresolved(unresolved + Double.MIN_VALUE, worst.place());
        }
        total.scale = scale;
        return total;
    }

    private PartialIntegral overFace(Tile tile, Tile.Face face, double scale) {
        TileRule rule = new TileRule(tile.rule.chart, TileSampler.of(face, reference, budget), flat);
        return refine(
                List.of(integrated(new Tile(rule, face.from(), face.to(), face.axes()))),
                FACE_SHARE * tolerance,
                scale);
    }

    private PartialIntegral alongLine(Tile tile, Tile.Face face, double scale) {
        int axis = face.axes()[0];
        edge.moveTo(face);
        lines.restart(scale);
        try {
            PartialIntegral part = lines.refine(List.of(lines.panel(tile.from[axis], tile.to[axis], false, false)))
                    .whole(0);
            // A line has no place of its own in the domain; what stays there is the rounding of its phase.
            PartialIntegral placeless = new PartialIntegral();
            placeless.re = part.re;
            placeless.im = part.im;
            placeless.error = part.error;
            placeless.phaseRounding = part.phaseRounding + part.unresolved;
            placeless.amplitudeRounding = part.amplitudeRounding;
            return placeless;
        } catch (PanelRule.NotFinite e) {
            throw new NotSolvedException(
                    "the phase is not finite near " + AccuracyCheck.place(tile.place()),
                    "Cut that place out of the domain.");
        }
    }
}
