package org.gridless.cli;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.gridless.api.InputException;
import org.gridless.cli.plot.Plot;
import org.gridless.runtime.Report;
import org.gridless.runtime.internal.TextFiles;
import org.gridless.spi.output.Figure;

/** A file named by {@code --out} or {@code --plot}. It appears whole or not at all. */
record OutputFile(String flag, Path path, OutputFile.Format format) {
    /** Writes a report in one format. */
    interface Format {
        void write(Report report, OutputStream out) throws IOException;
    }

    /** A file for {@code --out}. */
    static OutputFile results(Path path, Path problem) {
        Format json = (report, out) -> JsonReport.write(report, text(out));
        return of("--out", Map.of("json", json, "csv", OutputFile::csv, "vtk", VtkReport::write), path, problem);
    }

    /** Checks the place for the table of a sweep, which writes it row by row. */
    static Path table(Path path, Path problem) {
        return of("--out", Map.of("csv", OutputFile::csv), path, problem).path();
    }

    /** A file for {@code --plot}. */
    static OutputFile plot(Path path, Path problem) {
        return of(
                "--plot",
                Map.of(
                        "png",
                        (report, out) -> draw(report, false, out),
                        "svg",
                        (report, out) -> draw(report, true, out)),
                path,
                problem);
    }

    /** Writes a text that belongs to no report. */
    static void write(String flag, Path path, String content) {
        replace(flag, path, out -> out.write(content.getBytes(StandardCharsets.UTF_8)));
    }

    private static void csv(Report report, OutputStream out) throws IOException {
        Writer text = text(out);
        CsvReport.write(report, text);
        text.flush();
    }

    private static Writer text(OutputStream out) {
        return new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
    }

    private static void draw(Report report, boolean svg, OutputStream out) throws IOException {
        Figure figure = report.figure().get().orElseThrow(() -> new IOException("this result has nothing to draw"));
        draw(report.title().isBlank() ? report.kind() : report.title(), figure, svg, out);
    }

    private static void draw(String title, Figure figure, boolean svg, OutputStream out) throws IOException {
        try {
            Plot.write(title, figure, svg, out);
        } catch (InternalError | LinkageError e) {
            throw new IOException("Java found no fonts or graphics libraries; install fontconfig and a font", e);
        }
    }

    /** Checks all that can be checked before the solve. */
    private static OutputFile of(String flag, Map<String, Format> formats, Path path, Path problem) {
        String name = String.valueOf(path.getFileName());
        Format format = formats.get(name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT));
        if (format == null) {
            throw refusal(flag, path, "its name must end in ." + String.join(" or .", new TreeSet<>(formats.keySet())));
        }
        Path folder = path.toAbsolutePath().getParent();
        if (Files.isDirectory(path) || folder == null || !Files.isDirectory(folder)) {
            throw refusal(flag, path, Files.isDirectory(path) ? "it is a folder" : "its folder does not exist");
        }
        try {
            if (Files.exists(path) && Files.exists(problem) && Files.isSameFile(path, problem)) {
                throw refusal(flag, path, "it is the problem file");
            }
            return new OutputFile(flag, Files.exists(path) ? path.toRealPath() : path, format);
        } catch (IOException e) {
            throw refusal(flag, path, TextFiles.reason(e));
        }
    }

    void write(Report report) {
        replace(flag, path, out -> format.write(report, out));
    }

    /** Draws a figure that belongs to no report. */
    void write(String title, Figure figure) {
        replace(
                flag,
                path,
                out -> draw(
                        title, figure, path.toString().toLowerCase(Locale.ROOT).endsWith(".svg"), out));
    }

    private interface Content {
        void write(OutputStream out) throws IOException;
    }

    private static void replace(String flag, Path path, Content content) {
        Path partial = path.resolveSibling(
                "." + path.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        partial.toFile().deleteOnExit();
        try {
            try {
                try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
                    content.write(out);
                }
                Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException e) {
            throw refusal(flag, path, TextFiles.reason(e));
        } catch (UncheckedIOException e) {
            throw refusal(flag, path, TextFiles.reason(Objects.requireNonNull(e.getCause())));
        }
    }

    private static InputException refusal(String flag, Path path, String reason) {
        return new InputException(flag, "cannot write " + path + ": " + reason);
    }
}
