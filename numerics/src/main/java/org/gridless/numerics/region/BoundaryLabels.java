package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Side;
import org.gridless.numerics.clip.FacetSplitter;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.form.LoadPatches;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Faces;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Lazy;

/** Gives each facet the number of the first boundary entry that matches it, after cutting it where that changes. */
public final class BoundaryLabels {
    /** A facet within this share of the domain from a side, or from the axis, lies on it. */
    private static final double ON_SIDE = 1e-9;

    private BoundaryLabels() {}

    /**
     * The labelled boundary; a facet that no entry matches gets the number after the last, plus that of its patch
     * among the load cases.
     *
     * @throws InputException if an entry holds nowhere
     */
    public static Boundary of(
            Boundary plain, BoundaryEntries outline, double[] origin, ToDoubleFunction<double[]> spacing) {
        int d = plain.dimension();
        List<List<BoundaryEntries.Place>> lists = new ArrayList<>(List.of(outline.places()));
        lists.addAll(outline.patches().places());
        List<BoundaryEntries.Place> entries =
                lists.stream().flatMap(List::stream).toList();
        int shared = outline.places().size();
        List<Expr> wheres = entries.stream().map(BoundaryEntries.Place::where).toList();
        FacetSplitter splitter = new FacetSplitter(
                Stream.of(wheres, outline.data(), outline.patches().data())
                        .flatMap(List::stream)
                        .toList(),
                d,
                origin,
                spacing);
        Graph graph = outline.variables().graph();
        List<Expr> conditions = Stream.concat(
                        wheres.stream().map(BoundaryLabels::tolerant), Stream.of(graph.constant(1)))
                .toList();
        Evaluator holds = new Program(graph, conditions).evaluator(1);
        Bounds bounds = plain.bounds();
        List<Facet> labelled = new ArrayList<>();
        BitSet used = new BitSet();
        BitSet matched = new BitSet();
        BitSet onAxis = new BitSet();
        double axis = -origin[0] + ON_SIDE * bounds.size();
        InputException.require(
                !outline.revolved() || bounds.min(0) + origin[0] >= -ON_SIDE * bounds.size(),
                "domain",
                "reaches to x < 0, but x is the radius of an axisymmetric body; give the half of its section with x >= 0");
        List<Predicate<Facet>> picked = picked(plain, entries, outline.domain(), origin);
        for (Facet whole : plain.facets()) {
            for (Facet facet : splitter.split(whole)) {
                double[] point = facet.onBoundary(facet.centroid());
                for (int a = 0; a < d; a++) {
                    holds.input(a)[0] = point[a] + origin[a];
                    holds.input(outline.variables().normal(a).id())[0] = facet.normal()[a];
                }
                holds.run(1);
                BitSet here = new BitSet();
                for (int k = 0; k < entries.size(); k++) {
                    here.set(
                            k,
                            Math.abs(holds.re(k)[0]) > 0
                                    && picked.get(k).test(whole)
                                    && isOn(facet, entries.get(k).sides(), bounds));
                }
                boolean axial =
                        outline.revolved() && Arrays.stream(facet.vertices()).allMatch(vertex -> vertex[0] <= axis);
                (axial ? onAxis : matched).or(here);
                if (!axial) {
                    requireApart(here, entries);
                }
                labelled.add(facet.withLabel(axial ? shared : label(here, outline, used)));
            }
        }
        // A last entry for "everywhere else" may find nothing left; any other was meant to hold somewhere.
        for (int k = used.nextClearBit(0); k < entries.size(); k = used.nextClearBit(k + 1)) {
            if (entries.get(k).placed() && !(onAxis.get(k) && entries.get(k).trueOnAxis())) {
                throw new InputException(
                        entries.get(k).key(),
                        matched.get(k)
                                ? "matches no part of the boundary that an earlier entry has not taken"
                                : onAxis.get(k)
                                        ? "matches only the axis, which has no area and needs no condition"
                                        : "matches no part of the boundary");
            }
        }
        return new Boundary(d, labelled);
    }

