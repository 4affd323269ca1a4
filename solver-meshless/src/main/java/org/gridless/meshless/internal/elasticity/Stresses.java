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
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.hp.CellErrors;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.ErrorField;

/**
 * The stress of a displacement, in a layout's coordinates: xx, yy, xy; in an axisymmetric body also the hoop stress; or
 * xx, yy, zz, yz, xz, xy. Immutable.
 */
public final class Stresses implements Field {
    private static final int[][] PLANE = {{0, 0}, {1, 1}, {0, 1}};
    private static final int[][] SOLID = {{0, 0}, {1, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}};

    /** The components of a body in the plane, among those in space. */
    private static final int[] IN_PLANE = {0, 1, 5, 2};

    /** Within this share of the spacing from the axis, the hoop strain is the radial one: u/r would magnify the error of u. */
    private static final double NEAR_AXIS = 0.05;

    private final HookesLaw.Compiled law;
    private final NodeLayout layout;
    private final Field displacement;
    private final Field tension;
    private final boolean planeStress;

    /** The factor on the temperature. */
    private final double heat;

    /**
     * The stress under a body's temperature.
     *
     * @param cap the most that λ counts, over μ
     * @param tension the rest of the mean stress
     */
    public Stresses(Body body, NodeLayout layout, Field displacement, double cap, Field tension) {
        this(
                body.law(cap),
                layout,
                displacement,
                tension,
                body.problem.plane().equals(Optional.of(Elasticity.Plane.STRESS)),
                1);
    }

    private Stresses(
            HookesLaw.Compiled law,
            NodeLayout layout,
            Field displacement,
            Field tension,
            boolean planeStress,
            double heat) {
        this.law = law;
        this.layout = layout;
        this.displacement = displacement;
        this.tension = tension;
        this.planeStress = planeStress;
        this.heat = heat;
    }

    /** The stress of a part of the displacement's error. */
    Stresses ofError(Field part) {
        return new Stresses(
                law,
                layout,
                part,
                tension,
                planeStress,
                part instanceof CellErrors.Multiple multiple ? multiple.factor() : 0);
    }

    /** The two axes of each component, other than the hoop stress. */
    public static List<int[]> axes(int dimension) {
        return List.of(dimension == 2 ? PLANE : SOLID);
    }

    Field displacement() {
        return displacement;
    }

    @Override
    public int dimension() {
        return layout.boundary().dimension();
    }

    @Override
    public int components() {
        return layout.outline().revolved() ? 4 : 3 * (dimension() - 1);
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        int n = x.count();
        double[][] stress = inSpace(x);
        out.resize(components(), n);
        for (int c = 0; c < components(); c++) {
            System.arraycopy(stress[dimension() == 2 ? IN_PLANE[c] : c], 0, out.re(Partial.VALUE), c * n, n);
        }
    }

    /** All six components. */
    private double[][] inSpace(Points x) {
        int n = x.count();
        double[][] state = Sampler.state(displacement, x);
        for (int p = 0; p < n && layout.outline().revolved(); p++) {
            state[0][p] = isAtAxis(Space.point(x, p)) ? state[1][p] : state[0][p] / (x.axis(0)[p] + layout.origin()[0]);
        }
        Sampler elastic = new Sampler(law.elastic(), layout.origin()).run(x, 0, state, null);
        double[][] stress = new double[6][];
        Arrays.setAll(stress, c -> Arrays.copyOf(elastic.get(c), n));
        Jets rest = new Jets();
        tension.evaluate(x, 0, rest);
        Optional<Sampler> thermal = law.thermal()
                .filter(group -> heat != 0)
                .map(group -> new Sampler(group, layout.origin()).run(x, 0, null, null));
        for (int c = 0; c < (planeStress ? 2 : 3); c++) {
            Vectors.add(1, rest.re(Partial.VALUE), stress[c], 0, n);
            if (thermal.isPresent()) {
                Vectors.add(heat, thermal.get().get(c), stress[c], 0, n);
            }
        }
        return stress;
    }

    /** Whether a point lies beside a piece of the axis that belongs to the body, and not beside a narrow bore. */
    private boolean isAtAxis(double[] point) {
        double radius = point[0] + layout.origin()[0];
        double size = layout.boundary().bounds().size();
        return radius <= 1e-9 * size
                || (radius < 0.01 * size
                        && radius < NEAR_AXIS * layout.spacing().applyAsDouble(point)
                        && !layout.boundary()
                                .within(Space.step(point, -radius, Space.axis(0, 1)), 1e-9 * size)
                                .isEmpty());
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
            Arrays.setAll(weighted, c -> (c < d || (d == 2 && c == 3) ? 1 : Math.sqrt(3)) * stress[c]);
            return Vectors.norm(weighted);
        }));
    }

    Field vonMises() {
        return new Field() {
            @Override
            public int dimension() {
                return Stresses.this.dimension();
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                double[][] s = inSpace(x);
                out.resize(1, x.count());
                double[] terms = new double[6];
                for (int p = 0; p < x.count(); p++) {
                    for (int c = 0; c < 3; c++) {
                        terms[c] = s[c][p] - s[(c + 1) % 3][p];
                        terms[3 + c] = Math.sqrt(6) * s[3 + c][p];
                    }
                    out.re(Partial.VALUE)[p] = Vectors.norm(terms) / Math.sqrt(2);
                }
            }
        };
    }
}
