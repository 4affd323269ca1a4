package org.gridless.numerics.assembly;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.LinearSystem;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Term;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.numerics.sparse.CsrBuilder;

/** Adds up what the terms of a form contribute on each patch. Belongs to one thread. */
final class Assembler {
    private final Basis.Local local;
    private final List<Term> form;
    private final int equations;
    private final int unknowns;
    private final int parts;
    private final CsrBuilder matrix = new CsrBuilder();
    private final CsrBuilder source = new CsrBuilder();
    private final Jets functions = new Jets();
    private final Jets coefficient = new Jets();
    private final Row row = new Row();

    /** The functionals' values on the local functions, by functional, equation, unknown, and real or imaginary part. */
    private double[][] blocks = new double[0][0];

    Assembler(Basis.Local local, List<Term> form) {
        this.local = local;
        this.form = form;
        equations = 1 + form.stream().mapToInt(Term::equation).max().orElse(0);
        unknowns = 1 + Math.max(0, form.stream().mapToInt(Term::unknown).max().orElse(0));
        parts = form.stream().anyMatch(term -> term.coefficient().complex()) ? 2 : 1;
    }

    void add(Patch patch) {
        int size = local.focus(patch);
        int count = patch.functionals() * equations * unknowns * parts;
        if (blocks.length < count || (count > 0 && blocks[0].length < size)) {
            blocks = new double[count][size];
        }
        for (int b = 0; b < count; b++) {
            Arrays.fill(blocks[b], 0, size, 0);
        }
        for (int k = 0; k < patch.pieces(); k++) {
            Patch.Piece piece = patch.piece(k);
            List<Term> terms =
                    form.stream().filter(term -> applies(term, piece)).toList();
            int order =
                    terms.stream().mapToInt(term -> term.trial().order()).max().orElse(0);
            local.evaluate(piece.points(), order, functions);
            terms.forEach(term -> add(patch, piece, term, size));
        }
        for (int b = 0; b < count; b++) {
            int test = b / parts / unknowns;
            int equation = patch.rows()[test / equations] * equations + test % equations;
            boolean imaginary = b % parts == 1;
            row.clear();
            local.lift(blocks[b], row);
            for (int e = 0; e < row.size(); e++) {
                int unknown = row.column(e) * unknowns + b / parts % unknowns;
                matrix.add(equation, unknown, imaginary ? 0 : row.value(e), imaginary ? row.value(e) : 0);
            }
        }
    }

    LinearSystem system(int functionals, int basisSize) {
        int rows = functionals * equations;
        return new LinearSystem(matrix.build(rows, basisSize * unknowns), source.build(rows, 1));
    }

    private static boolean applies(Term term, Patch.Piece piece) {
        return term.site() == piece.site()
                && piece.tests(term.equation())
                && term.test().order() <= piece.order();
    }

    private void add(Patch patch, Patch.Piece piece, Term term, int size) {
        int count = piece.points().count();
        term.coefficient().evaluate(piece.points(), 0, coefficient);
        double[] weights = piece.weights().re(term.test());
        for (int part = 0; part < (term.coefficient().complex() ? 2 : 1); part++) {
            double[] factor = part == 0 ? coefficient.re(Partial.VALUE) : coefficient.im(Partial.VALUE);
            for (int f = 0; f < patch.functionals(); f++) {
                for (int p = 0; p < count; p++) {
                    double weight = weights[f * count + p] * factor[p];
                    if (term.unknown() == Term.SOURCE) {
                        source.add(
                                patch.rows()[f] * equations + term.equation(), 0, weight * (1 - part), weight * part);
                        continue;
                    }
                    double[] block =
                            blocks[((f * equations + term.equation()) * unknowns + term.unknown()) * parts + part];
                    double[] values = functions.re(term.trial());
                    for (int j = 0; j < size; j++) {
                        block[j] += weight * values[j * count + p];
                    }
                }
            }
        }
    }
}
