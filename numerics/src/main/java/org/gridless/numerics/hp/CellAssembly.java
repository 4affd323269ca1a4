package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.numerics.form.BoundaryFlows;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.Loads;
import org.jspecify.annotations.Nullable;

/**
 * Sums the integrals of a form over a set of cells. What does not depend on the state is kept for the next round, in
 * which only the cut cells and their neighbors are integrated anew. Belongs to one thread.
 */
final class CellAssembly {
    private final Form form;
    private final CellSet cells;
    private final Kept kept;
    private final Run run;
    private Optional<FreeMotions> free = Optional.empty();

    /** The integrals of a cell or a face that outlast a round. Safe to use from several threads. */
    static final class Kept {
        private final Map<Expansion, List<Integrands.Wall>> walls = new ConcurrentHashMap<>();
        private final Map<Expansion, CellIntegrals> cells = new ConcurrentHashMap<>();
        private final Map<Expansion, CellLoads> loads = new ConcurrentHashMap<>();
        final Map<Expansion, double[]> missedLoads = new ConcurrentHashMap<>();
        private final Map<List<Object>, Integrands.FaceBlocks> faces = new ConcurrentHashMap<>();
        private final Map<List<Object>, double[][]> faceLoads = new ConcurrentHashMap<>();
        private final Map<List<Object>, double[]> blocks = new ConcurrentHashMap<>();

        /** Takes over the integrals of a form that differs in its loads alone, perhaps in which walls have any. */
        void adopt(Kept other, boolean sameWalls) {
            faces.putAll(other.faces);
            blocks.putAll(other.blocks);
            if (sameWalls) {
                walls.putAll(other.walls);
                cells.putAll(other.cells);
            }
        }

        private final Map<Integer, Kept> ofCases = new ConcurrentHashMap<>();

        /** Those of a further load case. */
        Kept ofCase(int loadCase) {
            return ofCases.computeIfAbsent(loadCase, fresh -> new Kept());
        }

        private void keepOnly(CellSet set) {
            Set<Expansion> live = Set.copyOf(set.bases());
            Stream.of(walls, cells, loads, missedLoads)
                    .forEach(map -> map.keySet().retainAll(live));
            Set<List<Object>> liveFaces = IntStream.range(0, set.pairs.length)
                    .mapToObj(f -> faceKey(set, f))
                    .collect(Collectors.toSet());
            Stream.of(faces, faceLoads).forEach(map -> map.keySet().retainAll(liveFaces));
            blocks.keySet()
                    .retainAll(IntStream.range(0, set.count())
                            .mapToObj(c -> cellKey(set, c))
                            .collect(Collectors.toSet()));
        }

        private static List<Object> faceKey(CellSet set, int face) {
            return List.of(
                    set.faces.get(face),
                    set.spaces.get(set.pairs[face][0]).basis,
                    set.spaces.get(set.pairs[face][1]).basis);
        }

        private static List<Object> cellKey(CellSet set, int cell) {
            return List.of(
                    set.spaces.get(cell).basis,
                    Arrays.stream(set.facesOf[cell])
                            .mapToObj(f -> faceKey(set, f))
                            .toList());
        }
    }

    /** A cell's terms on its volume, and on each of its walls. */
    private record CellIntegrals(List<Terms.Integral> volume, List<List<Terms.Integral>> walls) {}

    private record CellLoads(double[] sources, double[] inflows, double[] values, double energy) {}

    CellAssembly(Form form, CellSet cells, Kept kept, Run run) {
        this.form = form;
        this.cells = cells;
        this.kept = kept;
        this.run = run;
        kept.keepOnly(cells);
    }

    void loop(int count, double time, Parallel.Step<Integrands> step) {
        Parallel.loop(run, "assembling", count, () -> new Integrands(cells.solid.origin, time), step);
    }

