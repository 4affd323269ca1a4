package org.gridless.numerics.hp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Cell;
import org.gridless.numerics.cut.CutSolid;
import org.gridless.numerics.cut.Face;
import org.gridless.numerics.cut.Frame;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.Cloud;
import org.gridless.numerics.region.Covering;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.sparse.BlockCholesky;
import org.gridless.spi.Part;

/** The cells of one round of refinement, each with its polynomials. Immutable. */
public final class CellSet implements Covering {
    /** About this many points are spread through the body, and at least a few in each cell. */
    private static final int SPREAD = 1000;

    private static final int FEWEST = 2;

    /** The tries for each of them, in the cell's box. */
    private static final int TRIES = 30;

    final CutSolid solid;
    final List<LocalSpace> spaces;
    final List<Face> faces = new ArrayList<>();
    final Map<Cell, Integer> numbers = new HashMap<>();

    /** The first unknown of each cell, and then their number. */
    final int[] offsets;

    /** The two cells of each face, and the faces of each cell. */
    final int[][] pairs;

    final int[][] facesOf;

    /** The points that are spread in each cell. */
    private final List<Points> each;

    private final Lazy<Spread> spread;
    private double operations = -1;

    /** The layout, and the volume for which each of its nodes stands. */
    private record Spread(NodeLayout layout, double[] volumes) {}

    CellSet(CutSolid solid, List<LocalSpace> spaces, Function<Cell, Points> known) {
        this.solid = solid;
        this.spaces = spaces;
        offsets = new int[spaces.size() + 1];
        for (int k = 0; k < spaces.size(); k++) {
            numbers.put(spaces.get(k).cell, k);
            offsets[k + 1] = offsets[k] + spaces.get(k).basis.size;
        }
        Map<Face, Integer> counted = new HashMap<>();
        facesOf = new int[spaces.size()][];
        for (int k = 0; k < spaces.size(); k++) {
            facesOf[k] = spaces.get(k).cell.faces().stream()
                    .mapToInt(face -> counted.computeIfAbsent(face, fresh -> {
                        faces.add(fresh);
                        return faces.size() - 1;
                    }))
                    .toArray();
        }
        pairs = faces.stream()
                .map(face -> new int[] {number(face.near), number(face.far)})
                .toArray(int[][]::new);
        each = spaces.stream().map(space -> known.apply(space.cell)).toList();
        spread = new Lazy<>(this::spread);
    }

    private CellSet(CellSet same, List<LocalSpace> spaces) {
        this.spaces = spaces;
        solid = same.solid;
        faces.addAll(same.faces);
        numbers.putAll(same.numbers);
        offsets = same.offsets;
        pairs = same.pairs;
        facesOf = same.facesOf;
        each = same.each;
        spread = same.spread;
    }

    private int number(Cell cell) {
        return Objects.requireNonNull(numbers.get(cell));
    }

    /** The number of the cell that holds a point. */
    int locate(double[] point) {
        return number(solid.locate(point, numbers::containsKey));
    }

    /** Points in a cell: as many as its share of a volume asks for, and first one on its largest wall. */
    static Points pointsIn(Cell cell, double volume) {
        Frame frame = cell.frame;
        int d = frame.dimension();
        int wanted = Math.max(FEWEST, (int) Math.round(SPREAD * frame.volume() / volume));
        Points points = new Points(d);
        cell.walls.stream()
                .max(Comparator.comparingDouble(Polygon::area))
                .ifPresent(wall -> points.add(Arrays.copyOf(wall.onTrueBoundary(wall.center()), d)));
        Bounds box = new Bounds(frame.low(), frame.high());
        double[] local = new double[d];
        for (int k = 1; points.count() < wanted && k <= TRIES * wanted; k++) {
            Lattices.halton(box, k, local);
            double[] point = frame.center().clone();
            IntStream.range(0, d).forEach(a -> Vectors.add(local[a], frame.axes()[a], point));
            if (cell.encloses(point)) {
                points.add(Arrays.copyOf(point, d));
            }
        }
        return points;
    }

