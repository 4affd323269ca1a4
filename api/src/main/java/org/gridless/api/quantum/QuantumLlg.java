package org.gridless.api.quantum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The quantum Landau–Lifshitz–Gilbert equation dρ/dt = (i/ħ)[ρ, H] + iκ[ρ, dρ/dt] for spins ½, where H is the sum of
 * the {@link Bond}s, of g μ_B B·s for each site, and of any Pauli strings.
 *
 * <pre>{@code
 * QuantumLlg.on(Lattice.chain(12).periodic()).exchange(1).damping(0.5).initial("ud").time(TimeSpan.of(0, 2)).build()
 * }</pre>
 */
public final class QuantumLlg implements Problem<SpinSolution> {
    private final int spins;
    private final Units units;
    private final List<Bond> bonds;
    private final List<Formula> field;
    private final Map<String, Formula> terms = new LinkedHashMap<>();
    private final double damping;
    private final boolean landauLifshitz;
    private final SpinState initial;
    private final TimeSpan time;
    private final double tolerance;
    private final Map<String, SpinObservable> observables;
    private final Builder origin;

    private QuantumLlg(Builder builder) {
        origin = builder.copy();
        spins = builder.lattice.spins();
        units = builder.units;
        bonds = builder.allBonds();
        field = builder.field.stream().map(b -> b.in(builder.scope())).toList();
        builder.terms.forEach((string, value) -> terms.put(string, value.in(builder.scope())));
        damping = required(builder.damping, "damping");
        landauLifshitz = builder.landauLifshitz;
        initial = required(builder.initial, "initial");
        time = required(builder.time, "time");
        tolerance = builder.tolerance;
        observables = Collections.unmodifiableMap(new LinkedHashMap<>(builder.observables));
        if (!(damping >= 0) || Double.isInfinite(damping)) {
            throw new InputException("damping", "must be finite and not negative, not " + damping);
        }
    }

    private static <T> T required(@Nullable T value, String key) {
        if (value == null) {
            throw new InputException(key, "this key is missing");
        }
        return value;
    }

    /** Starts a problem on these sites. */
    public static Builder on(Lattice lattice) {
        return new Builder(lattice);
    }

    /** The number of spins. */
    public int spins() {
        return spins;
    }

    /** The physical constants. */
    public Units units() {
        return units;
    }

    /** The bonds of the lattice and the further ones, each with its couplings filled in. */
    public List<Bond> bonds() {
        return bonds;
    }

    /** The three components of B, as formulas of {@code t}. */
    public List<Formula> field() {
        return field;
    }

    /** The coefficients of Pauli strings, as formulas of {@code t}. */
    public Map<String, Formula> terms() {
        return Collections.unmodifiableMap(terms);
    }

    /** The damping constant. */
    public double damping() {
        return damping;
    }

    /** Whether the damping term is -(κ/ħ)[ρ, [ρ, H]] instead. */
    public boolean landauLifshitz() {
        return landauLifshitz;
    }

    /** The state at the start. */
    public SpinState initial() {
        return initial;
    }

    /** The span, and the times that are kept. */
    public TimeSpan time() {
        return time;
    }

    /** The error allowed. */
    public double tolerance() {
        return tolerance;
    }

