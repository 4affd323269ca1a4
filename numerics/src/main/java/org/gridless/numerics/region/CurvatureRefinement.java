package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Lazy;

/**
 * The holes, fillets and notches whose walls bend too tightly for a layout's nodes. They treble a stress and double a
 * gradient, but hardly move the solution itself, so that refinement does not notice them. Belongs to one thread.
 */
public final class CurvatureRefinement {
    /** The spacing that resolves a bend, in radii: in two and in three dimensions. */
    private static final double[] SPACING = {0.2, 0.4};

    /** In radii: further away, a bend changes the gradient by a few percent at most. */
    private static final double[] REACH = {6, 3};

    /** Beyond this spacing, in radii, the gradient at a bend is off by a tenth or more. */
    private static final double COARSEST = 0.5;

    /** The most places that get fine nodes; a hole in the plane has about ten. */
    private static final int[] MAX_PLACES = {400, 60};

    /** Between two unit normals: less is rounding, and more is a corner. */
    private static final double LEAST_TURN = 1e-3;

    private static final double MOST_TURN = 0.52;

    /** In the plane, a re-entrant corner counts within this many spacings of a watched point; its radius is a share of that distance. */
    private static final double CORNER_REACH = 2;

    private static final double CORNER_RADIUS = 0.15;

    private static final int MAX_FACETS = 20_000;

    private final NodeLayout layout;
    private final int d;
    private final boolean everywhere;
    private final Optional<KdTree.Search> search;

    /** Tightest first. */
    private final Lazy<List<Bend>> bends = new Lazy<>(this::find);

    /** For a corner, the radius is that of a fillet which would need the same nodes. */
    private record Bend(double[] place, double radius, boolean corner) {}

    /** Finds those that matter: near the watched points, or all if there is no such list; in the plane also where a value is held. */
    public CurvatureRefinement(NodeLayout layout, Optional<Points> watched) {
        this.layout = layout;
        d = layout.boundary().dimension();
        everywhere = watched.isEmpty();
        search = watched.filter(points -> points.count() > 0).map(points -> new KdTree(points).search());
    }

    private List<Bend> find() {
        List<Bend> found = new ArrayList<>();
        List<Facet> facets = d == 1 ? List.of() : layout.boundary().facets();
        for (int f = 0; f < facets.size(); f += 1 + facets.size() / MAX_FACETS) {
            Facet facet = facets.get(f);
            double[] vertex = facet.vertices()[0];
            for (Facet other : layout.boundary().within(vertex, 1e-6 * facet.reach(vertex))) {
                between(facet, other, vertex)
                        .filter(bend -> SPACING[d - 2] * bend.radius()
                                < layout.spacing().applyAsDouble(vertex))
                        .ifPresent(found::add);
            }
        }
        found.sort(Comparator.comparingDouble(Bend::radius));
        return found;
    }

    /** The hollow that two facets form at a vertex, if they do and it matters. */
    private Optional<Bend> between(Facet facet, Facet other, double[] vertex) {
        double[] turn = Space.minus(facet.normal(), other.normal());
        double angle = Space.length(turn);
        if (angle < LEAST_TURN || facet.height(other.centroid()) <= 0 || other.height(facet.centroid()) <= 0) {
            return Optional.empty();
        }
        double distance = search.map(watched -> {
                    watched.nearest(Arrays.copyOf(Space.step(vertex, 1, layout.origin()), d), 1);
                    return watched.distance(0);
                })
                .orElse(Double.POSITIVE_INFINITY);
        if (angle > MOST_TURN) {
            boolean near = d == 2 && distance < CORNER_REACH * layout.spacing().applyAsDouble(vertex);
            return near ? Optional.of(new Bend(vertex, CORNER_RADIUS * distance, true)) : Optional.empty();
        }
        double radius = Space.dot(turn, Space.minus(other.centroid(), facet.centroid())) / (angle * angle);
        boolean matters = everywhere
                || distance < REACH[d - 2] * radius
                || (d == 2 && layout.outline().held(facet.label()) != 0);
        return matters ? Optional.of(new Bend(vertex, radius, false)) : Optional.empty();
    }

    /** Places along them, each with the spacing that it needs as its width; none if they are too many to afford. */
    List<Peak> places() {
        List<Peak> kept = new ArrayList<>();
        for (Bend bend : bends.get()) {
            double width = SPACING[d - 2] * bend.radius();
            if (width > NodeRefinement.FINEST * layout.boundary().bounds().size()
                    && kept.stream().noneMatch(known -> Space.distance(known.center(), bend.place()) < 3 * width)) {
                kept.add(new Peak(bend.place(), width, 1));
            }
            if (kept.size() > MAX_PLACES[d - 2]) {
                return List.of();
            }
        }
        return kept;
    }

    /** What to say of a derived result, such as the stress, if the nodes are far too coarse for one of them. */
    public Optional<String> warning(String result) {
        return bends.get().stream()
                .filter(bend ->
                        !bend.corner() && layout.spacing().applyAsDouble(bend.place()) > COARSEST * bend.radius())
                .findFirst()
                .map(bend -> String.format(
                        Locale.ROOT,
                        "the %s is underrated at a hole or a fillet %s, which the nodes do not resolve; grade them toward it, or leave them out and evaluate at a few points there",
                        result,
                        new Peak(bend.place(), bend.radius(), 1).show(layout)));
    }
}
