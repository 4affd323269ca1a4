package org.gridless.api.elasticity;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/** An elastic material, isotropic or orthotropic along the axes. Each property may be a formula of x, y, z, or a field. Immutable. */
public final class Material {
    private final List<Formula> young;
    private final List<Formula> poisson;
    private final List<Formula> shear;
    private final @Nullable Formula density;
    private final Formula damping;
    private final List<Formula> expansion;

    private Material(
            List<Formula> young,
            List<Formula> poisson,
            List<Formula> shear,
            @Nullable Formula density,
            Formula damping,
            List<Formula> expansion) {
        this.young = young;
        this.poisson = poisson;
        this.shear = shear;
        this.density = density;
        this.damping = damping;
        this.expansion = expansion;
    }

    /** From Young's modulus, which is positive, and Poisson's ratio, which is above -1 and at most 0.5. */
    public static Material of(Formula young, Formula poisson) {
        Objects.requireNonNull(young, "young");
        Objects.requireNonNull(poisson, "poisson");
        return new Material(List.of(young), List.of(poisson), List.of(), null, Formula.of(0), List.of());
    }

    /** An isotropic material, by texts for Young's modulus and Poisson's ratio. */
    public static Material of(String young, String poisson) {
        return of(Formula.of(young), Formula.of(poisson));
    }

    /** A uniform isotropic material, by Young's modulus and Poisson's ratio. */
    public static Material of(double young, double poisson) {
        return of(Formula.of(young), Formula.of(poisson));
    }

    /**
     * An orthotropic material. In plane stress, the moduli along x and y and the constants xy are enough; any other body in
     * the plane needs all but the shear moduli xz and yz. In an axisymmetric one, z is the hoop direction.
     *
     * @param young the moduli along x, y and z
     * @param poisson the ratios xy, xz and yz; the first is the contraction in y under a stress in x
     * @param shear the moduli xy, xz and yz
     * @throws InputException if the lists have other lengths
     */
    public static Material orthotropic(List<Formula> young, List<Formula> poisson, List<Formula> shear) {
        InputException.require(
                young.size() == 2 || young.size() == 3,
                "material.young",
                "needs a modulus for each of 2 or 3 axes, not " + young.size());
        InputException.require(
                poisson.size() == (young.size() == 2 ? 1 : 3),
                "material.poisson",
                young.size() == 2 ? "is one number beside two moduli" : "needs xy, xz and yz beside three moduli");
        InputException.require(
                shear.size() == 1 || shear.size() == poisson.size(),
                "material.shear",
                young.size() == 2
                        ? "is one number beside two moduli"
                        : "needs xy, xz and yz; in the plane, xy is enough");
        return new Material(
                List.copyOf(young), List.copyOf(poisson), List.copyOf(shear), null, Formula.of(0), List.of());
    }

    /** A uniform {@linkplain #orthotropic(List, List, List) orthotropic} material. */
    public static Material orthotropic(double[] young, double[] poisson, double[] shear) {
        return orthotropic(formulas(young), formulas(poisson), formulas(shear));
    }

    private static List<Formula> formulas(double[] numbers) {
        return Arrays.stream(numbers).mapToObj(Formula::of).toList();
    }

    /** The same with a mass for each volume, which motion needs. */
    public Material withDensity(Formula mass) {
        Objects.requireNonNull(mass, "mass");
        return new Material(young, poisson, shear, mass, damping, expansion);
    }

    /** The same with a uniform density. */
    public Material withDensity(double mass) {
        return withDensity(Formula.of(mass));
    }

    /** The same with a force against the velocity, for each volume and unit of velocity. */
    public Material withDamping(Formula drag) {
        Objects.requireNonNull(drag, "drag");
        return new Material(young, poisson, shear, density, drag, expansion);
    }

    /** The same with a uniform damping. */
    public Material withDamping(double drag) {
        return withDamping(Formula.of(drag));
    }

    /**
     * The same with a coefficient of thermal expansion, the strain for each degree: one for all directions, or in an
     * orthotropic material one for each of its moduli.
     */
    public Material withExpansion(Formula... strains) {
        InputException.require(
                strains.length == 1 || strains.length == young.size(),
                "material.expansion",
                isOrthotropic()
                        ? "needs one coefficient, or one for each of the " + young.size() + " moduli"
                        : "is one number in an isotropic material");
        return new Material(young, poisson, shear, density, damping, List.of(strains));
    }

    /** The same with a uniform expansion. */
    public Material withExpansion(double... strains) {
        return withExpansion(formulas(strains).toArray(Formula[]::new));
    }

    /** Whether it was given by its constants along the axes. */
    public boolean isOrthotropic() {
        return young.size() > 1;
    }

    /** Young's modulus; of an orthotropic material, that along x. */
    public Formula young() {
        return young.get(0);
    }

    /** Poisson's ratio; of an orthotropic material, the ratio xy. */
    public Formula poisson() {
        return poisson.get(0);
    }

    /** Young's moduli as they were given: one, or one an axis. */
    public List<Formula> youngModuli() {
        return young;
    }

    /** Poisson's ratios as they were given: one, or xy, xz and yz. */
    public List<Formula> poissonRatios() {
        return poisson;
    }

    /** The shear moduli of an orthotropic material: xy, or xy, xz and yz. Empty for an isotropic one. */
    public List<Formula> shearModuli() {
        return shear;
    }

    /** The mass of a unit of volume; empty if it was not given. */
    public Optional<Formula> density() {
        return Optional.ofNullable(density);
    }

    /** The damping; 0 unless it was given. */
    public Formula damping() {
        return damping;
    }

    /** The coefficients of thermal expansion as they were given: none, one, or one an axis. */
    public List<Formula> expansion() {
        return expansion;
    }

    Material in(Scope scope) {
        return new Material(
                ElasticCondition.in(young, scope),
                ElasticCondition.in(poisson, scope),
                ElasticCondition.in(shear, scope),
                density == null ? null : density.in(scope),
                damping.in(scope),
                ElasticCondition.in(expansion, scope));
    }
}
