package org.gridless.phase.internal.ode;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.field.Formula;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.numerics.formula.Graph;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.Decoupling;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Refiner;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.papers.CyclicVector;
import org.gridless.phase.internal.papers.Kummer;
import org.gridless.phase.internal.papers.SlowBasis;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The methods of {@code linear-ode}. They differ only in how they build panels. */
public final class OdeMethods {
    static final String POINTS = "Chebyshev points on a panel.";
    static final String SCAN =
            "Equispaced points at which lambdas and tables are checked for narrow pulses; 0 for none.";
    static final String MAX_PANELS = "The most panels.";

    /** An asymptotic method still answers with an error this large. */
    private static final double ASYMPTOTIC_LIMIT = 0.1;

    private OdeMethods() {}

    private static OdeSolution run(
            LinearOde problem, PanelBuilder builder, int points, int scan, int maxPanels, Run run) {
        run.checkpoint("panels", 0);
        Settings settings =
                Settings.of(points, problem.tolerance().orElse(LinearOde.DEFAULT_TOLERANCE), scan, maxPanels);
        AccuracyCheck accuracy = new AccuracyCheck(
                problem.tolerance(), builder instanceof SlowBasis ? ASYMPTOTIC_LIMIT : AccuracyCheck.USUAL_LIMIT);
        if (problem.eigenvalue().isPresent()) {
            return new EigenvalueSearch(problem, builder, settings, run).solve(accuracy);
        }
        FundamentalSolution built =
                FundamentalSolution.build(problem, UnaryOperator.identity(), builder, settings, new double[0], 0, run);
        return Conditions.solve(problem, built, accuracy, run.warnings());
    }

    /** The default. */
    @Part(
            name = "adiabatic",
            doc =
                    "Block decoupling on Chebyshev panels. Turning points, crossings, stiffness and oscillating sources cost at most the logarithm of the frequency.")
    public record Adiabatic(
            @Option(doc = POINTS, byDefault = "24") int points,

            @Option(
                    doc = "Eigenvalues stay in one block while their distance times half the panel is below this.",
                    byDefault = "12")
            double gap,

            @Option(doc = SCAN, byDefault = "1024") int scan,
            @Option(doc = MAX_PANELS, byDefault = "100000") int maxPanels)
            implements Method<LinearOde, OdeSolution> {
        public Adiabatic {
            Settings.check(points, scan, maxPanels);
            if (!(gap >= 1)) {
                throw new InputException("gap", "must be at least 1, not " + gap);
            }
        }

        @Override
        public OdeSolution solve(LinearOde problem, Run run) {
            return run(problem, PanelBuilder.adiabatic(gap), points, scan, maxPanels, run);
        }
    }

    /** The baseline. */
    @Part(name = "chebyshev", doc = "Adaptive Chebyshev collocation, as a baseline: its cost grows with the frequency.")
    public record Baseline(
            @Option(doc = POINTS, byDefault = "24") int points,
            @Option(doc = SCAN, byDefault = "1024") int scan,
            @Option(doc = MAX_PANELS, byDefault = "100000") int maxPanels)
            implements Method<LinearOde, OdeSolution> {
        public Baseline {
            Settings.check(points, scan, maxPanels);
        }

        @Override
        public OdeSolution solve(LinearOde problem, Run run) {
            PanelBuilder collocation =
                    (equations, layout, settings, host) -> new Refiner(equations, settings, layout, host)
                            .cover(new Decoupling(settings.grid(), Double.POSITIVE_INFINITY));
            return run(problem, collocation, points, scan, maxPanels, run);
        }
    }

