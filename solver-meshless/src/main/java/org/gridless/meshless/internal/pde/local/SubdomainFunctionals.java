package org.gridless.meshless.internal.pde.local;

import java.util.List;
import java.util.Optional;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.meshless.internal.pde.Layout;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.dense.Vectors;

/**
 * The equation times a test function, integrated over a subdomain around each center; at a center with a value
 * condition, that value.
 *
 * @param extent the subdomain's reach, in node spacings
 * @param byParts whether to leave both derivatives on the trial function, which is exact for polynomials under any quadrature
 */
record SubdomainFunctionals(
        Layout layout,
        Model model,
        List<double[]> centers,
        Subdomain subdomain,
        double extent,
        TestFunction function,
        boolean byParts)
        implements LocalFunctionals {
    @Override
    public int patches() {
        return centers.size();
    }

    @Override
    public Labelled loader() {
        int d = model.dimension;
        boolean constant = function.equals(TestFunction.CONSTANT);
        Rule body = new Rule(d);
        Rule edge = new Rule(d);
        return new Labelled() {
            private final double[] gradient = new double[3];

            @Override
            public void load(int index, Patch out) {
                double[] center = centers.get(index);
                Optional<Facet> held =
                        LocalFunctionals.wallAt(layout, model, center).filter(wall -> model.isValue(wall.label()));
                if (held.isPresent()) {
                    point(out, index, center, held.get());
                    return;
                }
                begin(out, index, center);
                double reach = extent * layout.spacing().applyAsDouble(center);
                double[] defect = new double[3];
                subdomain.rules(center, reach, constant && !withVolume ? null : body, edge, (part, rule) -> {
                    boolean flux = part.label() >= 0 && !model.isValue(part.label());
                    double total = weigh(rule, center, reach);
                    if (byParts ? flux : constant || Math.abs(total) > 1e-14 * Math.pow(reach, d - 1)) {
                        add(out, byParts ? Site.CONDITION : flux ? Site.BOUNDARY : Site.RIM, rule, 0, part);
                        Vectors.add(-total, part.normal(), defect);
                    }
                });
                if (!byParts && !constant) {
                    addWeak(out, center, reach, defect);
                } else if (byParts || withVolume) {
                    weigh(body, center, reach);
                    add(out, byParts ? Site.STRONG : Site.WEAK, body, 0, inside());
                }
            }

            /** Multiplies a rule's weights by the test function, and returns their sum. */
            private double weigh(Rule rule, double[] center, double reach) {
                double total = 0;
                for (int p = 0; p < rule.points().count(); p++) {
                    rule.weights()[p] *= constant ? 1 : function.at(offset(rule, p, center, reach), gradient);
                    total += rule.weights()[p];
                }
                return total;
            }

            /** The gradient's weights are shifted to obey the divergence theorem exactly; else a cut subdomain would not converge. */
            private void addWeak(Patch out, double[] center, double reach, double[] defect) {
                int n = body.points().count();
                Jets weights = add(out, Site.WEAK, body, 1, inside()).weights();
                for (int p = 0; p < n; p++) {
                    weights.re(Partial.VALUE)[p] *= function.at(offset(body, p, center, reach), gradient);
                    for (int a = 0; a < d; a++) {
                        weights.re(Partial.VALUE.along(a))[p] = body.weights()[p] * gradient[a] / reach;
                        defect[a] += body.weights()[p] * gradient[a] / reach;
                    }
                }
                double volume = Vectors.sumAbs(body.weights(), 0, n);
                for (int a = 0; a < d; a++) {
                    Vectors.add(-defect[a] / volume, body.weights(), weights.re(Partial.VALUE.along(a)), 0, n);
                }
            }
        };
    }

    private static double[] offset(Rule rule, int point, double[] center, double reach) {
        return Space.times(1 / reach, Space.minus(Space.point(rule.points(), point), center));
    }
}
