package org.gridless.meshless.internal.topology;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Points;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.galerkin.GalerkinAnalysis;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.NodeRefinement;
import org.gridless.numerics.sparse.Memory;

/**
 * Analyzes a finished design once more, on finer nodes. Linear polynomials are too stiff in a member that is one or two
 * nodes thick, and an optimizer is drawn to such members.
 *
 * @param layout the nodes of the design
 */
record ComplianceCheck(Body body, NodeLayout layout, Run run) {
    /** The factor on the spacing. It gives two or three times the nodes, which show less than half the error. */
    private static final double FINER = 0.7;

    /** A compliance that changes by more than this share is worth a warning. Sampling a resolved design anew changes it by 1 or 2 %. */
    private static final double CHANGED = 0.05;

    /**
     * What to tell the user, unless the finer nodes confirm the compliances.
     *
     * @param reported of each load case, for a thickness of 1
     * @param moduli from some nodes, in the user's coordinates, to the design's factors on the modulus there
     */
    Optional<String> warning(double[] reported, Function<Points, double[]> moduli) {
        Run quiet = new Detached(run);
        try {
            NodeSet set = NodeRefinement.finer(layout, node -> FINER);
            NodeLayout finer = NodeLayout.of(body.outline, set, quiet);
            double[] checked = GalerkinAnalysis.compliances(body, finer, moduli, quiet);
            run.log(() -> "on " + finer.cloud().count() + " nodes: compliance "
                    + body.problem.thickness() * Arrays.stream(checked).sum());
            return worst(reported, checked, finer.cloud().count());
        } catch (NotSolvedException e) {
            return unchecked(e.reason());
        } catch (InputException e) {
            return unchecked(String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError spent) {
            return unchecked(Memory.spent("they").reason());
        }
    }

    private Optional<String> worst(double[] reported, double[] checked, int nodes) {
        IntToDoubleFunction change = k -> Math.abs(checked[k] - reported[k]) / reported[k];
        return IntStream.range(0, reported.length)
                .filter(k -> change.applyAsDouble(k) > CHANGED)
                .boxed()
                .max(Comparator.comparingDouble(change::applyAsDouble))
                .map(k -> String.format(
                        Locale.ROOT,
                        "the nodes do not resolve the design: on %d nodes its compliance%s is %.3g, not %.3g, and may change further; use more nodes or a larger filter",
                        nodes,
                        body.problem.loadCases().isEmpty()
                                ? ""
                                : " in the case "
                                        + body.problem.loadCases().get(k).name(),
                        body.problem.thickness() * checked[k],
                        body.problem.thickness() * reported[k]));
    }

    private static Optional<String> unchecked(String reason) {
        return Optional.of("the compliance could not be checked on finer nodes, and may be too low: " + reason);
    }
}
