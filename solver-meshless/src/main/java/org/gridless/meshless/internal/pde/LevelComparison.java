package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.form.Coefficients;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Comparison;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.PointHistory;

/** Measures the change from one level to a finer one, field by field. */
record LevelComparison(Model model) {
    /** An eigenvalue nearer to 0 than this share of the domain's own is held to the tolerance of that share. */
    private static final double LEAST_EIGENVALUE = 1e-2;

    /** Flows below this share of the largest sum of moduli along an entry are held to the tolerance of that share. */
    private static final double LEAST_FLOW = 0.1;

    /** A wave whose gradient changes by this share of its size, in the mean square, has a front that the nodes do not resolve. */
    private static final double RINGING = 0.02;

    /** The change in everything that the tolerance covers. */
    Change whole(Level coarse, Level fine) {
        if (model.problem.eigenvalues().isPresent()) {
            return eigenvalues(coarse.spectrum(), fine.spectrum());
        }
        List<Change> fields = fields(coarse, fine);
        return Change.worst(IntStream.range(0, fields.size())
                .mapToObj(f -> isZero(fine, f) ? fields.get(f) : fields.get(f).withFlow(flows(coarse, fine, f)))
                .toList());
    }

    /** The change of each field at the watched points: at the end, and at each earlier time that is watched. */
    List<Change> fields(Level coarse, Level fine) {
        Points watched = model.problem.watched().orElseGet(coarse.nodes()::points);
        return IntStream.range(0, fine.scales().count())
                .mapToObj(f -> field(coarse, fine, f, watched, Comparison.watchedTimes(model.problem)))
                .toList();
    }

    /** The largest of some errors, one for each component, over the size that its field's change is relative to; at most 1. */
    static double relative(double[] errors, Level level, List<Change> changes) {
        return IntStream.range(0, errors.length)
                .filter(c -> errors[c] > 0)
                .mapToDouble(c -> errors[c]
                        / Math.max(
                                errors[c],
                                changes.get(level.scales().ofComponent(c)).size()))
                .max()
                .orElse(0);
    }

    /** The change from halving a time step: at all nodes and kept times, relative to the greatest size of each field. */
    Change halving(Level coarse, Level fine) {
        return Change.worst(IntStream.range(0, fine.scales().count())
                .mapToObj(f -> field(
                        coarse,
                        fine,
                        f,
                        fine.nodes().points(),
                        Change.laterTimes(model.problem.time().orElseThrow())))
                .map(change -> new Change(Math.max(change.amount(), change.earlier() * change.size()), change.size()))
                .toList());
    }

    private Change field(Level coarse, Level fine, int field, Points watched, IntStream times) {
        if (isZero(fine, field)) {
            return new Change(0, fine.peaks()[field]);
        }
        Points nodes = fine.nodes().points();
        IntPredicate components = components(fine, field);
        BiFunction<Field, Field, Change> measure = (before, after) -> {
            Change change = Comparison.change(before, after, components, watched, nodes);
            // A wave passes through zero.
            return isWave() ? new Change(change.amount(), Math.max(change.size(), fine.peaks()[field])) : change;
        };
        return PointHistory.change(
                measure.apply(coarse.last().field(), fine.last().field()),
                times,
                k -> coarse.history().get(k).field(),
                k -> fine.history().get(k).field(),
                components,
                measure);
    }

    /** Behind a sharp front the gradient rings, and the flows of two levels may agree by chance. */
    Optional<String> ringing(Level coarse, Level fine) {
        Points nodes = coarse.nodes().points();
        double change = IntStream.range(0, isWave() ? fine.scales().count() : 0)
                .filter(f -> !isZero(fine, f))
                .mapToDouble(f -> gradientChange(coarse, fine, f, nodes))
                .max()
                .orElse(0);
        return change > Math.max(RINGING, model.problem.tolerance())
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "the values meet the tolerance, but the gradient still changed by %.1e of its size in the last refinement, as behind a sharp front; flows may be off by several times that",
                        change))
                : Optional.empty();
    }

    private double gradientChange(Level coarse, Level fine, int field, Points nodes) {
        double[][] before = Sampler.state(coarse.last().field(), nodes);
        double[][] after = Sampler.state(fine.last().field(), nodes);
        int slots = model.form.variables.slots();
        double change = 0;
        // A standing wave passes through zero, and its gradient with it.
        double size =
                fine.peaks()[field] / Shape.of(model.problem.domain()).bounds().size() * Math.sqrt(nodes.count());
        for (int row = 0; row < after.length; row++) {
            if (row % slots > 0 && components(fine, field).test(row / slots)) {
                Vectors.add(-1, after[row], before[row]);
                change = Math.hypot(change, Vectors.norm(before[row]));
                size = Math.max(size, Vectors.norm(after[row]));
            }
        }
        return change / size;
    }

    private boolean isWave() {
        return model.problem.time().isPresent() && model.form.timeOrder() == 2;
    }

    static IntPredicate components(Level level, int field) {
        return c -> level.scales().ofComponent(c) == field;
    }

    static boolean isZero(Level level, int field) {
        return level.scales().isZero(field, level.peaks()[field]);
    }

    Change flows(Level coarse, Level fine, int field) {
        BoundaryFlows before = coarse.flows().orElseThrow();
        BoundaryFlows after = fine.flows().orElseThrow();
        double amount = 0;
        double size = leastFlow(fine, field);
        for (int c : IntStream.range(0, model.form.components)
                .filter(components(fine, field))
                .toArray()) {
            for (int label = 0; label < after.labels(); label++) {
                amount = Math.max(amount, Math.abs(after.total(label, c) - before.total(label, c)));
                size = Math.max(size, Math.max(Math.abs(after.total(label, c)), LEAST_FLOW * after.gross(label, c)));
            }
        }
        return new Change(amount, size);
    }

    /** Flows that are next to nothing, as before the heat reaches a wall, count by what the field's size could drive. */
    private double leastFlow(Level level, int field) {
        int component = IntStream.range(0, model.form.components)
                .filter(components(level, field))
                .findFirst()
                .orElseThrow();
        Points nodes = level.nodes().points();
        Coefficients coefficients = new Coefficients(model.form, component, new double[3]);
        if (!coefficients.probe(
                nodes, model.endTime(), Sampler.state(level.last().field(), nodes))) {
            return 0;
        }
        double diffusion = IntStream.range(0, nodes.count())
                .mapToDouble(coefficients::leastDiffusion)
                .filter(Double::isFinite)
                .sorted()
                .skip(nodes.count() / 2)
                .findFirst()
                .orElse(0);
        double size = Shape.of(model.problem.domain()).bounds().size();
        return LEAST_FLOW * diffusion * level.peaks()[field] * Math.pow(size, model.dimension - 2);
    }

    /** What the tolerance of an eigenvalue is relative to. */
    static double size(Complex eigenvalue, Level.Spectrum all) {
        return Math.max(eigenvalue.abs(), LEAST_EIGENVALUE * all.unit());
    }

    private static Change eigenvalues(Level.Spectrum coarse, Level.Spectrum fine) {
        return Change.worst(IntStream.range(0, fine.values().size())
                .mapToObj(k -> {
                    Complex old = coarse.values().get(k);
                    Complex now = fine.values().get(k);
                    return new Change(Math.hypot(now.re() - old.re(), now.im() - old.im()), size(now, fine));
                })
                .toList());
    }
}
