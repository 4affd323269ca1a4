package org.gridless.cli;

import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.PluginException;
import picocli.CommandLine;

/** The entry point of the command line. */
public final class Main {
    static final int SOLVED = 0;
    static final int INTERNAL_ERROR = 1;
    static final int WRONG_INPUT = 2;
    static final int NOT_SOLVED = 3;

    private Main() {}

    /** Runs a command, and exits with its code. */
    public static void main(String[] args) {
        System.exit(run(Terminal.ofProcess(), args));
    }

    static int run(Terminal terminal, String... args) {
        CommandLine line = new CommandLine(new Commands(terminal))
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, given) -> {
                    terminal.message(String.valueOf(e.getMessage()));
                    CommandLine.UnmatchedArgumentException.printSuggestions(e, terminal.err());
                    terminal.message(
                            "See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return WRONG_INPUT;
                })
                .setExecutionExceptionHandler((e, command, parsed) -> explain(e, terminal));
        int code = line.execute(args);
        if (terminal.out().checkError() && code == SOLVED) {
            terminal.message("standard output could not be written");
            return INTERNAL_ERROR;
        }
        return code;
    }

    private static int explain(Exception e, Terminal terminal) {
        Throwable cause = e instanceof CommandLine.ExecutionException && e.getCause() != null ? e.getCause() : e;
        if (cause instanceof InputException || cause instanceof NotSolvedException) {
            terminal.message(String.valueOf(cause.getMessage()));
            return cause instanceof InputException ? WRONG_INPUT : NOT_SOLVED;
        }
        if (cause instanceof PluginException) {
            terminal.message(String.valueOf(cause.getMessage()));
            return INTERNAL_ERROR;
        }
        if (cause instanceof OutOfMemoryError) {
            terminal.message("out of memory. Ask for less, or raise the limit: GRIDLESS_JAVA_OPTS=-Xmx16g");
            return NOT_SOLVED;
        }
        StackTraceElement[] trace = cause.getStackTrace();
        terminal.message("internal error: " + cause + (trace.length > 0 ? " in " + trace[0] : ""));
        return INTERNAL_ERROR;
    }
}
