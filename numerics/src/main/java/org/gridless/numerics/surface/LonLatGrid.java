package org.gridless.numerics.surface;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.spi.Entry;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** The form {@code evaluate: {grid, lon, lat}}: regular in longitude and latitude, in degrees, with the ends included. */
public record LonLatGrid(Bounds box, List<Integer> counts) {
    /** The grid that {@code evaluate} asks for, if it does; by default it covers the sphere. */
    public static Optional<LonLatGrid> of(Entry evaluate) {
        if (!evaluate.isMap()
                || Stream.of("grid", "lon", "lat")
                        .noneMatch(key -> evaluate.get(key).isPresent())) {
            return Optional.empty();
        }
        evaluate.allow("grid", "lon", "lat");
        Entry grid = evaluate.get("grid");
        List<Integer> counts = grid.isList()
                ? grid.items(2).stream().map(Entry::integer).toList()
                : List.of(grid.integer(), grid.integer());
        double[] lon = range(evaluate.get("lon"), 180);
        double[] lat = range(evaluate.get("lat"), 90);
        if (!(lon[0] < lon[1] && lon[1] - lon[0] <= 360)) {
            throw evaluate.get("lon").error("must rise by at most 360 degrees; across the date line write [170, 190]");
        }
        if (!(lat[0] >= -90 && lat[0] < lat[1] && lat[1] <= 90)) {
            throw evaluate.get("lat").error("must rise from south to north, between -90 and 90 degrees");
        }
        return Optional.of(new LonLatGrid(
                new Bounds(new double[] {lon[0], lat[0]}, new double[] {lon[1], lat[1]}), counts));
    }

    private static double[] range(Entry entry, double end) {
        return entry.isPresent()
                ? entry.items(2).stream().mapToDouble(Entry::number).toArray()
                : new double[] {-end, end};
    }

    private double[][] degrees() {
        return Oriented.axes(Lattices.grid(box, counts, point -> true, "evaluate.grid"));
    }

    /** Its points on the unit sphere. */
    public Points points() {
        return Points.of(SurfaceData.fromDegrees(degrees(), "evaluate"));
    }

    /** A table of its points, with the further columns {@code lon} and {@code lat}. */
    public Table addTo(Table table) {
        double[][] degrees = degrees();
        return table.with("lon", Values.of(degrees[0])).with("lat", Values.of(degrees[1]));
    }
}
