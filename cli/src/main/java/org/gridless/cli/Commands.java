package org.gridless.cli;

import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.runtime.internal.InputFiles;
import org.gridless.runtime.internal.Version;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The commands and their flags. */
@Command(
        name = "gridless",
        description = "Solves problems that a grid cannot afford.",
        mixinStandardHelpOptions = true,
        versionProvider = Commands.Versions.class,
        scope = ScopeType.INHERIT,
        subcommands = {SweepCommand.class, EvaluateCommand.class, InspectCommand.class},
        synopsisSubcommandLabel = "COMMAND",
        footer = "%nExit codes: 0 solved; 2 the input is wrong; 3 the accuracy was not reached.")
final class Commands {
    private static final double MAX_SECONDS = 1e9;

    private final Terminal terminal;
    private final Supplier<Gridless> stock;

    @Option(
            names = "--plugins",
            paramLabel = "JAR_OR_FOLDER",
            scope = ScopeType.INHERIT,
            description = "Load further plugins from a jar, or from a folder of jars or classes.")
    private List<Path> plugins = new ArrayList<>();

    Commands(Terminal terminal, Supplier<Gridless> stock) {
        this.stock = stock;
        this.terminal = terminal;
    }

    @Command(name = "solve", description = "Solve a problem file.")
    int solve(
            @Parameters(paramLabel = "FILE", description = "A problem file, in YAML or JSON.") Path path,
            @Option(
                            names = "--set",
                            paramLabel = "NAME=VALUE",
                            description = "Override a parameter, or any key by its path.")
                    @Nullable
                    List<String> settings,
            @Option(names = "--json", description = "Print the results as JSON.") boolean json,
            @Option(
                            names = "--out",
                            paramLabel = "FILE",
                            description =
                                    "Also write the results to a .json, .csv or .vtk file, a surface to .vtu or .pvd, a grid to .tif or .nc, a design to .stl, or the solution itself to .gridless.")
                    @Nullable
                    List<Path> outputs,
            @Option(
                            names = "--plot",
                            paramLabel = "FILE",
                            description =
                                    "Draw the solution to a .png or .svg file, or to an .html page that can be turned.")
                    @Nullable
                    List<Path> plots,
            @Option(
                            names = "--time-limit",
                            paramLabel = "SECONDS",
                            description = "Stop after so long, and name the best answer so far (exit 3).")
                    @Nullable
                    Double seconds,
            @Option(names = "--verbose", description = "Tell of each round of refinement on standard error.")
                    boolean verbose) {
        InputException.require(
                seconds == null || (seconds > 0 && seconds <= MAX_SECONDS),
                "--time-limit",
                "must be a positive number of seconds, at most 1e9");
        InputException.require(
                !path.toString().endsWith(".gridless"),
                "",
                path + " is a saved solution, and no problem file; read it with 'gridless evaluate'");
        ProblemFile file = ProblemFile.read(path);
        for (String setting : settings == null ? List.<String>of() : settings) {
            Map.Entry<String, String> pair = setting(setting);
            file = file.with(pair.getKey(), pair.getValue());
        }
        InputFiles inputs = new InputFiles(file.files()).and(PluginPath.files(plugins));
        List<OutputFile> files = OutputFile.all(
                Objects.requireNonNullElse(outputs, List.of()), Objects.requireNonNullElse(plots, List.of()), inputs);
        List<String> readings = new ArrayList<>();
        Report report;
        try (ProgressLine progress = new ProgressLine(terminal, System::nanoTime)) {
            // The line of progress would run into those of the log.
            Gridless solver = (verbose ? gridless() : gridless().withProgress(progress))
                    .withLogger(new VerboseLog(terminal, verbose));
            report = (seconds == null ? solver : solver.withTimeLimit(Duration.ofNanos((long) (seconds * 1e9))))
                    .solve(file, readings::add);
        } catch (NotSolvedException e) {
            throw new NotSolvedException(path + ": not solved: " + e.reason(), e.advice());
        }
        Report drawn = FineHistory.of(
                report,
                file,
                gridless(),
                seconds == null ? MAX_SECONDS : seconds,
                text -> terminal.message("warning: " + text));
        return Outputs.write(report, drawn, readings, json, files, terminal);
    }

    @Command(name = "list", description = "List the kinds, methods and parts, and the plugin each comes from.")
    void list(
            @Parameters(paramLabel = "TYPE", arity = "0..1", description = "Only these, such as methods.") @Nullable
                    String type) {
        new Catalog(gridless().catalog(), terminal.out()).list(type);
    }

    @Command(name = "describe", description = "Say what a kind, method or part is, with its keys and their defaults.")
    void describe(@Parameters(paramLabel = "NAME", description = "A name from 'gridless list'.") String name) {
        new Catalog(gridless().catalog(), terminal.out()).describe(name);
    }

    @Command(name = "init", description = "Print a commented problem file that runs.")
    void init(@Parameters(paramLabel = "KIND", description = "A name from 'gridless list kinds'.") String kind) {
        new Catalog(gridless().catalog(), terminal.out()).init(kind);
    }

    @Command(name = "reference", description = "Write the reference of all keys, and a JSON Schema for editors.")
    void reference(
            @Parameters(paramLabel = "FOLDER", description = "Gets reference.md and problem.schema.json.")
                    Path folder) {
        Reference reference = new Reference(gridless().catalog());
        StringWriter schema = new StringWriter();
        JsonReport.write(new Schema(reference).tree(), true, schema);
        OutputFile.write("reference", folder.resolve("reference.md"), reference.markdown());
        OutputFile.write("reference", folder.resolve("problem.schema.json"), schema.toString());
    }

    /** The name and the value of a {@code --set}. */
    static Map.Entry<String, String> setting(String text) {
        int equals = text.indexOf('=');
        if (equals < 1) {
            throw new InputException("--set", "expected NAME=VALUE, not " + Spelling.quote(text));
        }
        return Map.entry(text.substring(0, equals).strip(), text.substring(equals + 1));
    }

    Terminal terminal() {
        return terminal;
    }

    List<Path> plugins() {
        return plugins;
    }

    /** The loader of the plugins. Services that are no parts, such as the dense factorizations, are looked up there too. */
    ClassLoader loadPlugins() {
        ClassLoader loader = PluginPath.loader(plugins);
        Thread.currentThread().setContextClassLoader(loader);
        return loader;
    }

    private Gridless gridless() {
        return plugins.isEmpty() ? stock.get() : Gridless.discover(loadPlugins());
    }

    /** The versions of Gridless and of Java. */
    static final class Versions implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "gridless " + Version.CURRENT,
                "Java " + Runtime.version() + ", " + Kernels.best().name() + " kernels"
            };
        }
    }
}
