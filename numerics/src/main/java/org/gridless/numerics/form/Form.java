package org.gridless.numerics.form;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.numerics.form.Slopes.Entry;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;

/**
 * Real equations d²(second)/dt² + d(first)/dt = div flux + source with their boundary conditions, differentiated and
 * compiled, and what their structure says of them. Every method on nodes solves one. Immutable; but the methods that derive
 * another form add to its graph, which belongs to one thread.
 */
public final class Form {
    public final Variables variables;
    public final BoundaryEntries boundary;
    public final int dimension;
    public final int components;

    /** The flux of component c along axis a is value c × dimension + a. */
    public final Terms flux;

    /** Minus the source of each component: what multiplies the test function in the residual. */
    public final Terms sink;

    /** The same without the sources that belong to an energy, as a hoop stress does. */
    public final Terms applied;

    /** For each label, the value or the inflow of each component. */
    public final List<Terms> conditions;

    /** Whether the residual is affine in the state. */
    public final boolean linear;

    /** Whether the Jacobian, and the residual, depend on time. */
    public final boolean jacobianVaries;

    public final boolean residualVaries;

    private final FormBuilder given;
    private final List<List<Expr>> sources;
    private final List<Terms> masses;
    private final boolean nonlinearDiffusion;
    private final Map<Integer, Sampler.Group> normalValues = new HashMap<>();

    /** Some formulas and their derivatives by the state. */
    public final class Terms {
        public final List<Expr> formulas;
        public final Slopes slopes;

        /** The formulas, and those of the slopes. */
        public final Sampler.Group values;

        public final Sampler.Group slopeValues;

        /** Whether all vanish with the state. */
        public final boolean homogeneous;

        /** Whether all are affine, and constant where the state vanishes. */
        public final boolean constantAtZero;

        private final boolean fixed;

        /** From what multiplies some slots of each test function. */
        Terms(List<List<Expr>> tested, int firstSlot, String key) {
            formulas = tested.stream().flatMap(List::stream).toList();
            slopes = Slopes.of(variables, tested, firstSlot);
            values = group(formulas, key);
            slopeValues = group(slopes.formulas(), key);
            fixed = isAffine() && !usesTime(slopes.formulas());
            // A table may refuse the state 0, so only an affine formula is taken there.
            homogeneous = isAffine()
                    && formulas.stream()
                            .allMatch(f ->
                                    variables.zeroing(0, variables.slots(), f).is(0));
            constantAtZero = isAffine()
                    && formulas.stream()
                            .allMatch(f ->
                                    variables.zeroing(0, variables.slots(), f).isConstant());
        }

        boolean isAffine() {
            return !slopeValues.usesState()
                    && Landmarks.switchesOf(formulas).stream().noneMatch(variables::usesState);
        }

        /** Whether all formulas are 0. */
        public boolean isZero() {
            return homogeneous && slopes.entries().isEmpty();
        }

        /** Whether all are affine in the state, with slopes that do not change. */
        public boolean isFixed() {
            return fixed;
        }

        public boolean varies() {
            return usesTime(formulas);
        }
    }

    Form(FormBuilder given, BoundaryEntries boundary, List<List<Expr>> fluxes, List<List<Expr>> sources) {
        this.given = given;
        this.boundary = boundary;
        this.sources = sources;
        variables = given.variables;
        dimension = variables.dimension();
        components = variables.components();
        flux = new Terms(fluxes, 1, given.fluxKey);
        sink = sinkOf(term -> true);
        applied = isFromEnergy() && boundary.revolved() ? sinkOf(term -> !variables.usesState(term)) : sink;
        conditions = IntStream.range(0, given.conditions.size())
                .mapToObj(k -> scalars(given.conditions.get(k), "boundary." + k))
                .toList();
        given.normalValues.forEach(
                (label, value) -> normalValues.put(label, group(List.of(value), "boundary." + label)));
        masses = given.stored.stream().map(each -> scalars(each, "capacity")).toList();
        InputException.require(
                masses.stream().allMatch(mass -> mass.homogeneous && !mass.varies()),
                given.fluxKey,
                "what is differentiated in time must be linear in the fields, with factors that depend on the place alone");
        linear = parts().allMatch(Terms::isAffine);
        jacobianVaries = parts().anyMatch(part -> usesTime(part.slopes.formulas()));
        residualVaries = parts().anyMatch(Terms::varies) || usesTime(List.copyOf(given.normalValues.values()));
        nonlinearDiffusion = flux.slopes.any(entry -> entry.isDiffusion() && variables.usesState(entry.value()));
    }