    /** A support may hide the load of a case. Another load may not, since their sum is likely to be meant. */
    private static void requireApart(BitSet matches, List<BoundaryEntries.Place> entries) {
        int first = matches.nextSetBit(0);
        if (first < 0 || entries.get(first).ofCase() || entries.get(first).held() != 0) {
            return;
        }
        for (int k = matches.nextSetBit(first + 1); k >= 0; k = matches.nextSetBit(k + 1)) {
            if (entries.get(k).ofCase() && entries.get(k).placed()) {
                throw new InputException(
                        entries.get(k).key(),
                        "overlaps " + entries.get(first).key()
                                + ", and one entry holds at each place; keep the two apart, or move that load into the cases and give their sum here");
            }
        }
    }

    /** The label of a facet that some entries match, those of the load cases after the shared ones; notes which of them hold. */
    private static int label(BitSet matches, BoundaryEntries outline, BitSet used) {
        int shared = outline.places().size();
        int first = matches.nextSetBit(0);
        if (first >= 0 && first < shared) {
            used.set(first);
            return first;
        }
        List<Integer> own = new ArrayList<>();
        int from = shared;
        for (List<BoundaryEntries.Place> loadCase : outline.patches().places()) {
            int entry = matches.get(from, from + loadCase.size()).nextSetBit(0);
            own.add(entry < 0 ? LoadPatches.NONE : entry);
            if (entry >= 0) {
                used.set(from + entry);
            }
            from += loadCase.size();
        }
        return shared + outline.patches().number(own);
    }

    /** For each entry, whether a facet lies on one of its faces. */
    private static List<Predicate<Facet>> picked(
            Boundary plain, List<BoundaryEntries.Place> entries, Domain domain, double[] origin) {
        Lazy<Faces> faces = new Lazy<>(() -> new Faces(plain, domain));
        List<Predicate<Facet>> picked = new ArrayList<>();
        for (BoundaryEntries.Place place : entries) {
            BitSet chosen = new BitSet();
            for (double[] point : place.faces()) {
                chosen.set(faces.get().nearest(Space.minus(point, origin), place.key() + ".face"));
            }
            picked.add(facet -> chosen.isEmpty() || chosen.get(faces.get().of(facet)));
        }
        return picked;
    }

    private static boolean isOn(Facet facet, List<Side> sides, Bounds bounds) {
        return sides.isEmpty()
                || sides.stream()
                        .anyMatch(side -> Arrays.stream(facet.vertices())
                                        .allMatch(vertex -> Math.abs(vertex[side.axis()]
                                                        - bounds.along(side.axis(), side.isUpper() ? 1 : 0))
                                                <= ON_SIDE * bounds.size())
                                && Math.abs(facet.normal()[side.axis()]) > 0.999);
    }

    /** The condition with its comparisons decided as in exact arithmetic, so that {@code x^2 + y^2 >= 1} holds on the circle. */
    private static Expr tolerant(Expr condition) {
        Graph graph = condition.graph();
        return graph.<Expr>fold(condition, (node, arguments) -> {
            if (node.op() != Op.LESS && node.op() != Op.LESS_OR_EQUAL && node.op() != Op.EQUAL) {
                return node.with(arguments);
            }
            Expr gap = arguments.get(0).minus(arguments.get(1));
            Expr slack =
                    Rounding.bound(gap).plus(arguments.get(0).apply(Op.ABS)).times(64 * Rounding.UNIT);
            slack = graph.apply(Op.WHERE, graph.apply(Op.EQUAL, gap, graph.constant(0)), graph.constant(0), slack);
            return node.op() == Op.LESS
                    ? graph.apply(Op.LESS, gap, slack.apply(Op.NEGATE))
                    : graph.apply(Op.LESS_OR_EQUAL, node.op() == Op.EQUAL ? gap.apply(Op.ABS) : gap, slack);
        });
    }
}
