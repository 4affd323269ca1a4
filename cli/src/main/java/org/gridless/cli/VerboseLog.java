package org.gridless.cli;

import java.text.MessageFormat;
import java.util.ResourceBundle;
import java.util.logging.Level;
import org.jspecify.annotations.Nullable;

/** The logger of the command line: one line a message on standard error, or nothing at all. */
record VerboseLog(Terminal terminal, boolean verbose) implements System.Logger {
    @Override
    public String getName() {
        return "org.gridless";
    }

    @Override
    public boolean isLoggable(Level level) {
        return verbose;
    }

    @Override
    public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable thrown) {
        log(level, bundle, message);
    }

    @Override
    public void log(Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... values) {
        if (verbose) {
            terminal.message(values == null || values.length == 0 ? format : MessageFormat.format(format, values));
        }
    }
}
