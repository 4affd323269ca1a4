package org.gridless.runtime.internal.sweep;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.runtime.internal.Document;
import org.gridless.runtime.internal.InputFiles;

/** The runs of a sweep, by their index. */
public record Plan(Document document, List<Axis> axes) {
    private static final double MAX_RUNS = 1e12;

    public Plan {
        axes = List.copyOf(axes);
        Set<String> names = new HashSet<>();
        double runs = 1;
        for (Axis axis : axes) {
            runs *= (double) axis.count();
            if (!names.add(axis.name())) {
                throw new InputException(axis.name(), "is swept twice");
            }
            if (runs > MAX_RUNS) {
                throw new InputException(axis.name(), "a sweep has at most 1e12 runs");
            }
        }
    }

    /** A copy with one more axis, which varies fastest. */
    public Plan over(Axis axis) {
        return new Plan(document, Stream.concat(axes.stream(), Stream.of(axis)).toList());
    }

    public long size() {
        long size = 1;
        for (Axis axis : axes) {
            size *= axis.count();
        }
        return size;
    }

    /** The swept values of a run, by name. */
    Map<String, String> values(long index) {
        Map<String, String> values = new LinkedHashMap<>();
        long stride = size();
        for (Axis axis : axes) {
            stride /= axis.count();
            values.put(axis.name(), axis.value(index / stride % axis.count()));
        }
        return Collections.unmodifiableMap(values);
    }

    /** The problem with some swept values. */
    Document document(Map<String, String> values) {
        Document swept = document;
        for (Map.Entry<String, String> value : values.entrySet()) {
            swept = swept.swept(value.getKey(), value.getValue());
        }
        return swept;
    }

    /** The files that a run may read: each value, in the problem or swept, that names one. */
    public List<Path> files() {
        Set<Path> files = new LinkedHashSet<>(document.files());
        for (Axis axis : axes) {
            if (axis instanceof Axis.Listed listed) {
                for (String value : listed.values()) {
                    files.addAll(document.files(axis.name(), value));
                }
            }
        }
        return List.copyOf(files);
    }

    /** Those files, and the problem's own. */
    public InputFiles inputs() {
        return InputFiles.of(document).and(files());
    }

    /** A digest of all that decides the rows, with some further files. Comments and layout do not count. */
    String fingerprint(List<Path> more) throws IOException {
        MessageDigest digest;
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
        StringBuilder text = new StringBuilder(document.content());
        for (Axis axis : axes) {
            text.append('\n').append(axis.name()).append('=').append(axis.count());
            if (axis instanceof Axis.Range range) {
                text.append(':').append(Double.toHexString(range.from())).append(':');
                text.append(Double.toHexString(range.to())).append(range.logarithmic() ? ":log" : "");
            } else {
                ((Axis.Listed) axis).values().forEach(value -> text.append('\0').append(value));
            }
        }
        digest.update(text.toString().getBytes(StandardCharsets.UTF_8));
        try (OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
            for (Path file : Stream.concat(files().stream(), more.stream()).toList()) {
                sink.write(("\n" + Files.copy(file, sink) + "\n").getBytes(StandardCharsets.UTF_8));
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }
}
