package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Cell;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.SingularCorners;
import org.gridless.numerics.report.ErrorField;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.Forwarding;

/**
 * The error of a solution, in any result. The equations one degree lower are a part of the present ones, and the change
 * from their solution is the response to a residual on each cell. The cells are sorted into a few groups, neighbors
 * apart; the response to each group is one part of the error, and a result's estimate is the sum of its parts, or the root of the sum of their squares if that is larger.
 * So errors that cancel by chance still count, and no result needs an adjoint solve of its own. Belongs to one thread.
 */
public final class CellErrors {
    private static final int GROUPS = 8;

    /**
     * Within these shares of its cell from a singular point, a value converges so slowly in the degree that its error is
     * up to these multiples of the last change.
     */
    private static final double[] BESIDE = {0.02, 0.15};

    private static final double[] AT_SINGULAR = {50, 8};

    final HpEquations equations;
    final List<double[]> states;
    final List<Goal> goals = new ArrayList<>();
    final double tolerance;

    /** What to warn of, if this round is the last. */
    final List<String> notes = new ArrayList<>();

    /** For each state, the residual of the lower solution, times the share of it that each cell's error is thought to be. */
    final List<double[]> residuals = new ArrayList<>();

    /** The estimates that this one joins; empty if it stands for itself. */
    final List<CellErrors> members;

    private final UnaryOperator<double[][]> inverse;
    private final CellSet cells;

    private final List<double[]> parts = new ArrayList<>();
    private final List<double[]> facetParts = new ArrayList<>();
    private final List<double[]> unevenParts = new ArrayList<>();

    /** The share by which flat facets may change the stiffness. */
    private double share;

    /** Whether the matrix is regular only by a shift. */
    private boolean floating;

    /** By label and component, the error of the quadrature of a given inflow. */
    private double[][] missedInflows = {};

    private String prefix = "";

    private GradientFloor floor = GradientFloor.NONE;

    /** The parts of the error that are multiples of the solution, with their factors. */
    private final IdentityHashMap<double[], Double> multiples = new IdentityHashMap<>();

    /** A part of the error that is a multiple of the solution, and so brings that multiple of the form's data along. */
    public record Multiple(Field field, double factor) implements Forwarding {}

    /** How a result at a point depends on the solution there. A multiplier counts as a gradient. */
    public enum Kind {
        VALUE,
        GRADIENT
    }

    /**
     * Measures some states.
     *
     * @param shift the multiple of a mass that makes the Jacobian regular, or that a time step adds to it
     * @param timeOrder of that mass; 0 for a density of 1
     */
    public CellErrors(HpEquations equations, double time, List<double[]> states, double shift, int timeOrder, Run run) {
        this(equations, states, shifted(equations, equations.blocks(time, states.get(0)), shift, timeOrder), run);
        floating = shift != 0;
    }

    private static CellMatrix shifted(HpEquations equations, CellMatrix plain, double shift, int timeOrder) {
        return shift == 0 ? plain : plain.plus(shift, equations.massBlocks(timeOrder));
    }

    private CellErrors(HpEquations equations, List<double[]> states, CellMatrix matrix, Run run) {
        this(equations, states, matrix, sides -> equations.jacobian.solve(matrix, sides), run);
    }

    /** The same by a regular matrix, and the map that solves with it. */
    CellErrors(
            HpEquations equations,
            List<double[]> states,
            CellMatrix matrix,
            UnaryOperator<double[][]> inverse,
            Run run) {
        this.inverse = inverse;
        this.equations = equations;
        this.states = states;
        members = List.of();
        cells = equations.cells();
        tolerance = equations.cells().solid.allowed;

        int[] lower = cells.spaces.stream().mapToInt(space -> space.basis.lower).toArray();
        int[] places = IntStream.range(0, lower.length)
                .flatMap(cell -> IntStream.range(cells.offsets[cell], cells.offsets[cell] + lower[cell]))
                .toArray();
        // Only the terms of the highest degree are missing below, so that large constants cost no digits.
        List<double[]> tops = states.stream().map(u -> zeroed(u, places)).toList();
        double[][] sides = tops.stream()
                .map(matrix::times)
                .map(b -> Arrays.stream(places).mapToDouble(k -> b[k]).toArray())
                .toArray(double[][]::new);
        double[][] corrections = equations.jacobian.lowerFactors(matrix, lower).solve(sides, run);
        for (int s = 0; s < states.size(); s++) {
            for (int k = 0; k < places.length; k++) {
                tops.get(s)[places[k]] = -corrections[s][k];
            }
            double[] residual = zeroed(matrix.times(tops.get(s)), places);
            for (int cell = 0; cell < cells.count(); cell++) {
                double factor =
                        new Smoothness(cells.spaces.get(cell), List.of(cells.expand(states.get(s), cell))).remainder();
                for (int k = cells.offsets[cell]; k < cells.offsets[cell + 1]; k++) {
                    residual[k] *= factor;
                }
            }
            residuals.add(residual);
        }
    }

