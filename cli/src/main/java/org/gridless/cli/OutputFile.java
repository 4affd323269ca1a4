package org.gridless.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.gridless.api.InputException;
import org.gridless.runtime.Report;
import org.gridless.runtime.internal.TextFiles;

/** A file named by {@code --out}. It appears whole or not at all. */
record OutputFile(Path path, OutputFile.Format format) {
    private static final Map<String, Format> FORMATS = new TreeMap<>(Map.of(
            "json", (report, out) -> JsonReport.write(report, out),
            "csv", (report, out) -> CsvReport.write(report, out)));

    /** Writes a report in one format. */
    interface Format {
        void write(Report report, Writer out) throws IOException;
    }

    /** Checks all that can be checked before the solve. */
    static OutputFile of(Path path, Path problem) {
        String name = String.valueOf(path.getFileName());
        Format format = FORMATS.get(name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT));
        if (format == null) {
            throw refusal(path, "its name must end in ." + String.join(" or .", FORMATS.keySet()));
        }
        Path folder = path.toAbsolutePath().getParent();
        if (Files.isDirectory(path) || folder == null || !Files.isDirectory(folder)) {
            throw refusal(path, Files.isDirectory(path) ? "it is a folder" : "its folder does not exist");
        }
        try {
            if (Files.exists(path) && Files.exists(problem) && Files.isSameFile(path, problem)) {
                throw refusal(path, "it is the problem file");
            }
            return new OutputFile(Files.exists(path) ? path.toRealPath() : path, format);
        } catch (IOException e) {
            throw refusal(path, TextFiles.reason(e));
        }
    }

    void write(Report report) {
        Path partial = path.resolveSibling(
                "." + path.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        partial.toFile().deleteOnExit();
        try {
            try {
                try (Writer out = Files.newBufferedWriter(partial)) {
                    format.write(report, out);
                }
                Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            throw refusal(path, TextFiles.reason(e));
        } catch (UncheckedIOException e) {
            throw refusal(path, TextFiles.reason(Objects.requireNonNull(e.getCause())));
        }
    }

    private static InputException refusal(Path path, String reason) {
        return new InputException("--out", "cannot write " + path + ": " + reason);
    }
}
