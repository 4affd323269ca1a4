package org.gridless.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.gridless.runtime.Gridless;

/** One run of the command line, in this JVM. */
record Invocation(int exit, String out, String err) {
    private static final Gridless STOCK = Gridless.discover(Invocation.class.getClassLoader());

    private static final Map<List<String>, Invocation> SOLVED = new ConcurrentHashMap<>();

    /** A run that writes no file, kept for the other tests that ask for it. */
    static Invocation solved(List<String> args) {
        // Not computeIfAbsent, which would hold a lock for the whole solve.
        Invocation run = SOLVED.get(args);
        if (run == null) {
            run = of(args.toArray(String[]::new));
            SOLVED.put(List.copyOf(args), run);
        }
        return run;
    }

    static Invocation of(String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit = Main.run(new Terminal(new PrintWriter(out), new PrintWriter(err), false), () -> STOCK, args);
        return new Invocation(exit, out.toString(), err.toString());
    }
}
