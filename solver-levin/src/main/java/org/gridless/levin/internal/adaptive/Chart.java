package org.gridless.levin.internal.adaptive;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.Integrand;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Program;

/** A map of a box onto a part of the domain, and the integrand on that box, with the Jacobian as a factor. */
record Chart(Mapping mapping, Integrand integrand) {
    /** Charts that cover a problem's domain. */
    static List<Chart> cover(OscillatoryIntegral problem) {
        Domain domain = problem.domain();
        List<String> names = List.of("x", "y", "z").subList(0, domain.dimension());
        Domain base = domain instanceof Extrusion extrusion ? extrusion.base() : domain;
        if (base instanceof Ball ball) {
            RadialForms forms = new RadialForms(ball, names);
            Integrand radial = forms.rewrite(Integrand.of(problem, forms.graph(), forms.coordinates()));
            return Mapping.ofBall(ball, domain, forms.vanishesOnRim()).stream()
                    .map(map -> new Chart(map, radial.adopted(map.formulas()).times(map.jacobian())))
                    .toList();
        }
        return Mapping.cover(domain).stream()
                .map(map -> {
                    Map<String, Expr> coordinates = new LinkedHashMap<>();
                    names.forEach(name -> coordinates.put(name, map.formulas().get(coordinates.size())));
                    return new Chart(
                            map,
                            Integrand.of(problem, map.jacobian().graph(), coordinates)
                                    .times(map.jacobian()));
                })
                .toList();
    }

    /** The lower corner of the box, or the upper. */
    double[] corner(boolean upper) {
        return mapping.ranges().stream()
                .mapToDouble(range -> upper ? range.to() : range.from())
                .toArray();
    }

    /** The point of the domain at a point of the box. */
    double[] point(double... parameters) {
        Evaluator map = new Program(mapping.jacobian().graph(), mapping.formulas()).evaluator(1);
        for (int axis = 0; axis < parameters.length; axis++) {
            map.input(axis)[0] = parameters[axis];
        }
        map.run(1);
        return IntStream.range(0, parameters.length)
                .mapToDouble(axis -> map.re(axis)[0])
                .toArray();
    }
}
