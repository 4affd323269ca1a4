package org.gridless.cli;

import java.util.ArrayList;
import java.util.List;

/** Writes several outputs, so that one that fails costs none of the others. */
final class Outputs {
    private Outputs() {}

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
