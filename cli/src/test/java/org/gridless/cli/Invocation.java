package org.gridless.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.gridless.runtime.Gridless;

/** One run of the command line, in this JVM. */
record Invocation(int exit, String out, String err) {
    private static final Gridless STOCK = Gridless.discover(Invocation.class.getClassLoader());

    static Invocation of(String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(new Terminal(new PrintWriter(out), new PrintWriter(err), false), () -> STOCK, args);
        return new Invocation(exit, out.toString(), err.toString());
    }
}
