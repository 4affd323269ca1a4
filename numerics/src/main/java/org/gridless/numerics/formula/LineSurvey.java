package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.gridless.numerics.formula.Piece.State;

/** A {@link Survey} of an interval, whose ends may be infinite. It places the switches and singular points exactly. */
final class LineSurvey implements Survey.Line {
    /** Toward an infinite end, the search goes this far. */
    private static final double FARTHEST = 0x1p64;

    /** A crossing that rounding blurs by more than this share of its place is that of a difference that cancels. */
    private static final double CANCELS = 1e-13;

    /** Two places this many ulps apart are one. */
    private static final double SAME = 16;

    /** Rough pieces that span more than this share of the line hold no single point: the formula has no digits there. */
    private static final double POINT = 1e-3;

    /** No one of so many parts of a finite line may use up the budget, as poles that cancel would. */
    private static final int PARTS = 64;

    private static final int PASSES_OF_A_PART = 60_000;

    final double from;
    final double to;
    final TreeSet<Double> switches = new TreeSet<>();
    final TreeSet<Double> singular = new TreeSet<>();

    /** From left to right. */
    final List<Piece> pieces;

    final Survey survey;

    private final double origin;
    private final int[] passes = new int[PARTS];
    private final Map<List<Expr>, Zeros> searches = new HashMap<>();
    private final Map<Piece, Expr> culprits = new HashMap<>();

    /** Surveys the pieces between some knots. */
    LineSurvey(List<Expr> formulas, double from, double to, Set<Double> knots, int budget) {
        this.from = from;
        this.to = to;
        origin = Double.isFinite(from) ? from : Double.isFinite(to) ? to : 0;
        double far = FARTHEST + 2 * Math.abs(origin);
        Piece whole = new Piece(
                new double[] {Double.isFinite(from) ? from : origin - far},
                new double[] {Double.isFinite(to) ? to : origin + far});
        switches.addAll(knots);
        List<Piece> start = new ArrayList<>();
        double left = whole.from[0];
        for (double knot : switches.subSet(left, false, whole.to[0], false)) {
            start.add(whole.part(0, left, knot));
            left = knot;
        }
        start.add(whole.part(0, left, whole.to[0]));
        survey = new Survey(formulas, whole, Survey.NEGLIGIBLE, this);
        survey.run(start, budget, piece -> true);
        pieces = survey.pieces();
        pieces.sort(Comparator.comparingDouble(piece -> piece.from[0]));
        for (Piece piece : survey.passes() > PASSES_OF_A_PART && isFinite() ? pieces : List.<Piece>of()) {
            // The bounds have failed there, and panels as fine as their pieces would be of no use.
            piece.reach = passes[part(piece)] > PASSES_OF_A_PART ? Double.POSITIVE_INFINITY : piece.reach;
        }
        if (!culprits.isEmpty()) {
            findRoughPoints();
        }
        if (!switches.isEmpty()) {
            List<Double> beside = singular.stream()
                    .filter(place -> holds(switches, place, place))
                    .toList();
            for (double place : beside) {
                singular.remove(place);
                singular.addAll(
                        switches.subSet(place - SAME * Math.ulp(place), true, place + SAME * Math.ulp(place), true));
            }
        }
    }

    @Override
    public boolean isFinite() {
        return to - from < Double.POSITIVE_INFINITY;
    }

    /** The coordinate in which lengths are compared; on an infinite range it grows like a logarithm. */
    double stretched(double x) {
        return isFinite() ? x : Scalars.real(Op.ASINH, x - origin, 0);
    }

    @Override
    public boolean mayExamine(Piece piece) {
        return !isFinite() || passes[part(piece)]++ < PASSES_OF_A_PART;
    }

    private int part(Piece piece) {
        return Math.min(PARTS - 1, (int) ((piece.middle(0) - from) / (to - from) * PARTS));
    }

    @Override
    public double share(Piece piece) {
        return piece.side(0) / (isFinite() ? to - from : 1 + Math.abs(piece.middle(0) - origin) + piece.side(0) / 2);
    }

    @Override
    public boolean accept(Piece piece, List<Crossing> crossings) {
        double[] places = new double[crossings.size()];
        for (int k = 0; k < places.length; k++) {
            places[k] = place(piece, crossings.get(k));
            if (Double.isNaN(places[k]) && crossings.get(k).singular) {
                return false;
            }
        }
        for (int k = 0; k < places.length; k++) {
            // Two pieces that share a crossing may place it differently, within the rounding of its formula.
            Crossing crossing = crossings.get(k);
            double blur = blur(piece, crossing);
            TreeSet<Double> known = crossing.singular ? singular : switches;
            boolean atEnd = places[k] == piece.from[0] || places[k] == piece.to[0];
            if (!atEnd || !holds(known, places[k] - blur, places[k] + blur)) {
                note(known, places[k]);
            }
        }
        return true;
    }

    private static void note(NavigableSet<Double> places, double place) {
        if (!Double.isNaN(place) && !holds(places, place, place)) {
            places.add(place + 0.0);
        }
    }

    private static boolean holds(NavigableSet<Double> places, double left, double right) {
        Double next = places.ceiling(left - SAME * Math.ulp(left));
        return next != null && next <= right + SAME * Math.ulp(right);
    }