    private Spread spread() {
        Points all = new Points(solid.boundary.dimension());
        DoubleStream.Builder volumes = DoubleStream.builder();
        for (int k = 0; k < each.size(); k++) {
            for (int p = 0; p < each.get(k).count(); p++) {
                all.add(each.get(k).point(p));
                volumes.add(spaces.get(k).cell.frame.volume() / each.get(k).count());
            }
        }
        double[] given = volumes.build().toArray();
        Cloud cloud = new Cloud(all, 0);
        ToDoubleFunction<double[]> spacing = point -> {
            LocalSpace space = spaces.get(locate(point));
            return space.cell.frame.size() / (2 * space.powers.degree);
        };
        return new Spread(
                new NodeLayout(
                        spaces.get(0).form.boundary, solid.origin, cloud, solid.boundary, spacing, Optional.empty()),
                Arrays.stream(cloud.sources()).mapToDouble(k -> given[k]).toArray());
    }

    @Override
    public NodeLayout layout() {
        return spread.get().layout;
    }

    /** The mean over the body of some values at the layout's nodes. */
    public double mean(double[] values) {
        double[] volumes = spread.get().volumes;
        return Vectors.dot(volumes, values) / Vectors.sumAbs(volumes, 0, volumes.length);
    }

    @Override
    public int count() {
        return spaces.size();
    }

    /** At each of some points, the size of a result there, or its mean over the body, or a floor: whichever is largest. */
    public double[] sizes(Field size, Points points, double floor) {
        double least = Math.max(
                floor, mean(FieldReport.sample(size, layout().cloud().points).re(0)));
        return Arrays.stream(FieldReport.sample(size, points).re(0))
                .map(own -> Math.max(own, least))
                .toArray();
    }

    /** The mean value at which a multiplier would match the other terms of the fluxes that it stands in, such as a viscous stress. */
    public double sizeBeside(int multiplier, Field solution) {
        Form form = spaces.get(0).form;
        Function<Sampler.Group, Sampler> samplers = Sampler.cache(solid.origin);
        double sum = 0;
        for (int cell = 0; cell < count(); cell++) {
            Form.Terms flux = spaces.get(cell).form.flux;
            Points points = each.get(cell);
            double[][] state = Sampler.state(solution, points);
            Arrays.fill(state[multiplier * (form.dimension + 1)], 0);
            Sampler values = samplers.apply(flux.values).run(points, 0, state, null);
            Sampler slopes = samplers.apply(flux.slopeValues).run(points, 0, state, null);
            for (int p = 0; p < points.count(); p++) {
                double largest = 0;
                for (Slopes.Entry e : flux.slopes.entries()) {
                    for (int a = 0; a < form.dimension && e.unknown() == multiplier && e.at(slopes, p) != 0; a++) {
                        largest = Math.max(
                                largest, Math.abs(values.get(e.equation() * form.dimension + a)[p] / e.at(slopes, p)));
                    }
                }
                sum += largest * spaces.get(cell).moments[0] / points.count();
            }
        }
        return sum / solid.boundary.volume();
    }

    /** The points that are spread in a cell. Not to be changed. */
    Points pointsOf(int cell) {
        return each.get(cell);
    }

    /** The number of unknowns of each cell. */
    int[] sizes() {
        return spaces.stream().mapToInt(space -> space.basis.size).toArray();
    }

    /** The basis of each cell, which stays the same object while only the loads change. */
    List<Expansion> bases() {
        return spaces.stream().map(space -> space.basis).toList();
    }

    /** The same cells and polynomials under a further load case. */
    CellSet ofCase(int loadCase) {
        return new CellSet(
                this, spaces.stream().map(space -> space.ofCase(loadCase)).toList());
    }

    /** The same cells for another form. */
    CellSet of(Form other) {
        Map<Cell, Points> points = new HashMap<>();
        IntStream.range(0, count()).forEach(cell -> points.put(spaces.get(cell).cell, each.get(cell)));
        return new CellSet(
                solid,
                spaces.stream()
                        .map(space -> new LocalSpace(
                                space.cell, other, space.powers.degree, false, space.lines, solid.origin))
                        .toList(),
                cell -> Objects.requireNonNull(points.get(cell)));
    }

    /** A functional's values on the constant of each cell and component. */
    public double[] testedWithConstants(double[] functional) {
        int m = spaces.get(0).components;
        return IntStream.range(0, m * count())
                .mapToDouble(k -> functional[offsets[k / m] + k % m])
                .toArray();
    }

