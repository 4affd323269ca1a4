package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.Loads;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.sparse.BlockCholesky;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LinearSolvers;
import org.jspecify.annotations.Nullable;

/**
 * The interior-penalty equations of a form on one set of cells. What does not depend on the state is kept for the next
 * round, in which only the cut cells and their neighbors are integrated anew. Belongs to one thread.
 */
public final class HpEquations implements NodalEquations {
    /** A share of the penalty on the constant of a cell, scaled to the whole domain. */
    private static final double SMALL_SHIFT = 1e-6;

    /** The ripple of facets is taken out if less than this share of it is in doubt. */
    private static final double TRUSTED = 0.2;

    private final Form form;
    private final CellSet cells;
    private final Kept kept;
    private final Run run;
    private final boolean symmetric;
    private final Map<Form.Terms, CellMatrix> masses = new HashMap<>();
    private @Nullable CellMatrix fixed;
    private @Nullable Loads steadyLoads;
    private double @Nullable [] leftover;
    private double @Nullable [] unsmoothed;

    /** The last Jacobian that was handed out, and its factors. */
    private @Nullable Csr compressed;

    private @Nullable CellMatrix uncompressed;
    private BlockCholesky.@Nullable Factors factors;

    /** The integrals of a cell or a face that outlast a round. Safe to use from several threads. */
    static final class Kept {
        private final Map<LocalSpace, List<Integrands.Wall>> walls = new ConcurrentHashMap<>();
        private final Map<LocalSpace, CellIntegrals> cells = new ConcurrentHashMap<>();
        private final Map<LocalSpace, CellLoads> loads = new ConcurrentHashMap<>();
        private final Map<List<Object>, Integrands.FaceBlocks> faces = new ConcurrentHashMap<>();
        private final Map<List<Object>, double[]> blocks = new ConcurrentHashMap<>();

        private void keepOnly(CellSet set) {
            Set<LocalSpace> live = Set.copyOf(set.spaces);
            Stream.of(walls, cells, loads).forEach(map -> map.keySet().retainAll(live));
            faces.keySet()
                    .retainAll(IntStream.range(0, set.pairs.length)
                            .mapToObj(f -> faceKey(set, f))
                            .collect(Collectors.toSet()));
            blocks.keySet()
                    .retainAll(IntStream.range(0, set.count())
                            .mapToObj(c -> cellKey(set, c))
                            .collect(Collectors.toSet()));
        }

        private static List<Object> faceKey(CellSet set, int face) {
            return List.of(set.faces.get(face), set.spaces.get(set.pairs[face][0]), set.spaces.get(set.pairs[face][1]));
        }

        private static List<Object> cellKey(CellSet set, int cell) {
            return List.of(
                    set.spaces.get(cell),
                    Arrays.stream(set.facesOf[cell])
                            .mapToObj(f -> faceKey(set, f))
                            .toList());
        }
    }

    /** A cell's terms on its volume, and on each of its walls. */
    private record CellIntegrals(List<Terms.Integral> volume, List<List<Terms.Integral>> walls) {}

    private record CellLoads(double[] sources, double[] inflows, double[] values, double energy) {}

