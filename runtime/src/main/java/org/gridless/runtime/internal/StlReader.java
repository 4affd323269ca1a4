package org.gridless.runtime.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import java.util.StringTokenizer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Solid;
import org.gridless.spi.Entry;
import org.gridless.spi.Spelling;

/** Reads an STL file. It is binary if its length fits its count of triangles, whatever it starts with. */
final class StlReader {
    private static final int MAX_BYTES = 512 << 20;
    private static final int HEADER = 84;
    private static final int RECORD = 50;

    /** Exporters write the decimal mark of their locale, and never group thousands. */
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++[.,]?\\d*+|\\.\\d++)([ed][-+]?\\d++)?");

    private final Path file;
    private final Entry entry;
    private final DoubleStream.Builder coordinates = DoubleStream.builder();
    private int line;
    private int inFacet;
    private int awaited;

    private StlReader(Entry entry) {
        this.entry = entry;
        file = entry.path();
    }

    static Domain read(Entry entry) {
        StlReader reader = new StlReader(entry);
        if (Files.exists(reader.file) && !Files.isRegularFile(reader.file)) {
            throw entry.error(reader.file + " is not a plain file");
        }
        double[] all = reader.coordinates(reader.naming(() -> TextFiles.bytes(reader.file, MAX_BYTES)));
        return reader.naming(() -> Solid.of(all));
    }

    private <T> T naming(Supplier<T> step) {
        try {
            return step.get();
        } catch (InputException e) {
            throw entry.error(file + ": " + e.reason());
        }
    }

    private double[] coordinates(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length >= HEADER && bytes.length == HEADER + (long) RECORD * buffer.getInt(HEADER - 4)) {
            return IntStream.range(0, 9 * buffer.getInt(HEADER - 4))
                    .mapToDouble(k -> buffer.getFloat(HEADER + k / 9 * RECORD + 12 + k % 9 * 4))
                    .toArray();
        }
        for (Iterator<String> lines = TextFiles.decode(bytes).lines().iterator(); lines.hasNext(); ) {
            line++;
            read(new StringTokenizer(lines.next().toLowerCase(Locale.ROOT), " \t\f\u00a0\ufeff"));
        }
        double[] all = coordinates.build().toArray();
        if (all.length == 0 || inFacet != 0) {
            throw entry.error(file + " is no whole STL file: neither its length nor its text fits one");
        }
        return all;
    }

    /** One line, which may hold any part of the facets. A solid's name is any text up to the first facet. */
    private void read(StringTokenizer words) {
        boolean name = false;
        boolean afterVertex = false;
        while (words.hasMoreTokens()) {
            String word = words.nextToken().replace('\u2212', '-');
            if (awaited > 0) {
                if (!NUMBER.matcher(word).matches()) {
                    throw error("a vertex needs three numbers, and " + Spelling.quote(word) + " is none");
                }
                coordinates.add(Double.parseDouble(word.replace(',', '.').replace('d', 'e')));
                afterVertex = --awaited == 0;
                continue;
            }
            if (afterVertex && NUMBER.matcher(word).matches()) {
                throw error("a vertex needs three numbers, and has more");
            }
            afterVertex = false;
            name = (name || word.equals("solid") || word.equals("endsolid") || word.startsWith("#"))
                    && !word.equals("facet");
            if (!name && word.equals("vertex")) {
                awaited = 3;
                inFacet++;
            } else if (!name && word.equals("endloop")) {
                if (inFacet != 3) {
                    throw error("a facet needs three vertices, not " + inFacet);
                }
                inFacet = 0;
            }
        }
    }

    private InputException error(String reason) {
        return entry.error(file + ":" + line + ": " + reason);
    }
}
