package org.gridless.meshless.internal.elasticity;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.Forwarding;

/**
 * The stress that the error of a computed temperature may cause, in a layout's coordinates. An error that is confined to
 * one place cannot relax, so it is taken as that of a spot whose surroundings hold it. Immutable.
 */
record TemperatureDoubt(int dimension, Sampler.Group stress, double[] origin) implements Field {
    static final String WARNING =
            "the error of the temperature leaves the stress less certain than the tolerance, and its estimate counts that; tighten the tolerance of the problem that gives the temperature";

    /** Empty if the body's temperature is a plain formula. */
    static Optional<Field> of(Body body, NodeLayout layout) {
        BodyFormulas given = body.given;
        Graph graph = given.variables.graph();
        Expr strain = given.zero();
        for (Expr exact : body.thermalStrains) {
            Expr sum = given.zero();
            for (Expr node : graph.below(List.of(exact))) {
                Optional<Field> error = node.op() == Op.CALL ? errorOf(node.field()) : Optional.empty();
                if (error.isPresent()) {
                    Expr raised = graph.substitute(exact, Map.of(node, node.plus(node.calling(error.get()))));
                    sum = sum.plus(raised.minus(exact).apply(Op.ABS));
                }
            }
            strain = graph.apply(Op.MAX, strain, sum);
        }
        Expr young =
                given.young.stream().reduce((a, b) -> graph.apply(Op.MAX, a, b)).orElseThrow();
        // Goodier's solution for a hot spot; an orthotropic material counts by its stiffest direction.
        Expr stress = given.young.size() > 1
                ? young.times(strain)
                : young.times(strain).over(given.poisson.get(0).times(-1).plus(1));
        return strain.is(0)
                ? Optional.empty()
                : Optional.of(new TemperatureDoubt(body.dimension, given.group(List.of(stress)), layout.origin()));
    }

    /** The estimate of a solution behind a field, or else how well the field's pieces fit. */
    private static Optional<Field> errorOf(Field field) {
        Field inner = field;
        while (!(inner instanceof PdeSolution) && inner instanceof Forwarding wrapper) {
            inner = wrapper.field();
        }
        return inner instanceof PdeSolution solution
                        && solution.errors().isPresent()
                        && solution.dimension() == field.dimension()
                ? solution.errors().map(PdeSolution.Errors::values)
                : field.roughness();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(1, x.count());
        System.arraycopy(
                new Sampler(stress, origin).run(x, 0, null, null).get(0), 0, out.re(Partial.VALUE), 0, x.count());
    }
}
