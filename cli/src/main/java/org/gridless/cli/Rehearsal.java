package org.gridless.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.gridless.runtime.Description;
import org.gridless.runtime.Gridless;

/** Solves the template of each kind for a moment, so that the launcher can archive the classes and lambdas that solves link. */
public final class Rehearsal {
    private static final long NANOS_A_KIND = 1_000_000_000;

    private Rehearsal() {}

    /** Takes no arguments, and prints nothing. */
    public static void main(String[] args) throws IOException {
        Terminal silent =
                new Terminal(new PrintWriter(Writer.nullWriter()), new PrintWriter(Writer.nullWriter()), false);
        AtomicLong start = new AtomicLong();
        Gridless gridless = Gridless.discover().withCancellation(() -> System.nanoTime() - start.get() > NANOS_A_KIND);
        Path file = Files.createTempFile("gridless", ".yaml");
        try {
            boolean json = false;
            for (Description kind : gridless.catalog()) {
                if (kind.type().equals("kind")) {
                    Files.writeString(file, kind.template());
                    start.set(System.nanoTime());
                    json = !json;
                    Main.run(silent, () -> gridless, "solve", file.toString(), "--json=" + json);
                }
            }
        } finally {
            Files.delete(file);
        }
    }
}
