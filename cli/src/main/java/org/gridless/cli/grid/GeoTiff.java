package org.gridless.cli.grid;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Table;

/**
 * Writes a plane grid as GeoTIFF: one uncompressed band of doubles a layer, with north at the top. The JDK's TIFF writer
 * does not fit: it drops the field ExtraSamples, so that libtiff warns of every file with several bands.
 */
public final class GeoTiff {
    private static final int ASCII = 2;
    private static final int SHORT = 3;
    private static final int LONG = 4;
    private static final int DOUBLE = 12;

    /** The key directory's version, and then: the model is geographic; a pixel is an area; the system is EPSG 4326. */
    private static final int[] WGS84 = {1, 1, 0, 3, 1024, 0, 1, 2, 1025, 0, 1, 1, 2048, 0, 1, 4326};

    /** The key directory's version, and then: a pixel is an area. */
    private static final int[] UNKNOWN_SYSTEM = {1, 1, 0, 1, 1025, 0, 1, 1};

    /** The file has offsets of 32 bits. */
    private static final long MAX_NUMBERS = 250_000_000;

    private static final int MAX_BANDS = 65_535;

    /** The fields of a TIFF directory that are written, in the order of their numbers. */
    private enum Tag {
        IMAGE_WIDTH(256),
        IMAGE_LENGTH(257),
        BITS_PER_SAMPLE(258),
        COMPRESSION(259),
        PHOTOMETRIC_INTERPRETATION(262),
        STRIP_OFFSETS(273),
        SAMPLES_PER_PIXEL(277),
        ROWS_PER_STRIP(278),
        STRIP_BYTE_COUNTS(279),
        PLANAR_CONFIGURATION(284),
        EXTRA_SAMPLES(338),
        SAMPLE_FORMAT(339),
        MODEL_PIXEL_SCALE(33_550),
        MODEL_TIEPOINT(33_922),
        GEO_KEY_DIRECTORY(34_735),
        GDAL_METADATA(42_112),
        GDAL_NODATA(42_113);

        private final int number;

        Tag(int number) {
            this.number = number;
        }
    }

    /** The content of a field. */
    private record Content(int type, int count, ByteBuffer bytes) {
        static Content shorts(int... values) {
            ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * values.length);
            Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
            return new Content(SHORT, values.length, bytes);
        }

        static Content longs(int... values) {
            ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
            Arrays.stream(values).forEach(bytes::putInt);
            return new Content(LONG, values.length, bytes);
        }

        static Content doubles(double... values) {
            ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
            Arrays.stream(values).forEach(bytes::putDouble);
            return new Content(DOUBLE, values.length, bytes);
        }

