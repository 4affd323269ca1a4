package org.gridless.levin.internal.waves;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.jspecify.annotations.Nullable;

/** One wave's samples on the panel that its {@link WaveSampler} saw last. The arrays are to be read only. */
public final class Wave {
    private final Expr phase;

    private final List<Expr> amplitudes;
    private final int axes;
    private final List<Optional<Expr>> slopes = new ArrayList<>();
    private final int first;
    private @Nullable Evaluator samples;
    private @Nullable Evaluator phaseAlone;
    private @Nullable Evaluator withSlopes;
    private int phaseCapacity;
    private final Map<Integer, Evaluator> lines = new HashMap<>();

    /** Appends what it needs evaluated to {@code outputs}. */
    Wave(Expr phase, List<Expr> amplitudes, int axes, List<Expr> outputs) {
        this.phase = phase;

        this.amplitudes = amplitudes;
        this.axes = axes;
        first = outputs.size();
        outputs.add(phase);
        outputs.add(Rounding.bound(phase));
        for (int axis = 0; axis < axes; axis++) {
            slopes.add(phase.derivative(phase.graph().variable(axis)));
            outputs.add(slopes.get(axis).orElse(phase));
        }
        for (Expr amplitude : amplitudes) {
            outputs.add(amplitude);
            outputs.add(Rounding.bound(amplitude));
        }
    }

    void readFrom(Evaluator evaluator) {
        samples = evaluator;
    }

    public Expr phaseFormula() {
        return phase;
    }

    public List<Expr> amplitudeFormulas() {
        return amplitudes;
    }

    public double[] phase() {
        return samples().re(first);
    }

    /** Bounds on the rounding of the phase, in {@link Rounding#UNIT}s. */
    public double[] phaseBound() {
        return samples().re(first + 1);
    }

    /** Whether the formula gives the phase's derivative; a lambda does not. */
    public boolean hasSlope(int axis) {
        return slopes.get(axis).isPresent();
    }

    /** The derivative of the phase along an axis, if {@link #hasSlope}. */
    public double[] slope(int axis) {
        return samples().re(first + 2 + axis);
    }

    public double[] re(int amplitude) {
        return samples().re(first + 2 + axes + 2 * amplitude);
    }

    public double[] im(int amplitude) {
        return samples().im(first + 2 + axes + 2 * amplitude);
    }

    /** Bounds on the rounding of an amplitude, in {@link Rounding#UNIT}s. */
    public double[] bound(int amplitude) {
        return samples().re(first + 3 + axes + 2 * amplitude);
    }

    /** An evaluator of the phase alone, for other points than the panel's. */
    public Evaluator phaseEvaluator(int capacity) {
        if (phaseAlone == null || phaseCapacity < capacity) {
            phaseAlone = Program.of(phase).evaluator(capacity);
            phaseCapacity = capacity;
        }
        return phaseAlone;
    }

    /** An evaluator of the phase, its bound and its slope along an axis. Its first caller sets its capacity. */
    public Evaluator lineEvaluator(int axis, int capacity) {
        return lines.computeIfAbsent(
                axis,
                a -> Program.of(phase, Rounding.bound(phase), slopes.get(a).orElse(phase))
                        .evaluator(capacity));
    }

    /** An evaluator of the phase, its bound and all its slopes. Its first caller sets its capacity. */
    public Evaluator slopeEvaluator(int capacity) {
        if (withSlopes == null) {
            List<Expr> outputs = new ArrayList<>(List.of(phase, Rounding.bound(phase)));
            slopes.forEach(slope -> outputs.add(slope.orElse(phase)));
            withSlopes = new Program(phase.graph(), outputs).evaluator(capacity);
        }
        return withSlopes;
    }

    private Evaluator samples() {
        return Objects.requireNonNull(samples);
    }
}
