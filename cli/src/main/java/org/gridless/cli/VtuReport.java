package org.gridless.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.runtime.Report;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Table;

/** Writes VTK's XML formats: an unstructured grid, and the collection that makes a time series of several. */
final class VtuReport {
    /** VTK's numbers of a vertex, a line and a triangle. */
    private static final int[] CELL_TYPES = {1, 3, 5};

    private VtuReport() {}

    /** The kind's mesh; if it has none, the reported points. */
    static Mesh mesh(Report report) throws IOException {
        Optional<Mesh> own = report.mesh();
        if (own.isPresent()) {
            return own.get();
        }
        Table table = VtkReport.points(report);
        return new Mesh(1, IntStream.range(0, table.rows()).toArray(), () -> table, List.of());
    }

    static void write(Mesh mesh, Table table, OutputStream out) throws IOException {
        int cells = mesh.corners().length / mesh.cornersPerCell();
        Map<String, List<double[]>> arrays = VtkReport.arrays(table, Spelling::printable);
        text(
                header("UnstructuredGrid") + "<Piece NumberOfPoints=\"" + table.rows() + "\" NumberOfCells=\"" + cells
                        + "\">\n<Points>\n",
                out);
        numbers("Points", VtkReport.coordinates(table), 3, out);
        text("</Points>\n<Cells>\n", out);
        integers("connectivity", mesh.corners().length, k -> mesh.corners()[k], out);
        integers("offsets", cells, k -> (k + 1) * mesh.cornersPerCell(), out);
        byte[] types = new byte[cells];
        Arrays.fill(types, (byte) CELL_TYPES[mesh.cornersPerCell() - 1]);
        array("UInt8", "types", 1, buffer(cells).put(types), out);
        text("</Cells>\n<PointData>\n", out);
        for (Map.Entry<String, List<double[]>> array : arrays.entrySet()) {
            numbers(array.getKey(), array.getValue(), VtkReport.width(array.getValue()), out);
        }
        text("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", out);
    }

    /** The collection of some files beside it, one for each state. */
    static void writeSeries(List<Mesh.State> states, List<String> names, OutputStream out) throws IOException {
        text(header("Collection"), out);
        for (int k = 0; k < names.size(); k++) {
            text("<DataSet timestep=\"" + states.get(k).time() + "\" file=\"" + escaped(names.get(k)) + "\"/>\n", out);
        }
        text("</Collection>\n</VTKFile>\n", out);
    }

    private static String header(String type) {
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<VTKFile type=\"" + type
                + "\" version=\"0.1\" byte_order=\"LittleEndian\">\n<" + type + ">\n";
    }

    private static void numbers(String name, List<double[]> components, int width, OutputStream out)
            throws IOException {
        int rows = components.get(0).length;
        ByteBuffer bytes = buffer(Double.BYTES * width * rows);
        for (int k = 0; k < width * rows; k++) {
            bytes.putDouble(k % width < components.size() ? components.get(k % width)[k / width] : 0);
        }
        array("Float64", name, width, bytes, out);
    }

    private static void integers(String name, int count, IntUnaryOperator entry, OutputStream out) throws IOException {
        ByteBuffer bytes = buffer(Integer.BYTES * count);
        IntStream.range(0, count).map(entry).forEach(bytes::putInt);
        array("Int32", name, 1, bytes, out);
    }

    /** An array starts with its length in bytes. */
    private static ByteBuffer buffer(int length) {
        return ByteBuffer.allocate(Integer.BYTES + length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(length);
    }

    private static void array(String type, String name, int width, ByteBuffer bytes, OutputStream out)
            throws IOException {
        text(
                "<DataArray type=\"" + type + "\" Name=\"" + escaped(name) + "\" NumberOfComponents=\"" + width
                        + "\" format=\"binary\">",
                out);
        byte[] all = new byte[bytes.capacity()];
        bytes.get(0, all);
        out.write(Base64.getEncoder().encode(all));
        text("</DataArray>\n", out);
    }

    private static String escaped(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private static void text(String text, OutputStream out) throws IOException {
        out.write(text.getBytes(StandardCharsets.UTF_8));
    }
}
