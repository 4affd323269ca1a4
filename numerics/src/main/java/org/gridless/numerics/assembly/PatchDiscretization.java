package org.gridless.numerics.assembly;

import java.util.List;
import java.util.function.BiConsumer;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSystem;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.Term;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.sparse.CsrBuilder;

/** Any basis with any test: the two meet in patches, and know nothing else of each other. */
public record PatchDiscretization(int dimension, Basis trial, TestFunctional test) implements Discretization {
    /** Places a basis, a test and a quadrature on nodes. */
    public static Discretization.Factory of(Basis.Factory basis, TestFunctional.Factory test, Integrator rule) {
        return nodes -> {
            Basis trial = basis.on(nodes);
            return new PatchDiscretization(nodes.dimension(), trial, test.on(nodes, trial, rule));
        };
    }

    @Override
    public LinearSystem assemble(List<Term> form, Run run) {
        int order = form.stream().mapToInt(term -> term.trial().order()).max().orElse(0);
        requireOrder(order);
        Assembler assembler = new Assembler(trial.local(), form);
        TestFunctional.Loader loader = test.loader();
        Patch patch = new Patch(dimension);
        for (int index = 0; index < test.patches(); index++) {
            run.checkpoint("assembling", (double) index / test.patches());
            loader.load(index, patch);
            assembler.add(patch);
        }
        return assembler.system(test.size(), trial.size());
    }

    @Override
    public Matrix sample(Points x, Partial derivative) {
        requireOrder(derivative.order());
        Assembler assembler =
                new Assembler(trial.local(), List.of(Term.of(Site.STRONG, derivative, Field.constant(1))));
        Patch patch = new Patch(dimension);
        for (int p = 0; p < x.count(); p++) {
            patch.setPoint(Site.STRONG, x, p, p);
            assembler.add(patch);
        }
        return assembler.system(x.count(), trial.size()).matrix();
    }

    @Override
    public Points testPoints() {
        Points all = new Points(dimension);
        forEachPiece((patch, piece) -> {
            int offset = all.count();
            all.resize(offset + piece.points().count());
            for (int axis = 0; axis < dimension; axis++) {
                System.arraycopy(
                        piece.points().axis(axis),
                        0,
                        all.axis(axis),
                        offset,
                        piece.points().count());
            }
        });
        return all;
    }

    @Override
    public Matrix testWeights() {
        CsrBuilder weights = new CsrBuilder();
        int[] offset = {0};
        forEachPiece((patch, piece) -> {
            int count = piece.points().count();
            double[] values = piece.weights().re(Partial.VALUE);
            for (int k = 0; k < patch.functionals() * count; k++) {
                weights.add(patch.rows()[k / count], offset[0] + k % count, values[k], 0);
            }
            offset[0] += count;
        });
        return weights.build(test.size(), offset[0]);
    }

    @Override
    public Field field(double[] coefficients) {
        int width = coefficients.length / trial.size();
        if (width == 0 || coefficients.length != width * trial.size()) {
            throw new IllegalArgumentException(
                    "expected a multiple of " + trial.size() + " coefficients, not " + coefficients.length);
        }
        double[] own = coefficients.clone();
        return new Field() {
            @Override
            public int dimension() {
                return dimension;
            }

            @Override
            public int components() {
                return width;
            }

            @Override
            public int order() {
                return trial.order();
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                sum(own, width, x, order, out);
            }
        };
    }

    /** One fit at each point serves all derivatives and components. */
    private void sum(double[] coefficients, int width, Points x, int order, Jets out) {
        requireOrder(order);
        out.resize(width, x.count());
        Basis.Local local = trial.local();
        Patch patch = new Patch(dimension);
        Jets functions = new Jets();
        Row row = new Row();
        for (int p = 0; p < x.count(); p++) {
            patch.setPoint(Site.STRONG, x, p, p);
            local.focus(patch);
            local.evaluate(patch.piece(0).points(), order, functions);
            for (Partial partial : Partial.upTo(order, dimension)) {
                row.clear();
                local.lift(functions.re(partial), row);
                for (int c = 0; c < width; c++) {
                    double sum = 0;
                    for (int e = 0; e < row.size(); e++) {
                        sum += row.value(e) * coefficients[row.column(e) * width + c];
                    }
                    out.re(partial)[c * x.count() + p] = sum;
                }
            }
        }
    }

    /** Visits the pieces at which the equation itself is tested, and no condition or flux. */
    private void forEachPiece(BiConsumer<Patch, Patch.Piece> visitor) {
        TestFunctional.Loader loader = test.loader();
        Patch patch = new Patch(dimension);
        for (int index = 0; index < test.patches(); index++) {
            loader.load(index, patch);
            for (int k = 0; k < patch.pieces(); k++) {
                if (patch.piece(k).site() == Site.STRONG || patch.piece(k).site() == Site.WEAK) {
                    visitor.accept(patch, patch.piece(k));
                }
            }
        }
    }

    private void requireOrder(int order) {
        if (order > trial.order()) {
            throw new InputException(
                    "method.basis", "derivatives of order " + order + " are needed, and it offers " + trial.order());
        }
    }
}