    /** What is reported, by name. */
    public Map<String, SpinObservable> observables() {
        return observables;
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects a problem. The damping, the initial state and the time are required. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Lattice lattice;
        private List<Bond> bonds = new ArrayList<>();
        private Map<String, Formula> terms = new LinkedHashMap<>();
        private Map<String, SpinObservable> observables = new LinkedHashMap<>();
        private Units units = Units.NATURAL;
        private List<Double> exchange = List.of(0.0, 0.0, 0.0);
        private List<Double> dmi = List.of(0.0, 0.0, 0.0);
        private double parallel;
        private double perpendicular;
        private List<Formula> field = Collections.nCopies(3, Formula.of(0));
        private @Nullable Double damping;
        private boolean landauLifshitz;
        private @Nullable SpinState initial;
        private @Nullable TimeSpan time;
        private double tolerance = 1e-9;

        private Builder(Lattice lattice) {
            this.lattice = Objects.requireNonNull(lattice, "lattice");
        }

        /** Sets the units, which start as {@link Units#NATURAL}. */
        public Builder units(Units constants) {
            units = Objects.requireNonNull(constants, "constants");
            return this;
        }

        /** Adds a bond to those of the lattice. */
        public Builder bond(Bond bond) {
            bonds.add(Objects.requireNonNull(bond, "bond"));
            return this;
        }

        /** Sets J; a positive one is antiferromagnetic. */
        public Builder exchange(double j) {
            return exchange(j, j, j);
        }

        /** The exchange of every bond, for each component of the spin. */
        public Builder exchange(double x, double y, double z) {
            exchange = List.of(x, y, z);
            return this;
        }

        /** Sets one Dzyaloshinskii–Moriya vector for every bond, as it is directed. */
        public Builder dmi(double x, double y, double z) {
            dmi = List.of(x, y, z);
            return this;
        }

        /** Adds {@code along} e + {@code across} ẑ × e to the vector of each lattice bond with the direction e. */
        public Builder dmiInPlane(double along, double across) {
            parallel = along;
            perpendicular = across;
            return this;
        }

        /** Sets a constant B. */
        public Builder field(double x, double y, double z) {
            return field(Formula.of(x), Formula.of(y), Formula.of(z));
        }

        /** Sets B, as texts of {@code t}. */
        public Builder field(String x, String y, String z) {
            return field(Formula.of(x), Formula.of(y), Formula.of(z));
        }

        /** Sets B, as functions of time. */
        public Builder field(Formula x, Formula y, Formula z) {
            field = List.of(x, y, z);
            return this;
        }

        /** Sets the real coefficient of a string of σ such as {@code X1 Y2}, as a function of time. */
        public Builder term(String string, Formula coefficient) {
            terms.put(Objects.requireNonNull(string, "string"), Objects.requireNonNull(coefficient, "coefficient"));
            return this;
        }

        /** The same, as a text of {@code t}. */
        public Builder term(String string, String coefficient) {
            return term(string, Formula.of(coefficient));
        }

        /** The same, as a lambda of time. */
        public Builder term(String string, DoubleUnaryOperator coefficient) {
            return term(string, Formula.of(Field.of(coefficient)));
        }

        /** Sets κ. */
        public Builder damping(double kappa) {
            damping = kappa;
            return this;
        }

        /** Chooses the quantum Landau–Lifshitz equation, dρ/dt = (i/ħ)[ρ, H] - (κ/ħ)[ρ, [ρ, H]]. */
        public Builder landauLifshitz() {
            landauLifshitz = true;
            return this;
        }

        /** The state at the start. */
        public Builder initial(SpinState state) {
            initial = Objects.requireNonNull(state, "state");
            return this;
        }

        /** Starts from {@link SpinState#of}. */
        public Builder initial(String name) {
            Objects.requireNonNull(name, "name");
            return initial(SpinState.of(name));
        }

        /** The span, and the times to keep. */
        public Builder time(TimeSpan span) {
            time = Objects.requireNonNull(span, "span");
            return this;
        }

        /** Sets the error allowed in the final state, which starts as 1e-9. */
        public Builder tolerance(double error) {
            tolerance = checkedTolerance(error);
            return this;
        }

        /** Asks for a measurement at each reported time. */
        public Builder observe(String name, SpinObservable observable) {
            observables.put(Objects.requireNonNull(name, "name"), Objects.requireNonNull(observable, "observable"));
            return this;
        }

        /** Checks the problem, and throws {@link InputException} if it is ill-stated. */
        public QuantumLlg build() {
            return new QuantumLlg(this);
        }

        private Builder copy() {
            Builder copy = shallowCopy();
            copy.bonds = new ArrayList<>(bonds);
            copy.terms = new LinkedHashMap<>(terms);
            copy.observables = new LinkedHashMap<>(observables);
            return copy;
        }

        private List<Bond> allBonds() {
            vector(exchange, "exchange");
            vector(dmi, "dmi");
            vector(List.of(parallel, perpendicular, 0.0), "dmi");
            List<Bond> all = new ArrayList<>();
            for (Lattice.Link link : lattice.links()) {
                all.add(new Bond(
                        link.first(),
                        link.second(),
                        exchange,
                        List.of(
                                dmi.get(0) + parallel * link.x() - perpendicular * link.y(),
                                dmi.get(1) + parallel * link.y() + perpendicular * link.x(),
                                dmi.get(2))));
            }
            for (int k = 0; k < bonds.size(); k++) {
                Bond bond = bonds.get(k);
                String key = "bonds." + k;
                if (bond.first() == bond.second()
                        || Math.min(bond.first(), bond.second()) < 1
                        || Math.max(bond.first(), bond.second()) > lattice.spins()) {
                    throw new InputException(
                            key,
                            "[" + bond.first() + ", " + bond.second() + "] must be two different sites from 1 to "
                                    + lattice.spins());
                }
                if (bond.dmi().isEmpty() && (parallel != 0 || perpendicular != 0)) {
                    throw new InputException(
                            key,
                            "a parallel or perpendicular dmi needs a lattice's directions; give this bond a dmi of its own");
                }
                all.add(new Bond(
                        bond.first(),
                        bond.second(),
                        bond.exchange().isEmpty() ? exchange : vector(bond.exchange(), key + ".exchange"),
                        bond.dmi().isEmpty() ? dmi : vector(bond.dmi(), key + ".dmi")));
            }
            return List.copyOf(all);
        }

        private static List<Double> vector(List<Double> components, String key) {
            if (components.size() != 3 || !components.stream().allMatch(Double::isFinite)) {
                throw new InputException(key, "must have three finite components");
            }
            return components;
        }
    }
}
