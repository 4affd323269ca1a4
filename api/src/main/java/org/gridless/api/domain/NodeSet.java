package org.gridless.api.domain;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;

/** How to place nodes in a domain: the key {@code nodes}. Immutable. */
public sealed interface NodeSet {
    /** The most nodes in a set, and the most points in a grid. */
    int MAX_COUNT = 20_000_000;

    /** About this many, evenly spread. */
    static NodeSet count(int count) {
        return new Count(count);
    }

    /** This far apart; a formula of the coordinates grades the nodes. */
    static NodeSet spacing(Formula spacing) {
        return new Spacing(spacing);
    }

    /** This far apart everywhere. */
    static NodeSet spacing(double spacing) {
        return spacing(Formula.of(spacing));
    }

    /** Those points of a regular grid over the bounding box, ends included, that lie in the closed domain. */
    static NodeSet grid(int... counts) {
        return new Grid(Arrays.stream(counts).boxed().toList());
    }

    /** The first points inside the domain of the Halton sequence on its bounding box. */
    static NodeSet halton(int count) {
        return new Halton(count);
    }

    /** A copy of these points. */
    static NodeSet at(Points points) {
        return new Given(points);
    }

    /** This set, with its formula able to use the names of a scope. */
    default NodeSet in(Scope scope) {
        return this instanceof Spacing graded ? new Spacing(graded.spacing().in(scope)) : this;
    }

    private static void requireCount(String key, double count) {
        if (count < 1 || count > MAX_COUNT) {
            throw new InputException(key, "must give 1 to " + MAX_COUNT + " points, not " + (long) count);
        }
    }

    /** See {@link NodeSet#count}. */
    record Count(int count) implements NodeSet {
        /** Checks the count. */
        public Count {
            requireCount("nodes.count", count);
        }
    }

    /** See {@link NodeSet#spacing}. */
    record Spacing(Formula spacing) implements NodeSet {}

    /** See {@link NodeSet#grid}. */
    record Grid(List<Integer> counts) implements NodeSet {
        /** Checks the counts. */
        public Grid {
            counts = List.copyOf(counts);
            double total = 1;
            for (int count : counts) {
                requireCount("nodes.grid", count);
                total *= count;
            }
            requireCount("nodes.grid", total);
        }
    }

    /** See {@link NodeSet#halton}. */
    record Halton(int count) implements NodeSet {
        /** Checks the count. */
        public Halton {
            requireCount("nodes.halton", count);
        }
    }

    /** See {@link NodeSet#at}. */
    final class Given implements NodeSet {
        private final Points points;

        private Given(Points points) {
            requireCount("nodes", points.count());
            this.points = points.copy();
        }

        /** A copy of the points. */
        public Points points() {
            return points.copy();
        }
    }
}
