package org.gridless.levin.internal.published;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Polygon;
import org.gridless.numerics.geometry.Shape;

/** Cuts a plane domain whose edges all run along the axes into rectangles, by the lines of those edges. */
final class Rectangles {
    /** The most lines along an axis. */
    static final int MAX_LINES = 200;

    private final TreeSet<Double> xs = new TreeSet<>();
    private final TreeSet<Double> ys = new TreeSet<>();

    private Rectangles() {}

    /** Empty for any other domain, and for one of too many lines. */
    static Optional<List<Cell>> of(Domain domain) {
        Rectangles lines = new Rectangles();
        return domain.dimension() == 2 && lines.add(domain) && Math.max(lines.xs.size(), lines.ys.size()) <= MAX_LINES
                ? Optional.of(lines.inside(Shape.of(domain)))
                : Optional.empty();
    }

    private boolean add(Domain domain) {
        if (domain instanceof Box box) {
            xs.addAll(List.of(box.ranges().get(0).from(), box.ranges().get(0).to()));
            ys.addAll(List.of(box.ranges().get(1).from(), box.ranges().get(1).to()));
            return true;
        } else if (domain instanceof Polygon polygon) {
            List<Polygon.Vertex> v = polygon.vertices();
            v.forEach(vertex -> xs.add(vertex.x()));
            v.forEach(vertex -> ys.add(vertex.y()));
            return IntStream.range(0, v.size())
                    .allMatch(k -> v.get(k).x() == v.get((k + 1) % v.size()).x()
                            || v.get(k).y() == v.get((k + 1) % v.size()).y());
        }
        return domain instanceof Combination combination
                && combination.parts().stream().allMatch(this::add);
    }

    private List<Cell> inside(Shape shape) {
        List<Double> x = List.copyOf(xs);
        List<Double> y = List.copyOf(ys);
        List<Cell> cells = new ArrayList<>();
        for (int i = 1; i < x.size(); i++) {
            for (int j = 1; j < y.size(); j++) {
                // A zero of either sign gives one line twice.
                if (x.get(i) > x.get(i - 1) && y.get(j) > y.get(j - 1)) {
                    Cell cell = new Cell(
                            List.of(Domain.interval(x.get(i - 1), x.get(i)), Domain.interval(y.get(j - 1), y.get(j))));
                    if (shape.contains(cell.middle())) {
                        cells.add(cell);
                    }
                }
            }
        }
        return cells;
    }
}
