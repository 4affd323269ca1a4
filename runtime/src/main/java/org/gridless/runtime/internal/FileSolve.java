package org.gridless.runtime.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Scope;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.OutOfTime;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.report.Differentiable;
import org.gridless.spi.Kind;
import org.gridless.spi.output.Values;

/**
 * Solves a problem file of a known kind, and the variants of it that show what the errors of its inner problems do to
 * it, and its sensitivities.
 *
 * @param inherited the names of the problem that uses it, if it is an inner one
 */
record FileSolve(Engine engine, String name, Kind<?, ?> kind, Scope inherited, Trail trail) {
    /** An input whose error is below this share of the tolerance is not worth a solve to measure its effect. */
    private static final double NEGLIGIBLE = 1e-3;

    /** The same share for a problem on a region, which is costly to solve again; it refers to the input's variation. */
    private static final double NEGLIGIBLE_ON_A_REGION = 0.1;

    /** The share of an inner solution that its linear solves may leave, whatever its estimate says. */
    private static final double ROUNDING = 1e-10;

    /** One solve of the file, the inputs that it has read, and what it has kept for a solve with other loads. */
    private record Pass(
            Solved<?, ?> solved, ScopeReader names, Optional<FileSensitivities> wanted, Optional<SolveCache> kept) {}

    Solved<?, ?> solve(Document document, HostedRun run) {
        long start = System.nanoTime();
        Pass pass = passes(document, trail, UnaryOperator.identity(), run);
        List<Input> inputs = pass.names.inputs();
        Solved<?, ?> solved = carried(document, pass, inputs, run);
        if (pass.wanted.isPresent()) {
            solved = solved.with(solved.results());
            try {
                solved = solved.with(pass.wanted.get().addedTo(solved, variants(document, pass, inputs), run));
            } catch (OutOfTime stop) {
                throw BestAnswer.after(
                        solved.results(),
                        new NotSolvedException(
                                run.failure(stop).shortage(),
                                "sensitivities: the time limit was reached",
                                "Allow more time."));
            } catch (NotSolvedException failure) {
                throw BestAnswer.after(solved.results(), failure);
            }
        }
        return inputs.isEmpty() && pass.wanted.isEmpty() ? solved : solved.taking((System.nanoTime() - start) * 1e-9);
    }

    /** Solves, and once more if an inner problem has then been refined for where this one reads it. */
    private Pass passes(Document document, Trail way, UnaryOperator<Problem<?>> change, HostedRun run) {
        Pass first = pass(document, new ScopeReader(engine, document, run, inherited, way), change, run);
        return first.names
                .refinedWhereRead()
                .map(aimed -> pass(document, aimed, change, run))
                .orElse(first);
    }

    private Pass pass(Document document, ScopeReader names, UnaryOperator<Problem<?>> change, HostedRun run) {
        Scope scope = names.read();
        NodeEntry file = new NodeEntry(document.warningTo(run::warn), scope, "", document.root());
        Optional<FileSensitivities> wanted = FileSensitivities.of(file, kind, scope);
        UnaryOperator<Problem<?>> checked = problem -> {
            wanted.ifPresent(sensitivities -> sensitivities.check(problem));
            return change.apply(problem);
        };
        Optional<SolveCache> kept = names.hasSolvedField() ? Optional.of(run.keeping()) : Optional.empty();
        return new Pass(engine.solve(name, kind, file, checked, run, names.seconds()), names, wanted, kept);
    }

