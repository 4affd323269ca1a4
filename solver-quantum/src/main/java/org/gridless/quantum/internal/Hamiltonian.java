package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.api.quantum.Bond;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;
import org.jspecify.annotations.Nullable;

/** The Hamiltonian of a problem, as Pauli strings whose coefficients may depend on time. Belongs to one solve. */
final class Hamiltonian {
    private static final int SAMPLES = 64;

    private final int spins;
    private final TimeSpan span;
    private final Graph graph = new Graph("t");
    private final Map<PauliString, Double> fixed = new LinkedHashMap<>();
    private final List<Drive> drives = new ArrayList<>();
    private @Nullable PauliSum constant;

    /** A formula of time that multiplies some strings. */
    private record Drive(String key, Expr formula, Evaluator evaluator, double factor, List<PauliString> strings) {}

    Hamiltonian(QuantumLlg problem) {
        spins = problem.spins();
        span = problem.time();
        for (Bond bond : problem.bonds()) {
            for (int a = 0; a < 3; a++) {
                add(bond, a, a, bond.exchange().get(a));
                add(bond, (a + 1) % 3, (a + 2) % 3, bond.dmi().get(a));
                add(bond, (a + 2) % 3, (a + 1) % 3, -bond.dmi().get(a));
            }
        }
        for (int a = 0; a < 3; a++) {
            int axis = a;
            add(
                    problem.field().get(a),
                    "field." + a,
                    problem.units().g() * problem.units().bohrMagneton() / 2,
                    IntStream.rangeClosed(1, spins)
                            .mapToObj(site -> PauliString.of(axis, site, spins))
                            .toList());
        }
        problem.terms()
                .forEach((text, value) ->
                        add(value, "terms." + text, 1, List.of(PauliString.parse(text, spins, "terms." + text))));
    }

    private void add(Bond bond, int first, int second, double coupling) {
        if (coupling != 0) {
            fixed.merge(
                    PauliString.of(first, bond.first(), spins).and(PauliString.of(second, bond.second(), spins)),
                    coupling / 4,
                    Double::sum);
        }
    }

    private void add(Formula coefficient, String key, double factor, List<PauliString> strings) {
        Expr formula = graph.parse(coefficient, key);
        if (formula.isConstant()) {
            double value = factor * real(formula.value(), key, "");
            strings.forEach(string -> fixed.merge(string, value, Double::sum));
        } else {
            drives.add(new Drive(key, formula, Program.of(formula).evaluator(1), factor, strings));
        }
    }

    private static double real(Complex value, String key, String when) {
        if (!value.isFinite() || Math.abs(value.im()) > 1e-14 * Math.max(1, Math.abs(value.re()))) {
            throw new InputException(
                    key,
                    "must be real and finite for H to be Hermitian, but is "
                            + (value.im() == 0 ? String.valueOf(value.re()) : value.toString()) + when);
        }
        return value.re();
    }

    boolean isConstant() {
        return drives.isEmpty();
    }

    PauliSum at(double time) {
        if (!isConstant()) {
            return new PauliSum(spins, coefficients(time));
        }
        if (constant == null) {
            constant = new PauliSum(spins, fixed);
        }
        return constant;
    }

    private Map<PauliString, Double> coefficients(double time) {
        Map<PauliString, Double> all = new LinkedHashMap<>(fixed);
        for (Drive drive : drives) {
            drive.evaluator.input(0)[0] = time;
            drive.evaluator.run(1);
            Complex value = new Complex(
                    drive.evaluator.re(0)[0],
                    drive.formula.isComplex() ? drive.evaluator.im(0)[0] : 0);
            double checked =
                    value.im() == 0 && value.isFinite() ? value.re() : real(value, drive.key, " at t = " + time);
            drive.strings.forEach(string -> all.merge(string, drive.factor * checked, Double::sum));
        }
        return all;
    }

    /** The sum of the moduli of the coefficients, which bounds every energy. */
    double bound(double time) {
        return coefficients(time).values().stream().mapToDouble(Math::abs).sum();
    }

    /** The mean of the bound over the span, from samples. */
    double meanBound() {
        int samples = isConstant() ? 1 : SAMPLES;
        return IntStream.range(0, samples)
                        .mapToDouble(k -> bound(span.from() + (span.to() - span.from()) * (k + 0.5) / samples))
                        .sum()
                / samples;
    }

    /** The times that no step may pass over, lest it miss a jump, a kink or a pulse of a coefficient. */
    List<Double> landmarks(Run run) {
        Landmarks found = Landmarks.find(
                        drives.stream().map(Drive::formula).toList(),
                        span.from(),
                        span.to(),
                        Landmarks.USUAL_KNOTS,
                        Landmarks.STEP_SPAN)
                .warn(run);
        return Stream.of(found.switches(), found.peaks(), found.grading())
                .flatMap(List::stream)
                .toList();
    }
}
