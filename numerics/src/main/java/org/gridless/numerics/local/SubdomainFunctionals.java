package org.gridless.numerics.local;

import java.util.List;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;

/**
 * The equation times a test function, integrated over a subdomain around each center; for a component that is
 * prescribed at a center, its value there.
 *
 * @param extent the subdomain's reach, in node spacings
 * @param byParts whether to leave both derivatives on the trial function, which is exact for polynomials under any quadrature
 */
record SubdomainFunctionals(
        NodeLayout layout,
        int components,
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
        int d = subdomain.dimension;
        boolean constant = function.equals(TestFunction.CONSTANT);
        Rule body = new Rule(d);
        Rule edge = new Rule(d);
        return new Labelled() {
            private final double[] place = new double[3];
            private final double[] gradient = new double[3];

            @Override
            public void load(int index, Patch out) {
                double[] center = centers.get(index);
                begin(out, index, center);
                int open = addValues(out, center);
                if (open == 0) {
                    return;
                }
                double reach = extent * layout.spacing().applyAsDouble(center);
                double[] defect = new double[3];
                subdomain.rules(center, reach, constant && !withVolume ? null : body, edge, (part, rule) -> {
                    int loaded = part.label() < 0 ? 0 : open & ~layout.outline().held(part.label());
                    double total = weigh(rule, center, reach);
                    if (byParts ? loaded != 0 : constant || Math.abs(total) > 1e-14 * Math.pow(reach, d - 1)) {
                        if (loaded != 0) {
                            add(out, byParts ? Site.CONDITION : Site.BOUNDARY, loaded, rule, 0, part);
                        }
                        if (loaded != open && !byParts) {
                            add(out, Site.RIM, open & ~loaded, rule, 0, part);
                        }
                        Vectors.add(-total, part.normal(), defect);
                    }
                });
                if (!byParts && !constant) {
                    addWeak(out, open, center, reach, defect);
                } else if (byParts || withVolume) {
                    weigh(body, center, reach);
                    add(out, byParts ? Site.STRONG : Site.WEAK, open, body, 0, inside());
                }
            }

            /** Adds the components that are prescribed at a center, and returns the others, as bits. */
            private int addValues(Patch out, double[] center) {
                int open = 0;
                for (int c = 0; c < components; c++) {
                    Facet wall = LocalFunctionals.wallAt(layout, center, c).orElse(inside());
                    if ((layout.outline().held(wall.label()) >> c & 1) == 0) {
                        open |= 1 << c;
                    } else {
                        point(out, 1L << c, wall);
                    }
                }
                return open;
            }

            /** Multiplies a rule's weights by the test function, and returns their sum. */
            private double weigh(Rule rule, double[] center, double reach) {
                double total = 0;
                for (int p = 0; p < rule.points().count(); p++) {
                    rule.weights()[p] *= constant ? 1 : function.at(offset(rule, p, center, reach, place), gradient);
                    total += rule.weights()[p];
                }
                return total;
            }

            /** The gradient's weights are shifted to obey the divergence theorem exactly; else a cut subdomain would not converge. */
            private void addWeak(Patch out, int open, double[] center, double reach, double[] defect) {
                int n = body.points().count();
                Jets weights = add(out, Site.WEAK, open, body, 1, inside()).weights();
                for (int p = 0; p < n; p++) {
                    weights.re(Partial.VALUE)[p] *= function.at(offset(body, p, center, reach, place), gradient);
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

    /** Writes where a point of a rule lies from the center, in reaches. */
    private static double[] offset(Rule rule, int point, double[] center, double reach, double[] out) {
        for (int a = 0; a < rule.points().dimension(); a++) {
            out[a] = (rule.points().axis(a)[point] - center[a]) / reach;
        }
        return out;
    }
}