    /** Adds the effects of the inputs' errors to the estimates, and warns of those above the tolerance. */
    private Solved<?, ?> carried(Document document, Pass pass, List<Input> inputs, HostedRun run) {
        Solved<?, ?> solved = pass.solved;
        for (Input input : inputs) {
            double tolerance = solved.tolerance();
            boolean counts = input.isSolution() && solved.error().isPresent();
            if (counts) {
                solved = solved.with(solved.results());
                counts = solved.answer().isPresent();
            }
            if (input.relativeError() > tolerance) {
                run.warn(String.format(
                        Locale.ROOT,
                        "%s: is itself uncertain by about %.1e of its size, which %s",
                        input.key(),
                        input.relativeError(),
                        counts
                                ? "is above the tolerance; the error estimate counts that"
                                : "the tolerance and the error estimate leave out"));
            }
            if (counts) {
                double size = Vectors.largest(solved.answer().orElseThrow().lengths());
                double effect = effect(document, pass, solved, input, size, run);
                if (input.relativeError() <= tolerance
                        && effect
                                > Math.max(tolerance * size, 2 * solved.error().orElseThrow())) {
                    run.warn(String.format(
                            Locale.ROOT,
                            "%s: its error of %.1e may change the answer by %.1e; tighten its tolerance",
                            input.key(),
                            input.error(),
                            effect));
                }
                solved = solved.lessCertainBy(effect);
            }
        }
        return solved;
    }

    /**
     * The change of the answer when an input is raised by its error. Where that cannot be measured, or may cancel as in
     * an oscillatory integral, the answer is taken to be as uncertain as the input.
     */
    private double effect(Document document, Pass pass, Solved<?, ?> solved, Input input, double size, HostedRun run) {
        double proportional = size * input.relativeError();
        if (input.relativeError() < NEGLIGIBLE * solved.tolerance()) {
            return proportional;
        }
        if (solved.problem() instanceof RegionProblem
                && input.errorOverVariation() < NEGLIGIBLE_ON_A_REGION * solved.tolerance()) {
            return size * input.errorOverVariation();
        }
        HostedRun apart = run.apart();
        pass.kept.ifPresent(cache -> {
            cache.freeze();
            apart.keepingIn(cache);
        });
        try {
            Values own = solved.answer().orElseThrow();
            Values other = pass(document, pass.names.raising(input, apart), UnaryOperator.identity(), apart)
                    .solved
                    .answerLike(solved);
            if (other.size() != own.size() || other.components() != own.components()) {
                return proportional;
            }
            double change = 0;
            for (int c = 0; c < own.components(); c++) {
                double[][] parts = {own.re(c), other.re(c), own.im(c), other.im(c)};
                for (int p = 0; p < own.size(); p++) {
                    change = Math.max(change, Math.hypot(parts[0][p] - parts[1][p], parts[2][p] - parts[3][p]));
                }
            }
            boolean cancels = Differentiation.kindOf(kind)
                    .filter(Differentiable::oscillates)
                    .isPresent();
            return !Double.isFinite(change) ? proportional : cancels ? Math.max(change, proportional) : change;
        } catch (InputException | NotSolvedException | OutOfTime notMeasured) {
            return proportional;
        }
    }

    /** An input that is solved anew for a variant has another error, which a difference quotient magnifies. */
    private FileSensitivities.Variants variants(Document document, Pass pass, List<Input> inputs) {
        Document shared = document.remembering();
        pass.names.rememberIn(shared.memory());
        Solved<?, ?> base = pass.solved.with(pass.solved.results());
        return (parameter, value, change, run) -> {
            Document moved = shared.with(parameter, Double.toString(value));
            Pass variant = passes(moved, trail.again(), change, run);
            double share = variant.names.inputs().stream()
                    .filter(input -> input.isSolution()
                            && inputs.stream().noneMatch(own -> own.pick().equals(input.pick())))
                    .mapToDouble(input -> Math.max(ROUNDING, input.relativeError()))
                    .sum();
            Values values = variant.solved.answerLike(base);
            double noise = share * Vectors.largest(values.lengths());
            OptionalDouble own = variant.solved.error();
            return new Differentiation.Answer(
                    values, own.isPresent() || noise > 0 ? OptionalDouble.of(own.orElse(0) + noise) : own);
        };
    }
}
