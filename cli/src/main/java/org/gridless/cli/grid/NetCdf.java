package org.gridless.cli.grid;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Table;

/** Writes a grid in NetCDF's classic format with 64-bit offsets, by the CF conventions: one variable a layer. */
public final class NetCdf {
    private static final int CHAR = 2;
    private static final int DOUBLE = 6;
    private static final int DIMENSIONS = 10;
    private static final int VARIABLES = 11;
    private static final int ATTRIBUTES = 12;
    private static final int MAX_NAME = 100;
    private static final String CRS = "crs";

    /** An array of doubles over some dimensions; each attribute is a text or a double. */
    private record Variable(
            String name, int[] dimensions, Map<String, Object> attributes, int size, Supplier<double[]> values) {}

    private NetCdf() {}

    /** Writes a grid of one to three dimensions. */
    public static void write(String title, Grid grid, OutputStream stream) throws IOException {
        List<Variable> variables = variables(grid);
        DataOutputStream out = new DataOutputStream(stream);
        out.write(header(title, grid, variables, header(title, grid, variables, 0).length));
        for (Variable variable : variables) {
            for (double value : variable.values().get()) {
                out.writeDouble(value);
            }
        }
        out.flush();
    }

    private static List<Variable> variables(Grid grid) {
        List<Variable> variables = new ArrayList<>();
        Set<String> taken = new HashSet<>(Set.of(CRS));
        int d = grid.axes().size();
        for (int a = 0; a < d; a++) {
            Grid.Axis axis = grid.axes().get(a);
            Map<String, Object> attributes =
                    new TreeMap<>(Map.of("long_name", axis.name(), "axis", "XYZ".substring(a, a + 1)));
            if (a < 2 && grid.geographic()) {
                attributes.put("standard_name", a == 0 ? "longitude" : "latitude");
                attributes.put("units", a == 0 ? "degrees_east" : "degrees_north");
            } else if (a < 2 && d > 1) {
                attributes.put("standard_name", a == 0 ? "projection_x_coordinate" : "projection_y_coordinate");
            }
            variables.add(new Variable(
                    name(axis.name(), taken),
                    new int[] {a},
                    attributes,
                    axis.count(),
                    () -> IntStream.range(0, axis.count())
                            .mapToDouble(k -> k == axis.count() - 1 ? axis.last() : axis.first() + k * axis.step())
                            .toArray()));
        }
        int[] slowestFirst = IntStream.range(0, d).map(a -> d - 1 - a).toArray();
        for (Table.Column layer : grid.layers()) {
            Map<String, Object> attributes = new TreeMap<>(Map.of("long_name", layer.name(), "_FillValue", Double.NaN));
            if (grid.geographic()) {
                attributes.put("grid_mapping", CRS);
            }
            variables.add(new Variable(
                    name(layer.name(), taken), slowestFirst, attributes, grid.size(), () -> grid.filled(layer)));
        }
        linkDeviations(variables.subList(d, variables.size()));
        if (grid.geographic()) {
            Map<String, Object> wgs84 = Map.of(
                    "grid_mapping_name",
                    "latitude_longitude",
                    "semi_major_axis",
                    6_378_137.0,
                    "inverse_flattening",
                    298.257223563);
            variables.add(new Variable(CRS, new int[0], new TreeMap<>(wgs84), 1, () -> new double[1]));
        }
        return variables;
    }

    /**
     * Ties each deviation to its values. As their auxiliary coordinate it is no data set of its own, so GDAL opens a file of
     * one quantity as that quantity.
     */
    private static void linkDeviations(List<Variable> layers) {
        Map<Object, String> names = new HashMap<>();
        layers.forEach(layer -> names.put(layer.attributes().get("long_name"), layer.name()));
        for (Variable layer : layers) {
            String deviation = names.get(layer.attributes().get("long_name") + "_deviation");
            if (deviation != null) {
                layer.attributes().put("ancillary_variables", deviation);
                layer.attributes().put("coordinates", deviation);
            }
        }
    }

    /** A name that the conventions allow and no other variable has; the user's stays in the attribute long_name. */
    private static String name(String wanted, Set<String> taken) {
        String stem = wanted.replaceAll("[^A-Za-z0-9]+", "_").replaceFirst("^(?![A-Za-z])", "v");
        stem = stem.substring(0, Math.min(stem.length(), MAX_NAME));
        String name = stem;
        for (int k = 2; !taken.add(name); k++) {
            name = stem + "_" + k;
        }
        return name;
    }

    /** The header for data that start at an offset; its length does not depend on that. */
    private static byte[] header(String title, Grid grid, List<Variable> variables, long start) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.write(new byte[] {'C', 'D', 'F', 2, 0, 0, 0, 0});
        out.writeInt(DIMENSIONS);
        out.writeInt(grid.axes().size());
        for (Variable axis : variables.subList(0, grid.axes().size())) {
            text(axis.name(), out);
            out.writeInt(axis.size());
        }
        attributes(new TreeMap<>(Map.of("Conventions", "CF-1.8", "title", title)), out);
        out.writeInt(VARIABLES);
        out.writeInt(variables.size());
        long offset = start;
        for (Variable variable : variables) {
            text(variable.name(), out);
            out.writeInt(variable.dimensions().length);
            for (int dimension : variable.dimensions()) {
                out.writeInt(dimension);
            }
            attributes(variable.attributes(), out);
            out.writeInt(DOUBLE);
            out.writeInt(Double.BYTES * variable.size());
            out.writeLong(offset);
            offset += (long) Double.BYTES * variable.size();
        }
        return bytes.toByteArray();
    }

    private static void attributes(Map<String, Object> attributes, DataOutputStream out) throws IOException {
        out.writeInt(ATTRIBUTES);
        out.writeInt(attributes.size());
        for (Map.Entry<String, Object> attribute : attributes.entrySet()) {
            text(attribute.getKey(), out);
            if (attribute.getValue() instanceof Double number) {
                out.writeInt(DOUBLE);
                out.writeInt(1);
                out.writeDouble(number);
            } else {
                out.writeInt(CHAR);
                text(Spelling.printable(attribute.getValue().toString()), out);
            }
        }
    }

    /** Its length, and its bytes padded to a multiple of four. */
    private static void text(String text, DataOutputStream out) throws IOException {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        out.writeInt(bytes.length);
        out.write(Arrays.copyOf(bytes, (bytes.length + 3) / 4 * 4));
    }
}
