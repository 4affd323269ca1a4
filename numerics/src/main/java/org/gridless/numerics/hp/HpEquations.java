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
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/**
 * The interior-penalty equations of a form on one set of cells, with the factors of their last Jacobian. Belongs to one thread.
 */
public final class HpEquations implements NodalEquations {
    /** A share of the penalty on the constant of a cell, scaled to the whole domain. */
    private static final double SMALL_SHIFT = 1e-6;

    /** The ripple of facets is taken out if less than this share of it is in doubt. */
    private static final double TRUSTED = 0.2;

    private final Form form;
    private final CellSet cells;
    private final CellAssembly assembly;
    private final CellAssembly.Kept kept;
    private final Run run;
    private final boolean symmetric;
    private final Map<Form.Terms, CellMatrix> masses = new HashMap<>();
    private @Nullable CellMatrix fixed;
    private @Nullable Loads steadyLoads;
    private double @Nullable [] leftover;
    private List<double[]> unsmoothed = List.of();
    private double unevenness;

    /** The last Jacobian that was handed out, and its factors. */
    private @Nullable Csr compressed;

    private @Nullable CellMatrix uncompressed;
    private BlockCholesky.@Nullable Factors factors;

    private Optional<FreeMotions> free = Optional.empty();

    /** The equations of the first load case, which hold the matrix and its factors for all; null in those themselves. */
    private @Nullable HpEquations first;

    private BlockCholesky.@Nullable Factors lowerFactors;

    /** The Jacobian on some bases and what was made of it, for equations with other loads. */
    record Matrices(
            List<Expansion> bases,
            @Nullable CellMatrix fixed,
            @Nullable CellMatrix uncompressed,
            @Nullable Csr compressed,
            BlockCholesky.@Nullable Factors factors,
            BlockCholesky.@Nullable Factors lowerFactors) {}