        static Content text(String text) {
            byte[] bytes = (text + '\0').getBytes(StandardCharsets.US_ASCII);
            return new Content(ASCII, bytes.length, ByteBuffer.wrap(bytes));
        }
    }

    private GeoTiff() {}

    /** Writes a grid whose points become the centers of the pixels. */
    public static void write(Grid grid, OutputStream stream) throws IOException {
        List<Grid.Axis> axes = grid.axes();
        if (axes.size() < 2
                || axes.get(0).count() < 2
                || axes.get(1).count() < 2
                || (axes.size() == 3 && axes.get(2).count() > 1)) {
            throw new IOException("GeoTIFF holds a horizontal grid of at least 2 by 2 points; write .nc");
        }
        int bands = grid.layers().size();
        if (bands == 0 || bands > MAX_BANDS || (long) grid.size() * bands > MAX_NUMBERS) {
            throw new IOException(
                    "GeoTIFF holds 1 to " + MAX_BANDS + " bands and " + MAX_NUMBERS + " numbers; write .nc");
        }
        DataOutputStream out = new DataOutputStream(stream);
        out.write(header(fields(grid, header(fields(grid, 0)).length)));
        int width = axes.get(0).count();
        for (Table.Column layer : grid.layers()) {
            double[] values = grid.filled(layer);
            for (int start = values.length - width; start >= 0; start -= width) {
                out.write(Content.doubles(Arrays.copyOfRange(values, start, start + width))
                        .bytes()
                        .array());
            }
        }
        out.flush();
    }

    /** The fields for bands that start at an offset and follow each other, with one strip a row. */
    private static Map<Tag, Content> fields(Grid grid, int start) {
        Grid.Axis x = grid.axes().get(0);
        Grid.Axis y = grid.axes().get(1);
        int bands = grid.layers().size();
        int strip = Double.BYTES * x.count();
        Map<Tag, Content> fields = new TreeMap<>();
        fields.put(Tag.IMAGE_WIDTH, Content.longs(x.count()));
        fields.put(Tag.IMAGE_LENGTH, Content.longs(y.count()));
        fields.put(Tag.BITS_PER_SAMPLE, Content.shorts(repeated(Double.SIZE, bands)));
        fields.put(Tag.COMPRESSION, Content.shorts(1));
        fields.put(Tag.PHOTOMETRIC_INTERPRETATION, Content.shorts(1));
        fields.put(
                Tag.STRIP_OFFSETS,
                Content.longs(IntStream.range(0, bands * y.count())
                        .map(k -> start + k * strip)
                        .toArray()));
        fields.put(Tag.SAMPLES_PER_PIXEL, Content.shorts(bands));
        fields.put(Tag.ROWS_PER_STRIP, Content.longs(1));
        fields.put(Tag.STRIP_BYTE_COUNTS, Content.longs(repeated(strip, bands * y.count())));
        fields.put(Tag.PLANAR_CONFIGURATION, Content.shorts(bands > 1 ? 2 : 1));
        if (bands > 1) {
            fields.put(Tag.EXTRA_SAMPLES, Content.shorts(repeated(0, bands - 1)));
        }
        fields.put(Tag.SAMPLE_FORMAT, Content.shorts(repeated(3, bands)));
        fields.put(Tag.MODEL_PIXEL_SCALE, Content.doubles(x.step(), y.step(), 0));
        fields.put(Tag.MODEL_TIEPOINT, Content.doubles(0, 0, 0, x.first() - x.step() / 2, y.last() + y.step() / 2, 0));
        fields.put(Tag.GEO_KEY_DIRECTORY, Content.shorts(grid.geographic() ? WGS84 : UNKNOWN_SYSTEM));
        fields.put(
                Tag.GDAL_METADATA,
                Content.text(IntStream.range(0, bands)
                        .mapToObj(band -> "<Item name=\"DESCRIPTION\" sample=\"" + band + "\" role=\"description\">"
                                + escaped(grid.layers().get(band).name()) + "</Item>")
                        .collect(Collectors.joining("", "<GDALMetadata>", "</GDALMetadata>"))));
        fields.put(Tag.GDAL_NODATA, Content.text("nan"));
        return fields;
    }

    private static int[] repeated(int value, int count) {
        return IntStream.generate(() -> value).limit(count).toArray();
    }

    /** The signature, the directory, and the contents of more than four bytes, which do not fit into it. */
    private static byte[] header(Map<Tag, Content> fields) {
        ByteBuffer directory = ByteBuffer.allocate(14 + 12 * fields.size());
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        directory.put(new byte[] {'M', 'M', 0, 42}).putInt(8).putShort((short) fields.size());
        fields.forEach((tag, content) -> {
            byte[] bytes = content.bytes().array();
            directory
                    .putShort((short) tag.number)
                    .putShort((short) content.type())
                    .putInt(content.count());
            if (bytes.length <= Integer.BYTES) {
                directory.put(Arrays.copyOf(bytes, Integer.BYTES));
            } else {
                directory.putInt(directory.capacity() + rest.size());
                rest.writeBytes(Arrays.copyOf(bytes, bytes.length + bytes.length % 2));
            }
        });
        return ByteBuffer.allocate(directory.capacity() + rest.size())
                .put(directory.array())
                .put(rest.toByteArray())
                .array();
    }

    /** The field is ASCII, and GDAL takes the escapes out of it twice. */
    private static String escaped(String text) {
        return Spelling.printable(text)
                .codePoints()
                .mapToObj(c -> c > '~' || "<>&\"".indexOf(c) >= 0 ? "&amp;#" + c + ";" : Character.toString(c))
                .collect(Collectors.joining());
    }
}
