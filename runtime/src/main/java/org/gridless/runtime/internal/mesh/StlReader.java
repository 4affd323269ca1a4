package org.gridless.runtime.internal.mesh;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Solid;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Spelling;

/** Reads the triangles of an STL file, without holding its bytes. */
public final class StlReader {
    private static final int HEADER = 84;
    private static final int RECORD = 50;

    /** How much of a file's start shows whether it is text. */
    private static final int PROBE = 1024;

    static final long MAX_BYTES = 1L << 30;

    private final Path file;

    /**
     * What a file holds.
     *
     * @param coordinates nine for each triangle
     */
    public record Content(boolean binary, double[] coordinates) {}

    private StlReader(Path file) {
        this.file = file;
    }

    /**
     * Reads a file. It is binary if its length fits its count of triangles, whatever it starts with.
     *
     * @throws InputException whose reason names the file
     */
    public static Content read(Path file) {
        StlReader reader = new StlReader(file);
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw reader.error("is not a plain file");
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
            return reader.read(in, Files.size(file));
        } catch (IOException e) {
            throw reader.error("cannot be read: " + TextFiles.reason(e));
        }
    }

    private Content read(InputStream in, long length) throws IOException {
        in.mark(PROBE);
        byte[] start = in.readNBytes(PROBE);
        in.reset();
        int mark = start.length < 2 ? 0 : (start[0] & 0xff) << 8 | (start[1] & 0xff);
        boolean utf16 = mark == 0xfeff || mark == 0xfffe;
        if (start.length >= HEADER) {
            long count = Integer.toUnsignedLong(
                    ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN).getInt(HEADER - 4));
            long room = (length - HEADER) / RECORD;
            // Four letters of text read as a count of over 1e8, while a true count ends in a byte of 0.
            boolean text = utf16 || (start[HEADER - 1] != 0 && length != HEADER + RECORD * count);
            if (!text && count > room && !isPaddedText(start)) {
                throw error(
                        "is no whole STL file: its header counts " + count + " triangles, and it ends after " + room);
            }
            if (!text && count <= room && !isPaddedText(start)) {
                return new Content(true, binary(in, count == 0 ? room : count));
            }
        }
        if (length > MAX_BYTES) {
            throw error("is larger than " + (MAX_BYTES >> 20) + " MB");
        }
        return new Content(false, text(Words.of(in, file)));
    }

    /** Some exporters fill the name of an ASCII solid up with zeros. */
    private static boolean isPaddedText(byte[] start) {
        return new String(start, HEADER, start.length - HEADER, StandardCharsets.ISO_8859_1)
                .matches("(?is).*outer\\s+loop\\s+vertex.*");
    }

    private double[] binary(InputStream in, long count) throws IOException {
        requireAtMost(count, String.valueOf(count));
        DataInputStream data = new DataInputStream(in);
        data.skipNBytes(HEADER);
        ByteBuffer record = ByteBuffer.allocate(RECORD).order(ByteOrder.LITTLE_ENDIAN);
        double[] coordinates = new double[9 * (int) count];
        for (int t = 0; t < count; t++) {
            data.readFully(record.array());
            for (int k = 0; k < 9; k++) {
                coordinates[9 * t + k] = record.getFloat(12 + 4 * k);
            }
        }
        IntStream.range(0, coordinates.length)
                .filter(k -> !Double.isFinite(coordinates[k]))
                .findFirst()
                .ifPresent(k -> {
                    throw error("triangle " + (k / 9 + 1) + " has a coordinate that is not finite");
                });
        return coordinates;
    }

    /** A solid's name is any text up to the end of its line, or up to the first facet. */
    private double[] text(Words words) throws IOException {
        double[] coordinates = new double[9 * 64];
        int length = 0;
        int inFacet = 0;
        boolean name = false;
        boolean afterVertex = false;
        for (String word = words.next(); !word.isEmpty(); word = words.next()) {
            if (afterVertex && !words.startsLine() && Words.isNumber(word)) {
                throw words.error("a vertex needs three numbers, and has more");
            }
            name = ((name && !words.startsLine())
                            || word.equals("solid")
                            || word.equals("endsolid")
                            || word.startsWith("#"))
                    && !word.equals("facet");
            afterVertex = !name && word.equals("vertex");
            if (afterVertex) {
                if (length == coordinates.length) {
                    requireAtMost(length / 9 + 1, "more than " + Solid.MAX_TRIANGLES);
                    coordinates = Arrays.copyOf(coordinates, Math.min(2 * length, 9 * Solid.MAX_TRIANGLES));
                }
                for (int a = 0; a < 3; a++) {
                    coordinates[length++] = words.number(words.next(), "a vertex needs three numbers");
                }
                inFacet++;
            } else if (!name && word.equals("endloop")) {
                if (inFacet != 3) {
                    throw words.error("a facet needs three vertices, not " + inFacet);
                }
                inFacet = 0;
            }
        }
        if (length == 0 || inFacet != 0) {
            throw error("is no whole STL file: neither its length nor its text fits one");
        }
        return length == coordinates.length ? coordinates : Arrays.copyOf(coordinates, length);
    }

    private void requireAtMost(long count, String shown) {
        if (count > Solid.MAX_TRIANGLES) {
            throw error("has " + shown + " triangles, and at most " + Solid.MAX_TRIANGLES
                    + " are read; export it more coarsely");
        }
    }

    private InputException error(String reason) {
        return new InputException("", Spelling.printable(file.toString()) + ": " + reason);
    }
}
