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
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.cli.grid.GeoTiff;
import org.gridless.cli.grid.Grid;
import org.gridless.cli.grid.NetCdf;
import org.gridless.cli.plot.Plot;
import org.gridless.runtime.Report;
import org.gridless.runtime.internal.InputFiles;
import org.gridless.runtime.internal.SavedFiles;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Scene;

/** A file named by {@code --out} or {@code --plot}. It appears whole or not at all. */
record OutputFile(String flag, Path path, String ending, OutputFile.Format format) {
    /** The most states of a time series, each of which is a file of a few megabytes. */
    private static final int MAX_STATES = 2000;

    /** Writes a report in one format. */
    interface Format {
        void write(Report report, List<String> inputs, OutputStream out) throws IOException;
    }

    /** A file for {@code --out}. */
    static OutputFile results(Path path, InputFiles read) {
        Format json = (report, inputs, out) -> JsonReport.write(report, inputs, text(out));
        Format tiff =
                (report, inputs, out) -> GeoTiff.write(Grid.of(report.tables().get()), out);
        return of(
                "--out",
                Map.of(
                        "tif",
                        tiff,
                        "tiff",
                        tiff,
                        "nc",
                        (report, inputs, out) -> NetCdf.write(
                                report.title().isBlank() ? report.kind() : report.title(),
                                Grid.of(report.tables().get()),
                                out),
                        "json",
                        json,
                        "gridless",
                        OutputFile::saved,
                        "stl",
                        (report, inputs, out) -> StlReport.write(report, out),
                        "csv",
                        OutputFile::csv,
                        "vtk",
                        (report, inputs, out) -> VtkReport.write(report, out),
                        "vtu",
                        OutputFile::vtu,
                        "pvd",
                        (report, inputs, out) -> series(report, path, read, out)),
                path,
                read);
    }

    /** The files for {@code --out} and {@code --plot}, which must differ. */
    static List<OutputFile> all(List<Path> outputs, List<Path> plots, InputFiles read) {
        List<OutputFile> files = Stream.concat(
                        outputs.stream().map(out -> results(out, read)),
                        plots.stream().map(out -> plot(out, read, "png", "svg", "html")))
                .toList();
        requireDistinct(files);
        return files;
    }

    /** Checks the place for the table of a sweep, which writes it row by row. */
    static OutputFile table(Path path, InputFiles read) {
        return of("--out", Map.of("csv", OutputFile::csv), path, read);
    }

    /** A file for {@code --plot}, with one of some endings. */
    static OutputFile plot(Path path, InputFiles read, String... endings) {
        Map<String, Format> formats = new HashMap<>(Map.of(
                "png", (report, inputs, out) -> draw(report, false, out),
                "svg", (report, inputs, out) -> draw(report, true, out),
                "html", OutputFile::page));
        formats.keySet().retainAll(List.of(endings));
        return of("--plot", formats, path, read);
    }

    private static void page(Report report, List<String> inputs, OutputStream out) throws IOException {
        Scene scene = report.scene()
                .orElseThrow(
                        () -> new IOException(
                                "a page shows a field on a solid, a plane domain or a surface, and this result has none; try .png or .svg"));
        ScenePage.write(report.title().isBlank() ? report.kind() : report.title(), scene, report.warnings(), out);
    }

    /** Writes a text that belongs to no report. */
    static void write(String flag, Path path, String content) {
        replace(flag, path, out -> out.write(content.getBytes(StandardCharsets.UTF_8)));
    }

    private static void csv(Report report, List<String> inputs, OutputStream out) throws IOException {
        Writer text = text(out);
        CsvReport.write(report, text);
        text.flush();
    }

    private static void saved(Report report, List<String> inputs, OutputStream out) throws IOException {
        try {
            out.write(SavedFiles.bytes(report));
        } catch (InputException e) {
            throw new IOException(e.reason(), e);
        }
    }

    private static void vtu(Report report, List<String> inputs, OutputStream out) throws IOException {
        Mesh mesh = VtuReport.mesh(report);
        VtuReport.write(mesh, mesh.last().get(), out);
    }

