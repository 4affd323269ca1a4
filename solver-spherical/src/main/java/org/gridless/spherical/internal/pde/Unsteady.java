package org.gridless.spherical.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfaceSolution;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Newton;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.time.ExplicitMethods;
import org.gridless.numerics.time.Sdirk4;
import org.gridless.numerics.time.TimeIntegrator;
import org.gridless.spherical.internal.space.Space;

/** A problem in time, as its stepper sees it. Belongs to one solve. */
final class Unsteady implements Evolution {
    /** Up to this product of the spectral radius and the time, explicit steps are cheaper. */
    private static final double STIFF = 1e4;

    /** The same where an implicit stage is one linear solve. */
    private static final double STIFF_LINEAR = 2500;

    /** The same in a spectral basis, times the fourth root of the tolerance, which the length of an implicit step follows. */
    private static final double STIFF_SPECTRAL = 200;

    private static final int MAX_NEWTON = 10;

    /** Where formulas use the time, longer steps could pass over a pulse unseen. */
    private static final int LEAST_STEPS = 50;

    private final Discrete discrete;
    private final Space space;
    private final Linearization linearization;
    private final Optional<Conservation> conservation;
    private final boolean reacts;

    /** The residual of a stage, relative to its right side. */
    private final double goal;

    private double lastGamma;
    private int mostNewton;

    private Unsteady(
            Discrete discrete,
            Linearization linearization,
            Optional<Conservation> conservation,
            boolean reacts,
            double goal) {
        this.discrete = discrete;
        this.linearization = linearization;
        this.conservation = conservation;
        this.reacts = reacts;
        this.goal = goal;
        space = discrete.space;
    }

    /** Follows a problem through its span. Without a stepper, its stiffness chooses one. */
    static Outcome solve(Discrete discrete, Manifold surface, Optional<TimeStepper> chosen, double tolerance) {
        // A report asks at the nearest points of the surface, and a program may ask at the points as they were given.
        Optional<Points> wanted = discrete.terms.problem.historyPoints().map(given -> {
            Points both = given.copy();
            if (given.count() > 0) {
                Points projected =
                        surface.project(Oriented.axes(given), "evaluate").points();
                IntStream.range(0, given.count()).forEach(p -> both.add(projected.point(p)));
            }
            return both;
        });
        return solve(discrete, chosen, tolerance, wanted);
    }

    private static Outcome solve(
            Discrete discrete, Optional<TimeStepper> chosen, double tolerance, Optional<Points> historyPoints) {
        TimeSpan span = discrete.terms.problem.time().orElseThrow();
        Space space = discrete.space;
        double[] start = discrete.start();
        Optional<Conservation> conservation =
                discrete.terms.conserve.isEmpty() ? Optional.empty() : Optional.of(new Conservation(discrete, start));
        double goal = Math.max(1e-14, Math.min(span.step().isPresent() ? 1e-10 : 1, 1e-3 * tolerance));
        Unsteady equations = new Unsteady(discrete, new Linearization(discrete), conservation, true, goal);
        TimeStepper free = chosen.orElseGet(() -> span.step().isEmpty() && !equations.isStiff(span, start, tolerance)
                ? new ExplicitMethods.DormandPrince()
                : new Sdirk4());
        boolean driven = span.step().isEmpty() && discrete.terms.isDriven();
        TimeStepper stepper =
                driven ? new Adjusted(free, (span.to() - span.from()) / LEAST_STEPS, (time, state) -> state) : free;
        List<SurfaceSolution.Snapshot> history = new ArrayList<>();
        PointHistory<SurfaceSolution.Snapshot> keeping = new PointHistory<>(
                historyPoints,
                span,
                () -> solve(discrete, chosen, tolerance, Optional.empty()).history());
        discrete.checkFronts(span.from(), start);
        TimeIntegrator.Result result = new TimeIntegrator(
                        conservation
                                .<TimeStepper>map(c -> new Adjusted(stepper, Double.POSITIVE_INFINITY, c::restore))
                                .orElse(stepper),
                        span,
                        tolerance,
                        new TimeIntegrator.Traits(
                                discrete.scales,
                                span.step().isEmpty()
                                        ? discrete.terms.pulses(space.samples(), discrete.run)
                                        : List.of(),
                                discrete.terms.regrows(),
                                discrete.terms.mayIgnite()),
                        discrete.run)
                .integrate(equations, start, (time, state, kept) -> {
                    discrete.visit(state);
                    if (kept) {
                        keeping.requireMemory(history.size(), 16.0 * state.length);
                        history.add(new SurfaceSolution.Snapshot(
                                time,
                                keeping.keep(
                                        history.size(),
                                        space.function(discrete.split(state)),
                                        SurfaceSolution.Snapshot::field),
                                Stream.of(discrete.split(state))
                                        .map(part -> Vectors.dot(space.weights(), part))
                                        .toList()));
                    }
                });
        discrete.checkFronts(span.to(), result.state());
        double step = (span.to() - span.from()) / result.steps();
        discrete.scales.measureRounding(
                result.state(),
                state -> equations.rate(span.to(), state),
                rate -> equations.filter(Vectors.times(step, rate)));
        double[] change = result.state().clone();
        Vectors.add(-1, start, change);
        double area = PdeSolver.area(space, space.weights());
        double[] drift = Stream.of(discrete.split(change))
                .mapToDouble(part -> Math.abs(Vectors.dot(space.weights(), part)) / area)
                .toArray();
        return new Outcome(
                result.state(),
                equations.mostNewton,
                equations.linearization.mostIterations(),
                result.steps(),
                drift,
                history,
                Map.of(),
                discrete.scales.sizes(start));
    }

