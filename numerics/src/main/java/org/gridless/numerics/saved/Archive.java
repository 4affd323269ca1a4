package org.gridless.numerics.saved;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.gridless.api.InputException;
import org.gridless.api.field.Points;
import org.gridless.spi.Spelling;

/**
 * Named arrays of reals, integers or text, and their bytes in a file. The manual's page on saved solutions describes
 * the format, which must open in every later release. Belongs to one thread.
 */
public final class Archive {
    /** The most bytes of a file. */
    public static final int MAX_BYTES = 1 << 30;

    private static final byte[] MAGIC = "\211GRIDLESS\r\n\032".getBytes(StandardCharsets.ISO_8859_1);
    private static final int VERSION = 1;
    private static final double FARTHEST = 1e100;

    /** The signature, the version and the length of the whole file; and the checksum. */
    private static final int HEAD = MAGIC.length + 2 * Integer.BYTES;

    private static final int TAIL = Integer.BYTES;

    private final Map<String, Object> entries;
    private final String prefix;

    /** An empty one. */
    public Archive() {
        this(new LinkedHashMap<>(), "");
    }

    private Archive(Map<String, Object> entries, String prefix) {
        this.entries = entries;
        this.prefix = prefix;
    }

    /** The entries whose names begin with a name and a dot. */
    public Archive at(Object name) {
        return new Archive(entries, prefix + name + ".");
    }

    public Archive put(String name, double... reals) {
        entries.put(prefix + name, reals);
        return this;
    }

    public Archive putIntegers(String name, int... integers) {
        entries.put(prefix + name, integers);
        return this;
    }

    public Archive put(String name, String text) {
        entries.put(prefix + name, text);
        return this;
    }

    /** Adds some rows, one after another. */
    public Archive put(String name, Stream<double[]> rows) {
        return put(name, rows.flatMapToDouble(Arrays::stream).toArray());
    }

    /** Adds some points, one after another. */
    public Archive put(String name, Points points) {
        return put(name, IntStream.range(0, points.count()).mapToObj(points::point));
    }

    public boolean has(String name) {
        return entries.containsKey(prefix + name);
    }

    /** Refuses the file unless an entry is as the format demands. */
    public void require(boolean holds, String name) {
        if (!holds) {
            throw damaged("its entry " + Spelling.quote(prefix + name) + " is missing or wrong");
        }
    }

    private <T> T get(String name, Class<T> type) {
        require(type.isInstance(entries.get(prefix + name)), name);
        return type.cast(Objects.requireNonNull(entries.get(prefix + name)));
    }

    /** Any number of reals, which may be infinite or NaN. */
    public double[] anyReals(String name) {
        return get(name, double[].class);
    }

    /** So many finite reals. */
    public double[] reals(String name, long count) {
        double[] reals = anyReals(name);
        require(reals.length == count && Arrays.stream(reals).allMatch(Double::isFinite), name);
        return reals;
    }

    public double real(String name) {
        return reals(name, 1)[0];
    }

    /** Any number of rows of finite reals. */
    public double[][] rows(String name, int width) {
        double[] all = reals(name, anyReals(name).length / width * (long) width);
        double[][] rows = new double[all.length / width][];
        Arrays.setAll(rows, k -> Arrays.copyOfRange(all, k * width, (k + 1) * width));
        return rows;
    }

    /** So many rows of finite reals. */
    public double[][] rows(String name, int count, int width) {
        require(anyReals(name).length == (long) count * width, name);
        return rows(name, width);
    }

    /** So many coordinates, whose squares do not overflow. */
    public double[] coordinates(String name, long count) {
        require(Arrays.stream(reals(name, count)).allMatch(x -> Math.abs(x) < FARTHEST), name);
        return anyReals(name);
    }

    /** At least one point. */
    public Points points(String name, int dimension) {
        require(anyReals(name).length > 0, name);
        coordinates(name, anyReals(name).length);
        return Points.ofRows(rows(name, dimension));
    }

    /** Any number of integers, from a least to a greatest. */
    public int[] integers(String name, int least, int most) {
        int[] integers = get(name, int[].class);
        require(Arrays.stream(integers).allMatch(k -> k >= least && k <= most), name);
        return integers;
    }

    /** So many integers, from a least to a greatest. */
    public int[] integers(String name, long count, int least, int most) {
        require(get(name, int[].class).length == count, name);
        return integers(name, least, most);
    }

    public int integer(String name, int least, int most) {
        return integers(name, 1, least, most)[0];
    }

    public String text(String name) {
        return get(name, String.class);
    }

