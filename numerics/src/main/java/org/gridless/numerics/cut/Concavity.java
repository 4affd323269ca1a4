package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/**
 * The walls of a cell that face each other: around a hole, across a slit, along a re-entrant edge. Polynomials converge
 * so slowly there that a change of degree does not show the error, so such a cell is cut whatever the estimate says.
 */
final class Concavity {
    /** The walls that are compared, pair by pair. */
    private static final int SAMPLED = 96;

    private static final int TRIED_PAIRS = 10;

    /** Walls may turn inward by these angles: at a sharp edge, anywhere else, and on a round wall with much behind it. */
    private static final double SHARP = Math.toRadians(20);

    private static final double MILD = Math.toRadians(50);
    private static final double ROUND = Math.toRadians(95);

    /** How far one wall may rise over another, in thicknesses of the cell: for each of these three angles. */
    private static final double[] RISES = {3, 1.5, 0.45};

    /** A cell reaches at most this many radii from a hollow round wall in it. */
    private static final double WIDEST = 3;

    /** The same if it holds a watched gradient. */
    private static final double WIDEST_WATCHED = 1.1;

    /** A plane that meets a wall at a smaller angle than {@link #SHARP} leaves a cusp, and counts by this factor. */
    private static final double GRAZING = 0.25;

    /** A plane across no axis of the cell leaves wedges far from the hollow, and counts by this factor. */
    private static final double OBLIQUE = 0.3;

    /** A cut between two walls keeps this share of their distance from a watched point. */
    private static final double CLEAR = 0.2;

    /** A cell is beside a round wall within its radius over this. */
    private static final double BESIDE = 4;

    /** The plane of a wall leaves blunter cells than the plane halfway between two. */
    private static final double ALONG_WALL = 1.3;

    private final Cell cell;
    private final double tolerance;
    private final List<double[]> watched;
    private final List<Polygon> walls;
    private final List<Pair> pairs = new ArrayList<>();

    /** The area that each sampled wall stands for. */
    private final double[] weights;

    private final BitSet hollow = new BitSet();

    /** Two walls, each of which has a vertex in front of the other, and the lesser of those two heights. */
    private record Pair(int first, int second, double cosine, double rise) {}

    /** @param watched points in the cell that cuts should keep clear of: a polynomial is poorest at its cell's edge */
    Concavity(Cell cell, double tolerance, List<double[]> watched) {
        this.watched = watched;
        this.cell = cell;
        this.tolerance = tolerance;
        List<Polygon> all = cell.convex ? List.of() : candidates(cell, tolerance);
        walls = new ArrayList<>();
        weights = new double[Math.min(SAMPLED, all.size())];
        int largest = all.size() <= SAMPLED ? all.size() : SAMPLED / 3;
        double stride = (all.size() - largest) / (double) Math.max(1, weights.length - largest);
        for (int k = 0; k < weights.length; k++) {
            walls.add(all.get(k < largest ? k : largest + (int) ((k - largest + 0.5) * stride)));
            weights[k] = walls.get(k).area() * (k < largest ? 1 : stride);
        }
        List<Plane> planes = walls.stream().map(Polygon::plane).toList();
        for (int i = 0; i < walls.size(); i++) {
            for (int j = 0; j < i; j++) {
                double cosine = Space.dot(walls.get(i).normal(), walls.get(j).normal());
                double rise = cosine > 1 - 1e-7 ? 0 : walls.get(j).highest(planes.get(i));
                rise = rise > 10 * tolerance ? Math.min(rise, walls.get(i).highest(planes.get(j))) : 0;
                if (rise > 10 * tolerance) {
                    pairs.add(new Pair(i, j, cosine, rise));
                    hollow.set(i);
                    hollow.set(j);
                }
            }
        }
        cell.convex |= all.isEmpty();
    }

    /** The polygons with some of the cell in front of them, largest first. */
    private static List<Polygon> candidates(Cell cell, double tolerance) {
        List<double[]> probes = new ArrayList<>();
        List<Polygon> surface = cell.surface;
        for (int k = 0; k < surface.size(); k += 1 + surface.size() / 48) {
            probes.addAll(Arrays.asList(surface.get(k).vertices()));
        }
        for (int k = 0; k < 2 * cell.frame.dimension() && surface.size() >= 48; k++) {
            Plane plane = new Plane(Space.times(k % 2 == 0 ? 1 : -1, cell.frame.axes()[k / 2]), 0);
            probes.addAll(Arrays.asList(Collections.max(surface, Comparator.comparingDouble(p -> p.highest(plane)))
                    .vertices()));
        }
        double least = 1e-9 * Math.pow(cell.frame.size(), cell.frame.dimension() - 1);
        List<Polygon> found = new ArrayList<>();
        for (Polygon polygon : surface) {
            Plane plane = polygon.plane();
            for (int k = 0; k < probes.size() && polygon.area() > least && polygon.label() != Polygon.INNER; k++) {
                if (plane.height(probes.get(k)) > 10 * tolerance) {
                    found.add(polygon);
                    break;
                }
            }
        }
        found.sort(Comparator.comparingDouble(polygon -> -polygon.area()));
        return found;
    }

