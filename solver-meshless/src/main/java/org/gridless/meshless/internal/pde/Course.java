package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.formula.Bands;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.time.TimeIntegrator;

/** Keeps what matters of the states of one march. Belongs to one thread. */
final class Course implements TimeIntegrator.Observer {
    private final Scheme scheme;
    private final Bands bands;
    private final int ghosts;
    private final List<PdeSolution.Snapshot> history = new ArrayList<>();
    private final PointHistory<PdeSolution.Snapshot> keeping;
    private double peak;

    /** The signs of the largest unknown: in the first state that is not zero, and in the last. */
    private double firstSign;

    private double lastSign;

    Course(Scheme scheme, Bands bands, PointHistory<PdeSolution.Snapshot> keeping) {
        this.keeping = keeping;
        this.bands = bands;
        this.scheme = scheme;
        ghosts = scheme.ghosts();
    }

    @Override
    public void accept(double time, double[] state, boolean kept) {
        double[] values = Arrays.copyOf(state, state.length - ghosts);
        bands.see(values);
        double largest = Vectors.largest(values);
        peak = Math.max(peak, largest);
        lastSign = largest == 0 ? 0 : Arrays.stream(values).anyMatch(value -> value == largest) ? 1 : -1;
        firstSign = firstSign == 0 ? lastSign : firstSign;
        if (kept) {
            keeping.requireMemory(history.size(), 16.0 * state.length);
            history.add(new PdeSolution.Snapshot(
                    time,
                    keeping.keep(
                            history.size(), scheme.layout().toUser(scheme.field(state)), PdeSolution.Snapshot::field),
                    Vectors.dot(scheme.weights(), state)));
        }
    }

    List<PdeSolution.Snapshot> history() {
        return history;
    }

    /** The largest unknown so far. */
    double peak() {
        return peak;
    }

    /** Whether the largest unknown has changed its sign, as when a reaction feeds on the ripple ahead of a coarse front. */
    boolean hasUndershot() {
        return firstSign * lastSign < 0;
    }
}
