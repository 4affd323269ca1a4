package org.gridless.quantum.internal;

import java.util.NavigableSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.ComplexProducts;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.time.TimeIntegrator;

/**
 * The equation for the eigenvectors alone: V' = HV diag(c) + V (M ∘ C), with M = (V*V)⁻¹ V*HV, c_k = g(-μ_k) and C_jk =
 * g(μ_j - μ_k) - c_k, where g is {@link Model#response}. It needs no eigendecomposition.
 */
final class Eigenframe extends Flow {
    /** The copies of the state that a step of order 8 holds. */
    static final int COPIES = 20;

    /** The fewest steps where H depends on time, since a lambda does not show its pulses. */
    private static final int DRIVEN_STEPS = 32;

    private final Model model;
    private final Factored initial;
    private final Log log;
    private final SpinRun workers;

    /** H is taken strictly between these times, so that a jump at either belongs to the neighboring stretch. */
    private double earliest = Double.NEGATIVE_INFINITY;

    private double latest = Double.POSITIVE_INFINITY;

    Eigenframe(Model model, Factored initial, Log log) {
        this.model = model;
        this.initial = initial;
        this.log = log;
        workers = model.workers();
    }

    @Override
    public double[] rate(double time, double[] u) {
        Columns v = initial.frame().with(u);
        Columns w = v.blank();
        model.hamiltonian().at(Math.max(earliest, Math.min(latest, time))).apply(v, w, workers);
        log.countProducts(v.count());
        ComplexMatrix inverse = v.inverseFactor(workers);
        ComplexMatrix m = ComplexProducts.times(
                inverse, ComplexProducts.times(ComplexProducts.adjoint(inverse), v.hermitianInner(w, workers)));
        double[] mu = initial.weights();
        for (int k = 0; k < mu.length; k++) {
            Complex own = model.response(-mu[k]);
            for (int j = 0; j < mu.length; j++) {
                // A rotation among equal eigenvalues leaves the state as it is; leaving it out lengthens the steps.
                Complex across =
                        Math.abs(mu[j] - mu[k]) <= Factored.EQUAL ? Complex.ZERO : model.response(mu[j] - mu[k]);
                m.set(j, k, m.get(j, k).times(across.minus(own)));
            }
        }
        v.times(m, k -> model.response(-mu[k]), w, workers);
        return w.data();
    }

    @Override
    void accept(double time, double[] u) {
        Columns frame = initial.frame().with(u);
        double least = frame.orthonormalize(workers);
        if (!(least > 0.1 / initial.rank())) {
            throw blowUp(time);
        }
        log.pass(time, () -> initial.with(frame));
    }

    Outcome solve(TimeStepper stepper, double tolerance) {
        log.pass(log.span().from(), () -> initial);
        double[] last =
                log.span().step().isPresent() ? march(stepper, initial.frame().data(), log) : adapt(stepper, tolerance);
        return log.outcome(initial.with(initial.frame().with(last)));
    }

    private double[] adapt(TimeStepper stepper, double tolerance) {
        TimeSpan span = log.span();
        double total = span.to() - span.from();
        double[] mu = initial.weights();
        double speed = Math.max(
                model.response(mu[0]).abs(),
                model.response(mu.length == 1 ? mu[0] : 0).abs());
        if (total * speed * model.hamiltonian().meanBound() > 2.0 * TimeSpan.MAX_STEPS) {
            throw Log.collapse(span.from());
        }
        NavigableSet<Double> stops = log.stops();
        stops.addAll(model.hamiltonian().landmarks(workers));
        TimeStepper.Stepping stepping = stepper.start(this);
        double[] u = initial.frame().data();
        double time = span.from();
        double wanted = Math.min(total, 0.5 / (speed * model.hamiltonian().meanBound()));
        for (double stop : stops) {
            double inset = Math.min((stop - time) / 2, 8 * Math.ulp(Math.max(Math.abs(time), Math.abs(stop))));
            earliest = time + inset;
            latest = stop - inset;
            while (time < stop) {
                // Near an eigenstate the error estimate sees nothing, but small components must still grow at their
                // true rates.
                double longest = 2 / (speed * model.hamiltonian().bound(Math.max(earliest, time)));
                longest = Math.min(
                        Math.max(longest, 1e-9 * total),
                        model.hamiltonian().isConstant() ? total : total / DRIVEN_STEPS);
                int left = Log.count(stop - time, Math.min(wanted, longest));
                double length = Math.min((stop - time) / left, 2 * wanted);
                Optional<TimeStepper.Step> tried = TimeIntegrator.estimated(stepping, time, u, length);
                // Errors add up, so that the steps of a long run get less each.
                double share = Math.max(1e-15, tolerance / 10 * Math.max(1e-4, Math.min(1, 30 * length / total)));
                // The rounding of the times shakes a steep pulse, and no shorter step would calm that.
                double swing = model.hamiltonian().bound(Math.max(earliest, time))
                        - model.hamiltonian().bound(Math.min(latest, time + length));
                double allowed = Math.max(share, 8 * Math.ulp(time) * speed * Math.abs(swing));
                double excess = tried.flatMap(TimeStepper.Step::error)
                        .map(error -> largestColumn(error) / allowed)
                        .filter(Double::isFinite)
                        .orElse(1e9);
                double factor =
                        Math.max(0.2, Math.min(4, 0.85 * Math.pow(excess, -1.0 / Math.max(2, stepper.order()))));
                wanted = factor >= 1
                        ? Math.max(wanted, length * factor)
                        : excess <= 1 && length < wanted / 2 ? wanted : length * factor;
                if (excess <= 1) {
                    u = tried.orElseThrow().state();
                    time = left == 1 ? stop : time + length;
                    log.countStep(time);
                    accept(time, u);
                }
                if (wanted < 1e-15 * Math.max(total, Math.abs(time))) {
                    throw Log.collapse(time);
                }
                workers.check();
            }
        }
        return u;
    }

    private double largestColumn(double[] error) {
        Columns frame = initial.frame();
        return Math.sqrt(IntStream.range(0, frame.count())
                .mapToDouble(c -> Vectors.dot(error, error, frame.start(c), frame.start(c + 1)))
                .max()
                .orElse(0));
    }
}
