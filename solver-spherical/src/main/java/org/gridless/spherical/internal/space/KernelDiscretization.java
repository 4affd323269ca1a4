package org.gridless.spherical.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.LinearSystem;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.linalg.DenseRows;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Parallel;

/**
 * Lagrange functions with any test, for one real equation. It gives what {@link PatchDiscretization} would, by dense
 * products on all threads, and lifts each row once.
 */
final class KernelDiscretization implements Discretization {
    private final LagrangeBasis trial;
    private final TestFunctional test;
    private final Discretization plain;

    /** The functionals of a patch, and their values on the kernels: the product of two factors, or the second alone. */
    private record Share(int[] rows, double[][] left, double[][] right) {}

    KernelDiscretization(LagrangeBasis trial, TestFunctional test) {
        this.trial = trial;
        this.test = test;
        plain = new PatchDiscretization(3, trial, test);
    }

    @Override
    public Basis trial() {
        return trial;
    }

    @Override
    public LinearSystem assemble(List<Term> form, Run run) {
        Optional<double[][]> known = test instanceof Shortcut shortcut ? shortcut.matrix(form, run) : Optional.empty();
        return new LinearSystem(
                DenseRows.of(known.orElseGet(() -> trial.lift(sum(form, run), run))),
                DenseRows.of(new double[test.size()][1]));
    }

    private double[][] sum(List<Term> form, Run run) {
        boolean weak = test instanceof WeakTest;
        Points points = testPoints();
        Map<Term, double[]> coefficients = new LinkedHashMap<>();
        for (Term term : form) {
            if (term.site() == (weak ? Site.WEAK : Site.STRONG)) {
                Jets jets = new Jets();
                term.coefficient().evaluate(points, 0, jets);
                if (Vectors.largest(jets.re(Partial.VALUE)) != 0) {
                    coefficients.put(term, jets.re(Partial.VALUE));
                }
            }
        }
        int[] starts = weak
                ? IntStream.range(0, test.patches())
                        .map(p -> p * LagrangeBasis.PANEL)
                        .toArray()
                : strongStarts();
        double[][] rows = new double[test.size()][trial.kernels.size()];
        int group = weak ? 4 : 256;
        for (int start = 0; start < test.patches(); start += group) {
            int first = start;
            List<List<Share>> shares = Stream.<List<Share>>generate(ArrayList::new)
                    .limit(Math.min(group, test.patches() - first))
                    .toList();
            Parallel.loop(run, "assembling", shares.size(), () -> Map.entry(test.loader(), new Patch(3)), (work, k) -> {
                Patch patch = work.getValue();
                work.getKey().load(first + k, patch);
                for (int piece = 0, at = starts[first + k]; piece < patch.pieces(); piece++) {
                    share(patch, patch.piece(piece), coefficients, at, shares.get(k));
                    at += patch.piece(piece).points().count();
                }
            });
            for (Share share : shares.stream().flatMap(List::stream).toList()) {
                if (share.rows().length == 1) {
                    Vectors.add(1, share.right()[0], rows[share.rows()[0]]);
                } else {
                    double[][] own =
                            Arrays.stream(share.rows()).mapToObj(i -> rows[i]).toArray(double[][]::new);
                    Dense.addProduct(share.left(), share.right(), own, false, run);
                }
            }
        }
        return rows;
    }

    /** Where each patch begins among the test points. */
    private int[] strongStarts() {
        int[] starts = new int[test.patches() + 1];
        TestFunctional.Loader loader = test.loader();
        Patch patch = new Patch(3);
        for (int index = 0; index < test.patches(); index++) {
            loader.load(index, patch);
            starts[index + 1] = starts[index];
            for (int k = 0; k < patch.pieces(); k++) {
                if (patch.piece(k).site() != Site.STRONG) {
                    throw new InputException("method.test", "on the sphere it must test the strong form, as caps does");
                }
                starts[index + 1] += patch.piece(k).points().count();
            }
        }
        return starts;
    }

    /** Adds one share for each derivative of the test functions. */
    private void share(Patch patch, Patch.Piece piece, Map<Term, double[]> coefficients, int at, List<Share> out) {
        int count = piece.points().count();
        int functionals = patch.functionals();
        int order = coefficients.keySet().stream()
                .mapToInt(term -> term.trial().order())
                .max()
                .orElse(0);
        Map<Partial, Share> shares = new LinkedHashMap<>();
        for (Term term : coefficients.keySet()) {
            shares.computeIfAbsent(
                    term.test(),
                    partial -> new Share(
                            Arrays.copyOf(patch.rows(), functionals),
                            IntStream.range(0, functionals)
                                    .mapToObj(f ->
                                            Arrays.copyOfRange(piece.weights().re(partial), f * count, (f + 1) * count))
                                    .toArray(double[][]::new),
                            new double[functionals == 1 ? 1 : count][trial.kernels.size()]));
        }
        for (int q = 0; q < count; q++) {
            double[][] jets = trial.jets(piece.points(), q, order);
            for (Map.Entry<Term, double[]> term : coefficients.entrySet()) {
                Share share = Objects.requireNonNull(shares.get(term.getKey().test()));
                Vectors.add(
                        term.getValue()[at + q] * (functionals == 1 ? share.left()[0][q] : 1),
                        jets[term.getKey().trial().index()],
                        share.right()[functionals == 1 ? 0 : q]);
            }
        }
        out.addAll(shares.values());
    }

    @Override
    public Matrix sample(Points x, Partial derivative) {
        return DenseRows.of(trial.sample(x, derivative, new Detached()));
    }

    @Override
    public Points testPoints() {
        return test instanceof WeakTest weak ? weak.points() : plain.testPoints();
    }

    @Override
    public Matrix testWeights() {
        return plain.testWeights();
    }

    @Override
    public Field field(double[] coefficients) {
        return plain.field(coefficients);
    }
}