    /**
     * Joins estimates on the same cells, such as those of several load cases; the first is of the first case's equations.
     * Their goals must be complete.
     */
    public CellErrors(List<CellErrors> members) {
        this.members = members;
        CellErrors first = members.get(0);
        equations = first.equations;
        cells = first.cells;
        tolerance = first.tolerance;
        inverse = first.inverse;
        // Each state has the same say in how a cell is refined, whatever its size.
        states = members.stream()
                .flatMap(member -> member.states.stream())
                .map(u -> Vectors.times(1 / Math.max(Double.MIN_NORMAL, Vectors.norm(u)), u))
                .toList();
        for (CellErrors member : members) {
            member.goals.replaceAll(goal -> goal.under(member.prefix));
            goals.addAll(member.goals);
            member.notes.forEach(note -> notes.add(member.prefix.replaceAll("\\.$", ": ") + note));
        }
    }

    /** Puts a text before the names of its results, once it is joined with others. */
    public CellErrors under(String group) {
        prefix = group;
        return this;
    }

    /** Adds a warning, for the case that this round is the last. */
    public void note(String warning) {
        notes.add(warning);
    }

    /** Sets the floor under the results of the gradient that are watched from now on. */
    public void above(GradientFloor least) {
        floor = least;
    }

    /** The responses to some residuals. */
    double[][] solve(double[][] sides) {
        return inverse.apply(sides);
    }

    private static double[] zeroed(double[] u, int[] places) {
        double[] copy = u.clone();
        Arrays.stream(places).forEach(k -> copy[k] = 0);
        return copy;
    }

    /** Finds the parts of the first state's error, which is that of a steady problem. */
    public CellErrors withParts(SingularCorners corners) {
        for (int cell = 0; cell < cells.count(); cell++) {
            Cell own = cells.spaces.get(cell).cell;
            for (int k = 0; k < BESIDE.length; k++) {
                double reach = BESIDE[k] * own.frame.least();
                if (cells.solid.watchedIn(own).stream()
                        .anyMatch(point -> corners.within(point, reach).isPresent())) {
                    double factor = AT_SINGULAR[k]
                            / new Smoothness(cells.spaces.get(cell), List.of(cells.expand(states.get(0), cell)))
                                    .remainder();
                    IntStream.range(cells.offsets[cell], cells.offsets[cell + 1])
                            .forEach(i -> residuals.get(0)[i] *= factor);
                    break;
                }
            }
        }
        double[] u = states.get(0);
        QuadratureErrors.Found missed = equations.quadratureErrors().ofState(0, u);
        missedInflows = missed.inflows();
        Vectors.add(1, floating ? equations.balanced(missed.residual()) : missed.residual(), residuals.get(0));
        int[] groups = CellGroups.of(cells, GROUPS);
        double[][] sides = new double[GROUPS + 1][u.length];
        for (int cell = 0; cell < groups.length; cell++) {
            Vectors.add(1, residuals.get(0), sides[groups[cell]], cells.offsets[cell], cells.offsets[cell + 1]);
        }
        // The last part shows what rounding has left.
        sides[GROUPS] = equations.leftover().orElse(sides[GROUPS]);
        parts.addAll(Arrays.asList(solve(sides)));
        facetParts.addAll(equations.unsmoothed());
        share = Math.abs(FacetEffect.share(cells, u, form -> form.flux)) + cells.solid.facetError;
        if (share > 0) {
            double[] varying = FacetEffect.ofStiffness(equations, share, u);
            facetParts.add(varying);
            multiples.put(varying, share);
            FacetEffect.ofWallArea(equations, share, u).ifPresent(facetParts::add);
        }
        if (equations.unevenness() > 0) {
            unevenParts.add(Vectors.times(equations.unevenness(), u));
            multiples.put(unevenParts.get(0), equations.unevenness());
        }
        return this;
    }

    public CellSet cells() {
        return cells;
    }

    /** The largest estimate among the results that decide whether the problem is solved. */
    public double ofAnswer() {
        return goals.stream()
                .filter(goal -> goal.binding()
                        && !goal.result().endsWith("maximum")
                        && !goal.result().endsWith("buckling_factors"))
                .mapToDouble(goal -> goal.error() + goal.ofFacets())
                .max()
                .orElse(0);
    }

    /** The estimate of a result, in the shifted coordinates, given the way from parts of the solution's error to its own. */
    public Field of(Kind kind, Function<List<Field>, Field> error) {
        Field plain = error.apply(parts.stream().map(cells::field).toList());
        Field own = kind == Kind.VALUE ? plain : floor.addedTo(plain);
        List<double[]> facets = ofFacets(kind);
        return facets.isEmpty()
                ? own
                : new ErrorField.Sum(
                        own, error.apply(facets.stream().map(this::field).toList()));
    }

    private List<double[]> ofFacets(Kind kind) {
        return kind == Kind.VALUE
                ? facetParts
                : Stream.concat(facetParts.stream(), unevenParts.stream()).toList();
    }

