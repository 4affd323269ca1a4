package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/** Formulas as the components of a field. The graph's variables are the coordinates, in their order. */
public final class FormulaField implements Field {
    private static final int BATCH = 256;

    private final int dimension;
    private final int components;
    private final boolean complex;

    /** For each order, all derivatives up to it: the components of one derivative stand together. */
    private final List<Program> programs = new ArrayList<>();

    /** A field with derivatives up to an order, or as far below it as the formulas offer them. */
    public FormulaField(List<Expr> formulas, int order) {
        Graph graph = formulas.get(0).graph();
        dimension = graph.variables().size();
        components = formulas.size();
        complex = formulas.stream().anyMatch(Expr::isComplex);
        List<Expr> outputs = new ArrayList<>(formulas);
        programs.add(new Program(graph, outputs));
        for (int n = 1; n <= order && addOrder(n, outputs); n++) {
            programs.add(new Program(graph, outputs));
        }
    }

    private boolean addOrder(int order, List<Expr> outputs) {
        List<Partial> partials = Partial.upTo(order, dimension);
        for (Partial p : partials.subList(outputs.size() / components, partials.size())) {
            int axis = p.x() > 0 ? 0 : p.y() > 0 ? 1 : 2;
            Partial lower = new Partial(p.x() - (axis == 0 ? 1 : 0), p.y() - (axis == 1 ? 1 : 0), p.z() - axis / 2);
            for (int c = 0; c < components; c++) {
                Expr parent = outputs.get(partials.indexOf(lower) * components + c);
                Optional<Expr> derivative = parent.derivative(parent.graph().variable(axis));
                if (derivative.isEmpty()) {
                    return false;
                }
                outputs.add(derivative.get());
            }
        }
        return true;
    }

    @Override
    public int dimension() {
        return dimension;
    }

    @Override
    public int components() {
        return components;
    }

    @Override
    public boolean complex() {
        return complex;
    }

    @Override
    public int order() {
        return programs.size() - 1;
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        int total = x.count();
        out.resize(components, total);
        Evaluator evaluator = programs.get(order).evaluator(Math.min(total, BATCH));
        List<Partial> partials = Partial.upTo(order, dimension);
        for (int start = 0; start < total; start += BATCH) {
            int count = Math.min(BATCH, total - start);
            for (int axis = 0; axis < dimension; axis++) {
                System.arraycopy(x.axis(axis), start, evaluator.input(axis), 0, count);
            }
            evaluator.run(count);
            for (int k = 0; k < partials.size() * components; k++) {
                Partial partial = partials.get(k / components);
                int offset = k % components * total + start;
                System.arraycopy(evaluator.re(k), 0, out.re(partial), offset, count);
                if (complex) {
                    System.arraycopy(evaluator.im(k), 0, out.im(partial), offset, count);
                }
            }
        }
    }
}