    /** Writes NAME.0.vtu, NAME.1.vtu and so on beside NAME.pvd. None replaces an older one until all are complete. */
    private static void series(Report report, Path path, InputFiles read, OutputStream out) throws IOException {
        Mesh mesh = VtuReport.mesh(report);
        List<Mesh.State> states = mesh.history().isEmpty() ? List.of(new Mesh.State(0, mesh.last())) : mesh.history();
        if (states.size() > MAX_STATES) {
            throw new IOException("the history has " + states.size() + " times, and a series at most " + MAX_STATES);
        }
        Path real = Files.exists(path) ? path.toRealPath() : path;
        String stem = String.valueOf(real.getFileName()).replaceFirst("\\.[^.]*$", "");
        List<String> names = IntStream.range(0, states.size())
                .mapToObj(k -> stem + "." + k + ".vtu")
                .toList();
        List<Path> targets = names.stream()
                .map(name -> results(real.resolveSibling(name), read).path)
                .toList();
        List<Path> partials = targets.stream().map(OutputFile::partial).toList();
        try {
            for (int k = 0; k < states.size(); k++) {
                partials.get(k).toFile().deleteOnExit();
                try (OutputStream file = Files.newOutputStream(partials.get(k), StandardOpenOption.CREATE_NEW)) {
                    VtuReport.write(mesh, states.get(k).table().get(), file);
                }
            }
            for (int k = 0; k < states.size(); k++) {
                Files.move(partials.get(k), targets.get(k), StandardCopyOption.ATOMIC_MOVE);
            }
        } finally {
            for (Path partial : partials) {
                Files.deleteIfExists(partial);
            }
        }
        VtuReport.writeSeries(states, names, out);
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
    private static OutputFile of(String flag, Map<String, Format> formats, Path path, InputFiles read) {
        String name = String.valueOf(path.getFileName());
        String ending = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
        Format format = formats.get(ending);
        if (format == null) {
            throw refusal(flag, path, "its name must end in ." + String.join(" or .", new TreeSet<>(formats.keySet())));
        }
        Path folder = path.toAbsolutePath().getParent();
        if (Files.isDirectory(path) || folder == null || !Files.isDirectory(folder)) {
            throw refusal(flag, path, Files.isDirectory(path) ? "it is a folder" : "its folder does not exist");
        }
        read.conflict(path).ifPresent(reason -> {
            throw refusal(flag, path, reason);
        });
        if (Files.exists(path) && !(Files.isRegularFile(path) && Files.isWritable(path))) {
            throw refusal(flag, path, Files.isRegularFile(path) ? "it is read-only" : "it is not a plain file");
        }
        try {
            Path real = Files.exists(path) ? path.toRealPath() : path;
            // Only a trial shows a folder that takes no files, or a name that is too long.
            Files.delete(Files.createFile(partial(real)));
            if (!Files.exists(real, LinkOption.NOFOLLOW_LINKS)) {
                Files.delete(Files.createFile(real));
            }
            return new OutputFile(flag, real, ending, format);
        } catch (IOException e) {
            throw refusal(flag, path, TextFiles.reason(e));
        }
    }

    /** Refuses two outputs in different formats that are one file through a link. */
    static void requireDistinct(List<OutputFile> files) {
        for (OutputFile file : files) {
            if (files.stream()
                    .anyMatch(other ->
                            !other.ending().equals(file.ending()) && InputFiles.areSame(other.path, file.path))) {
                throw refusal(file.flag, file.path, "another output goes to the same file");
            }
        }
    }

    boolean isPicture() {
        return ending.equals("png") || ending.equals("svg");
    }

    void write(Report report, List<String> inputs) {
        replace(flag, path, out -> format.write(report, inputs, out));
    }

    /** Draws a figure that belongs to no report. */
    void write(String title, Figure figure) {
        replace(flag, path, out -> draw(title, figure, ending.equals("svg"), out));
    }

    /** Writes the page of a scene that belongs to no report. */
    void write(String title, Scene scene, List<String> warnings) {
        replace(flag, path, out -> ScenePage.write(title, scene, warnings, out));
    }

    private interface Content {
        void write(OutputStream out) throws IOException;
    }

    private static Path partial(Path path) {
        return path.resolveSibling(
                ".gridless." + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
    }

    private static void replace(String flag, Path path, Content content) {
        Path partial = partial(path);
        partial.toFile().deleteOnExit();
        try {
            try {
                try (OutputStream out =
                        new BufferedOutputStream(Files.newOutputStream(partial, StandardOpenOption.CREATE_NEW))) {
                    content.write(out);
                }
                PosixFileAttributeView old = Files.getFileAttributeView(path, PosixFileAttributeView.class);
                if (old != null && Files.exists(path)) {
                    Files.setPosixFilePermissions(partial, old.readAttributes().permissions());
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