    /** What a map keeps for a key if it is lasting, and else a new value. */
    static <K, V> V known(Map<K, V> map, K key, boolean lasting, Supplier<V> maker) {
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
        return known(kept.walls, space.basis, true, () -> {
            List<Integrands.Wall> walls = Integrands.Wall.of(space);
            free.ifPresent(motions -> walls.stream()
                    .filter(wall -> slidesOnRound(space, wall.label()))
                    .forEach(wall -> motions.straighten(space.cell, wall.rule().points(), wall.onBoundary())));
            return walls;
        });
    }

    private static boolean slidesOnRound(LocalSpace space, int label) {
        return space.form.boundary.slides(label)
                && space.cell.walls.stream().anyMatch(wall -> wall.label() == label && wall.curvature() != null);
    }

    /** Lets round sliding walls follow some free motions exactly, which may differ a little from those of the last round. */
    void slideAlong(FreeMotions motions) {
        free = Optional.of(motions);
        for (int cell = 0; cell < cells.count(); cell++) {
            LocalSpace space = cells.spaces.get(cell);
            if (IntStream.range(0, form.conditions.size()).anyMatch(label -> slidesOnRound(space, label))) {
                Stream.of(kept.walls, kept.cells, kept.loads).forEach(map -> map.remove(space.basis));
                kept.blocks.remove(Kept.cellKey(cells, cell));
            }
        }
    }

    boolean isFixed() {
        return form.linear && !form.jacobianVaries;
    }

    private double @Nullable [] expand(double @Nullable [] u, int cell) {
        return u == null ? null : cells.expand(u, cell);
    }

    private CellIntegrals integrals(Integrands work, int cell, double @Nullable [] u) {
        LocalSpace space = cells.spaces.get(cell);
        return known(
                kept.cells,
                space.basis,
                isFixed(),
                () -> integrals(work, space, List.of(space.form.flux, space.form.sink), expand(u, cell)));
    }

    private CellIntegrals integrals(
            Integrands work, LocalSpace space, List<Form.Terms> parts, double @Nullable [] own) {
        return new CellIntegrals(
                work.volume(space, parts, own),
                walls(space).stream().map(wall -> work.wall(space, wall, own)).toList());
    }