    /**
     * The plane to cut by, unless the cell is nearly convex.
     *
     * @param negligible the share of the cell's volume below which what such walls disturb is left alone
     */
    Optional<Plane> cut(double negligible) {
        double area = 0;
        double[] sum = new double[3];
        for (int k = hollow.nextSetBit(0); k >= 0; k = hollow.nextSetBit(k + 1)) {
            area += weights[k];
            Vectors.add(weights[k], walls.get(k).normal(), sum);
        }
        if (pairs.isEmpty()) {
            return Optional.empty();
        }
        Optional<Plane> aroundInclusion = towardInclusion();
        if (aroundInclusion.isPresent()) {
            return aroundInclusion;
        }
        int d = cell.frame.dimension();
        double thickness = cell.frame.volume() / area;
        Pair widest = Collections.min(pairs, Comparator.comparingDouble(Pair::cosine));
        boolean bent = pairs.stream().anyMatch(pair -> pair.rise > RISES[0] * thickness);
        if (!bent
                && Math.pow(Math.max(0, area - Space.length(sum)), d / (d - 1.0)) < negligible * cell.frame.volume()) {
            return Optional.empty();
        }
        List<Pair> offending =
                pairs.stream().filter(pair -> !isMild(pair, thickness)).toList();
        Optional<Plane> graded =
                widest.cosine < Math.cos(ROUND) && !offending.isEmpty() && isCrowded() ? Optional.empty() : toward();
        return graded.or(() -> offending.isEmpty() ? Optional.empty() : Optional.of(separating(offending)));
    }

    private boolean isMild(Pair pair, double thickness) {
        boolean first = isRound(walls.get(pair.first));
        boolean second = isRound(walls.get(pair.second));
        double angle = Math.acos(Math.max(-1, pair.cosine));
        int range =
                angle <= SHARP ? 0 : angle <= MILD && (first || second) ? 1 : angle <= ROUND && first && second ? 2 : 3;
        return range < RISES.length && pair.rise <= RISES[range] * thickness;
    }

    private static boolean isRound(Polygon polygon) {
        return polygon.curvature() != null || polygon.label() < 0;
    }

    /** Cells shrink toward a small inclusion, however little volume it has: it may hold the whole source. */
    private Optional<Plane> towardInclusion() {
        Frame frame = cell.frame;
        List<Polygon> round = hollow.stream()
                .mapToObj(walls::get)
                .filter(wall -> wall.label() == Polygon.INTERFACE)
                .toList();
        if (round.isEmpty()) {
            return Optional.empty();
        }
        int d = frame.dimension();
        double[] low = new double[d];
        double[] high = new double[d];
        Arrays.setAll(
                low,
                a -> round.stream()
                        .mapToDouble(wall -> wall.lowest(frame.across(a, 0)))
                        .min()
                        .orElseThrow());
        Arrays.setAll(
                high,
                a -> round.stream()
                        .mapToDouble(wall -> wall.highest(frame.across(a, 0)))
                        .max()
                        .orElseThrow());
        // The second least width: a fiber is narrow along two axes, and a film along one alone.
        double width = IntStream.range(0, d)
                .mapToDouble(a -> high[a] - low[a])
                .sorted()
                .toArray()[1];
        Plane best = null;
        double most = 2 * WIDEST * width;
        for (int k = 0; k < 2 * d; k++) {
            int a = k / 2;
            double beyond = k % 2 == 0 ? low[a] : frame.side(a) - high[a];
            if (beyond > most) {
                most = beyond;
                best = frame.across(
                        a,
                        (k % 2 == 0 ? low[a] - beyond / Seam.GRADING : high[a] + beyond / Seam.GRADING)
                                / frame.side(a));
            }
        }
        return Optional.ofNullable(best);
    }

    /** Whether some round walls face each other squarely, as those of a hole do. */
    private boolean isCrowded() {
        return pairs.stream()
                .anyMatch(pair ->
                        pair.cosine < -0.5 && isRound(walls.get(pair.first)) && isRound(walls.get(pair.second)));
    }

    /** Cells shrink toward a hole or a fillet that is far smaller than they are. */
    private Optional<Plane> toward() {
        return toward(
                cell.frame,
                hollow.stream().mapToObj(walls::get).toList(),
                watched.isEmpty() ? WIDEST : WIDEST_WATCHED,
                watched);
    }

    static boolean hasHollowWall(Cell cell) {
        return cell.walls.stream().anyMatch(wall -> radius(wall) < cell.frame.size() * BESIDE);
    }

    private static double radius(Polygon wall) {
        double least = Double.POSITIVE_INFINITY;
        for (Curvature.Crease crease : wall.creases()) {
            least = crease.turn() > 0 ? Math.min(least, crease.width() / crease.turn()) : least;
        }
        return least;
    }

