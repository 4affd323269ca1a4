package org.gridless.cli;

import java.util.ArrayList;
import java.util.List;
import org.gridless.runtime.Report;

/** Writes several outputs, so that one that fails costs none of the others. */
final class Outputs {
    private Outputs() {}

    /** Tells the warnings of a report, prints it, and writes it to some files. */
    static int write(Report report, List<String> readings, boolean json, List<OutputFile> files, Terminal terminal) {
        return write(report, report, readings, json, files, terminal);
    }

    /** The same, with another report for the PNG and SVG files. */
    static int write(
            Report report,
            Report drawn,
            List<String> readings,
            boolean json,
            List<OutputFile> files,
            Terminal terminal) {
        report.warnings().forEach(warning -> terminal.message("warning: " + warning));
        List<Runnable> writing = new ArrayList<>();
        writing.add(
                json
                        ? () -> JsonReport.write(report, readings, terminal.out())
                        : () -> TextReport.write(report, readings, terminal.out()));
        files.forEach(output -> writing.add(() -> output.write(output.isPicture() ? drawn : report, readings)));
        return write(writing, terminal);
    }

    /** Runs each, says why any failed, and returns the exit code of the first failure. */
    static int write(List<Runnable> outputs, Terminal terminal) {
        List<Integer> codes = new ArrayList<>();
        for (Runnable output : outputs) {
            try {
                output.run();
                terminal.out().flush();
            } catch (RuntimeException | OutOfMemoryError e) {
                codes.add(Main.explain(e, terminal));
            }
        }
        return codes.isEmpty() ? Main.SOLVED : codes.get(0);
    }
}
