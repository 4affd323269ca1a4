package org.gridless.spherical.internal.pde;

import java.util.ArrayList;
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
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.report.PointHistory;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.time.ExplicitMethods;
import org.gridless.numerics.time.Sdirk4;
import org.gridless.numerics.time.TimeIntegrator;
import org.gridless.spherical.internal.space.ElementSpace;
import org.gridless.spherical.internal.space.Space;

/** A problem in time, as its stepper sees it. Belongs to one solve. */
final class Unsteady implements Evolution {
    /** Up to this product of the spectral radius and the time, explicit steps are cheaper. */
    private static final double STIFF = 1e4;

    /** The same where an implicit stage is one linear solve. */
    private static final double STIFF_LINEAR = 2500;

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
        TimeStepper free = chosen.orElseGet(() -> span.step().isEmpty() && !equations.isStiff(span, start)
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
                                span.step().isEmpty()
                                        ? discrete.terms.pulses(space.samples(), discrete.run)
                                        : List.of(),
                                0,
                                discrete.terms.regrows(),
                                discrete.terms.mayIgnite() && !(free instanceof ExplicitMethods.DormandPrince)
                                        ? discrete.terms.fields
                                        : 0),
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
                Vectors.largest(start));
    }

    /** Transport alone is never stiff: implicit steps would have to follow it just the same. */
    private boolean isStiff(TimeSpan span, double[] start) {
        if (space instanceof ElementSpace) {
            // An explicit stage would solve with the mass matrix, at the cost of an implicit one.
            return true;
        }
        boolean carried = Vectors.largest(discrete.diffusivity) == 0
                && discrete.terms.reaction.stream().allMatch(r -> r.is(0));
        return !carried
                && ExplicitMethods.spectralRadius(this, span.from(), start) * (span.to() - span.from())
                        > (discrete.terms.linear && !discrete.terms.isDriven() ? STIFF_LINEAR : STIFF);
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
        double[] u = guess.clone();
        double before = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MAX_NEWTON; step++) {
            double[] mass = mass(u);
            double[] r = rate(time, u);
            Vectors.add(1 / gamma, given, r);
            Vectors.add(-1 / gamma, mass, r);
            double size = Vectors.norm(r);
            double enough = goal * Math.max(Vectors.norm(given), Vectors.norm(mass)) / gamma;
            if (step > 0 && size <= enough) {
                return Optional.of(u);
            }
            if (!(size < 2 * before)) {
                break;
            }
            before = size;
            linearization.set(time, 1 / gamma, reacts ? discrete.slopes(time, u) : new double[0][][], u);
            linearization.project(conservation.map(c -> c.projection(time, u)).orElse(UnaryOperator.identity()));
            double tolerance = size == 0 ? 1 : Math.max(linear ? 1e-12 : 1e-4, Math.min(0.01, 0.5 * enough / size));
            Optional<double[]> update = linearization.solve(r, tolerance, Math.max(1e-6, 2 * tolerance));
            if (update.isEmpty()) {
                break;
            }
            Vectors.add(1, update.get(), u);
            mostNewton = Math.max(mostNewton, step + 1);
            if (linear || Vectors.largest(update.get()) <= 10 * goal * Vectors.largest(u)) {
                return Optional.of(u);
            }
        }
        return Optional.empty();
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
