package org.gridless.numerics.view;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Space;

/**
 * Triangles on the section of a solid by a plane across one axis. Each square of a grid is cut into trapezoids between
 * the segments of the outline, so the section may have holes and separate pieces. Belongs to one thread.
 */
final class Section {
    /** The fewest squares across the bounding box. */
    private static final int FEWEST = 10;

    /** Lengths below this share of the solid are rounding. */
    private static final double ROUNDING = 1e-8;

    /** A bend of less than this many radians cannot be seen. */
    private static final double STRAIGHT = 1e-3;

    private final Points points;
    private final int axis;
    private final double level;
    private final int u;
    private final int v;
    private final Bounds box;
    private final double least;
    private final Map<List<Long>, Integer> numbers = new HashMap<>();
    private final IntStream.Builder corners = IntStream.builder();

    /** A piece of the outline, in the two axes of the plane, with v rising. */
    private record Segment(double u0, double v0, double u1, double v1) {
        double uAt(double v) {
            return u0 + (u1 - u0) * (v - v0) / (v1 - v0);
        }

        double angle() {
            return Math.atan2(v1 - v0, u1 - u0);
        }

        /** Not finite if it runs along v. */
        double vAt(double u) {
            return v0 + (v1 - v0) * (u - u0) / (u1 - u0);
        }
    }

    /** A section that adds its corners to some points, which start with those of the solid's surface. */
    Section(Points points, Bounds box, int axis, double level) {
        this.points = points;
        this.box = box;
        this.axis = axis;
        this.level = level;
        u = (axis + 1) % 3;
        v = (axis + 2) % 3;
        least = ROUNDING * box.size();
    }

    /** The corners of its triangles, from those of the closed surface. */
    int[] triangles(int[] surface, double spacing) {
        List<Segment> outline = joined(outline(surface));
        int rows = (int) Math.max(FEWEST, box.side(v) / spacing);
        int columns = (int) Math.max(FEWEST, box.side(u) / spacing);
        for (int row = 0; row < rows; row++) {
            double bottom = box.along(v, (double) row / rows);
            double top = box.along(v, (row + 1.0) / rows);
            List<Segment> crossing =
                    outline.stream().filter(s -> s.v1 > bottom && s.v0 < top).toList();
            for (int column = 0; column < columns && !crossing.isEmpty(); column++) {
                square(
                        crossing,
                        box.along(u, (double) column / columns),
                        box.along(u, (column + 1.0) / columns),
                        bottom,
                        top);
            }
        }
        return corners.build().toArray();
    }

    private List<Segment> outline(int[] surface) {
        List<Segment> outline = new ArrayList<>();
        double[] height = points.axis(axis);
        for (int t = 0; t < surface.length; t += 3) {
            List<double[]> ends = new ArrayList<>(2);
            for (int k = 0; k < 3; k++) {
                int a = Math.min(surface[t + k], surface[t + (k + 1) % 3]);
                int b = Math.max(surface[t + k], surface[t + (k + 1) % 3]);
                if ((height[a] < level) != (height[b] < level)) {
                    double[] from = points.point(a);
                    ends.add(Space.step(
                            from, (level - height[a]) / (height[b] - height[a]), Space.minus(points.point(b), from)));
                }
            }
            ends.sort(Comparator.comparingDouble(end -> end[v]));
            if (ends.size() == 2) {
                outline.add(new Segment(ends.get(0)[u], ends.get(0)[v], ends.get(1)[u], ends.get(1)[v]));
            }
        }
        return outline;
    }

    /** Joins the segments that continue each other, since each end costs points. */
    private static List<Segment> joined(List<Segment> pieces) {
        Map<List<Double>, Segment> byEnd = new LinkedHashMap<>();
        List<Segment> done =
                new ArrayList<>(pieces.stream().filter(s -> s.v1 == s.v0).toList());
        for (Segment next : pieces.stream()
                .filter(s -> s.v1 > s.v0)
                .sorted(Comparator.comparingDouble(Segment::v0))
                .toList()) {
            Segment before = byEnd.remove(List.of(next.u0, next.v0));
            boolean straight = before != null && Math.abs(before.angle() - next.angle()) < STRAIGHT;
            if (before != null && !straight) {
                done.add(before);
            }
            Segment other = byEnd.put(
                    List.of(next.u1, next.v1),
                    before != null && straight ? new Segment(before.u0, before.v0, next.u1, next.v1) : next);
            if (other != null) {
                done.add(other);
            }
        }
        done.addAll(byEnd.values());
        return done;
    }

    /** Between two levels at which the outline bends or enters, a square's inside is a set of trapezoids. */
    private void square(List<Segment> crossing, double left, double right, double bottom, double top) {
        double[] levels = DoubleStream.concat(
                        DoubleStream.of(bottom, top),
                        crossing.stream()
                                .filter(s -> Math.max(s.u0, s.u1) >= left && Math.min(s.u0, s.u1) <= right)
                                .flatMapToDouble(s -> DoubleStream.of(s.v0, s.v1, s.vAt(left), s.vAt(right))
                                        .filter(at -> at >= s.v0 && at <= s.v1))
                                .filter(at -> at > bottom && at < top))
                .sorted()
                .toArray();
        DoubleUnaryOperator within = at -> Math.max(left, Math.min(right, at));
        for (int k = 1; k < levels.length; k++) {
            double from = levels[k - 1];
            double to = levels[k];
            double middle = (from + to) / 2;
            List<Segment> sides = to - from < least
                    ? List.of()
                    : crossing.stream()
                            .filter(s -> s.v0 <= middle && middle < s.v1)
                            .sorted(Comparator.comparingDouble(s -> s.uAt(middle)))
                            .toList();
            for (int s = 0; s + 1 < sides.size(); s += 2) {
                Segment first = sides.get(s);
                Segment second = sides.get(s + 1);
                if (within.applyAsDouble(second.uAt(middle)) - within.applyAsDouble(first.uAt(middle)) > least) {
                    // A side that lies outside the square may end between the levels.
                    DoubleUnaryOperator low =
                            at -> first.uAt(middle) <= left ? left : within.applyAsDouble(first.uAt(at));
                    DoubleUnaryOperator high =
                            at -> second.uAt(middle) >= right ? right : within.applyAsDouble(second.uAt(at));
                    int a = number(low.applyAsDouble(from), from);
                    int c = number(high.applyAsDouble(to), to);
                    triangle(a, number(high.applyAsDouble(from), from), c);
                    triangle(a, c, number(low.applyAsDouble(to), to));
                }
            }
        }
    }

    private void triangle(int a, int b, int c) {
        if (a != b && b != c && c != a) {
            corners.add(a).add(b).add(c);
        }
    }

    private int number(double atU, double atV) {
        return numbers.computeIfAbsent(
                List.of(Math.round((atU - box.min(u)) / least), Math.round((atV - box.min(v)) / least)), key -> {
                    double[] point = new double[3];
                    point[axis] = level;
                    point[u] = atU;
                    point[v] = atV;
                    points.add(point);
                    return points.count() - 1;
                });
    }
}
