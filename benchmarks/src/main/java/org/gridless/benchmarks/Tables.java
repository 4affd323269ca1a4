package org.gridless.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs the {@code Comparison} of families, each in a JVM of its own, and rewrites their tables of speeds. */
public final class Tables {
    private static final Path PAGE = Path.of("docs", "performance.md");

    private Tables() {}

    /** Takes the names of the families. Exits with 1 if one failed; its table then stays as it was. */
    public static void main(String[] families) throws IOException, InterruptedException {
        Page.write(PAGE, "machine", Timings.machine() + ".");
        boolean failed = false;
        for (String family : families) {
            List<String> rows = Peers.java(Tables.class.getPackageName() + "." + family + ".Comparison", List.of());
            if (rows.isEmpty()) {
                System.err.println(family + " failed");
                failed = true;
                continue;
            }
            String table = Row.HEAD + "\n" + String.join("\n", rows);
            System.out.println(family + "\n" + table + "\n");
            Page.write(PAGE, family, table);
        }

        System.exit(failed ? 1 : 0);
    }
}
