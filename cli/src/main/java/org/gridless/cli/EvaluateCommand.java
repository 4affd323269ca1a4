package org.gridless.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.runtime.Report;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.InputFiles;
import org.gridless.runtime.internal.Registry;
import org.gridless.runtime.internal.SavedFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** The command {@code evaluate}. */
@Command(
        name = "evaluate",
        description = "Evaluate a saved solution: where its problem reported it, or at other points.")
final class EvaluateCommand implements Callable<Integer> {
    @ParentCommand
    private @Nullable Commands parent;

    @Parameters(paramLabel = "FILE", description = "A file from 'solve --out NAME.gridless'.")
    private Path file = Path.of("");

    @Option(names = "--at", paramLabel = "X,Y,Z", description = "A point; repeat it for more.")
    private List<String> at = new ArrayList<>();

    @Option(names = "--grid", paramLabel = "NX,NY,NZ", description = "The points of a grid that lie in the domain.")
    private @Nullable String grid;

    @Option(names = "--points", paramLabel = "FILE", description = "A data file of points.")
    private @Nullable Path points;

    @Option(names = "--derivatives", paramLabel = "NAME,...", description = "Such as x,y,xx,laplacian.")
    private @Nullable String derivatives;

    @Option(names = "--json", description = "Print the results as JSON.")
    private boolean json;

    @Option(names = "--out", paramLabel = "FILE", description = "Also write the results, as solve does.")
    private List<Path> outputs = new ArrayList<>();

    @Option(names = "--plot", paramLabel = "FILE", description = "Draw the solution to a .png or .svg file.")
    private List<Path> plots = new ArrayList<>();

    @Override
    public Integer call() {
        Commands commands = Objects.requireNonNull(parent);
        InputFiles inputs = new InputFiles(
                Stream.concat(Stream.of(file), Stream.ofNullable(points)).toList());
        List<OutputFile> files = OutputFile.all(outputs, plots, inputs.and(PluginPath.files(commands.plugins())));
        Map<String, Object> wishes = wishes();
        Engine engine = new Engine(new Registry(Registry.plugins(commands.loadPlugins())));
        Report report;
        try {
            report = new SavedFiles(engine).evaluate(file, wishes);
        } catch (InputException e) {
            String flag = e.key().replaceFirst("^evaluate(\\.file|$)", "points").replaceFirst("^evaluate\\.", "");
            throw e.key().isEmpty() ? e : new InputException("--" + flag.replaceFirst("\\..*", ""), e.reason());
        }
        return Outputs.write(report, List.of(), json, files, commands.terminal());
    }

    private Map<String, Object> wishes() {
        Map<String, Object> places = new HashMap<>();
        if (!at.isEmpty()) {
            places.put("at", at.stream().map(EvaluateCommand::items).toList());
        }
        Optional.ofNullable(grid)
                .ifPresent(counts -> places.put("grid", counts.contains(",") ? items(counts) : counts));
        Optional.ofNullable(points).ifPresent(path -> places.put("file", path.toString()));
        InputException.require(places.size() <= 1, "", "give one of --at, --grid and --points");
        Map<String, Object> wishes = new HashMap<>(places.isEmpty() ? Map.of() : Map.of("evaluate", places));
        Optional.ofNullable(derivatives).ifPresent(names -> wishes.put("derivatives", items(names)));
        return wishes;
    }

    private static List<String> items(String text) {
        return Stream.of(text.split(",", -1)).map(String::strip).toList();
    }
}