    HpEquations(Form form, CellSet cells, CellAssembly.Kept kept, Run run) {
        this.form = form;
        this.cells = cells;
        this.run = run;
        this.kept = kept;
        symmetric = form.isSymmetric();
        assembly = new CellAssembly(form, cells, kept, run);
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
            all.add(new HpEquations(form.cases().get(k), cells.ofCase(k), kept.ofCase(k), run));
            all.get(k).first = this;
        }
        return all;
    }

    private HpEquations shared() {
        return first == null ? this : first;
    }

    /** Takes some motions, which the matrix leaves free, out of all that is solved. Due before the first solve. */
    public FreeMotions remove(List<RigidMotion> motions) {
        free = Optional.of(new FreeMotions(cells, motions));
        return free.get();
    }

    /** See {@link FreeMotions#imbalance}; 0 if no motion is free. */
    public double imbalance(double[] load) {
        CellMatrix matrix = blocks(0, load);
        return shared().free
                .map(motions -> motions.imbalance(load, matrix, factors(matrix)))
                .orElse(0.0);
    }

    /** The Jacobian. */
    CellMatrix blocks(double time, double[] state) {
        if (first != null) {
            return first.blocks(time, state);
        }
        if (fixed != null) {
            return fixed;
        }
        CellMatrix matrix = assembly.jacobian(time, state);
        fixed = assembly.isFixed() ? matrix : null;
        return matrix;
    }

    @Override
    public Csr jacobian(double time, double[] u) {
        if (first != null) {
            return first.jacobian(time, u);
        }
        CellMatrix matrix = remember(blocks(time, u));
        compressed = compressed != null ? compressed : matrix.compressed();
        return compressed;
    }

    /** Lets go of what was made of another Jacobian. */
    private CellMatrix remember(CellMatrix matrix) {
        if (!matrix.equals(uncompressed)) {
            uncompressed = matrix;
            compressed = null;
            factors = null;
            lowerFactors = null;
        }
        return matrix;
    }

    /** The factors of a Jacobian. Those of the last one are kept, since the estimate needs them again. */
    BlockCholesky.Factors factors(CellMatrix matrix) {
        if (first != null) {
            return first.factors(matrix);
        }
        remember(matrix);
        factors = factors != null ? factors : regular(matrix).factor(cells.sizes(), run);
        return factors;
    }

    private CellMatrix regular(CellMatrix matrix) {
        return free.map(motions -> motions.held(matrix)).orElse(matrix);
    }

    /** Solves with a Jacobian, among the functions without the free motions. */
    double[][] solve(CellMatrix matrix, double[][] sides) {
        FreeMotions motions = shared().free.orElse(null);
        return motions == null
                ? factors(matrix).solve(sides, run)
                : Arrays.stream(factors(matrix)
                                .solve(
                                        Arrays.stream(sides)
                                                .map(motions::balanced)
                                                .toArray(double[][]::new),
                                        run))
                        .map(motions::removedFrom)
                        .toArray(double[][]::new);
    }

    /** The factors of the part of a Jacobian that lies below the highest degree, which has these sizes. */
    BlockCholesky.Factors lowerFactors(CellMatrix matrix, int[] sizes) {
        if (first != null) {
            return first.lowerFactors(matrix, sizes);
        }
        BlockCholesky.Factors known = matrix.equals(uncompressed) ? lowerFactors : null;
        known = known != null ? known : regular(matrix).factor(sizes, run);
        lowerFactors = matrix.equals(uncompressed) ? known : lowerFactors;
        return known;
    }

    Matrices matrices() {
        return new Matrices(cells.bases(), fixed, uncompressed, compressed, factors, lowerFactors);
    }

    /** Takes over the matrices of equations that differ in their loads alone, if they are of these bases. */
    void adopt(Matrices known) {
        if (known.bases.equals(cells.bases())) {
            fixed = known.fixed;
            uncompressed = known.uncompressed;
            compressed = known.compressed;
            factors = known.factors;
            lowerFactors = known.lowerFactors;
        }
    }

    /** The solution of regular, steady equations without the ripple that flat facets leave beside the watched gradients. */
    public double[] smoothed(double[] u) {
        leftover = form.linear ? residual(0, u) : null;
        double[] smooth = u.clone();
        FacetEffect.load(cells, u, cells.solid.watched(), FacetEffect.REACH, run)
                .ifPresent(load -> {
                    CellMatrix last = uncompressed;
                    double[] other = FacetEffect.load(cells, u, cells.solid.watched(), FacetEffect.SHORTER_REACH, run)
                            .map(FacetEffect.Load::residual)
                            .orElse(new double[u.length]);
                    Vectors.add(-1, load.residual(), other);
                    double[][] ripples = solve(
                            form.linear || last == null ? blocks(0, u) : last, new double[][] {load.residual(), other});
                    // On very uneven facets the correction is a guess; it then only tells how large their effect may
                    // be.
                    boolean trusted = load.doubt() < TRUSTED;
                    Vectors.add(trusted ? -1 : 0, ripples[0], smooth);
                    unevenness = load.unevenness();
                    unsmoothed = List.of(Vectors.times(trusted ? load.doubt() : 1, ripples[0]), ripples[1]);
                });
        return smooth;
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
        return shared().free.isEmpty()
                ? factors(matrix).solve(rightSide)
                : solve(matrix, new double[][] {rightSide})[0];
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
        return Optional.of(new LinearSolver() {
            @Override
            public Prepared prepare(Matrix matrix, Points positions, boolean isSymmetric, Run host) {
                CellMatrix blocks = uncompressed;
                return matrix == compressed && blocks != null
                        ? LinearSolvers.checked(Csr.of(matrix), factors(blocks)::solve, host)
                        : new LinearSolvers.Direct().prepare(matrix, positions, isSymmetric, host);
            }

            @Override
            public boolean isDirect() {
                return true;
            }
        });
    }

    /** Lets go of the matrices and their factors. */
    void release() {
        fixed = null;
        compressed = null;
        uncompressed = null;
        factors = null;
        lowerFactors = null;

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
