package org.gridless.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.PluginException;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Spelling;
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
        Terminal terminal = Terminal.ofProcess();
        AtomicBoolean finished = new AtomicBoolean();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (!finished.get()) {
                terminal.last("interrupted");
            }
        }));
        // The plugins are wired while the command line is parsed; each takes a good part of a small solve's time.
        FutureTask<Gridless> stock = new FutureTask<>(Gridless::discover);
        if (Arrays.stream(args).noneMatch(arg -> arg.startsWith("--plugins") || arg.equals("sweep"))) {
            Thread wiring = new Thread(stock, "wiring");
            wiring.setDaemon(true);
            wiring.start();
        }
        int code = run(terminal, () -> result(stock), args);
        finished.set(true);
        System.exit(code);
    }

    private static Gridless result(FutureTask<Gridless> wiring) {
        wiring.run();
        try {
            return wiring.get();
        } catch (ExecutionException | InterruptedException e) {
            // Done again, it throws its own exception.
            return Gridless.discover();
        }
    }

    /** Runs a command, which asks for the stock plugins unless it is given more. */
    static int run(Terminal terminal, Supplier<Gridless> stock, String... args) {
        CommandLine line = new CommandLine(new Commands(terminal, stock))
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setExpandAtFiles(false)
                .registerConverter(Path.class, Main::path)
                .setParameterExceptionHandler((e, given) -> {
                    terminal.message(String.valueOf(e.getMessage()));
                    CommandLine.UnmatchedArgumentException.printSuggestions(e, terminal.err());
                    terminal.message(
                            "See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
                    return WRONG_INPUT;
                })
                .setExecutionExceptionHandler((e, command, parsed) -> explain(e, terminal));
        int code;
        try {
            code = line.execute(args);
        } catch (VirtualMachineError | LinkageError | AssertionError e) {
            code = explain(e, terminal);
        }
        if (terminal.out().checkError() && code == SOLVED) {
            terminal.message("standard output could not be written");
            return INTERNAL_ERROR;
        }
        return code;
    }

    private static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new CommandLine.TypeConversionException(Spelling.quote(name) + " " + TextFiles.whyNoPath(name));
        }
    }

    /** Says in one line what went wrong, and returns the exit code. */
    static int explain(Throwable e, Terminal terminal) {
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
