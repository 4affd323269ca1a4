package org.gridless.runtime.internal.mesh;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gridless.api.InputException;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** Reads the vertices and faces of a PLY file, as text or in either byte order, and passes over all else. For one reading. */
final class PlyReader {
    private static final int MAX_HEADER = 1 << 16;
    private static final List<String> AXES = List.of("x", "y", "z");
    private static final Map<String, String> OLD_NAMES = Map.of(
            "char", "int8", "uchar", "uint8", "short", "int16", "ushort", "uint16", "int", "int32", "uint", "uint32",
            "float", "float32", "double", "float64");

    private final Path file;
    private final DataInputStream in;
    private final MeshBuilder mesh = new MeshBuilder(this::error);
    private final List<Group> groups = new ArrayList<>();
    private final ByteBuffer bytes = ByteBuffer.allocate(8);
    private @Nullable Words words;
    private int headerLength;

    /** A number, or with a type for its length a list of them. */
    private record Property(String name, String type, String lengthType) {}

    /** What the format calls an element. */
    private record Group(String name, long count, List<Property> properties) {}

    PlyReader(InputStream in, Path file) {
        this.in = new DataInputStream(in);
        this.file = file;
    }

    TriangleMesh read() throws IOException {
        readHeader();
        for (Group group : groups) {
            List<String> names = group.properties().stream().map(Property::name).toList();
            if (group.name().equals("vertex") && !names.containsAll(AXES)) {
                throw error("its vertices have no x, y and z");
            }
            for (long k = 0; k < group.count() && !names.isEmpty(); k++) {
                try {
                    readItem(group);
                } catch (EOFException e) {
                    throw error("is no whole PLY file: it ends in " + group.name() + " " + (k + 1) + " of "
                            + group.count());
                }
            }
        }
        return mesh.build();
    }

    private void readHeader() throws IOException {
        if (!line().equals(List.of("ply"))) {
            throw error("is no PLY file: it does not start with 'ply'");
        }
        String format = "";
        int lines = 2;
        for (List<String> line = line(); !line.get(0).equals("end_header"); line = line(), lines++) {
            String keyword = line.get(0);
            if (keyword.equals("format") && line.size() > 1) {
                format = line.get(1);
            } else if (keyword.equals("element")
                    && line.size() == 3
                    && line.get(2).matches("\\d{1,15}")) {
                groups.add(new Group(line.get(1), Long.parseLong(line.get(2)), new ArrayList<>()));
            } else if (keyword.equals("property")
                    && !groups.isEmpty()
                    && line.size() > 2
                    && line.size() == (line.get(1).equals("list") ? 5 : 3)) {
                groups.get(groups.size() - 1)
                        .properties()
                        .add(new Property(
                                line.get(line.size() - 1),
                                type(line.get(line.size() - 2)),
                                line.size() == 5 ? type(line.get(2)) : ""));
            } else if (keyword.equals("element") || keyword.equals("property")) {
                throw error("line " + lines + " of its header is malformed: " + Spelling.quote(String.join(" ", line)));
            }
        }
        switch (format) {
            case "ascii" -> words = new Words(new InputStreamReader(in, StandardCharsets.UTF_8), file, lines + 1L);
            case "binary_little_endian" -> bytes.order(ByteOrder.LITTLE_ENDIAN);
            case "binary_big_endian" -> bytes.order(ByteOrder.BIG_ENDIAN);
            default -> throw error("its format must be ascii, binary_little_endian or binary_big_endian");
        }
    }

    private List<String> line() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int c = in.read(); c != '\n'; c = in.read()) {
            if (c < 0 || ++headerLength > MAX_HEADER) {
                throw error("is no PLY file: it has no header that ends in 'end_header'");
            }
            // A byte-order mark is passed over.
            text.append(c > 127 ? ' ' : (char) c);
        }
        return List.of(text.toString().strip().toLowerCase(Locale.ROOT).split("\\s+", -1));
    }

    private String type(String name) {
        String type = OLD_NAMES.getOrDefault(name, name);
        if (!OLD_NAMES.containsValue(type)) {
            throw error("its header has the unknown type " + Spelling.quote(name));
        }
        return type;
    }

    private void readItem(Group group) throws IOException {
        double[] point = new double[3];
        for (Property property : group.properties()) {
            int axis = AXES.indexOf(property.name());
            if (property.lengthType().isEmpty()) {
                double value = number(property.type(), axis >= 0);
                if (axis >= 0) {
                    point[axis] = value;
                }
                continue;
            }
            double length = number(property.lengthType(), true);
            boolean corners = property.name().matches("vertex_ind(ex|ices)");
            if (corners && group.name().equals("tristrips")) {
                readStrips(property.type(), length);
            } else if (corners && group.name().equals("face")) {
                if (!(length >= 0 && length <= MeshBuilder.MAX_CORNERS)) {
                    throw error("a face must have at most " + MeshBuilder.MAX_CORNERS + " corners");
                }
                int[] face = new int[(int) length];
                for (int k = 0; k < face.length; k++) {
                    face[k] = (int) number(property.type(), true);
                }
                mesh.addFace(face);
            } else {
                for (long k = 0; k < length; k++) {
                    number(property.type(), false);
                }
            }
        }
        if (group.name().equals("vertex")) {
            mesh.addVertex(point);
        }
    }

    /** Each vertex makes a triangle with the two before it, in alternating sense; -1 starts a new strip. */
    private void readStrips(String type, double length) throws IOException {
        int[] last = {-1, -1, -1};
        boolean odd = false;
        for (long k = 0; k < length; k++) {
            last = new int[] {last[1], last[2], (int) number(type, true)};
            odd = last[2] >= 0 && !odd;
            if (Arrays.stream(last).allMatch(v -> v >= 0)) {
                mesh.addFace(odd ? last : new int[] {last[1], last[0], last[2]});
            }
        }
    }

    private double number(String type, boolean needed) throws IOException {
        if (words != null) {
            String word = words.next();
            if (word.isEmpty()) {
                throw new EOFException();
            }
            return needed ? words.number(word, "a number is needed") : 0;
        }
        in.readFully(bytes.array(), 0, type.endsWith("8") ? 1 : type.endsWith("16") ? 2 : type.endsWith("32") ? 4 : 8);
        return switch (type) {
            case "int8" -> bytes.get(0);
            case "uint8" -> Byte.toUnsignedInt(bytes.get(0));
            case "int16" -> bytes.getShort(0);
            case "uint16" -> Short.toUnsignedInt(bytes.getShort(0));
            case "int32" -> (double) bytes.getInt(0);
            case "uint32" -> (double) Integer.toUnsignedLong(bytes.getInt(0));
            case "float32" -> (double) bytes.getFloat(0);
            default -> bytes.getDouble(0);
        };
    }

    private InputException error(String reason) {
        return new InputException("", Spelling.printable(file.toString()) + ": " + reason);
    }
}
