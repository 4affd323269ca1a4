package org.gridless.numerics.form;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gridless.numerics.formula.Expr;

/**
 * The patches into which several load cases divide the boundary that the shared entries leave: on each, every case has
 * one of its entries, or none. Patches are numbered as facets are labelled, and keep their numbers. Belongs to one solve.
 */
public final class LoadPatches {
    /** In place of an entry: none of a case's matches. */
    public static final int NONE = -1;

    private final List<List<BoundaryEntries.Place>> places;
    private final List<Expr> data;
    private final List<List<Integer>> patches = new ArrayList<>();

    /**
     * Starts with the patch on which no entry holds.
     *
     * @param places those of each case's own entries
     * @param data their formulas
     */
    public LoadPatches(List<List<BoundaryEntries.Place>> places, List<Expr> data) {
        this.places = places;
        this.data = data;
        patches.add(Collections.nCopies(places.size(), NONE));
    }

    /** For a problem without load cases. */
    public static LoadPatches none() {
        return new LoadPatches(List.of(), List.of());
    }

    public List<List<BoundaryEntries.Place>> places() {
        return places;
    }

    public List<Expr> data() {
        return data;
    }

    /** The number of the patch on which the cases have these entries. */
    public int number(List<Integer> entries) {
        if (!patches.contains(entries)) {
            patches.add(List.copyOf(entries));
        }
        return patches.indexOf(entries);
    }

    /** How many are known so far. */
    public int count() {
        return patches.size();
    }

    /** The number of a case's own entry on a patch, or {@link #NONE}. */
    public int entry(int patch, int loadCase) {
        return patches.get(patch).get(loadCase);
    }
}
