package org.gridless.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.gridless.api.InputException;
import org.gridless.runtime.Sweep;
import org.gridless.runtime.internal.Document;
import org.gridless.runtime.internal.Engine;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.InputFiles;
import org.gridless.runtime.internal.Registry;
import org.gridless.runtime.internal.sweep.Axis;
import org.gridless.runtime.internal.sweep.Cluster;
import org.gridless.runtime.internal.sweep.Line;
import org.gridless.runtime.internal.sweep.Plan;
import org.gridless.runtime.internal.sweep.Sequence;
import org.gridless.runtime.internal.sweep.SweepTable;
import org.gridless.runtime.internal.sweep.Sweeper;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** The command {@code sweep}. */
@Command(name = "sweep", description = "Solve a problem file for many values, into a table. Run it again to resume.")
final class SweepCommand implements Callable<Integer> {
    @ParentCommand
    private @Nullable Commands parent;

    @Parameters(paramLabel = "FILE", description = "A problem file, in YAML or JSON.")
    private Path path = Path.of("");

    @Option(
            names = "--over",
            required = true,
            paramLabel = "NAME=VALUES",
            description =
                    "FROM:TO:COUNT, FROM:TO:COUNT:log or A,B,C for a parameter or key. Several give every combination.")
    private List<String> ranges = new ArrayList<>();

    @Option(names = "--set", paramLabel = "NAME=VALUE", description = "Override a parameter or key in every run.")
    private List<String> settings = new ArrayList<>();

    @Option(
            names = "--out",
            required = true,
            paramLabel = "TABLE.csv",
            description = "The table, with a row for each run.")
    private Path table = Path.of("");

    @Option(
            names = "--plot",
            paramLabel = "FILE",
            description = "Draw a result against a parameter, to a .png or .svg file.")
    private @Nullable Path plot;

    @Option(names = "--result", paramLabel = "NAME", description = "The result that --plot draws.")
    private @Nullable String result;

    @Option(names = "--against", paramLabel = "NAME", description = "The swept name that --plot draws against.")
    private @Nullable String against;

    @Option(names = "--spark", paramLabel = "MASTER", description = "Solve on Apache Spark, such as spark://HOST:7077.")
    private @Nullable String master;

    @Override
    public Integer call() {
        Commands commands = Objects.requireNonNull(parent);
        Terminal terminal = commands.terminal();
        if (plot == null && (result != null || against != null)) {
            throw new InputException(result != null ? "--result" : "--against", "needs --plot");
        }
        Plan plan = plan();
        List<Path> code = PluginPath.files(commands.plugins());
        InputFiles inputs = plan.inputs().and(code);
        OutputFile out = OutputFile.table(table, inputs);
        OutputFile picture = plot == null ? null : OutputFile.plot(plot, inputs, "png", "svg");
        OutputFile.requireDistinct(picture == null ? List.of(out) : List.of(out, picture));
        SweepFigure figure = plot == null ? null : new SweepFigure(plan, against);
        Engine engine = new Engine(new Registry(Registry.plugins(commands.loadPlugins())));
        Sweep.Summary summary;
        try (ProgressLine progress = new ProgressLine(terminal, System::nanoTime)) {
            Sweeper sweeper = new Sweeper(engine, new Host(progress, () -> false, Host.DEFAULT.executor()), plan);
            summary = new SweepTable(sweeper, table, warning -> terminal.message("warning: " + warning))
                    .write(code, runner(sweeper, commands.plugins()));
        }
        terminal.out()
                .println(Spelling.printable(summary.rows()
                        + (summary.rows() == 1 ? " row in " : " rows in ")
                        + table
                        + (summary.resumed() > 0 ? ", " + summary.resumed() + " of them from an earlier run" : "")));
        terminal.out().flush();
        if (summary.failed() > 0) {
            terminal.message(summary.failed() + " of " + summary.rows()
                    + " runs failed; see the columns status and message of " + table);
        }
        if (picture != null && figure != null && summary.failed() < summary.rows()) {
            String title = plan.document().title();
            picture.write(
                    title.isBlank() ? String.valueOf(path.getFileName()) : title, figure.read(out.path(), result));
        }
        return summary.failed() > 0 ? Main.NOT_SOLVED : Main.SOLVED;
    }

    private Consumer<Sequence<Line>> runner(Sweeper sweeper, List<Path> plugins) {
        String address = master;
        if (address == null) {
            return sweeper::runHere;
        }
        Cluster cluster = ServiceLoader.load(Cluster.class)
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                "--spark",
                                "the module extras/spark is not on the class path; use the launcher gridless, or spark-submit"));
        return rows -> cluster.run(address, sweeper, PluginPath.classPath(plugins), rows);
    }

    private Plan plan() {
        Document document = Document.read(path);
        for (String setting : settings) {
            Map.Entry<String, String> pair = Commands.setting(setting);
            document = document.with(pair.getKey(), pair.getValue());
        }
        try {
            return new Plan(document, ranges.stream().map(Axis::parse).toList());
        } catch (InputException e) {
            throw e.at("--over");
        }
    }
}
