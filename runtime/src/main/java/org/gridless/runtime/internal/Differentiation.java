package org.gridless.runtime.internal;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.report.DifferenceQuotients;
import org.gridless.numerics.report.Differentiable;
import org.gridless.spi.Kind;
import org.gridless.spi.output.Values;

/** Differentiates an answer by one parameter, by solving for values around it. Belongs to one solve. */
public final class Differentiation {
    /** The problem's own tolerance is tried first if its error is within this multiple of what the usual step needs. */
    private static final double PROMISING = 5;

    private final Family family;
    private final HostedRun run;
    private final SolveCache cache = new SolveCache();
    private String lastFailure = "the answer is not finite there, or has another length";

    /** A problem, for any value of the parameter. */
    interface Family {
        /** Solves it, to a tighter tolerance than its own if one is given. */
        Answer solve(double value, OptionalDouble tolerance, HostedRun run);
    }

    /** Some quotients, and their estimate over their size. */
    private record Found(DifferenceQuotients.Result result, double share) {}

    /** The numbers that are differentiated, with the estimate of their solve. */
    record Answer(Values values, OptionalDouble error) {}

    /** The derivatives and the estimates of their errors, both shaped as the answer is. */
    public record Derivatives(Values values, Values errors, double error) {}

    Differentiation(Family family, HostedRun run) {
        this.family = family;
        this.run = run;
    }

    /** Of the answer to a family of problems that a program builds. */
    public static Derivatives of(
            Engine engine, DoubleFunction<? extends Problem<?>> problems, double value, Choice method, HostedRun run) {
        InputException.require(Double.isFinite(value), "sensitivities", "the parameter must be finite, not " + value);
        Problem<?> middle = problems.apply(value);
        Differentiable<Problem<?>, Solution> kind = kindOf(engine.kindOf(middle))
                .orElseThrow(() -> new InputException(
                        "sensitivities",
                        "are for a Pde, an Elasticity, a LinearOde and the integrals, and not for "
                                + middle.getClass().getSimpleName()));
        Set<String> warnings = new LinkedHashSet<>();
        Family family = (at, tolerance, apart) -> {
            Problem<?> problem = at == value ? middle : problems.apply(at);
            problem = tolerance.isPresent() ? kind.tightened(problem, tolerance.getAsDouble()) : problem;
            Solution solution = apart.solve(problem, method);
            if (at == value) {
                warnings.addAll(solution.warnings());
            }
            return new Answer(kind.answer(problem, solution), solution.errorEstimate());
        };
        Derivatives derivatives =
                new Differentiation(family, run).at("sensitivities", value, kind.tolerance(middle), kind.oscillates());
        warnings.forEach(run::warn);
        return derivatives;
    }

    @SuppressWarnings("unchecked") // A kind is only given problems and solutions of its own.
    static Optional<Differentiable<Problem<?>, Solution>> kindOf(Kind<?, ?> kind) {
        return kind instanceof Differentiable<?, ?> own
                ? Optional.of((Differentiable<Problem<?>, Solution>) own)
                : Optional.empty();
    }

    /** The derivatives at a value; it warns under a key if they miss their target. */
    Derivatives at(String key, double value, double tolerance, boolean oscillates) {
        Answer center = family.solve(value, OptionalDouble.empty(), run.apart().keepingIn(cache));
        Function<Answer, Optional<Found>> loosely =
                own -> quotients(value, own, OptionalDouble.empty(), tolerance, oscillates);
        double needed = DifferenceQuotients.toleranceOfSolves(tolerance);
        // A solve often beats its tolerance by far, and then needs no tighter one.
        boolean promising = needed >= tolerance
                || center.error.orElse(Double.POSITIVE_INFINITY)
                        <= PROMISING * needed * Vectors.largest(center.values.lengths());
        Optional<Found> plain = promising ? loosely.apply(center) : Optional.empty();
        Optional<Found> tight = needed >= tolerance
                        || plain.filter(own -> own.share <= DifferenceQuotients.target(tolerance))
                                .isPresent()
                ? Optional.empty()
                : attempt(value, OptionalDouble.of(needed))
                        .flatMap(own -> quotients(value, own, OptionalDouble.of(needed), tolerance, oscillates));
        Found found = tight.or(() -> promising ? plain : loosely.apply(center))
                .orElseThrow(() -> new NotSolvedException(
                        key + ": the problem has no answer on either side of " + value + ": " + lastFailure,
                        "Name a parameter that can vary freely, and points that stay in the domain."));
        DifferenceQuotients.Result result = found.result;
        if (found.share > DifferenceQuotients.target(tolerance)) {
            run.warn(String.format(
                    Locale.ROOT,
                    "%s: the derivative is uncertain by %.1e of its size; %s",
                    key,
                    found.share,
                    center.error.isEmpty()
                            ? "given nodes jump when the shape changes, so leave them out"
                            : 3 * result.noise() > result.error()
                                    ? "the solves are too rough for more, unless the tolerance is tightened"
                                    : "the answer may have a kink or a jump at this value"));
        }
        return shaped(result, center.values);
    }

    private Optional<Found> quotients(
            double value, Answer center, OptionalDouble ofSolves, double tolerance, boolean oscillates) {
        DifferenceQuotients quotients = new DifferenceQuotients(
                at -> attempt(at, ofSolves).map(Differentiation::flat), value, flat(center), tolerance, oscillates);
        return quotients.find().map(result -> new Found(result, quotients.relativeError(result)));
    }

    private Optional<Answer> attempt(double value, OptionalDouble tolerance) {
        run.checkpoint("differentiating", Double.NaN);
        try {
            return Optional.of(family.solve(value, tolerance, run.apart().keepingIn(cache)));
        } catch (NotSolvedException e) {
            if (e.shortage() == NotSolvedException.Shortage.TIME) {
                throw new NotSolvedException(e.shortage(), "sensitivities: " + e.reason(), "Allow more time.");
            }
            lastFailure = e.reason();
        } catch (InputException e) {
            lastFailure = (e.key().isEmpty() ? "" : e.key() + ": ") + e.reason();
        }
        return Optional.empty();
    }

    /** The real parts of all components, and then the imaginary ones. */
    private static DifferenceQuotients.Sample flat(Answer answer) {
        int m = answer.values.components();
        return new DifferenceQuotients.Sample(
                IntStream.range(0, 2 * m)
                        .mapToObj(c -> c < m ? answer.values.re(c) : answer.values.im(c - m))
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                answer.error);
    }

    private static Derivatives shaped(DifferenceQuotients.Result result, Values like) {
        int m = like.components();
        int n = like.size();
        double[][] parts = new double[2 * m][];
        Arrays.setAll(parts, c -> Arrays.copyOfRange(result.derivatives(), c * n, (c + 1) * n));
        double[][] re = Arrays.copyOf(parts, m);
        double[][] im = Arrays.copyOfRange(parts, m, 2 * m);
        boolean complex = like.isComplex() || Stream.of(im).anyMatch(part -> Vectors.largest(part) > 0);
        double[][] errors = new double[m][n];
        for (int k = 0; k < m * n; k++) {
            errors[k / n][k % n] = Math.hypot(result.errors()[k], complex ? result.errors()[m * n + k] : 0);
        }
        Values values = complex ? Values.vectors(re, im) : Values.vectors(re);
        return new Derivatives(
                like.isVector() ? values : values.component(0),
                like.isVector() ? Values.vectors(errors) : Values.of(errors[0]),
                Stream.of(errors).mapToDouble(Vectors::largest).max().orElse(0));
    }
}
