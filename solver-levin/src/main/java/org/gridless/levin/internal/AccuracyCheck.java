package org.gridless.levin.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.oscillatory.Estimate;
import org.gridless.api.oscillatory.Integral;

/** Turns what refinement found into a solution, a warning or a refusal. */
public final class AccuracyCheck {
    /** An error above this share of the scale leaves no answer worth giving. */
    private static final double MAX_RELATIVE_ERROR = 1e-3;

    /** The tolerance holds for each panel; their sum may pass it by this factor without a warning. */
    private static final double MANY_PANELS = 30;

    /** One source of error is named as the cause if it is this many times another. */
    private static final double DOMINANT = 10;

    /** A relative error from which a warning says that hardly a digit is sure. */
    private static final double HARDLY_A_DIGIT = 0.05;

    private static final String DESIGN =
            "if it is a topology design, which jumps between its nodes at any count, save it with evaluate: nodes and --out, and use that table";

    private AccuracyCheck() {}

    /**
     * The solution with these integrals.
     *
     * @throws NotSolvedException if one of them cannot be trusted
     */
    public static Integral of(List<PartialIntegral> integrals, double tolerance, SampleBudget budget, Run run) {
        List<Estimate> estimates = new ArrayList<>();
        for (PartialIntegral partial : integrals) {
            estimates.add(new Estimate(new Complex(partial.re, partial.im), partial.totalError()));
        }
        for (PartialIntegral partial : integrals) {
            Optional<NotSolvedException> refusal = refusal(partial);
            if (refusal.isPresent()) {
                Integral best = Integral.of(estimates, budget.evaluations(), run.warnings());
                throw new NotSolvedException(
                        refusal.get().reason(), refusal.get().advice(), best);
            }
            warn(partial, tolerance, run);
        }
        return Integral.of(estimates, budget.evaluations(), run.warnings());
    }

    /** Why an integral cannot be trusted, if it cannot. */
    public static Optional<NotSolvedException> refusal(PartialIntegral partial) {
        double limit = MAX_RELATIVE_ERROR * Math.max(partial.scale, Math.hypot(partial.re, partial.im));
        if (!Double.isFinite(partial.re + partial.im + partial.totalError())) {
            return Optional.of(
                    new NotSolvedException("the integral overflows: it is not finite", "Rescale the amplitude."));
        }
        if (partial.roughField
                && partial.unresolved <= DOMINANT * (partial.phaseRounding + partial.amplitudeRounding)) {
            return partial.totalError() <= limit / MAX_RELATIVE_ERROR
                    ? Optional.empty()
                    : Optional.of(new NotSolvedException(
                            "a table or a solution in the integrand is too rough to leave a digit",
                            "Smooth a table, or give an inner problem more nodes; " + DESIGN + "."));
        }
        if (partial.phaseRounding > limit && partial.phaseRounding > partial.unresolved) {
            return Optional.of(
                    new NotSolvedException(
                            "the phase is too large for double precision: its rounding changes the leading digits",
                            "Take a constant out of the phase, or shift the variable so that the phase is small where it matters."));
        }
        if (partial.unresolved > limit) {
            return Optional.of(
                    new NotSolvedException(
                            "the integrand could not be resolved near " + place(partial.worstPlace())
                                    + ": it grows or varies faster than double precision can follow",
                            "If it is integrable there, make that place an end or a breakpoint, or substitute the growth away."));
        }
        if (partial.amplitudeRounding > limit) {
            return Optional.of(new NotSolvedException(
                    "double precision cannot evaluate the integrand: its terms cancel, or the phase of a factor is too large",
                    "Rewrite the formula without the cancellation, or rescale the variable."));
        }
        return Optional.empty();
    }

    /** A point, for a message. */
    public static String place(double... point) {
        return point.length == 1
                ? "x = " + show(point[0])
                : Arrays.stream(point).mapToObj(AccuracyCheck::show).collect(Collectors.joining(", ", "(", ")"));
    }

    /** A number to six digits, for a message. */
    public static String show(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "NaN" : value > 0 ? "inf" : "-inf";
        }
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros();
        return Math.abs(value) < 1e6 && rounded.scale() < 0
                ? rounded.toPlainString()
                : rounded.toString().replace('E', 'e');
    }

    private static void warn(PartialIntegral partial, double tolerance, Run run) {
        double rounding = partial.phaseRounding + partial.amplitudeRounding;
        double allowed = tolerance * Math.max(partial.scale, Math.hypot(partial.re, partial.im));
        if (partial.error > MANY_PANELS * allowed && run.warnings().isEmpty()) {
            run.warn("each panel meets the tolerance, but their errors add up to more; see the error estimate");
        }
        if (partial.roughField
                && rounding
                        > Math.max(tolerance, HARDLY_A_DIGIT)
                                * Math.max(partial.scale, Math.hypot(partial.re, partial.im))) {
            run.warn("a table or a solution is so rough that hardly a digit is sure, as the error estimate shows; "
                    + DESIGN);
        } else if (rounding + partial.unresolved > allowed) {
            String cause = partial.unresolved > DOMINANT * rounding
                    ? "near " + place(partial.worstPlace())
                    : partial.phaseRounding > partial.amplitudeRounding ? "of the phase" : "of the amplitude";
            run.warn((partial.roughField ? "the roughness of a table or a solution" : "rounding " + cause)
                    + " keeps the error above the tolerance; the error estimate includes it");
        }
    }
}