    /** The same for the hollow walls of its neighbors that a cell all but touches, where those have shrunk already. */
    static Optional<Plane> besideNeighbors(Cell cell, boolean watched) {
        List<Polygon> near = new ArrayList<>();
        for (Face face : cell.faces) {
            Cell other = face.other(cell);
            for (int k = 0; k < other.walls.size(); k += 1 + other.walls.size() / SAMPLED) {
                Polygon wall = other.walls.get(k);
                double radius = radius(wall);
                if (radius < cell.frame.size()
                        && other.frame.least() < 2 * WIDEST * radius
                        && cell.frame.distance(wall.center()) < radius / BESIDE) {
                    near.add(wall);
                }
            }
        }
        return toward(cell.frame, near, 2 * (watched ? WIDEST_WATCHED : WIDEST), List.of());
    }

    private static Optional<Plane> toward(Frame frame, List<Polygon> hollows, double widest, List<double[]> watched) {
        Plane best = null;
        double worst = 1;
        for (Polygon wall : hollows) {
            for (Curvature.Crease crease : wall.creases()) {
                double[] along = Space.cross(wall.normal(), crease.across());
                for (int a = 0; a < frame.dimension() && crease.turn() > 0; a++) {
                    double at = frame.coordinate(wall.center(), a);
                    double far =
                            at - frame.low()[a] > frame.high()[a] - at ? frame.low()[a] - at : frame.high()[a] - at;
                    double excess = Math.abs(far) * crease.turn() / (widest * crease.width());
                    if (excess > worst && Math.abs(Space.dot(along, frame.axes()[a])) < 0.5) {
                        worst = excess;
                        double beyond = far / Math.min(Seam.GRADING, Math.max(2, 1.1 * excess));
                        best = frame.across(a, (at + beyond - frame.low()[a]) / frame.side(a))
                                .clearOf(watched, CLEAR * Math.abs(beyond));
                    }
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Of some planes through or between these pairs, the one that parts most of them for the least section. */
    private Plane separating(List<Pair> offending) {
        List<Pair> heaviest = new ArrayList<>(offending);
        heaviest.sort(Comparator.comparingDouble(pair -> -weight(pair)));
        Plane best = cell.frame.across(cell.frame.longest(), 0.49);
        double most = 0;
        int count = Math.min(TRIED_PAIRS, heaviest.size());
        for (int k = 0; k < count; k++) {
            // The heaviest few, and some from all along the list.
            Pair pair = heaviest.get(k < count / 2 ? k : k * heaviest.size() / (2 * count));
            Polygon first = walls.get(pair.first);
            Polygon second = walls.get(pair.second);
            double[] between = Space.minus(first.normal(), second.normal());
            List<Plane> planes = new ArrayList<>(List.of(
                    first.plane(),
                    second.plane(),
                    new Plane(
                            Space.unit(between),
                            (first.plane().offset() - second.plane().offset()) / Space.length(between))));
            double[] middle = Space.mean(new double[][] {first.center(), second.center()});
            Arrays.stream(cell.frame.axes()).forEach(axis -> planes.add(Plane.through(middle, axis)));
            for (int p = 0; p < planes.size(); p++) {
                planes.set(
                        p,
                        p < 2
                                ? planes.get(p)
                                : clear(planes.get(p), CLEAR * Space.distance(first.center(), second.center())));
                double score = (p < 2 ? ALONG_WALL : 1)
                        * (isOblique(planes.get(p)) ? OBLIQUE : 1)
                        * score(planes.get(p), offending);
                if (score > most * (1 + 1e-6)) {
                    most = score;
                    best = planes.get(p);
                }
            }
        }
        return best;
    }

    private Plane clear(Plane plane, double distance) {
        return plane.clearOf(watched, distance);
    }

    private boolean isOblique(Plane plane) {
        return Arrays.stream(cell.frame.axes()).allMatch(axis -> Math.abs(Space.dot(axis, plane.normal())) < 0.9995);
    }

    private double weight(Pair pair) {
        return Math.min(weights[pair.first], weights[pair.second]) * (1 - pair.cosine);
    }

    private double score(Plane plane, List<Pair> offending) {
        // The share of each wall in front of the plane, roughly.
        double[] ahead = new double[walls.size()];
        double factor = Math.sqrt(cell.frame.thickness(plane.normal()));
        boolean grazes = false;
        for (int k = 0; k < ahead.length; k++) {
            double lowest = walls.get(k).lowest(plane);
            double highest = walls.get(k).highest(plane);
            double cosine = Space.dot(walls.get(k).normal(), plane.normal());
            boolean within = lowest >= -tolerance && highest <= tolerance;
            ahead[k] =
                    within ? (cosine > 0 ? 0 : 1) : Math.max(0, Math.min(1, highest / (highest - lowest + tolerance)));
            grazes |= !within && lowest <= tolerance && highest >= -tolerance && Math.abs(cosine) > Math.cos(SHARP);
        }
        double parted = 0;
        for (Pair pair : offending) {
            double gap = Math.abs(ahead[pair.first] - ahead[pair.second]);
            parted += weight(pair) * gap * gap * (gap > 0.999 ? 1 : 0.5);
        }
        return parted * factor * (grazes ? GRAZING : 1);
    }
}
