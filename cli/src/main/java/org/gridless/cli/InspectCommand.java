package org.gridless.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.runtime.internal.InputFiles;
import org.gridless.runtime.internal.Inspection;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Scene;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** The command {@code inspect}. */
@Command(name = "inspect", description = "Say how a table, an STL file or a mesh is read.")
final class InspectCommand implements Runnable {
    private static final String COLUMNS = "columns";
    private static final String FACES = "faces";

    /** The headings of the findings that are tables. A note needs none. */
    private static final Map<String, List<String>> TABLES = Map.of(
            COLUMNS, List.of("column", "name", "missing", "min", "max", "note"),
            FACES, List.of("face", "area", "shape", "normal"));

    @ParentCommand
    private @Nullable Commands parent;

    @Parameters(paramLabel = "FILE", description = "A table, or a file whose name ends in .stl, .obj or .ply.")
    private Path path = Path.of("");

    @Option(
            names = "--set",
            paramLabel = "NAME=VALUE",
            description =
                    "A key that may stand beside the file: coordinates, values, missing, decimal, scale, or crease.")
    private List<String> settings = new ArrayList<>();

    @Option(names = "--json", description = "Print the findings as JSON.")
    private boolean json;

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description = "Show a part or a mesh on an .html page, where a click names a face.")
    private @Nullable Path plot;

    @Override
    public void run() {
        Terminal terminal = Objects.requireNonNull(parent).terminal();
        Map<String, String> options = new LinkedHashMap<>();
        settings.stream().map(Commands::setting).forEach(pair -> options.put(pair.getKey(), pair.getValue()));
        Set<String> warnings = new LinkedHashSet<>();
        OutputFile page = plot == null ? null : OutputFile.plot(plot, new InputFiles(List.of(path)), "html");
        Results summary = Inspection.of(path, options, warnings::add);
        if (page != null) {
            page.write(
                    String.valueOf(path.getFileName()),
                    new Scene(Inspection.shape(path, options), List.of()),
                    List.copyOf(warnings));
        }
        warnings.forEach(warning -> terminal.message("warning: " + warning));
        if (json) {
            JsonReport.write(summary.with("warnings", List.copyOf(warnings)), false, terminal.out());
            return;
        }
        terminal.out().println(Spelling.printable(path.toString()));
        TextReport.write(summary, name -> !TABLES.containsKey(name), terminal.out());
        TABLES.forEach((name, headings) -> {
            if (summary.entries().get(name) instanceof List<?> rows) {
                terminal.out().println();
                table(headings, rows, terminal.out());
            }
        });
    }

    private static void table(List<String> headings, List<?> items, PrintWriter out) {
        List<List<String>> rows = new ArrayList<>(
                List.of(headings.stream().filter(name -> !name.equals("note")).toList()));
        for (Object item : items) {
            rows.add(headings.stream()
                    .map(heading -> TextReport.format(((Results) item).entries().getOrDefault(heading, "")))
                    .toList());
        }
        int[] widths = IntStream.range(0, headings.size())
                .map(c -> rows.stream()
                        .mapToInt(row -> c < row.size() ? row.get(c).length() : 0)
                        .max()
                        .orElseThrow())
                .toArray();
        for (List<String> row : rows) {
            out.println(Spelling.printable(IntStream.range(0, row.size())
                    .mapToObj(c -> "  " + Catalog.pad(row.get(c), widths[c]))
                    .collect(Collectors.joining())
                    .stripTrailing()));
        }
    }
}
