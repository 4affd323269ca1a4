package org.gridless.numerics.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Rule;
import org.gridless.api.discretization.Site;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.field.Partial;
import org.gridless.api.pde.Pde;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.region.NodeLayout;
import org.jspecify.annotations.Nullable;

/** A test whose patches are one functional each, and which knows the boundary entry of each piece. */
public interface LocalFunctionals extends TestFunctional {
    @Override
    Labelled loader();

    @Override
    default int size() {
        return patches();
    }

    /** A loader that remembers what it loaded last. */
    abstract class Labelled implements Loader {
        private final List<Facet> walls = new ArrayList<>();

        /** Whether the pieces that hold only terms without derivatives of the test function are wanted. */
        public boolean withVolume = true;

        /** For each piece, the facet that it lies in, with its label. */
        public final List<Facet> walls() {
            return walls;
        }

        /** Starts the patch of a functional. */
        public final void begin(Patch patch, int row, double[] center) {
            walls.clear();
            patch.reset(1);
            patch.rows()[0] = row;
            System.arraycopy(center, 0, patch.center(), 0, patch.center().length);
        }

        /** Adds a piece at the points of a rule, with the rule's weights. */
        public final Patch.Piece add(Patch patch, Site site, long equations, Rule rule, int order, Facet wall) {
            int n = rule.points().count();
            Patch.Piece piece = patch.add(site, equations, n, order);
            for (int a = 0; a < rule.points().dimension(); a++) {
                System.arraycopy(rule.points().axis(a), 0, piece.points().axis(a), 0, n);
                Arrays.fill(piece.points().normal(a), 0, n, wall.normal()[a]);
            }
            System.arraycopy(rule.weights(), 0, piece.weights().re(Partial.VALUE), 0, n);
            walls.add(wall);
            return piece;
        }

        /** Adds a copy of another patch's piece, at a site. */
        public final void copy(Patch.Piece piece, Site site, Patch patch, Facet wall) {
            LocalFunctionals.copy(piece, site, patch);
            walls.add(wall);
        }

        /** Adds some equations, or a wall's conditions, at the patch's center. */
        public final void point(Patch patch, long equations, @Nullable Facet wall) {
            Rule rule = new Rule(patch.center().length);
            rule.resize(1);
            rule.weights()[0] = 1;
            for (int a = 0; a < patch.center().length; a++) {
                rule.points().axis(a)[0] = patch.center()[a];
            }
            add(patch, wall == null ? Site.STRONG : Site.CONDITION, equations, rule, 0, wall == null ? inside() : wall);
        }

        /** Stands for the wall of a piece that has none. */
        public static Facet inside() {
            return new Facet(new double[0][], new double[3], -1, null);
        }
    }

    /** The facet whose condition holds at a node: one that prescribes a component, if any does; with the true boundary's normal. */
    static Optional<Facet> wallAt(NodeLayout layout, double[] node, int component) {
        List<Facet> facets = layout.facetsAt(node);
        return facets.stream()
                .filter(facet -> (layout.outline().held(facet.label()) >> component & 1) != 0)
                .findFirst()
                .or(() -> facets.stream().findFirst())
                .map(facet -> {
                    if (facet.onto() == null) {
                        return facet;
                    }
                    double step = 1e-2 * facet.reach(facet.centroid());
                    UnaryOperator<double[]> along = tangent -> Space.minus(
                            facet.onBoundary(Space.step(node, step, tangent)),
                            facet.onBoundary(Space.step(node, -step, tangent)));
                    double[] first = Space.across(facet.normal());
                    double[] normal = Space.unit(
                            Space.cross(along.apply(first), along.apply(Space.cross(facet.normal(), first))));
                    return new Facet(facet.vertices(), normal, facet.label(), facet.onto());
                });
    }

    /** Adds to a patch of one functional a copy of such a patch's piece, at a site. */
    static void copy(Patch.Piece piece, Site site, Patch patch) {
        int n = piece.points().count();
        long equations = IntStream.range(0, Pde.MAX_FIELDS)
                .filter(piece::tests)
                .mapToLong(c -> 1L << c)
                .sum();
        Patch.Piece copy = patch.add(site, equations, n, piece.order());
        for (int a = 0; a < piece.points().dimension(); a++) {
            System.arraycopy(piece.points().axis(a), 0, copy.points().axis(a), 0, n);
            System.arraycopy(piece.points().normal(a), 0, copy.points().normal(a), 0, n);
        }
        for (Partial partial : Partial.upTo(piece.order(), piece.points().dimension())) {
            System.arraycopy(piece.weights().re(partial), 0, copy.weights().re(partial), 0, n);
        }
    }
}