    private Terms sinkOf(Predicate<Expr> counted) {
        return scalars(
                sources.stream()
                        .map(terms -> terms.stream()
                                .filter(counted)
                                .reduce(variables.graph().constant(0), Expr::minus))
                        .toList(),
                "source");
    }

    Terms scalars(List<Expr> each, String key) {
        return new Terms(each.stream().map(List::of).toList(), 0, key);
    }

    private Stream<Terms> parts() {
        return Stream.concat(Stream.of(flux, sink), conditions.stream());
    }

    private boolean usesTime(List<Expr> formulas) {
        return formulas.stream().anyMatch(formula -> formula.dependsOn(variables.time()));
    }

    /** Compiles formulas that are made of this form's. One that is not finite is blamed on what the user gave. */
    public Sampler.Group group(List<Expr> formulas, String key) {
        Map<Expr, String> named = new HashMap<>(given.keys);
        // A boundary value may be singular inside the domain, and the other way round.
        named.values().removeIf(own -> isOfBoundary(own) != isOfBoundary(key));
        return new Sampler.Group(variables, formulas, named, key);
    }

    private static boolean isOfBoundary(String key) {
        return key.startsWith("boundary") || key.contains(".boundary.");
    }

    /** This form, and after it those of the same operator under other loads. */
    public List<Form> cases() {
        return Stream.concat(Stream.of(this), given.otherCases.stream()).toList();
    }

    /** The value along the normal on the sliding walls with a label. */
    public Sampler.Group normalValue(int label) {
        return Objects.requireNonNull(normalValues.get(label));
    }

    /** Whether the flux and the sink are the derivatives of one quadratic energy. Their terms of first order then mirror each other. */
    public boolean isFromEnergy() {
        return given.fromEnergy;
    }

    /** What messages call the flux. */
    public String fluxKey() {
        return given.fluxKey;
    }

    /** What is differentiated in time, once or twice. */
    public Terms mass(int timeOrder) {
        return masses.get(timeOrder - 1);
    }

    /** The highest order of a time derivative; 0 if there is none. */
    public int timeOrder() {
        return mass(2).isZero() ? mass(1).isZero() ? 0 : 1 : 2;
    }

    /** The factor on a component's own time derivative of an order. */
    public Expr density(int component, int timeOrder) {
        return mass(timeOrder).slopes.value(variables.graph(), component, 0, component, 0);
    }

    /** Each component at the start, for order 0, or its velocity, for order 1. */
    public List<Expr> start(int order) {
        return given.starts.get(order);
    }

    /** The first of the components that share a scale with this one. */
    public int scaleOf(int component) {
        return given.scales[component];
    }

    /** Whether a component is a Lagrange multiplier, whose equation constrains the others. */
    public boolean isMultiplier(int component) {
        return (given.multipliers >> component & 1) != 0;
    }

    /** Whether any is. */
    public boolean isConstrained() {
        return given.multipliers != 0;
    }

    /** The terms of the sources, as they were given. */
    public Stream<Expr> sourceTerms() {
        return sources.stream().flatMap(List::stream);
    }

    /** Whether the facets with a label prescribe a component's value. */
    public boolean holds(int label, int component) {
        return (boundary.held(label) >> component & 1) != 0;
    }

    /** Whether the facets with a label tie down the constant in a component. */
    public boolean anchors(int label, int component) {
        return holds(label, component)
                || conditions.get(label).slopes.any(entry -> entry.unknown() == component && entry.trial() == 0);
    }

    /** Whether the facets with a label add to the residual. */
    public boolean acts(int label) {
        return boundary.held(label) != 0
                || isConstrained()
                || !conditions.get(label).isZero();
    }

    /** Whether Galerkin's equations are symmetric. */
    public boolean isSymmetric() {
        return isFromEnergy()
                || (!hasTransport()
                        && !flux.slopeValues.usesState()
                        && Stream.concat(parts(), masses.stream()).allMatch(part -> part.slopes.isSymmetric()));
    }

    /** Whether there are terms of the first order in space. */
    public boolean hasTransport() {
        return !isFromEnergy()
                && (sink.slopes.any(entry -> entry.trial() > 0)
                        || !fluxByValues().entries().isEmpty());
    }

    /** The derivatives of the flux by the values where the gradients vanish: minus the velocities that it holds. */
    public Slopes fluxByValues() {
        return Slopes.of(flux.slopes.entries().stream()
                .filter(entry -> entry.trial() == 0)
                .map(e -> new Entry(
                        e.equation(),
                        e.test(),
                        e.unknown(),
                        0,
                        0,
                        0,
                        variables.zeroing(1, variables.slots(), e.value()))));
    }

