package org.gridless.api.elasticity;

import java.util.Objects;
import java.util.Optional;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/** An isotropic elastic material. Each property may be a formula of x, y, z, or a field. Immutable. */
public final class Material {
    private final Formula young;
    private final Formula poisson;
    private final @Nullable Formula density;
    private final Formula damping;

    private Material(Formula young, Formula poisson, @Nullable Formula density, Formula damping) {
        this.young = young;
        this.poisson = poisson;
        this.density = density;
        this.damping = damping;
    }

    /** From Young's modulus, which is positive, and Poisson's ratio, which is above -1 and at most 0.5. */
    public static Material of(Formula young, Formula poisson) {
        Objects.requireNonNull(young, "young");
        Objects.requireNonNull(poisson, "poisson");
        return new Material(young, poisson, null, Formula.of(0));
    }

    /** An isotropic material, by texts for Young's modulus and Poisson's ratio. */
    public static Material of(String young, String poisson) {
        return of(Formula.of(young), Formula.of(poisson));
    }

    /** A uniform isotropic material, by Young's modulus and Poisson's ratio. */
    public static Material of(double young, double poisson) {
        return of(Formula.of(young), Formula.of(poisson));
    }

    /** The same with a mass for each volume, which motion needs. */
    public Material withDensity(Formula mass) {
        Objects.requireNonNull(mass, "mass");
        return new Material(young, poisson, mass, damping);
    }

    /** The same with a uniform density. */
    public Material withDensity(double mass) {
        return withDensity(Formula.of(mass));
    }

    /** The same with a force against the velocity, for each volume and unit of velocity. */
    public Material withDamping(Formula drag) {
        Objects.requireNonNull(drag, "drag");
        return new Material(young, poisson, density, drag);
    }

    /** The same with a uniform damping. */
    public Material withDamping(double drag) {
        return withDamping(Formula.of(drag));
    }

    /** Young's modulus. */
    public Formula young() {
        return young;
    }

    /** Poisson's ratio. */
    public Formula poisson() {
        return poisson;
    }

    /** The mass of a unit of volume; empty if it was not given. */
    public Optional<Formula> density() {
        return Optional.ofNullable(density);
    }

    /** The damping; 0 unless it was given. */
    public Formula damping() {
        return damping;
    }

    Material in(Scope scope) {
        return new Material(
                young.in(scope), poisson.in(scope), density == null ? null : density.in(scope), damping.in(scope));
    }
}