    /** See {@link CyclicVector}. */
    @Part(
            name = "cyclic-vector",
            doc =
                    "Reduces a system to a scalar equation and finds its slowly varying phase functions (Hu and Bremer). The eigenvalues must stay apart.")
    public record ByCyclicVector(
            @Option(doc = POINTS, byDefault = "30") int points,

            @Option(doc = "The cyclic vector: the scalar unknown is its product with the state.", byDefault = "auto")
            Optional<List<Formula>> vector,

            @Option(
                    doc = "The interval on which the phase functions are first found, with no conditions.",
                    byDefault = "auto")
            Optional<List<Double>> levinInterval,

            @Option(doc = SCAN, byDefault = "1024") int scan,
            @Option(doc = MAX_PANELS, byDefault = "10000") int maxPanels)
            implements Method<LinearOde, OdeSolution> {
        public ByCyclicVector {
            Settings.check(points, scan, maxPanels);
        }

        @Override
        public OdeSolution solve(LinearOde problem, Run run) {
            List<Complex> entries = vector.orElse(List.of()).stream()
                    .map(entry -> Graph.valueOf(entry, "method.vector"))
                    .toList();
            if (!problem.sources().isEmpty()) {
                throw new InputException("method", "cyclic-vector takes no source; use adiabatic");
            }
            if (vector.isPresent()
                    && (entries.size() != problem.size() || !entries.stream().allMatch(Complex::isFinite))) {
                throw new InputException("method.vector", "needs " + problem.size() + " finite entries");
            }
            List<Double> ends = levinInterval.orElse(List.of());
            if (levinInterval.isPresent()
                    && !(ends.size() == 2
                            && problem.domain().from() <= ends.get(0)
                            && ends.get(0) < ends.get(1)
                            && ends.get(1) <= problem.domain().to())) {
                throw new InputException("method.levin-interval", "must be two increasing points of the domain");
            }
            return run(problem, new CyclicVector(entries, ends), points, scan, maxPanels, run);
        }
    }

    /** See {@link Kummer}. */
    @Part(
            name = "kummer",
            doc =
                    "Nonoscillatory phase functions from Kummer's equation, between turning points (Bremer). For real second-order equations.")
    public record ByKummer(
            @Option(doc = POINTS, byDefault = "30") int points,
            @Option(doc = SCAN, byDefault = "1024") int scan,
            @Option(doc = MAX_PANELS, byDefault = "100000") int maxPanels)
            implements Method<LinearOde, OdeSolution> {
        public ByKummer {
            Settings.check(points, scan, maxPanels);
        }

        @Override
        public OdeSolution solve(LinearOde problem, Run run) {
            return run(problem, new Kummer(), points, scan, maxPanels, run);
        }
    }

    /** See {@link SlowBasis}. */
    @Part(
            name = "slow-basis",
            doc =
                    "Slowly varying coefficients in the basis of local eigenvectors, joined by direct solves where eigenvalues coalesce. Its accuracy is asymptotic.")
    public record BySlowBasis(
            @Option(
                    doc = "The reach of a transition region on the side of real eigenvalues, in Airy lengths.",
                    byDefault = "4")
            double xiReal,

            @Option(doc = "The same on the oscillatory side.", byDefault = "2")
            double xiOscillatory,

            @Option(doc = "Terms of the asymptotic series.", byDefault = "2")
            int terms,

            @Option(doc = POINTS, byDefault = "24") int points,
            @Option(doc = SCAN, byDefault = "1024") int scan,
            @Option(doc = MAX_PANELS, byDefault = "100000") int maxPanels)
            implements Method<LinearOde, OdeSolution> {
        public BySlowBasis {
            Settings.check(points, scan, maxPanels);
            if (!(xiReal > 0 && xiOscillatory > 0)) {
                throw new InputException(xiReal > 0 ? "xi-oscillatory" : "xi-real", "must be positive");
            }
            if (terms < 1 || terms > 8) {
                throw new InputException("terms", "must be 1 to 8, not " + terms);
            }
        }

        @Override
        public OdeSolution solve(LinearOde problem, Run run) {
            run.warn("slow-basis is asymptotic: its error falls as the frequency rises, not with the tolerance");
            return run(problem, new SlowBasis(xiReal, xiOscillatory, terms), points, scan, maxPanels, run);
        }
    }
}