    /** The refusal of a file that has the right checksum, and yet cannot be. */
    public static InputException damaged(String why) {
        return new InputException("", "is damaged: " + why);
    }

    /**
     * The bytes of the file.
     *
     * @throws InputException if they are too many
     */
    public byte[] bytes() {
        long length = (long) HEAD + TAIL;
        for (Map.Entry<String, Object> entry : entries.entrySet()) {
            length += 2L * Integer.BYTES + 1 + utf8(entry.getKey()).length;
            length += entry.getValue() instanceof double[] reals
                    ? (long) Double.BYTES * reals.length
                    : entry.getValue() instanceof int[] integers
                            ? (long) Integer.BYTES * integers.length
                            : utf8((String) entry.getValue()).length;
        }
        InputException.require(length <= MAX_BYTES, "", "it would take more than 1 GiB");
        ByteBuffer out = ByteBuffer.allocate((int) length).order(ByteOrder.LITTLE_ENDIAN);
        out.put(MAGIC).putInt(VERSION).putInt((int) length);
        entries.forEach((name, value) -> {
            out.putInt(utf8(name).length).put(utf8(name));
            if (value instanceof double[] reals) {
                out.put((byte) 'd').putInt(reals.length);
                Arrays.stream(reals).forEach(out::putDouble);
            } else if (value instanceof int[] integers) {
                out.put((byte) 'i').putInt(integers.length);
                Arrays.stream(integers).forEach(out::putInt);
            } else {
                out.put((byte) 't').putInt(utf8((String) value).length).put(utf8((String) value));
            }
        });
        return out.putInt(checksum(out.array())).array();
    }

    private static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    private static int checksum(byte[] file) {
        CRC32 sum = new CRC32();
        sum.update(file, 0, file.length - TAIL);
        return (int) sum.getValue();
    }

    /**
     * Reads a file of a known size. A foreign one is refused after its first bytes.
     *
     * @throws InputException with a reason that follows the file's name
     */
    public static Archive read(InputStream in, long size) throws IOException {
        byte[] head = in.readNBytes(HEAD);
        int known = Math.min(head.length, MAGIC.length);
        InputException.require(
                known > 0 && Arrays.equals(head, 0, known, MAGIC, 0, known),
                "",
                known == 0 ? "is empty" : "is not a saved solution of Gridless");
        InputException.require(head.length == HEAD, "", "is cut short: it has " + size + " bytes");
        ByteBuffer start = ByteBuffer.wrap(head).order(ByteOrder.LITTLE_ENDIAN);
        int version = start.getInt(MAGIC.length);
        InputException.require(
                version == VERSION,
                "",
                "has the format version " + Integer.toUnsignedString(version) + ", and this Gridless reads " + VERSION
                        + "; it is damaged, or needs a later release");
        int length = start.getInt(MAGIC.length + Integer.BYTES);
        if (length < HEAD + TAIL || length > MAX_BYTES || length < size) {
            throw damaged("it has " + size + " bytes, and says " + Integer.toUnsignedString(length));
        }
        InputException.require(size == length, "", "is cut short: it has " + size + " of its " + length + " bytes");
        byte[] all = Arrays.copyOf(head, length);
        in.readNBytes(all, HEAD, length - HEAD);
        ByteBuffer body = ByteBuffer.wrap(all).order(ByteOrder.LITTLE_ENDIAN);
        if (body.getInt(length - TAIL) != checksum(all)) {
            throw damaged("its checksum does not match");
        }
        Archive archive = new Archive();
        for (body.position(HEAD).limit(length - TAIL); body.hasRemaining(); ) {
            String name = text(body);
            archive.require(body.hasRemaining() && !archive.has(name), name);
            archive.entries.put(name, value(body));
        }
        return archive;
    }

    private static Object value(ByteBuffer in) {
        return switch (in.get()) {
            case 'd' ->
                DoubleStream.generate(in::getDouble)
                        .limit(count(in, Double.BYTES))
                        .toArray();
            case 'i' ->
                IntStream.generate(in::getInt).limit(count(in, Integer.BYTES)).toArray();
            case 't' -> text(in);
            default -> throw damaged("an entry has an unknown type");
        };
    }

    private static String text(ByteBuffer in) {
        byte[] text = new byte[count(in, 1)];
        in.get(text);
        return new String(text, StandardCharsets.UTF_8);
    }

    private static int count(ByteBuffer in, int width) {
        int count = in.remaining() < Integer.BYTES ? -1 : in.getInt();
        if (count < 0 || count > in.remaining() / width) {
            throw damaged("an entry runs past its end");
        }
        return count;
    }
}
