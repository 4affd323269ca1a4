package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.gridless.api.InputException;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;

/** A union, an intersection or a difference, without the bare edges that remain where two parts share one. */
final class Combined implements Shape {
    private static final int ARC_SAMPLES = 512;

    /** Multiples of these fill a cube evenly (Kronecker's sequence): the powers of 1/g, where g⁴ = g + 1. */
    private static final double[] STRIDES = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};

    private final Combination.Operation operation;
    private final List<Shape> parts = new ArrayList<>();
    private final double[][] probes;

    /** The length of a probe. */
    private final double reach;

    private final List<Arc> outline = new ArrayList<>();
    private final Bounds bounds;

    Combined(Combination combination, String key) {
        operation = combination.operation();
        for (Domain part : combination.parts()) {
            parts.add(Shapes.of(part, key + "." + parts.size()));
        }
        Bounds all = parts.stream().map(Shape::bounds).reduce(Bounds::union).orElseThrow();
        reach = 16 * all.tolerance();
        probes = probes(all.dimension(), reach);
        parts.forEach(part -> part.outline().forEach(this::clip));
        if (operation == Combination.Operation.UNION) {
            bounds = all;
            return;
        }
        Bounds loose = operation == Combination.Operation.DIFFERENCE
                ? parts.get(0).bounds()
                : parts.stream().map(Shape::bounds).reduce(Bounds::intersection).orElseThrow();
        boolean outlined = parts.stream().noneMatch(part -> part.outline().isEmpty());
        Optional<Bounds> tight =
                outlined ? Optional.of(outline).filter(arcs -> !arcs.isEmpty()).map(Shapes::around) : search(loose);
        bounds = snap(
                tight.orElseThrow(() -> new InputException(key, "the domain is empty")),
                outlined ? 100 * all.tolerance() : 1e-3 * loose.size());
    }

    /** Small steps in all directions, none along an axis. */
    private static double[][] probes(int dimension, double length) {
        double[][] steps = new double[dimension == 1 ? 2 : 32 * (dimension - 1)][3];
        for (int k = 0; k < steps.length; k++) {
            double z = dimension == 3 ? 1 - (2 * k + 1.0) / steps.length : 0;
            double angle = 0.1 + k * (dimension == 3 ? Math.PI * (3 - Math.sqrt(5)) : 2 * Math.PI / steps.length);
            steps[k][0] = length * Math.sqrt(1 - z * z) * Math.cos(angle);
            steps[k][1] = length * Math.sqrt(1 - z * z) * Math.sin(angle);
            steps[k][2] = length * z;
        }
        return steps;
    }

    @Override
    public Bounds bounds() {
        return bounds;
    }

    @Override
    public int locate(double[] point) {
        return locate(point, parts);
    }

    private int locate(double[] point, List<Shape> some) {
        int place = some.get(0).locate(point);
        for (int k = 1; k < some.size(); k++) {
            int other = some.get(k).locate(point);
            place = switch (operation) {
                case UNION -> Math.min(place, other);
                case INTERSECTION -> Math.max(place, other);
                case DIFFERENCE -> Math.max(place, -other);
            };
        }
        return place;
    }

    @Override
    public boolean contains(double... point) {
        int place = locate(point);
        return place < 0 || (place == 0 && touches(point, -1));
    }

    private boolean touches(double[] point, int place) {
        // A far part changes no union or difference, and a plate may have hundreds.
        List<Shape> close = new ArrayList<>();
        for (int k = 0; k < parts.size(); k++) {
            if (k == 0 || operation == Combination.Operation.INTERSECTION || isClose(k, point)) {
                close.add(parts.get(k));
            }
        }
        double[] near = new double[point.length];
        for (double[] step : probes) {
            Arrays.setAll(near, a -> point[a] + step[a]);
            if (locate(near, close) == place) {
                return true;
            }
        }
        return false;
    }

    private boolean isClose(int part, double[] point) {
        Bounds box = parts.get(part).bounds();
        for (int a = 0; a < box.dimension(); a++) {
            if (Math.abs(point[a] - box.middle(a)) > 0.6 * box.side(a) + 2 * reach) {
                return false;
            }
        }
        return true;
    }

    @Override
    public List<Arc> outline() {
        return List.copyOf(outline);
    }

    @Override
    public Optional<double[]> ontoFacets(double[] point) {
        return parts.stream()
                .flatMap(part -> part.ontoFacets(point).stream())
                .filter(this::contains)
                .findFirst();
    }

    private boolean onBoundary(double[] point) {
        return locate(point) == 0 && touches(point, -1) && touches(point, 1);
    }

    /** Keeps the pieces of a part's arc that bound the whole. */
    private void clip(Arc arc) {
        double start = 0;
        double previous = 0;
        boolean kept = onBoundary(arc.at(0));
        for (int k = 1; k <= ARC_SAMPLES; k++) {
            double t = (double) k / ARC_SAMPLES;
            if (onBoundary(arc.at(t)) != kept) {
                double on = kept ? previous : t;
                double off = kept ? t : previous;
                for (int step = 0; step < 40; step++) {
                    double middle = (on + off) / 2;
                    boolean holds = onBoundary(arc.at(middle));
                    on = holds ? middle : on;
                    off = holds ? off : middle;
                }
                if (kept && on - start > 1e-6) {
                    outline.add(arc.piece(start, on));
                }
                start = on;
                kept = !kept;
            }
            previous = t;
        }
        if (kept && 1 - start > 1e-6) {
            outline.add(arc.piece(start, 1));
        }
    }

    /** Finds the extreme points among samples, and pushes each outward by a shrinking random search. */
    private Optional<Bounds> search(Bounds loose) {
        int d = loose.dimension();
        double[][] extremes = new double[2 * d][];
        double[] point = new double[d];
        for (int k = 1; k <= 1 << 16; k++) {
            for (int a = 0; a < d; a++) {
                double turns = k * STRIDES[a];
                point[a] = loose.along(a, turns - Math.floor(turns));
            }
            for (int side = locate(point) < 0 ? 0 : 2 * d; side < 2 * d; side++) {
                if (extremes[side] == null || beyond(point, extremes[side], side)) {
                    extremes[side] = point.clone();
                }
            }
        }
        if (extremes[0] == null) {
            return Optional.empty();
        }
        SplittableRandom random = new SplittableRandom(1);
        for (int side = 0; side < 2 * d; side++) {
            double limit = loose.along(side / 2, side % 2);
            double near = 1e-6 * loose.side(side / 2);
            for (double reach = 0.2;
                    reach > 1e-9 && Math.abs(extremes[side][side / 2] - limit) > near;
                    reach *= 0.998) {
                for (int a = 0; a < d; a++) {
                    point[a] = extremes[side][a] + reach * loose.side(a) * random.nextDouble(-1, 1);
                }
                if (beyond(point, extremes[side], side) && locate(point) < 0) {
                    extremes[side] = point.clone();
                }
            }
        }
        return Optional.of(Bounds.of(Points.ofRows(extremes)));
    }

    private static boolean beyond(double[] point, double[] other, int side) {
        return side % 2 == 0 ? point[side / 2] < other[side / 2] : point[side / 2] > other[side / 2];
    }

    /** A side that was found by a search takes the exact place of a part's side, if one is that near. */
    private Bounds snap(Bounds found, double reach) {
        double[][] ends = new double[2][found.dimension()];
        for (int a = 0; a < found.dimension(); a++) {
            for (int end = 0; end < 2; end++) {
                double nearest = Math.min(reach, found.side(a) / 100);
                ends[end][a] = found.along(a, end);
                for (int k = 0; k < 2 * parts.size(); k++) {
                    double exact = parts.get(k / 2).bounds().along(a, k % 2);
                    if (Math.abs(exact - found.along(a, end)) <= nearest) {
                        nearest = Math.abs(exact - found.along(a, end));
                        ends[end][a] = exact;
                    }
                }
            }
        }
        return new Bounds(ends[0], ends[1]);
    }
}