    CellMatrix jacobian(double time, double[] state) {
        boolean symmetric = form.isSymmetric();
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
                (work, cell) -> own[cell] = known(
                        kept.blocks,
                        Kept.cellKey(cells, cell),
                        isFixed(),
                        () -> block(cell, integrals(work, cell, u), faces)));
        return matrix(own, faces, symmetric);
    }

    /** The {@link GeometricStiffness} of a static solution. */
    CellMatrix geometric(double[] u) {
        Integrands.FaceBlocks[] faces = new Integrands.FaceBlocks[cells.pairs.length];
        loop(faces.length, 0, (work, face) -> {
            int[] pair = cells.pairs[face];
            faces[face] = work.prestressed()
                    .face(
                            cells.faces.get(face),
                            cells.spaces.get(pair[0]),
                            cells.spaces.get(pair[1]),
                            expand(u, pair[0]),
                            expand(u, pair[1]),
                            true);
        });
        double[][] own = new double[cells.count()][];
        loop(own.length, 0, (work, cell) -> {
            LocalSpace space = cells.spaces.get(cell);
            own[cell] =
                    block(cell, integrals(work.prestressed(), space, List.of(space.form.flux), expand(u, cell)), faces);
        });
        return matrix(own, faces, true);
    }

    private double[] block(int cell, CellIntegrals inside, Integrands.FaceBlocks[] faces) {
        List<Terms.Integral> all = new ArrayList<>(inside.volume);
        inside.walls.forEach(all::addAll);
        for (int face : cells.facesOf[cell]) {
            all.addAll(faces[face].own().get(cells.pairs[face][0] == cell ? 0 : 1));
        }
        return Terms.block(cells.spaces.get(cell), all);
    }

    private CellMatrix matrix(double[][] own, Integrands.FaceBlocks[] faces, boolean symmetric) {
        return new CellMatrix(
                cells.offsets,
                own,
                cells.pairs,
                Arrays.stream(faces).map(Integrands.FaceBlocks::across).toList(),
                symmetric);
    }

    /** Minus the residual at a state, by its causes; null stands for zero. What the flux has of its own counts with the given values. */
    Loads summed(double time, double @Nullable [] u, boolean withFaces) {
        double[][][] ofFaces = new double[withFaces ? cells.pairs.length : 0][][];
        loop(ofFaces.length, time, (work, face) -> {
            int[] pair = cells.pairs[face];
            ofFaces[face] = known(
                    kept.faceLoads,
                    Kept.faceKey(cells, face),
                    u == null && !form.residualVaries,
                    () -> work.faceResidual(
                            cells.faces.get(face),
                            cells.spaces.get(pair[0]),
                            cells.spaces.get(pair[1]),
                            expand(u, pair[0]),
                            expand(u, pair[1])));
        });
        double[][] sums = new double[3][cells.unknowns()];
        double[] energies = new double[cells.count()];
        loop(cells.count(), time, (work, cell) -> {
            LocalSpace space = cells.spaces.get(cell);
            CellLoads own = known(
                    kept.loads,
                    space.basis,
                    u == null && !form.residualVaries,
                    () -> residual(work, space, expand(u, cell)));
            double[] inside = own.values.clone();
            for (int face : withFaces ? cells.facesOf[cell] : new int[0]) {
                Vectors.add(1, ofFaces[face][cells.pairs[face][0] == cell ? 0 : 1], inside);
            }
            List<double[]> parts = List.of(own.sources, own.inflows, inside);
            IntStream.range(0, 3)
                    .forEach(k -> space.basis.test(Vectors.times(-1, parts.get(k)), sums[k], cells.offsets[cell]));
            energies[cell] = own.energy;
        });
        return new Loads(
                time, sums[0], sums[1], sums[2], Arrays.stream(energies).sum());
    }

    private CellLoads residual(Integrands work, LocalSpace space, double @Nullable [] own) {
        double[][] parts = {space.zeros(), space.zeros(), space.zeros()};
        work.addVolume(space, space.form.applied, 0, own, parts[0]);
        if (!space.form.applied.equals(space.form.sink)) {
            work.addVolume(space, space.form.sink, 0, own, parts[2]);
            Vectors.add(-1, parts[0], parts[2]);
        }
        work.addVolume(space, space.form.flux, 1, own, parts[2]);
        double energy = 0;
        for (Integrands.Wall wall : walls(space)) {
            energy += work.addWall(space, wall, own, parts[1], parts[2]);
        }
        return new CellLoads(parts[0], parts[1], parts[2], energy);
    }

    /** What flows in, less what some constant levels of the components add to the fluxes. */
    BoundaryFlows flows(double time, double[] u, double[] levels) {
        BoundaryFlows flows = new BoundaryFlows(form);
        Integrands work = new Integrands(cells.solid.origin, time);
        for (int cell = 0; cell < cells.count(); cell++) {
            LocalSpace space = cells.spaces.get(cell);
            for (Integrands.Wall wall : walls(space)) {
                double[][] inflows = work.inflows(space, wall, cells.expand(u, cell));
                if (Vectors.largest(levels) > 0) {
                    work.subtractLevels(space, wall, levels, inflows);
                }
                for (int k = 0; k < inflows.length * inflows[0].length; k++) {
                    flows.add(
                            wall.label(),
                            k % inflows.length,
                            inflows[k % inflows.length][k / inflows.length],
                            Space.point(wall.rule().points(), k / inflows.length));
                }
            }
        }
        return flows;
    }

    /** By label and component: the derivative of what flows in, as a functional. */
    double[][][] flowSlopes(double time, double[] u) {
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