    HpEquations(Form form, CellSet cells, Kept kept, Run run) {
        this.form = form;
        this.cells = cells;
        this.kept = kept;
        this.run = run;
        symmetric = form.isSymmetric();
        kept.keepOnly(cells);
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

    private void loop(int count, double time, Parallel.Step<Integrands> step) {
        Parallel.loop(run, "assembling", count, () -> new Integrands(cells.solid.origin, time), step);
    }

    private static <K, V> V known(Map<K, V> map, K key, boolean lasting, Supplier<V> maker) {
        V value = lasting ? map.get(key) : null;
        if (value == null) {
            value = maker.get();
            if (lasting) {
                map.put(key, value);
            }
        }
        return value;
    }

    private List<Integrands.Wall> walls(LocalSpace space) {
        return known(kept.walls, space, true, () -> Integrands.Wall.of(space));
    }

    private boolean isFixed() {
        return form.linear && !form.jacobianVaries;
    }

    private double @Nullable [] expand(double @Nullable [] u, int cell) {
        return u == null ? null : cells.expand(u, cell);
    }

    private CellIntegrals integrals(Integrands work, int cell, double @Nullable [] u) {
        LocalSpace space = cells.spaces.get(cell);
        return known(kept.cells, space, isFixed(), () -> {
            double[] own = expand(u, cell);
            return new CellIntegrals(
                    work.volume(space, List.of(space.form.flux, space.form.sink), own),
                    walls(space).stream()
                            .map(wall -> work.wall(space, wall, own))
                            .toList());
        });
    }

    /** The Jacobian. */
    CellMatrix blocks(double time, double[] state) {
        if (fixed != null) {
            return fixed;
        }
        double[] u = form.linear ? null : state;
        boolean lastingFaces = form.flux.isFixed() && !(form.hasTransport() && !isFixed());
        Integrands.FaceBlocks[] faces = new Integrands.FaceBlocks[cells.pairs.length];
        loop(faces.length, time, (work, face) -> {
            int[] pair = cells.pairs[face];
            faces[face] = known(
                    kept.faces,
                    Kept.faceKey(cells, face),
                    lastingFaces,
                    () -> work.face(
                            cells.faces.get(face),
                            cells.spaces.get(pair[0]),
                            cells.spaces.get(pair[1]),
                            expand(u, pair[0]),
                            expand(u, pair[1]),
                            symmetric));
        });
        double[][] own = new double[cells.count()][];
        loop(
                own.length,
                time,
                (work, cell) -> own[cell] = known(kept.blocks, Kept.cellKey(cells, cell), isFixed(), () -> {
                    CellIntegrals inside = integrals(work, cell, u);
                    List<Terms.Integral> all = new ArrayList<>(inside.volume);
                    inside.walls.forEach(all::addAll);
                    for (int face : cells.facesOf[cell]) {
                        all.addAll(faces[face].own().get(cells.pairs[face][0] == cell ? 0 : 1));
                    }
                    return Terms.block(cells.spaces.get(cell), all);
                }));
        CellMatrix matrix = new CellMatrix(
                cells.offsets,
                own,
                cells.pairs,
                Arrays.stream(faces).map(Integrands.FaceBlocks::across).toList(),
                symmetric);
        fixed = isFixed() ? matrix : null;
        return matrix;
    }

    @Override
    public Csr jacobian(double time, double[] u) {
        CellMatrix matrix = blocks(time, u);
        if (matrix != uncompressed || compressed == null) {
            factors = matrix == uncompressed ? factors : null;
            uncompressed = matrix;
            compressed = matrix.compressed();
        }
        return compressed;
    }

    /** The factors of a Jacobian. Those of the last one are kept, since the estimate needs them again. */
    BlockCholesky.Factors factors(CellMatrix matrix) {
        if (matrix != uncompressed || factors == null) {
            compressed = matrix == uncompressed ? compressed : null;
            uncompressed = matrix;
            factors = null;
            factors = matrix.factor(cells.sizes(), run);
        }
        return factors;
    }

    /** The solution of regular, steady equations without the ripple that flat facets leave beside the watched gradients. */
    public double[] smoothed(double[] u) {
        leftover = form.linear ? residual(0, u) : null;
        double[] smooth = u.clone();
        FacetEffect.load(cells, u, cells.solid.watched(), run).ifPresent(load -> {
            CellMatrix last = uncompressed;
            double[] ripple =
                    factors(form.linear || last == null ? blocks(0, u) : last).solve(load.residual());
            // On very uneven facets the correction is a guess; it then only tells how large their effect may be.
            boolean trusted = load.doubt() < TRUSTED;
            Vectors.add(trusted ? -1 : 0, ripple, smooth);
            unsmoothed = Vectors.times(trusted ? load.doubt() : 1, ripple);
        });
        return smooth;
    }

    /** The residual that rounding left in the solution that was last smoothed. */
    Optional<double[]> leftover() {
        return Optional.ofNullable(leftover);
    }

    /** What may be left of its ripple: the terms of second order in the angle between two facets. */
    Optional<double[]> unsmoothed() {
        return Optional.ofNullable(unsmoothed);
    }

    /** Solves with the Jacobian of linear equations. */
    public double[] solve(double[] rightSide) {
        return factors(blocks(0, rightSide)).solve(rightSide);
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
        return new HpEquations(other, cells.of(other), new Kept(), run);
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
        masses.clear();
    }

    /** A mass; for the order 0, that of a density of 1. */
    CellMatrix massBlocks(int timeOrder) {
        return masses.computeIfAbsent(timeOrder == 0 ? form.sink : form.mass(timeOrder), key -> {
            double[][] own = new double[cells.count()][];
            loop(own.length, 0, (work, cell) -> {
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
        if (!isFixed()) {
            return summed(time, u, true).residual();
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
            steadyLoads = summed(time, null, !form.flux.homogeneous);
        }
        return steadyLoads;
    }

    /** Minus the residual at a state, by its causes; null stands for zero. */
    private Loads summed(double time, double @Nullable [] u, boolean withFaces) {
        double[][][] ofFaces = new double[withFaces ? cells.pairs.length : 0][][];
        loop(ofFaces.length, time, (work, face) -> {
            int[] pair = cells.pairs[face];
            ofFaces[face] = work.faceResidual(
                    cells.faces.get(face),
                    cells.spaces.get(pair[0]),
                    cells.spaces.get(pair[1]),
                    expand(u, pair[0]),
                    expand(u, pair[1]));
        });
        double[][] sums = new double[3][cells.unknowns()];
        double[] energies = new double[cells.count()];
        loop(cells.count(), time, (work, cell) -> {
            LocalSpace space = cells.spaces.get(cell);
            CellLoads own = known(
                    kept.loads, space, u == null && !form.residualVaries, () -> residual(work, space, expand(u, cell)));
            double[] inside = own.sources.clone();
            for (int face : withFaces ? cells.facesOf[cell] : new int[0]) {
                Vectors.add(1, ofFaces[face][cells.pairs[face][0] == cell ? 0 : 1], inside);
            }
            List<double[]> parts = List.of(inside, own.inflows, own.values);
            IntStream.range(0, 3)
                    .forEach(k -> space.basis.test(Vectors.times(-1, parts.get(k)), sums[k], cells.offsets[cell]));
            energies[cell] = own.energy;
        });
        return new Loads(
                time, sums[0], sums[1], sums[2], Arrays.stream(energies).sum());
    }

    private CellLoads residual(Integrands work, LocalSpace space, double @Nullable [] own) {
        double[][] parts = {space.zeros(), space.zeros(), space.zeros()};
        work.addVolume(space, space.form.sink, 0, own, parts[0]);
        work.addVolume(space, space.form.flux, 1, own, parts[0]);
        double energy = 0;
        for (Integrands.Wall wall : walls(space)) {
            energy += work.addWall(space, wall, own, parts[1], parts[2]);
        }
        return new CellLoads(parts[0], parts[1], parts[2], energy);
    }

    /** The projection in the mean square. */
    @Override
    public double[] start(int order, double time) {
        double[] u = new double[cells.unknowns()];
        if (form.start(order).stream().anyMatch(formula -> !formula.is(0))) {
            Sampler.Group group = form.group(form.start(order), "initial");
            loop(cells.count(), time, (work, cell) -> {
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
            space.test(component, 0, 1, space.moments, own);
            space.basis.test(own, functional, cells.offsets[cell]);
        }
        return functional;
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
        BoundaryFlows flows = new BoundaryFlows(form);
        Integrands work = new Integrands(cells.solid.origin, time);
        for (int cell = 0; cell < cells.count(); cell++) {
            LocalSpace space = cells.spaces.get(cell);
            for (Integrands.Wall wall : walls(space)) {
                double[][] inflows = work.inflows(space, wall, cells.expand(u, cell));
                for (int k = 0; k < inflows.length * inflows[0].length; k++) {
                    flows.add(wall.label(), k % inflows.length, inflows[k % inflows.length][k / inflows.length]);
                }
            }
        }
        return flows;
    }

    /** By label and component: the derivative of what flows in, as a functional. */
    public double[][][] flowSlopes(double time, double[] u) {
        double[][][] slopes = new double[form.conditions.size()][form.components][cells.unknowns()];
        loop(cells.count(), time, (work, cell) -> {
            LocalSpace space = cells.spaces.get(cell);
            List<Integrands.Wall> walls = walls(space);
            List<List<Terms.Integral>> each = walls.isEmpty() ? List.of() : integrals(work, cell, u).walls;
            for (int k = 0; k < walls.size() * form.components; k++) {
                double[] row = Terms.testedWithOne(space, each.get(k / form.components), k % form.components);
                space.basis.test(
                        Vectors.times(-1, row),
                        slopes[walls.get(k / form.components).label()][k % form.components],
                        cells.offsets[cell]);
            }
        });
        return slopes;
    }
}
