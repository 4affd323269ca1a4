package org.gridless.runtime.internal;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Solid;
import org.gridless.spi.Entry;

/** Reads an STL file. It is binary if its length fits its count of triangles, whatever it starts with. */
final class StlReader {
    private static final int MAX_BYTES = 512 << 20;
    private static final int HEADER = 84;
    private static final int RECORD = 50;

    private StlReader() {}

    static Domain read(Entry entry) {
        Path file = entry.path();
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        } catch (IOException e) {
            throw entry.error(file + " cannot be read: " + TextFiles.reason(e));
        }
        if (bytes.length > MAX_BYTES) {
            throw entry.error(file + " is larger than 512 MB");
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        boolean binary = bytes.length >= HEADER && bytes.length == HEADER + (long) RECORD * buffer.getInt(HEADER - 4);
        double[] coordinates = binary
                ? IntStream.range(0, 9 * buffer.getInt(HEADER - 4))
                        .mapToDouble(k -> buffer.getFloat(HEADER + k / 9 * RECORD + 12 + k % 9 * 4))
                        .toArray()
                : ascii(TextFiles.read(file, MAX_BYTES), entry);
        try {
            return Solid.of(coordinates);
        } catch (InputException e) {
            throw entry.error(file + ": " + e.reason());
        }
    }

    private static double[] ascii(String text, Entry entry) {
        Pattern number = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
        DoubleStream.Builder coordinates = DoubleStream.builder();
        Iterator<String> lines = text.lines().iterator();
        int inFacet = 0;
        for (int line = 1; lines.hasNext(); line++) {
            String[] words = lines.next().strip().split("\\s+", -1);
            if (words[0].equalsIgnoreCase("vertex")) {
                if (words.length != 4
                        || !Arrays.stream(words, 1, 4)
                                .allMatch(word -> word.length() < 100
                                        && number.matcher(word).matches())) {
                    throw entry.error(
                            entry.path() + ":" + line + ": a vertex needs three numbers, with decimal points");
                }
                Arrays.stream(words, 1, 4).mapToDouble(Double::parseDouble).forEach(coordinates);
                inFacet++;
            } else if (words[0].equalsIgnoreCase("endloop")) {
                if (inFacet != 3) {
                    throw entry.error(entry.path() + ":" + line + ": a facet needs three vertices, not " + inFacet);
                }
                inFacet = 0;
            }
        }
        double[] all = coordinates.build().toArray();
        if (all.length == 0 || inFacet != 0) {
            throw entry.error(entry.path() + " is no whole STL file: neither its length nor its text fits one");
        }
        return all;
    }
}
