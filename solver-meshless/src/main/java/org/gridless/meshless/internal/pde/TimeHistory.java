package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.api.field.Field;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.time.TimeIntegrator;

/** Keeps what matters of the states of one integration in time. Belongs to one thread. */
final class TimeHistory implements TimeIntegrator.Observer {
    private final NodalEquations equations;
    private final FieldScales scales;
    private final StateBands bands;
    private final List<Level.State> states = new ArrayList<>();
    private final PointHistory<Level.State> keeping;
    private final double[] peaks;

    /** The signs of the largest unknown: in the first state that is not zero, and in the last. */
    private double firstSign;

    private double lastSign;

    private final List<double[]> earliest = new ArrayList<>();
    private boolean started;

    TimeHistory(NodalEquations equations, FieldScales scales, StateBands bands, PointHistory<Level.State> keeping) {
        this.equations = equations;
        this.scales = scales;
        this.bands = bands;
        this.keeping = keeping;
        peaks = new double[scales.count()];
    }

    /** The unknowns in a state, without the velocities that follow them in a wave. */
    double[] unknowns(double[] state) {
        return Arrays.copyOf(
                state, equations.components() * equations.positions().count());
    }

    @Override
    public void accept(double time, double[] state, boolean kept) {
        double[] u = unknowns(state);
        bands.see(u);
        double[] sizes = scales.sizes(u);
        Arrays.setAll(peaks, f -> Math.max(peaks[f], sizes[f]));
        lastSign = sizes[0] == 0 ? 0 : Arrays.stream(u).anyMatch(value -> value == sizes[0]) ? 1 : -1;
        firstSign = firstSign == 0 ? lastSign : firstSign;
        if (kept && started && earliest.isEmpty()) {
            earliest.add(u);
        }
        started = true;
        if (kept) {
            keeping.requireMemory(states.size(), 16.0 * u.length);
            Field field = equations.layout().toUser(equations.field(u));
            states.add(new Level.State(
                    time, keeping.keep(states.size(), field, Level.State::field), equations.integrals(u)));
        }
    }

    List<Level.State> states() {
        return states;
    }

    /** The unknowns at the first kept time after the start, if there is one. A diffusion is roughest there. */
    List<double[]> earliest() {
        return earliest;
    }

    /** The largest unknown of each field so far. */
    double[] peaks() {
        return peaks;
    }

    /** Whether the largest unknown has changed its sign, as when a reaction amplifies the undershoot ahead of a coarse front. */
    boolean hasUndershot() {
        return firstSign * lastSign < 0;
    }
}