    /** The number of unknowns. */
    public int unknowns() {
        return offsets[spaces.size()];
    }

    @Override
    public void forEachRule(int degree, Consumer<Rule> action) {
        spaces.forEach(space -> action.accept(space.cones(space.dataDegree() + degree - space.powers.degree)));
    }

    @Override
    public Points centers() {
        return layout().cloud().points;
    }

    @Override
    public List<Part> parts() {
        List<Part> parts = new ArrayList<>();
        int[] partOf = partOfEach();
        for (int cell = 0; cell < count(); cell++) {
            LocalSpace space = spaces.get(cell);
            if (partOf[cell] == parts.size()) {
                parts.add(new Part(space.cell.frame.center(), new ArrayList<>()));
            }
            for (Polygon wall : space.cell.walls) {
                parts.get(partOf[cell])
                        .walls()
                        .add(
                                wall.curvature() != null && space.form.boundary.slides(wall.label())
                                        ? new Facet(
                                                new double[][] {wall.center()},
                                                SlidingTerms.roundNormal(wall, wall.center()),
                                                wall.label(),
                                                null)
                                        : wall.facet());
            }
        }
        return parts;
    }

    /** For each cell, the number of its connected part. */
    int[] partOfEach() {
        int[] parts = new int[count()];
        BitSet seen = new BitSet();
        for (int seed = 0, part = 0; seed < count(); seed = seen.nextClearBit(seed), part++) {
            Deque<Integer> open = new ArrayDeque<>(List.of(seed));
            seen.set(seed);
            while (!open.isEmpty()) {
                int cell = open.pop();
                parts[cell] = part;
                for (int face : facesOf[cell]) {
                    int other = pairs[face][0] + pairs[face][1] - cell;
                    if (!seen.get(other)) {
                        seen.set(other);
                        open.push(other);
                    }
                }
            }
        }
        return parts;
    }

    /** The largest coefficient of a monomial in each field. Unlike the unknowns, these always belong to one component each. */
    public double[] largest(double[] u, FieldScales scales) {
        return scales.sizes(IntStream.range(0, count())
                .mapToObj(cell -> expand(u, cell))
                .flatMapToDouble(Arrays::stream)
                .toArray());
    }

    /** The coefficients of one cell's monomials. */
    double[] expand(double[] u, int cell) {
        return spaces.get(cell).basis.expand(u, offsets[cell]);
    }

    /** The unknowns that are nearest to a function on earlier cells, of which these are parts. They must hold all polynomials. */
    public double[] projection(CellSet earlier, double[] given, Run run) {
        double[] u = new double[unknowns()];
        Parallel.loop(run, "assembling", count(), cell -> {
            LocalSpace space = spaces.get(cell);
            Cell ancestor = space.cell;
            while (!earlier.numbers.containsKey(ancestor)) {
                ancestor = ancestor.parent().orElseThrow();
            }
            LocalSpace old = earlier.spaces.get(earlier.number(ancestor));
            VolumeSamples samples = space.forLoads();
            double[][] state = old.state(earlier.expand(given, earlier.number(ancestor)), old.local(samples.points));
            double[] means = space.zeros();
            for (int c = 0; c < space.components; c++) {
                Weight values = new Weight(1, List.of(state[c * (space.form.dimension + 1)]));
                space.test(c, 0, 1 / space.moments[0], samples.moments(values, space.powers.degree), means);
            }
            space.basis.test(means, u, offsets[cell]);
        });
        return u;
    }

    /** The function with these unknowns, which must not change afterwards. */
    public Field field(double[] u) {
        return new CellField(this, u);
    }

    /** Those of one factorization. Asked by the solve alone. */
    double operations(Run run) {
        if (operations < 0) {
            int[][] neighbors = new int[count()][];
            Arrays.setAll(
                    neighbors,
                    cell -> Arrays.stream(facesOf[cell])
                            .map(face -> pairs[face][0] + pairs[face][1] - cell)
                            .toArray());
            operations = BlockCholesky.analyze(sizes(), neighbors, run).flops();
        }
        return operations;
    }
}
