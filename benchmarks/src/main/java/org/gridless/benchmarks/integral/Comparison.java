package org.gridless.benchmarks.integral;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.gridless.api.domain.Domain;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.benchmarks.Peers;
import org.gridless.benchmarks.Row;
import org.gridless.benchmarks.Timings;
import org.gridless.numerics.special.Bessel;
import org.gridless.runtime.Gridless;
import org.openjdk.jmh.runner.RunnerException;

/** The default method on one thread, error estimate included, with the relative error at one point. */
public final class Comparison {
    private static final double WARM_UP = 8;

    private final Gridless gridless = Gridless.discover().withExecutor(Runnable::run);
    private final Map<String, Double> seconds;

    private Comparison() throws RunnerException {
        Timings.bestWithin(
                WARM_UP, () -> Stream.of(Equation.values()).forEach(equation -> gridless.solve(equation.problem())));
        seconds = Timings.of(EquationBenchmark.class);
    }

    /** Takes no arguments. */
    public static void main(String[] arguments) throws InterruptedException, RunnerException {
        new Comparison().print();
    }

    private void print() throws InterruptedException {
        // Of NumPy's sizes, the one whose error is nearest to ours counts.
        double ours = Equation.LOVE_2.error(gridless.solve(Equation.LOVE_2.problem()));
        List<String> peer = Peers.run("python3", Peers.driver("nystrom.py").toString()).stream()
                .min(Comparator.comparingDouble(
                        words -> Math.abs(Math.log((Double.parseDouble(words.get(1)) + 1e-16) / (ours + 1e-16)))))
                .orElse(List.of("", "NaN", "NaN"));
        row(Equation.LOVE_2)
                .beside("Nyström in NumPy", Double.parseDouble(peer.get(2)), Double.parseDouble(peer.get(1)))
                .print();
        row(Equation.LOVE_4)
                .beside("ours at κ = 1e-2", time(Equation.LOVE_2), Double.NaN)
                .print();
        row(Equation.VOLTERRA).print();
        row(Equation.DIFFERENTIAL).print();
        row(Equation.BRATU).print();
        row(Equation.CHANDRASEKHAR).print();
        row(Equation.ABEL).print();
        row(Equation.LOGARITHM).print();
        row(Equation.STAR).print();
        double usual = waves(50, Double.NaN);
        waves(500, usual);
        spectra();
        memory(200_000, memory(20_000, Double.NaN));
    }

    private double time(Equation equation) {
        return Objects.requireNonNull(seconds.get("solve/" + equation));
    }

    private Row row(Equation equation) {
        return Row.of(equation.title(), time(equation)).error(equation.error(gridless.solve(equation.problem())));
    }

    /** The solution cos(wx) needs unknowns in proportion to w, and assembly costs their square. */
    private double waves(int frequency, double usual) {
        IntegralEquation problem = IntegralEquation.on(Domain.interval(0, 1))
                .parameter("w", frequency)
                .source("cos(w*x) - (x*(exp(x)*cos(w) - 1) + w*exp(x)*sin(w))/(x^2 + w^2)/4")
                .term(IntegralTerm.of("exp(x*xi)/4"))
                .build();
        double time = Timings.bestWithin(2, () -> gridless.solve(problem));
        IntegralSolution u = gridless.solve(problem);
        Row row = Row.of("a Fredholm equation with " + u.unknowns() + " unknowns", time)
                .error(Math.abs(u.value(0) - 1));
        (Double.isNaN(usual) ? row : row.tenTimes(usual)).print();
        return time;
    }

    private void spectra() throws InterruptedException {
        IntegralEquation laser = IntegralEquation.on(Domain.interval(-1, 1))
                .term(IntegralTerm.of("sqrt(64*i)*exp(-64*pi*i*(x - xi)^2)"))
                .eigenvalues(80)
                .tolerance(1e-10)
                .build();
        double peer = Peers.run("python3", Peers.driver("fox_li.py").toString()).stream()
                .mapToDouble(words -> Double.parseDouble(words.get(0)))
                .findFirst()
                .orElse(Double.NaN);
        Row.of("80 modes of the Fox-Li resonator", Timings.bestWithin(4, () -> gridless.solve(laser)))
                .beside("Nyström in NumPy, 640 points", peer, Double.NaN)
                .print();
        IntegralEquation brownian = IntegralEquation.on(Domain.interval(0, 1))
                .term(IntegralTerm.of("min(x, xi)"))
                .eigenvalues(100)
                .build();
        Row.of("100 eigenvalues of min(x, ξ)", Timings.bestWithin(3, () -> gridless.solve(brownian)))
                .error(Math.abs(gridless.solve(brownian).eigenvalues().get(99).re() * Math.pow(99.5 * Math.PI, 2) - 1))
                .print();
    }

    /** Rubin's model, whose solution is the Bessel function J0. */
    private double memory(double length, double usual) {
        IntegralEquation problem = IntegralEquation.on(Domain.interval(0, length))
                .left("ux")
                .term(IntegralTerm.of("-besselj(1, x - xi)/(x - xi)").to("x"))
                .condition(0, "u", 1)
                .tolerance(1e-8)
                .build();
        double time = Timings.bestWithin(3, () -> gridless.solve(problem));
        Row row = Row.of("a memory term over " + Math.round(length / (2 * Math.PI)) + " periods", time)
                .error(Math.abs(gridless.solve(problem).value(length) - Bessel.j(0, length)));
        (Double.isNaN(usual) ? row : row.tenTimes(usual)).print();
        return time;
    }
}
