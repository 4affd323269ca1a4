package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.Regions;
import org.gridless.numerics.saved.Archive;
import org.gridless.numerics.saved.Savable;
import org.gridless.numerics.saved.SavedFormulas;

/**
 * A polynomial on the Voronoi cell of each node, as a field of the shifted coordinates. Immutable.
 *
 * @param radii the monomials of a node are those of (x - node)/radius
 * @param coefficients for a node, those of each component
 */
public record NodeField(
        Monomials monomials,
        int components,
        Points nodes,
        KdTree tree,
        double[] radii,
        IntFunction<double[][]> coefficients,
        Optional<Borders> borders)
        implements Field, Savable {
    /** The entry {@code form} of a saved one. */
    public static final String FORM = "node-cells";

    /**
     * The regions between which the coefficients jump.
     *
     * @param anchors for each node, a point in its region
     * @param owners the region of each of those
     * @param whole the nodes whose polynomials end at the border of their region
     */
    public record Borders(Regions regions, Points anchors, long[] owners, BitSet whole) {}

    /** Reads a saved one, of coordinates from which an origin was subtracted. */
    public static NodeField load(Archive in, int dimension, int components, double[] origin) {
        Monomials monomials = new Monomials(dimension, in.integer("degree", 0, Monomials.MAX_DEGREE));
        Points nodes = in.points("centers", dimension);
        int n = nodes.count();
        double[] radii = in.reals("radii", n);
        double[][] all = in.rows("coefficients", n * components, monomials.size());
        Optional<Borders> borders = Optional.empty();
        if (in.has("anchors")) {
            List<Expr> conditions = SavedFormulas.load(in.at("conditions"), dimension);
            in.require(!conditions.isEmpty(), "conditions.results");
            Regions regions = new Regions(origin, dimension, conditions);
            Points anchors = Points.ofRows(in.rows("anchors", n, dimension));
            BitSet whole = new BitSet();
            Arrays.stream(in.integers("bordering", 0, n - 1)).forEach(whole::set);
            borders = Optional.of(new Borders(regions, anchors, regions.at(anchors), whole));
        }
        return new NodeField(
                monomials,
                components,
                nodes,
                new KdTree(nodes),
                radii,
                node -> Arrays.copyOfRange(all, node * components, (node + 1) * components),
                borders);
    }

    @Override
    public void save(Archive out) {
        out.put("form", FORM)
                .putIntegers("degree", monomials.degree())
                .put("centers", nodes)
                .put("radii", radii)
                .put(
                        "coefficients",
                        IntStream.range(0, nodes.count()).mapToObj(coefficients).flatMap(Stream::of));
        borders.ifPresent(known -> {
            SavedFormulas.save(known.regions.conditions(), "a border between its materials", out.at("conditions"));
            out.put("anchors", known.anchors)
                    .putIntegers("bordering", known.whole.stream().toArray());
        });
    }

    @Override
    public int dimension() {
        return monomials.dimension();
    }

    @Override
    public int order() {
        return Math.min(2, monomials.degree());
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(components, x.count());
        KdTree.Search search = tree.search();
        List<Partial> partials = Partial.upTo(order, dimension());
        double[][] own = {};
        double[] row = new double[monomials.size()];
        for (int p = 0, last = -1; p < x.count(); p++) {
            int node = holder(x.point(p), search);
            own = node == last ? own : coefficients.apply(node);
            last = node;
            double[] local = Space.times(1 / radii[node], Space.minus(Space.point(x, p), Space.point(nodes, node)));
            for (Partial partial : partials) {
                monomials.evaluate(local, partial, row);
                double scale = Math.pow(radii[node], -partial.order());
                for (int c = 0; c < components; c++) {
                    out.re(partial)[c * x.count() + p] = Vectors.dot(row, own[c]) * scale;
                }
            }
        }
    }

    /** The node whose polynomial holds at a point: beside an interface, the nearest in the point's own region. */
    private int holder(double[] point, KdTree.Search search) {
        int nearest = nearest(point, 1, search)[0];
        Borders known = borders.orElse(null);
        if (known == null || !known.whole.get(nearest)) {
            return nearest;
        }
        long region = known.regions.at(Arrays.copyOf(point, 3));
        return Arrays.stream(nearest(point, 2 * point.length, search))
                .filter(node -> known.owners[node] == region)
                .findFirst()
                .orElse(nearest);
    }

    /** The nearest nodes in order. Of equally near ones the lower number comes first, however the tree was built. */
    private static int[] nearest(double[] point, int count, KdTree.Search search) {
        int found = search.nearest(point, count + 1);
        for (int more = 2 * found;
                found > count && search.distance(found - 1) == search.distance(count - 1);
                more *= 2) {
            found = search.nearest(point, more);
            if (found < more) {
                break;
            }
        }
        if (count == 1 && found <= 2 && (found == 1 || search.distance(0) < search.distance(1))) {
            return new int[] {search.index(0)};
        }
        return IntStream.range(0, found)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(search::distance).thenComparingInt(search::index))
                .limit(count)
                .mapToInt(search::index)
                .toArray();
    }
}
