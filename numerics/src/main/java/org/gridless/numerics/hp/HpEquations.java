package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Frame;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Loads;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.RigidMotion;
import org.gridless.numerics.sparse.BlockCholesky;
import org.gridless.numerics.sparse.Csr;
import org.jspecify.annotations.Nullable;

/**
 * The interior-penalty equations of a form on one set of cells, with the factors of their last Jacobian. Belongs to one thread.
 */
public final class HpEquations implements NodalEquations {
    /** A share of the penalty on the constant of a cell, scaled to the whole domain. */
    private static final double SMALL_SHIFT = 1e-6;

    /** The ripple of facets is taken out if less than this share of it is in doubt. */
    private static final double TRUSTED = 0.2;

    final CellJacobian jacobian;

    private final Form form;
    private final CellSet cells;
    private final CellAssembly assembly;
    private final CellAssembly.Kept kept;
    private final Run run;
    private final boolean symmetric;
    private final Map<Form.Terms, CellMatrix> masses = new HashMap<>();

    private @Nullable Loads steadyLoads;
    private double @Nullable [] leftover;
    private List<double[]> unsmoothed = List.of();
    private double unevenness;

    HpEquations(Form form, CellSet cells, CellAssembly.Kept kept, Run run) {
        this(form, cells, kept, Optional.empty(), run);
    }

    private HpEquations(Form form, CellSet cells, CellAssembly.Kept kept, Optional<CellJacobian> shared, Run run) {
        this.form = form;
        this.cells = cells;
        this.run = run;
        this.kept = kept;
        symmetric = form.isSymmetric();
        assembly = new CellAssembly(form, cells, kept, run);
        jacobian = shared.orElse(new CellJacobian(cells, assembly, run));
        jacobian.free().ifPresent(assembly::slideAlong);
    }

    @Override
    public Form form() {
        return form;
    }

    @Override
    public CellSet cells() {
        return cells;
    }

    @Override
    public boolean isGalerkin() {
        return true;
    }

    @Override
    public boolean isSymmetric() {
        return symmetric;
    }

    /** The centroid of its cell, for each basis function of a component. */
    @Override
    public Points positions() {
        Points points = new Points(form.dimension);
        points.resize(cells.unknowns() / form.components);
        for (int k = 0; k < cells.count() * form.dimension; k++) {
            int cell = k / form.dimension;
            Arrays.fill(
                    points.axis(k % form.dimension),
                    cells.offsets[cell] / form.components,
                    cells.offsets[cell + 1] / form.components,
                    cells.spaces.get(cell).cell.frame.center()[k % form.dimension]);
        }
        return points;
    }

    /** These equations under each of the form's load cases, all with one matrix and its factors. */
    public List<HpEquations> cases() {
        List<HpEquations> all = new ArrayList<>(List.of(this));
        for (int k = 1; k < form.cases().size(); k++) {
            all.add(new HpEquations(form.cases().get(k), cells.ofCase(k), kept.ofCase(k), Optional.of(jacobian), run));
        }
        return all;
    }

    /** Takes some motions, which the matrix leaves free, out of all that is solved. Due before anything is assembled. */
    public FreeMotions remove(List<RigidMotion> motions) {
        FreeMotions free = new FreeMotions(cells, motions);
        assembly.slideAlong(free);
        jacobian.remove(free);
        return free;
    }

    /** See {@link FreeMotions#imbalance}; 0 if no motion is free. */
    public double imbalance(double[] load) {
        CellMatrix matrix = blocks(0, load);
        return jacobian.free()
                .map(motions -> motions.imbalance(load, matrix, factors(matrix)))
                .orElse(0.0);
    }

    /** The Jacobian. */
    CellMatrix blocks(double time, double[] state) {
        return jacobian.at(time, state);
    }

    @Override
    public Csr jacobian(double time, double[] u) {
        return jacobian.compressed(blocks(time, u));
    }

    BlockCholesky.Factors factors(CellMatrix matrix) {
        return jacobian.factors(matrix);
    }

