package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.numerics.time.Dop853;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods that move the eigenvectors of the state, and never form its matrix. */
public final class FactoredMethods {
    private static final double SUSPECT_GROWTH = 1e8;
    private static final double DISTURBANCE = 1e-14;
    private static final double DESTROYED = 1e-3;

    private FactoredMethods() {}

    /** The method {@code auto}. */
    @Part(
            name = "auto",
            doc =
                    "exact where it applies, else eigenframe. Where damping could amplify rounding, it solves again from a disturbed state and compares.")
    public record Auto() implements Method<QuantumLlg, SpinSolution> {
        @Override
        public SpinSolution solve(QuantumLlg problem, Run run) {
            Model model = Model.of(problem, run);
            Factored initial = model.initial(Exponential.COPIES);
            boolean suspect = isSuspect(model, initial);
            Outcome outcome = evolve(model, initial, model.log(initial.rank()), problem.tolerance());
            if (suspect) {
                compare(model, outcome);
            }
            return outcome.withWarnings(run.warnings());
        }
    }

    /** The method {@code exact}. */
    @Part(
            name = "exact",
            doc =
                    "The closed-form solution for a constant Hamiltonian and a state with two distinct eigenvalues, by the Lanczos process.")
    public record Exact() implements Method<QuantumLlg, SpinSolution> {
        @Override
        public SpinSolution solve(QuantumLlg problem, Run run) {
            Model model = Model.of(problem, run);
            if (!model.hamiltonian().isConstant()) {
                throw new InputException(
                        "method", "exact needs a Hamiltonian that does not depend on time; use eigenframe");
            }
            Factored initial = model.initial(Exponential.COPIES);
            if (!initial.isTwoLevel()) {
                throw new InputException(
                        "method",
                        "exact needs a state with at most two distinct eigenvalues, such as a pure one; use eigenframe");
            }
            return evolve(model, initial, model.log(initial.rank()), problem.tolerance());
        }
    }

    /** The method {@code eigenframe}. */
    @Part(
            name = "eigenframe",
            doc = "Steps the eigenvectors of any state under any Hamiltonian; adaptive unless time.step is given.")
    public record InEigenframe(
            @Option(doc = "The time stepper.", byDefault = "dormand-prince-8")
            TimeStepper stepper) implements Method<QuantumLlg, SpinSolution> {
        @Override
        public SpinSolution solve(QuantumLlg problem, Run run) {
            if (stepper.needsFixedStep() && problem.time().step().isEmpty()) {
                throw new InputException("time.step", "this stepper takes fixed steps, and needs their length");
            }
            Model model = Model.of(problem, run);
            Factored initial = model.initial(Eigenframe.COPIES);
            Log log = model.log(initial.rank());
            return initial.rank() == 0
                    ? rest(initial, log)
                    : new Eigenframe(model, initial, log).solve(stepper, problem.tolerance());
        }
    }

    private static Outcome evolve(Model model, Factored initial, Log log, double tolerance) {
        if (initial.rank() == 0) {
            return rest(initial, log);
        }
        if (model.hamiltonian().isConstant() && initial.isTwoLevel()) {
            Complex z = model.response(initial.weights()[0]);
            double action = model.hamiltonian().meanBound()
                    * (log.span().to() - log.span().from());
            if (z.re() * action < 1 && 1e-16 * z.abs() * action > Math.max(1e-12, tolerance)) {
                model.workers()
                        .warn("rounding in so many turns of the phase limits the accuracy to about "
                                + Log.show(1e-16 * z.abs() * action));
            }
            return new Exponential(model, initial, log).solve();
        }
        MemoryCheck.require(model.problem().spins(), initial.rank(), Eigenframe.COPIES, "initial");
        return new Eigenframe(model, initial, log).solve(new Dop853(), tolerance);
    }

    /** A multiple of the identity commutes with everything. */
    private static Outcome rest(Factored initial, Log log) {
        log.pass(log.span().from(), () -> initial);
        log.reported().forEach(time -> log.pass(time, () -> initial));
        return log.outcome(initial);
    }

    /** Damping amplifies a component in proportion to how far its energy lies below the state's. */
    private static boolean isSuspect(Model model, Factored initial) {
        if (initial.rank() == 0) {
            return false;
        }
        TimeSpan span = model.problem().time();
        double[] mu = initial.weights();
        // Between two columns the rate peaks where κδ is 1, which may be below the largest weight.
        double steepest = mu.length == 1 || model.problem().landauLifshitz()
                ? mu[0]
                : Math.min(mu[0], 1 / model.problem().damping());
        double limit = Math.log(SUSPECT_GROWTH) / (model.response(steepest).re() * (span.to() - span.from()));
        double bound = model.hamiltonian().meanBound();
        if (!(2 * bound > limit)) {
            return false;
        }
        return !model.hamiltonian().isConstant()
                || bound
                                + Arrays.stream(model.hamiltonian()
                                                .at(span.from())
                                                .apply(initial.frame(), null, model.workers()))
                                        .max()
                                        .orElseThrow()
                        > limit;
    }

    /** Solves again from a disturbed state, with other steps, and warns or refuses if the results differ. */
    private static void compare(Model model, Outcome first) {
        QuantumLlg problem = model.problem();
        Factored disturbed = model.initial(1);
        double[] entries = disturbed.frame().data();
        SplittableRandom random = new SplittableRandom(1);
        double size = DISTURBANCE * Math.sqrt(1.5 / disturbed.frame().length());
        Arrays.setAll(entries, i -> entries[i] + size * random.nextDouble(-1, 1));
        List<SpinSolution.Snapshot> readings = new ArrayList<>(first.history());
        if (readings.isEmpty()
                || readings.get(readings.size() - 1).time() < first.end().time()) {
            readings.add(first.end());
        }
        TimeSpan span = new TimeSpan(
                problem.time().from(),
                problem.time().to(),
                problem.time().step(),
                readings.stream().map(SpinSolution.Snapshot::time).toList(),
                false);
        Log log = new Log(
                span, new ObservableEvaluator(problem.spins(), model.hamiltonian(), model.workers()), model.workers());
        List<SpinSolution.Snapshot> again =
                evolve(model, disturbed, log, problem.tolerance() / 10).history();
        double unit = model.hamiltonian().meanBound() / problem.spins();
        double noticed = Math.max(1e-11, 100 * problem.tolerance());
        double largest = 0;
        double since = span.to();
        for (int k = 0; k < readings.size(); k++) {
            largest = Math.max(largest, distance(readings.get(k), again.get(k), unit));
            since = largest > Math.min(noticed, DESTROYED)
                    ? Math.min(since, readings.get(k).time())
                    : since;
        }
        String message = "the solution is sensitive to rounding from t = " + Log.show(since)
                + " or before: a disturbance of 1e-14 changes it by " + Log.show(largest);
        if (!(largest <= Math.max(DESTROYED, 10 * problem.tolerance()))) {
            throw new NotSolvedException(message, "Shorten the time or break the symmetry.", first);
        }
        if (largest > noticed) {
            model.workers().warn(message + "; shorten the time or break the symmetry");
        }
    }

    /** The largest difference of a spin, or of the energy in the given unit. */
    private static double distance(SpinSolution.Snapshot a, SpinSolution.Snapshot b, double unit) {
        double largest = Math.abs(a.energy() - b.energy()) / unit;
        for (int site = 0; site < a.spins().size(); site++) {
            for (int axis = 0; axis < 3; axis++) {
                largest = Math.max(
                        largest,
                        Math.abs(a.spins().get(site).get(axis)
                                - b.spins().get(site).get(axis)));
            }
        }
        return largest;
    }
}
