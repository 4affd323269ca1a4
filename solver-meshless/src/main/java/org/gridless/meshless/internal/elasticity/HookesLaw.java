package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.numerics.form.FormBuilder;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;

/**
 * The stress as formulas of the strain and the temperature. Its components are xx, yy, zz, yz, xz, xy in any dimension:
 * in the plane, z is the direction across it, or around the axis.
 */
final class HookesLaw {
    /** The component of each pair of axes. */
    private static final int[][] COMPONENTS = {{0, 5, 4}, {5, 1, 3}, {4, 3, 2}};

    private final BodyFormulas given;

    /** The normal stresses for each normal strain. In plane stress those across the plane are 0. */
    private final Expr[][] normal = new Expr[3][3];

    /** For the pairs xy, xz and yz. */
    private final List<Expr> shear;

    /** @param cap the most that λ counts, over μ */
    HookesLaw(BodyFormulas given, double cap) {
        this.given = given;
        boolean planeStress = given.problem.plane().equals(Optional.of(Elasticity.Plane.STRESS));
        int axes = planeStress ? 2 : 3;
        Arrays.stream(normal).forEach(row -> Arrays.fill(row, given.zero()));
        if (given.problem.material().isOrthotropic()) {
            shear = given.shear;
            invertCompliance(axes);
            return;
        }
        Graph graph = given.variables.graph();
        Expr nu = given.poisson.get(0);
        Expr mu = given.young.get(0).over(nu.plus(1).times(2));
        Expr capped = planeStress ? nu : graph.apply(Op.MIN, nu, graph.constant(cap / (2 * (1 + cap))));
        Expr lambda = mu.times(
                capped.times(2).over(capped.times(planeStress ? -1 : -2).plus(1)));
        shear = List.of(mu, mu, mu);
        for (int k = 0; k < axes * axes; k++) {
            normal[k / axes][k % axes] = k / axes == k % axes ? lambda.plus(mu.times(2)) : lambda;
        }
    }

    /** By cofactors, of the compliance times the first modulus. */
    private void invertCompliance(int axes) {
        Expr first = given.young.get(0);
        Expr[][] s = new Expr[3][3];
        for (int i = 0; i < 3; i++) {
            s[i][i] = i < axes ? first.over(given.young.get(i)) : given.zero().plus(1);
            for (int j = i + 1; j < 3; j++) {
                s[i][j] = j < axes ? given.poisson.get(i + j - 1).times(s[i][i]).times(-1) : given.zero();
                s[j][i] = s[i][j];
            }
        }
        Expr determinant = IntStream.range(0, 3)
                .mapToObj(j -> s[0][j].times(cofactor(s, 0, j)))
                .reduce(given.zero(), Expr::plus);
        for (int i = 0; i < axes; i++) {
            for (int j = i; j < axes; j++) {
                normal[i][j] = first.times(cofactor(s, i, j)).over(determinant);
                normal[j][i] = normal[i][j];
            }
        }
    }

    private static Expr cofactor(Expr[][] s, int i, int j) {
        return s[(i + 1) % 3][(j + 1) % 3]
                .times(s[(i + 2) % 3][(j + 2) % 3])
                .minus(s[(i + 1) % 3][(j + 2) % 3].times(s[(i + 2) % 3][(j + 1) % 3]));
    }

    /** The stress along two axes from the gradient of the displacement, without the hoop strain. */
    Expr ofGradient(int a, int b) {
        Variables variables = given.variables;
        if (a != b) {
            return Math.max(a, b) < given.dimension
                    ? shear.get(a + b - 1).times(variables.state(a, 1 + b).plus(variables.state(b, 1 + a)))
                    : given.zero();
        }
        return IntStream.range(0, given.dimension)
                .mapToObj(c -> normal[a][c].times(variables.state(c, 1 + c)))
                .reduce(given.zero(), Expr::plus);
    }

    /** The normal stress along an axis for each unit of hoop strain; 0 unless the body is axisymmetric. */
    Expr ofHoopStrain(int axis) {
        return given.problem.isAxisymmetric() ? normal[axis][2] : given.zero();
    }

    /** The normal stress along an axis that a temperature causes where nothing moves. */
    Expr ofTemperature(int axis, Expr temperature) {
        Expr modulus = given.zero();
        for (int c = 0; c < 3 && !temperature.is(0); c++) {
            modulus =
                    modulus.minus(normal[axis][c].times(given.expansion.get(Math.min(c, given.expansion.size() - 1))));
        }
        return modulus.times(temperature);
    }

    /** Adds the flux of each component, and what the hoop stress adds to the radial equation. */
    void addTo(FormBuilder form, Expr temperature) {
        Expr radial = given.variables.state(0, 0);
        for (int c = 0; c < given.dimension; c++) {
            for (int a = 0; a < given.dimension; a++) {
                form.flux(c, a, ofGradient(c, a));
            }
            form.flux(c, c, ofTemperature(c, temperature));
            form.fluxOverRadius(c, c, ofHoopStrain(c).times(radial));
        }
        if (given.problem.isAxisymmetric()) {
            Expr strain = radial.over(given.variables.graph().variable(0));
            form.sourceOverRadius(
                    0,
                    ofGradient(2, 2)
                            .plus(ofTemperature(2, temperature))
                            .plus(ofHoopStrain(2).times(strain))
                            .times(-1));
        }
    }

    /** Compiled for {@link Stresses}. */
    Compiled compiled(Expr temperature) {
        Expr[] stress = new Expr[6];
        for (int a = 0; a < 3; a++) {
            for (int b = a; b < 3; b++) {
                stress[COMPONENTS[a][b]] = ofGradient(a, b);
            }
            stress[a] = stress[a].plus(ofHoopStrain(a).times(given.variables.state(0, 0)));
        }
        return new Compiled(
                given.group(List.of(stress)),
                temperature.is(0)
                        ? Optional.empty()
                        : Optional.of(given.group(IntStream.range(0, 3)
                                .mapToObj(a -> ofTemperature(a, temperature))
                                .toList())));
    }

    /**
     * Immutable.
     *
     * @param elastic all components, of a state that has the hoop strain in place of its first value
     * @param thermal what the temperature adds to the normal ones
     */
    record Compiled(Sampler.Group elastic, Optional<Sampler.Group> thermal) {}
}