    /** The solution of regular, steady equations without the ripple that flat facets leave beside the watched gradients. */
    public double[] smoothed(double[] u) {
        leftover = form.linear ? residual(0, u) : null;
        double[] smooth = u.clone();
        FacetEffect.load(cells, u, cells.solid.watched(), FacetEffect.REACH, run)
                .ifPresent(load -> {
                    CellMatrix matrix =
                            jacobian.last().filter(last -> !form.linear).orElseGet(() -> blocks(0, u));
                    double[] other = FacetEffect.load(cells, u, cells.solid.watched(), FacetEffect.SHORTER_REACH, run)
                            .map(FacetEffect.Load::residual)
                            .orElse(new double[u.length]);
                    Vectors.add(-1, load.residual(), other);
                    double[][] ripples = jacobian.solve(matrix, new double[][] {load.residual(), other});
                    // On very uneven facets the correction is a guess; it then only tells how large their effect may
                    // be.
                    boolean trusted = load.doubt() < TRUSTED;
                    Vectors.add(trusted ? -1 : 0, ripples[0], smooth);
                    unevenness = load.unevenness();
                    unsmoothed = List.of(Vectors.times(trusted ? load.doubt() : 1, ripples[0]), ripples[1]);
                });
        return smooth;
    }

    /** What the quadrature misses in these equations. */
    QuadratureErrors quadratureErrors() {
        return new QuadratureErrors(this, assembly, kept.missedLoads);
    }

    /** Notes the residual that a solve has left. */
    void leave(double[] residual) {
        leftover = residual;
    }

    /** The residual that rounding left in the solution that was last smoothed. */
    Optional<double[]> leftover() {
        return Optional.ofNullable(leftover);
    }

    /** The share of a gradient at those places that the facets leave in doubt, whatever the correction came to. */
    double unevenness() {
        return unevenness;
    }

    /** What may be left of its ripple: the terms in doubt, and what the reach of the correction changes. */
    List<double[]> unsmoothed() {
        return unsmoothed;
    }

    /** Solves with the Jacobian of linear equations. */
    public double[] solve(double[] rightSide) {
        CellMatrix matrix = blocks(0, rightSide);
        return jacobian.free().isEmpty()
                ? factors(matrix).solve(rightSide)
                : jacobian.solve(matrix, new double[][] {rightSide})[0];
    }

    /** Solves with the Jacobian of linear equations plus a multiple of a mass. */
    public UnaryOperator<double[]> inverse(double shift, int timeOrder) {
        return blocks(0, new double[0]).plus(shift, massBlocks(timeOrder)).factor(cells.sizes(), run)::solve;
    }

    /** A multiple of the unit mass that makes the Jacobian regular where a constant is free, and changes little else. */
    public double smallShift(double[] u) {
        Frame first = cells.spaces.get(0).cell.frame;
        double share = first.least() / cells.solid.boundary.bounds().size();
        return SMALL_SHIFT * Math.abs(blocks(0, u).own()[0][0]) / first.volume() * share * share;
    }

    /** The equations of another form on the same cells, with the same unknowns. These must hold all polynomials. */
    public HpEquations of(Form other) {
        return new HpEquations(other, cells.of(other), new CellAssembly.Kept(), run);
    }

    /** The direct solver, which shares its factors with the estimate. */
    @Override
    public Optional<LinearSolver> solver() {
        return Optional.of(jacobian.solver());
    }

    /** Lets go of the matrices and their factors. */
    void release() {
        jacobian.release();

        masses.clear();
    }

    /** A mass; for the order 0, that of a density of 1. */
    CellMatrix massBlocks(int timeOrder) {
        return masses.computeIfAbsent(timeOrder == 0 ? form.sink : form.mass(timeOrder), key -> {
            double[][] own = new double[cells.count()][];
            assembly.loop(own.length, 0, (work, cell) -> {
                LocalSpace space = cells.spaces.get(cell);
                own[cell] = Terms.block(
                        space,
                        timeOrder == 0
                                ? Terms.unit(space)
                                : work.volume(space, List.of(space.form.mass(timeOrder)), null));
            });
            return new CellMatrix(cells.offsets, own, cells.pairs, List.of(), symmetric);
        });
    }

    @Override
    public Optional<Matrix> mass(int timeOrder) {
        return form.mass(timeOrder).isZero()
                ? Optional.empty()
                : Optional.of(massBlocks(timeOrder).compressed());
    }

