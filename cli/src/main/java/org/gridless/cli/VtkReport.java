package org.gridless.cli;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.runtime.Report;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Writes a table of points in the legacy VTK format: one vertex a point, and one array of point data a column. */
final class VtkReport {
    private static final int MAX_TITLE = 60;
    private static final int VERTEX = 1;

    /** The places in Voigt's order of VTK's XX, YY, ZZ, XY, YZ, XZ. */
    private static final int[] TENSOR_ORDER = {0, 1, 2, 5, 3, 4};

    private VtkReport() {}

    static void write(Report report, OutputStream out) throws IOException {
        write(report.title().isBlank() ? report.kind() : report.title(), points(report), out);
    }

    static Table points(Report report) throws IOException {
        return report.tables().get().stream()
                .filter(candidate -> candidate.coordinates() > 0 && candidate.coordinates() <= 3)
                .findFirst()
                .orElseThrow(() -> new IOException("this result has no values at points; write .csv or .json"));
    }

    /** The numbers are binary, since VTK reads no NaN from text. */
    static void write(String title, Table table, OutputStream stream) throws IOException {
        DataOutputStream out = new DataOutputStream(stream);
        int rows = table.rows();
        String heading = Spelling.printable(title)
                .codePoints()
                .limit(MAX_TITLE)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
        out.write(("# vtk DataFile Version 4.2\n" + heading + "\n").getBytes(StandardCharsets.UTF_8));
        out.writeBytes("BINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS " + rows + " double\n");
        tuples(coordinates(table), 3, out);
        out.writeBytes("CELLS " + rows + " " + 2L * rows + "\n");
        for (int p = 0; p < rows; p++) {
            out.writeInt(1);
            out.writeInt(p);
        }
        out.writeBytes("\nCELL_TYPES " + rows + "\n");
        for (int p = 0; p < rows; p++) {
            out.writeInt(VERTEX);
        }
        out.writeBytes("\n");
        Map<String, List<double[]>> arrays = arrays(table, VtkReport::encode);
        if (!arrays.isEmpty()) {
            out.writeBytes("POINT_DATA " + rows + "\nFIELD results " + arrays.size() + "\n");
        }
        for (Map.Entry<String, List<double[]>> array : arrays.entrySet()) {
            int width = width(array.getValue());
            out.writeBytes(array.getKey() + " " + width + " " + rows + " double\n");
            tuples(array.getValue(), width, out);
        }
        out.flush();
    }

    static List<double[]> coordinates(Table table) {
        return table.columns().stream()
                .limit(table.coordinates())
                .map(axis -> axis.values().re(0))
                .toList();
    }

    /** The real arrays after the coordinates, by their names as a format spells them. */
    static Map<String, List<double[]>> arrays(Table table, UnaryOperator<String> spelling) {
        Map<String, List<double[]>> arrays = new LinkedHashMap<>();
        for (Table.Column column :
                table.columns().subList(table.coordinates(), table.columns().size())) {
            Values values = column.values();
            add(spelling.apply(column.name() + (values.isComplex() ? "_re" : "")), values, values::re, arrays);
            if (values.isComplex()) {
                add(spelling.apply(column.name() + "_im"), values, values::im, arrays);
            }
        }
        return arrays;
    }

    /** ParaView takes only three components for a vector. */
    static int width(List<double[]> components) {
        return components.size() == 2 ? 3 : components.size();
    }

    private static void add(
            String name, Values values, IntFunction<double[]> part, Map<String, List<double[]>> arrays) {
        String unique = name;
        while (unique.isEmpty()
                || unique.equalsIgnoreCase("METADATA")
                || unique.equals("NULL_ARRAY")
                || arrays.containsKey(unique)) {
            unique += "_";
        }
        IntStream order = values.isSymmetricTensor() && values.components() == TENSOR_ORDER.length
                ? IntStream.of(TENSOR_ORDER)
                : IntStream.range(0, values.components());
        arrays.put(unique, order.mapToObj(part).toList());
    }

    /** A name is one word of at most 255 characters, in which VTK reads %XX as a byte. */
    private static String encode(String name) {
        StringBuilder word = new StringBuilder();
        for (byte b : name.getBytes(StandardCharsets.UTF_8)) {
            if (word.length() < 240) {
                word.append(
                        b > ' ' && b <= '~' && b != '%' && b != '"'
                                ? Character.toString(b)
                                : String.format(Locale.ROOT, "%%%02X", b & 0xff));
            }
        }
        return word.toString();
    }

    private static void tuples(List<double[]> components, int width, DataOutputStream out) throws IOException {
        for (int p = 0; p < components.get(0).length; p++) {
            for (int c = 0; c < width; c++) {
                out.writeDouble(c < components.size() ? components.get(c)[p] : 0);
            }
        }
        out.writeBytes("\n");
    }
}