    /** Whether a source depends on the values of the fields, other than through a velocity. */
    public boolean reacts() {
        return IntStream.range(0, components).anyMatch(this::reactsTo);
    }

    /** The same for the value of one component. */
    public boolean reactsTo(int component) {
        return sourceTerms()
                .anyMatch(
                        term -> variables.zeroing(1, variables.slots(), term).dependsOn(variables.state(component, 0)));
    }

    private boolean isReaction(Expr term) {
        return variables.usesValues(term) && !variables.usesGradients(term);
    }

    /** Whether the diffusion depends on the state. */
    public boolean hasNonlinearDiffusion() {
        return nonlinearDiffusion;
    }

    /** Whether nothing but a fixed, symmetric diffusion and prescribed values make the Jacobian. */
    public boolean isPlainDiffusion() {
        return linear
                && !jacobianVaries
                && isSymmetric()
                && Stream.concat(Stream.of(sink), conditions.stream())
                        .allMatch(part -> part.slopes.entries().isEmpty());
    }

    /** The formulas of all its {@link #cases} on the volume: the fluxes, the terms of the sources, and what is differentiated in time. */
    public List<Expr> onVolume() {
        return Stream.of(
                        flux.formulas.stream(),
                        sourceTerms(),
                        given.stored.stream().flatMap(List::stream),
                        given.otherCases.stream().flatMap(other -> other.onVolume().stream()))
                .flatMap(some -> some)
                .toList();
    }

    /** The same with other formulas in place of those {@link #onVolume on the volume}. */
    public Form withVolume(List<Expr> others) {
        Iterator<Expr> next = others.iterator();
        UnaryOperator<List<Expr>> replaced =
                old -> Stream.generate(next::next).limit(old.size()).toList();
        List<Expr> fluxes = replaced.apply(flux.formulas);
        List<List<Expr>> terms = sources.stream().map(replaced).toList();
        FormBuilder changed = new FormBuilder(variables, given.fluxKey);
        changed.keys.putAll(given.keys);
        changed.conditions.addAll(given.conditions);
        Collections.copy(changed.starts, given.starts);
        Collections.copy(changed.stored, given.stored.stream().map(replaced).toList());
        changed.otherCases = given.otherCases.stream()
                .map(other -> other.withVolume(replaced.apply(other.onVolume())))
                .toList();
        changed.normalValues.putAll(given.normalValues);
        changed.fromEnergy = given.fromEnergy;
        System.arraycopy(given.scales, 0, changed.scales, 0, components);
        changed.multipliers = given.multipliers;
        return new Form(changed, boundary, fluxes(fluxes::get), terms);
    }

    /** The same without its reactions. */
    public Form withoutReaction() {
        return new Form(
                given,
                boundary,
                fluxes(flux.formulas::get),
                sources.stream()
                        .map(terms ->
                                terms.stream().filter(term -> !isReaction(term)).toList())
                        .toList());
    }

    /** The same with constants in place of the values of the components in the flux. */
    public Form withFluxAt(double[] levels) {
        Map<Expr, Expr> constants = new HashMap<>();
        IntStream.range(0, components)
                .forEach(c ->
                        constants.put(variables.state(c, 0), variables.graph().constant(levels[c])));
        return new Form(
                given,
                boundary,
                fluxes(k -> variables
                        .graph()
                        .substitute(flux.formulas.get(k), constants)
                        .apply(Op.RE)),
                sources);
    }

    /** The diffusion alone, which must be linear; without the coupling of components, unless that is symmetric. */
    public Form diffusionAlone() {
        Slopes diffusion = Slopes.of(flux.slopes.entries().stream().filter(Entry::isDiffusion));
        boolean coupled = diffusion.isSymmetric();
        FormBuilder plain = new FormBuilder(variables, given.fluxKey);
        plain.keys.putAll(given.keys);
        conditions.forEach(entry -> plain.conditions.add(plain.starts.get(0)));
        return new Form(
                plain,
                boundary,
                fluxes(k -> diffusion.entries().stream()
                        .filter(e -> e.equation() * dimension + e.test() - 1 == k && (coupled || e.isDiagonal()))
                        .map(e -> e.value().times(variables.state(e.unknown(), e.trial())))
                        .reduce(variables.graph().constant(0), Expr::plus)),
                plain.sources);
    }

    private List<List<Expr>> fluxes(IntFunction<Expr> byNumber) {
        return IntStream.range(0, components)
                .mapToObj(c -> IntStream.range(c * dimension, (c + 1) * dimension)
                        .mapToObj(byNumber)
                        .toList())
                .toList();
    }
}