    private Field field(double[] part) {
        Double factor = multiples.get(part);
        return factor == null ? cells.field(part) : new Multiple(cells.field(part), factor);
    }

    /** Aims at a number whose derivative by the solution is a functional, and returns its estimate. */
    public double watch(String result, double[] functional, double value, double size) {
        return watch(result, functional, 0, value, size);
    }

    /** The same for what flows in through the walls with a label. */
    public double watchFlow(String result, int label, int component, double[] functional, double value, double size) {
        return watch(result, functional, Math.abs(missedInflows[label][component]), value, size);
    }

    private double watch(String result, double[] functional, double own, double value, double size) {
        double[] each = parts.stream()
                .mapToDouble(part -> Vectors.dot(functional, part))
                .toArray();
        double error = own + Math.max(Math.abs(Arrays.stream(each).sum()), Vectors.norm(each));
        double ofFacets = share * Math.abs(value);
        goals.add(new Goal(
                result, false, error, ofFacets, size, (out, factor) -> Vectors.add(factor, functional, out), null));
        return error + ofFacets;
    }

    /** The estimate of the eigenvalue of a state whose mass is 1. */
    public double ofEigenvalue(int state) {
        return Arrays.stream(shares(residuals.get(state), states.get(state))).sum();
    }

    /** The same with the error of the quadrature, for an eigenvalue against the form's own mass. */
    public double ofEigenvalue(int state, double eigenvalue) {
        Vectors.add(1, equations.quadratureErrors().ofMode(states.get(state), eigenvalue), residuals.get(state));
        return ofEigenvalue(state);
    }

    /** By component, the most that the quadrature adds to the last state of an evolution. */
    public double[] ofQuadrature(TimeSpan span, int timeOrder) {
        int last = states.size() - 1;
        return equations.quadratureErrors().ofEvolution(span, timeOrder, states.get(last), residuals.get(last));
    }

    /** What the facets of an export leave in that eigenvalue. */
    public double ofFacets(int state, double eigenvalue) {
        double[] mode = states.get(state);
        return Math.abs(eigenvalue) * cells.solid.facetError
                + Math.abs(eigenvalue
                        * (FacetEffect.share(cells, mode, form -> form.flux)
                                - FacetEffect.share(cells, mode, form -> form.mass(form.timeOrder()))));
    }

    /** The share of a state's energy that the facets leave in doubt. */
    public double facetShare(int state) {
        return Math.abs(FacetEffect.share(cells, states.get(state), form -> form.flux)) + cells.solid.facetError;
    }

    /** Aims at a number whose estimate is known, and whose error is made where the states' is. */
    public void watch(String result, boolean binding, double error, double ofFacets, double size) {
        goals.add(new Goal(result, binding, error, ofFacets, size, Marks.NO_ADJOINT, null));
    }

    /** The same for values at some points, in the shifted coordinates; the first state stands for when they err. */
    public void watch(String result, double error, Points points) {
        for (int p = 0; p < points.count(); p++) {
            double[] point = Space.point(points, p);
            goals.add(new Goal(result, false, error, 0, 1, adjoint(point, Kind.VALUE, c -> true), null));
        }
    }

    /**
     * Aims at a result at some points, in the shifted coordinates.
     *
     * @param components those of the solution that it depends on
     * @param error from parts of the solution's error to the result's
     * @param sizes for each point, what the tolerance is relative to
     */
    public void watch(
            String result,
            boolean binding,
            Kind kind,
            IntPredicate components,
            Points points,
            Function<List<Field>, Field> error,
            double[] sizes) {
        double[] errors = sample(error, parts, points);
        double[] ofFacets = sample(error, ofFacets(kind), points);
        double[] allowed = kind == Kind.VALUE ? sizes : floor.raised(sizes, points, tolerance, notes::add);
        for (int p = 0; p < points.count(); p++) {
            double[] point = Space.point(points, p);
            goals.add(new Goal(
                    result,
                    binding,
                    errors[p],
                    ofFacets[p],
                    allowed[p],
                    adjoint(point, kind, components),
                    kind == Kind.GRADIENT ? point : null));
        }
    }

    private double[] sample(Function<List<Field>, Field> error, List<double[]> some, Points points) {
        return some.isEmpty() || points.count() == 0
                ? new double[points.count()]
                : FieldReport.sample(error.apply(some.stream().map(this::field).toList()), points)
                        .re(0);
    }

    private ObjDoubleConsumer<double[]> adjoint(double[] point, Kind kind, IntPredicate components) {
        return new PointFunctional(cells, parts.isEmpty() ? states : parts, point, kind, components);
    }

    /** The moduli of each cell's terms in a product. */
    double[] shares(double[] residual, double[] adjoint) {
        double[] shares = new double[cells.count()];
        Arrays.setAll(
                shares, cell -> Math.abs(Vectors.dot(residual, adjoint, cells.offsets[cell], cells.offsets[cell + 1])));
        return shares;
    }
}