    @Override
    public Csr unitMass() {
        return massBlocks(0).compressed();
    }

    @Override
    public double[] residual(double time, double[] u) {
        if (!assembly.isFixed()) {
            return assembly.summed(time, u, true).residual();
        }
        double[] residual = residualAtZero(time);
        Vectors.add(1, blocks(time, u).times(u), residual);
        return residual;
    }

    @Override
    public double[] residualAtZero(double time) {
        return loads(time).residual();
    }

    /** What is given at a time. The arrays must not be changed. */
    public Loads loads(double time) {
        if (steadyLoads == null || form.residualVaries) {
            steadyLoads = assembly.summed(time, null, !form.flux.homogeneous);
        }
        return steadyLoads;
    }

    /** The projection in the mean square. */
    @Override
    public double[] start(int order, double time) {
        double[] u = new double[cells.unknowns()];
        if (form.start(order).stream().anyMatch(formula -> !formula.is(0))) {
            Sampler.Group group = form.group(form.start(order), "initial");
            assembly.loop(cells.count(), time, (work, cell) -> {
                LocalSpace space = cells.spaces.get(cell);
                space.basis.test(work.means(space, group), u, cells.offsets[cell]);
            });
        }
        return u;
    }

    @Override
    public double[] constant(int component) {
        double[] u = new double[cells.unknowns()];
        IntStream.range(0, cells.count()).forEach(cell -> u[cells.offsets[cell] + component] = 1);
        return u;
    }

    /** The integral of a component, as a functional. */
    public double[] integral(int component) {
        double[] functional = new double[cells.unknowns()];
        for (int cell = 0; cell < cells.count(); cell++) {
            LocalSpace space = cells.spaces.get(cell);
            double[] own = space.zeros();
            space.test(component, 0, 1, form.boundary.revolved() ? ringMoments(space) : space.moments, own);
            space.basis.test(own, functional, cells.offsets[cell]);
        }
        return functional;
    }

    /** A load less the even source that has the same total, in each component. */
    double[] balanced(double[] load) {
        double[] rest = load.clone();
        for (int c = 0; c < form.components; c++) {
            double[] even = integral(c);
            Vectors.add(-Vectors.dot(load, constant(c)) / Vectors.dot(even, constant(c)), even, rest);
        }
        return rest;
    }

    /** The integrals of a cell's monomials times the circumference. */
    private double[] ringMoments(LocalSpace space) {
        Frame frame = space.cell.frame;
        double[] moments = Vectors.times(
                frame.center()[0] + cells.solid.origin[0], Arrays.copyOf(space.moments, space.powers.size));
        for (int k = 0; k < 2 * moments.length; k++) {
            moments[k / 2] += frame.axes()[k % 2][0]
                    * frame.side(k % 2)
                    / 2
                    * space.moments[space.powers.products[k / 2][1 + k % 2]];
        }
        return Vectors.times(2 * Math.PI, moments);
    }

    @Override
    public double[] integrals(double[] u) {
        return IntStream.range(0, form.components)
                .mapToDouble(c -> Vectors.dot(integral(c), u))
                .toArray();
    }

    @Override
    public double[] weights() {
        double[] first = integral(0);
        return IntStream.range(0, first.length / form.components)
                .mapToDouble(k -> first[k * form.components])
                .toArray();
    }

    @Override
    public Field field(double[] u) {
        return cells.field(u);
    }

    @Override
    public BoundaryFlows flows(double time, double[] u) {
        return assembly.flows(time, u, new double[form.components]);
    }

    /** The flows as they would be if each multiplier's mean were subtracted from it, and from the given fluxes. */
    public BoundaryFlows centeredFlows(double[] u) {
        double[] levels = new double[form.components];
        for (int c :
                IntStream.range(0, form.components).filter(form::isMultiplier).toArray()) {
            levels[c] = Vectors.dot(integral(c), u) / Vectors.dot(integral(c), constant(c));
        }
        return assembly.flows(0, u, levels);
    }

    /** By label and component: the derivative of what flows in, as a functional. */
    public double[][][] flowSlopes(double time, double[] u) {
        return assembly.flowSlopes(time, u);
    }
}
