package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.ErrorField;

/**
 * The stress of a displacement, in a layout's coordinates: xx, yy, xy, or xx, yy, zz, yz, xz, xy.
 *
 * @param cap the most that λ counts, over μ
 * @param tension the rest of the mean stress
 */
public record Stresses(Body body, double[] origin, Field displacement, double cap, Field tension) implements Field {
    private static final int[][] PLANE = {{0, 0}, {1, 1}, {0, 1}};
    private static final int[][] SOLID = {{0, 0}, {1, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}};

    /** The two axes of each component. */
    public static List<int[]> axes(int dimension) {
        return List.of(dimension == 2 ? PLANE : SOLID);
    }

    @Override
    public int dimension() {
        return body.dimension;
    }

    @Override
    public int components() {
        return 3 * (body.dimension - 1);
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        evaluate(x, out);
    }

    private Materials evaluate(Points x, Jets out) {
        int n = x.count();
        Materials materials = new Materials(body, origin, cap);
        materials.run(x);
        Jets rest = new Jets();
        tension.evaluate(x, 0, rest);
        double[][] strain = strain(displacement, x);
        out.resize(strain.length, n);
        double[] stress = out.re(Partial.VALUE);
        for (int p = 0; p < n; p++) {
            double swelling = strain[0][p] + strain[1][p] + (body.dimension == 3 ? strain[2][p] : 0);
            double mean = materials.lambda[p] * swelling + rest.re(Partial.VALUE)[p];
            for (int c = 0; c < strain.length; c++) {
                stress[c * n + p] = 2 * materials.mu[p] * strain[c][p] + (c < body.dimension ? mean : 0);
            }
        }
        return materials;
    }

    /** The strain at some points, by component and point. */
    static double[][] strain(Field displacement, Points x) {
        int n = x.count();
        Jets jets = new Jets();
        displacement.evaluate(x, 1, jets);
        return axes(displacement.dimension()).stream()
                .map(pair -> {
                    double[] first = jets.re(Partial.VALUE.along(pair[0]));
                    double[] second = jets.re(Partial.VALUE.along(pair[1]));
                    return IntStream.range(0, n)
                            .mapToDouble(p -> (first[pair[1] * n + p] + second[pair[0] * n + p]) / 2)
                            .toArray();
                })
                .toArray(double[][]::new);
    }

    /**
     * What the parts of a stress's error add up to in the von Mises stress. A shear counts by the root of 3, and the mean
     * stress counts too: the other components' errors may be small by chance.
     */
    static Field vonMisesError(List<Field> parts) {
        int d = parts.get(0).dimension();
        return new ErrorField(parts, List.of(stress -> {
            double[] weighted = stress.clone();
            Arrays.setAll(weighted, c -> (c < d ? 1 : Math.sqrt(3)) * stress[c]);
            return Vectors.norm(weighted);
        }));
    }

    Field vonMises() {
        int d = body.dimension;
        boolean planeStrain = body.problem.plane().equals(Optional.of(Elasticity.Plane.STRAIN));
        return new Field() {
            @Override
            public int dimension() {
                return d;
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                int n = x.count();
                Jets all = new Jets();
                Materials materials = Stresses.this.evaluate(x, all);
                double[] s = all.re(Partial.VALUE);
                out.resize(1, n);
                double[] terms = new double[6];
                for (int p = 0; p < n; p++) {
                    double across =
                            d == 3 ? s[2 * n + p] : planeStrain ? materials.poisson()[p] * (s[p] + s[n + p]) : 0;
                    terms[0] = s[p] - s[n + p];
                    terms[1] = s[n + p] - across;
                    terms[2] = across - s[p];
                    for (int c = d; c < all.functions(); c++) {
                        terms[3 + c - d] = Math.sqrt(6) * s[c * n + p];
                    }
                    out.re(Partial.VALUE)[p] = Vectors.norm(terms) / Math.sqrt(2);
                }
            }
        };
    }
}