    private double place(Piece piece, Crossing crossing) {
        Expr right = crossing.right;
        Zeros search = searches.computeIfAbsent(
                right == null ? List.of(crossing.left) : List.of(crossing.left, right),
                sides -> new Zeros(right == null ? crossing.left : crossing.left.minus(right)));
        double left = piece.from[0];
        double end = piece.to[0];
        double place = search.passing(crossing.level, left, end, 8 * crossing.difference.noise);
        // An end may lie just beyond the jump of an inner part.
        double inset = 1e-12 * piece.side(0) + 4 * SAME * Math.ulp(Math.max(-left, end));
        if (Double.isNaN(place) && 2 * inset < piece.side(0)) {
            place = search.passing(crossing.level, left + inset, end - inset, -1);
        }
        return blur(piece, crossing) > CANCELS * Math.max(-left, end) && !Double.isNaN(place)
                ? sharpened(crossing, place, blur(piece, crossing))
                : place;
    }

    /** How far the rounding of its formula may move a crossing. */
    private static double blur(Piece piece, Crossing crossing) {
        return 8 * piece.side(0) * crossing.difference.noise / Math.abs(crossing.difference.slope[0]);
    }

    /** Where the comparison changes as methods evaluate it, which is in wider arithmetic if its sides cancel. */
    private static double sharpened(Crossing crossing, double place, double blur) {
        Graph graph = crossing.left.graph();
        Expr right = crossing.right == null ? graph.constant(crossing.level) : crossing.right;
        Expr below = graph.apply(Op.LESS, crossing.left, right);
        double found = Terms.areSampled(List.of(below))
                ? Double.NaN
                : Zeros.exact(below).passing(0.5, place - blur, place + blur, -1);
        return Double.isNaN(found) ? place : found;
    }

    /** At a switch if there is one, so that each part has one branch; both then overlap it by an ulp. */
    @Override
    public List<Piece> divide(Piece piece, List<Crossing> crossings) {
        double left = piece.from[0];
        double right = piece.to[0];
        for (Crossing crossing : crossings) {
            double place = crossing.singular || crossing.isAtEdge() ? Double.NaN : place(piece, crossing);
            if (Math.min(place - left, right - place) > 1e-6 * piece.side(0) + SAME * Math.ulp(place)) {
                note(switches, place);
                return List.of(piece.part(0, left, Math.nextUp(place)), piece.part(0, Math.nextDown(place), right));
            }
        }
        double middle = piece.middle(0);
        if (!isFinite() && share(piece) > 0.75) {
            middle = origin + Math.sinh((stretched(left) + stretched(right)) / 2);
            middle = middle > left && middle < right ? middle : piece.middle(0);
        }
        return List.of(piece.part(0, left, middle), piece.part(0, middle, right));
    }

    @Override
    public void blame(Piece piece, Expr culprit) {
        culprits.put(piece, culprit);
    }

    /** One point for each run of rough pieces, unless an end or a known place lies in it. */
    private void findRoughPoints() {
        for (int first = 0; first < pieces.size(); first++) {
            Expr culprit = culprits.get(pieces.get(first));
            if (culprit == null) {
                continue;
            }
            int last = first;
            for (int k = first + 1; k < pieces.size() && isBeside(first, last, k); k++) {
                last = culprits.containsKey(pieces.get(k)) ? k : last;
            }
            Piece run = pieces.get(first).part(0, pieces.get(first).from[0], pieces.get(last).to[0]);
            double left = run.from[0] - run.side(0);
            double right = run.to[0] + run.side(0);
            if (share(run) < POINT && !holds(singular, left, right)) {
                Double known = switches.ceiling(left);
                note(
                        singular,
                        left <= from
                                ? from
                                : right >= to
                                        ? to
                                        : known != null && known <= right ? known : point(culprit, left, right));
            }
            first = last;
        }
    }

    /** Whether a piece begins within a few widths of a run of them. */
    private boolean isBeside(int first, int last, int next) {
        double end = pieces.get(last).to[0];
        return pieces.get(next).from[0] - end <= 4 * (end - pieces.get(first).from[0]);
    }

    /** Where an argument of the culprit vanishes or is stationary. */
    private static double point(Expr culprit, double left, double right) {
        if (left <= 0 && right >= 0) {
            return 0;
        }
        List<Expr> signs = new ArrayList<>();
        for (Expr argument : culprit.arguments()) {
            signs.add(Parts.of(argument).re());
        }
        for (Expr sign : List.copyOf(signs)) {
            sign.derivative(sign.graph().variable(0)).ifPresent(signs::add);
        }
        return signs.stream()
                .filter(sign -> !sign.isConstant())
                .mapToDouble(sign -> new Zeros(sign).passing(0, left, right, -1))
                .filter(place -> place > left && place < right)
                .findFirst()
                .orElse(left / 2 + right / 2);
    }

    /** The part of the line over which the pieces without a proof are spread. */
    Optional<double[]> unproved() {
        double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (Piece piece : pieces) {
            if (piece.state == State.UNPROVED) {
                range[0] = Math.min(range[0], piece.from[0]);
                range[1] = Math.max(range[1], piece.to[0]);
            }
        }
        return range[0] <= range[1] ? Optional.of(range) : Optional.empty();
    }
}