    /** Transport alone is never stiff: implicit steps would have to follow it just the same. */
    private boolean isStiff(TimeSpan span, double[] start, double tolerance) {
        if (space.hasCostlyMass()) {
            return true;
        }
        boolean carried = Vectors.largest(discrete.diffusivity) == 0
                && discrete.terms.reaction.stream().allMatch(r -> r.is(0));
        double limit = Math.min(
                discrete.terms.linear && !discrete.terms.isDriven() ? STIFF_LINEAR : STIFF,
                space.isSpectral() ? STIFF_SPECTRAL / Math.pow(tolerance, 0.25) : Double.POSITIVE_INFINITY);
        return !carried && ExplicitMethods.spectralRadius(this, span.from(), start) * (span.to() - span.from()) > limit;
    }

    @Override
    public double[] mass(double[] u) {
        return Discrete.join(discrete.each(u, space::mass));
    }

    @Override
    public double[] rate(double time, double[] u) {
        double[] rate = discrete.rate(time, u, reacts);
        return conservation.map(c -> c.projection(time, u).apply(rate)).orElse(rate);
    }

    @Override
    public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
        lastGamma = gamma;
        if (gamma == 0) {
            return Optional.of(filter(discrete.holdsValues() ? discrete.withHeldValues(time, given) : given));
        }
        boolean linear =
                ((!reacts && discrete.terms.boundary.isEmpty()) || discrete.terms.linear) && conservation.isEmpty();
        // An update of linear equations is exact but for its solver, however large it is.
        Newton.Result result = new Newton(linear ? Double.POSITIVE_INFINITY : 10 * goal, MAX_NEWTON)
                .correct(new Stage(time, gamma, given, linear), guess);
        mostNewton = Math.max(mostNewton, result.steps());
        return Optional.of(result.solution()).filter(u -> result.converged() && Double.isFinite(Vectors.largest(u)));
    }

    /** The equations (M u − given)/γ − rate = 0, whose linear solves are only as exact as the stage needs. */
    private final class Stage implements Newton.Equations {
        private final double time;
        private final double gamma;
        private final double[] given;
        private final boolean linear;

        /** For each field, the residual that is small enough at the last iterate. */
        private double[] enough = {};

        Stage(double time, double gamma, double[] given, boolean linear) {
            this.time = time;
            this.gamma = gamma;
            this.given = given;
            this.linear = linear;
        }

        @Override
        public double[] residual(double[] u) {
            double[] mass = mass(u);
            double[] r = Vectors.times(-1, rate(time, u));
            Vectors.add(-1 / gamma, given, r);
            Vectors.add(1 / gamma, mass, r);
            double[] sizes = norms(given);
            enough = norms(mass);
            Arrays.setAll(enough, f -> goal * Math.max(sizes[f], enough[f]) / gamma);
            return r;
        }

        private double[] norms(double[] all) {
            return Stream.of(discrete.split(all)).mapToDouble(Vectors::norm).toArray();
        }

        /** The largest residual of a field, over what is enough for it. */
        private double excess(double[] r) {
            double[] sizes = norms(r);
            return IntStream.range(0, sizes.length)
                    .mapToDouble(f -> sizes[f] == 0 ? 0 : sizes[f] / enough[f])
                    .max()
                    .orElseThrow();
        }

        @Override
        public boolean isSolved(double[] u, double[] r) {
            return excess(r) <= 1;
        }

        @Override
        public UnaryOperator<double[]> linearize(double[] u) {
            linearization.set(time, 1 / gamma, reacts ? discrete.slopes(time, u) : new double[0][][], u);
            linearization.project(conservation.map(c -> c.projection(time, u)).orElse(UnaryOperator.identity()));
            return r -> {
                double tolerance = Math.max(linear ? 1e-12 : 1e-4, Math.min(0.01, 0.5 / excess(r)));
                return linearization
                        .inverse(tolerance, Math.max(1e-6, 2 * tolerance))
                        .apply(r);
            };
        }

        @Override
        public FieldScales scales() {
            return discrete.scales;
        }
    }

    @Override
    public double[] filter(double[] given) {
        Supplier<double[]> plain = () -> Discrete.join(discrete.each(given, space::unmass));
        return lastGamma == 0
                ? plain.get()
                : linearization
                        .solve(Vectors.times(1 / lastGamma, given), 0.05, 0.5)
                        .orElseGet(plain);
    }

    @Override
    public Optional<Split> split(boolean linearToo) {
        if (discrete.holdsValues()
                || discrete.terms.reaction.stream().allMatch(r -> r.is(0))
                || (discrete.terms.linear && !linearToo)) {
            return Optional.empty();
        }
        Unsteady rest = new Unsteady(discrete, linearization, Optional.empty(), false, goal);
        ReactionFlow flow = new ReactionFlow(discrete);
        return Optional.of(new Split() {
            @Override
            public Evolution rest() {
                return rest;
            }

            @Override
            public double[] reaction(double time, double[] u) {
                double[] share = rate(time, u);
                Vectors.add(-1, rest.rate(time, u), share);
                return share;
            }

            @Override
            public double[] flow(double time, double[] u, double length) {
                return flow.after(time, u, length);
            }
        });
    }
}
