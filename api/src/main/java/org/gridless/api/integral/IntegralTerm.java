package org.gridless.api.integral;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The integral of kernel × exp(i phase) × integrand over the domain, or between limits. Formulas use the point {@code
 * x, y, z, t} and the point of integration {@code xi, eta, zeta, tau}. Immutable.
 *
 * <pre>{@code
 * IntegralTerm.of("-1/sqrt(x - xi)").integrand("u^4").to("x")
 * }</pre>
 */
public final class IntegralTerm {
    private Formula kernel;
    private @Nullable Formula integrand;
    private @Nullable Formula phase;
    private List<Formula> from = List.of();
    private List<Formula> to = List.of();
    private List<String> over = List.of();
    private @Nullable String name;
    private boolean principalValue;
    private boolean finitePart;

    private IntegralTerm(Formula kernel) {
        this.kernel = kernel;
    }

    /** A linear term over the whole domain. A field takes the point, and then the point of integration. */
    public static IntegralTerm of(Formula kernel) {
        Objects.requireNonNull(kernel, "kernel");
        return new IntegralTerm(kernel);
    }

    /** A term with this kernel, as a text. */
    public static IntegralTerm of(String kernel) {
        return of(Formula.of(kernel));
    }

    /** A term on an interval, whose kernel is a function of x and xi. */
    public static IntegralTerm of(DoubleBinaryOperator kernel) {
        return of(Formula.of(Field.of(kernel)));
    }

    /** The kernel, which never holds the unknown. */
    public Formula kernel() {
        return kernel;
    }

    /** The integrand; if absent, the equation's own unknown. */
    public Optional<Formula> integrand() {
        return Optional.ofNullable(integrand);
    }

    /**
     * Sets the integrand, in which the unknowns and their derivatives are taken at the point of integration. A field
     * takes the unknowns, or else the point of integration and then the unknowns.
     */
    public IntegralTerm integrand(Formula formula) {
        Objects.requireNonNull(formula, "formula");
        return changed(term -> term.integrand = formula);
    }

    /** The same with an integrand, as a text. */
    public IntegralTerm integrand(String formula) {
        return integrand(Formula.of(formula));
    }

    /** Sets the integrand to a function of u. */
    public IntegralTerm integrand(DoubleUnaryOperator function) {
        return integrand(Formula.of(Field.of(function)));
    }

    /** Sets the integrand, on an interval, to a function of xi and u. */
    public IntegralTerm integrand(DoubleBinaryOperator function) {
        return integrand(Formula.of(Field.of(function)));
    }

    /** The phase of its oscillating factor; empty if it has none. */
    public Optional<Formula> phase() {
        return Optional.ofNullable(phase);
    }

    /** Sets the phase, frequency included. It has the kernel's variables. */
    public IntegralTerm phase(Formula formula) {
        Objects.requireNonNull(formula, "formula");
        return changed(term -> term.phase = formula);
    }

    /** The same with a phase, as a text. */
    public IntegralTerm phase(String formula) {
        return phase(Formula.of(formula));
    }

    /** The lower limits, one for each axis of space; empty for the lower ends of the domain. */
    public List<Formula> from() {
        return from;
    }

    /** Sets the lower limits, as formulas of the point. */
    public IntegralTerm from(List<Formula> limits) {
        return changed(term -> term.from = List.copyOf(limits));
    }

    /** The same with lower limits, as texts. */
    public IntegralTerm from(String first, String... more) {
        return from(texts(first, more));
    }

    /** The upper limits, one for each axis of space; empty for the upper ends of the domain. */
    public List<Formula> to() {
        return to;
    }

    /** Sets the upper limits, as formulas of the point. */
    public IntegralTerm to(List<Formula> limits) {
        return changed(term -> term.to = List.copyOf(limits));
    }

    /** The same with upper limits, as texts. */
    public IntegralTerm to(String first, String... more) {
        return to(texts(first, more));
    }

    /** The names of the variables that are integrated; empty for all. */
    public List<String> over() {
        return over;
    }

    /** Integrates over these variables only, such as {@code tau}. The others stay at the point. */
    public IntegralTerm over(List<String> variables) {
        return changed(term -> term.over = List.copyOf(variables));
    }

    /** The name by which other formulas use the integral; empty if it has none. */
    public Optional<String> name() {
        return Optional.ofNullable(name);
    }

    /** Names the term. It is then not added: the left side and the source use its value under this name. */
    public IntegralTerm named(String newName) {
        Objects.requireNonNull(newName, "newName");
        return changed(term -> term.name = newName);
    }

    /** Whether it is Cauchy's principal value. */
    public boolean isPrincipalValue() {
        return principalValue;
    }

    /** Takes Cauchy's principal value at xi = x, where the kernel may then have a simple pole. */
    public IntegralTerm principalValue() {
        return changed(term -> term.principalValue = true);
    }

    /** Whether it is Hadamard's finite part. */
    public boolean isFinitePart() {
        return finitePart;
    }

    /** Takes Hadamard's finite part at xi = x, where the kernel may then have a pole of an order below 3. */
    public IntegralTerm finitePart() {
        return changed(term -> term.finitePart = true);
    }

    IntegralTerm in(Scope scope) {
        return changed(term -> {
            term.kernel = kernel.in(scope);
            term.integrand = integrand == null ? null : integrand.in(scope);
            term.phase = phase == null ? null : phase.in(scope);
            term.from = from.stream().map(limit -> limit.in(scope)).toList();
            term.to = to.stream().map(limit -> limit.in(scope)).toList();
        });
    }

    private IntegralTerm changed(Consumer<IntegralTerm> change) {
        IntegralTerm copy = new IntegralTerm(kernel);
        copy.integrand = integrand;
        copy.phase = phase;
        copy.from = from;
        copy.to = to;
        copy.over = over;
        copy.name = name;
        copy.principalValue = principalValue;
        copy.finitePart = finitePart;
        change.accept(copy);
        return copy;
    }

    private static List<Formula> texts(String first, String... more) {
        return Stream.concat(Stream.of(first), Stream.of(more)).map(Formula::of).toList();
    }
}
