package org.gridless.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.lang.reflect.Constructor;
import java.nio.charset.StandardCharsets;
import org.gridless.spi.Spelling;

/**
 * Where results and messages go.
 *
 * @param interactive whether a person watches the messages, so that a progress line makes sense
 */
record Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
    /** The streams of this process, in UTF-8. */
    static Terminal ofProcess() {
        Integer descriptor = Integer.getInteger("gridless.stderr");
        return new Terminal(
                writer(FileDescriptor.out),
                writer(descriptor == null ? FileDescriptor.err : inherited(descriptor)),
                Boolean.getBoolean("gridless.terminal"));
    }

    /** Prints one line to standard error. Users' text in it cannot steer the terminal. */
    void message(String text) {
        err.println(Spelling.printable(text));
        err.flush();
    }

    /** Prints a last line. What still runs while the JVM ends may fail for that reason, and is not heard. */
    void last(String text) {
        if (interactive) {
            err.println();
        }
        message(text);
        err.close();
    }

    private static PrintWriter writer(FileDescriptor descriptor) {
        return new PrintWriter(new FileOutputStream(descriptor), false, StandardCharsets.UTF_8);
    }

    /**
     * The launcher filters the JVM's standard error, to drop the notice about the Vector API that no flag turns off,
     * and passes the real one under another number. Going round the filter keeps messages in order with the exit.
     */
    private static FileDescriptor inherited(int number) {
        try {
            Constructor<FileDescriptor> byNumber = FileDescriptor.class.getDeclaredConstructor(int.class);
            return byNumber.trySetAccessible() ? byNumber.newInstance(number) : FileDescriptor.err;
        } catch (ReflectiveOperationException e) {
            return FileDescriptor.err;
        }
    }
}
