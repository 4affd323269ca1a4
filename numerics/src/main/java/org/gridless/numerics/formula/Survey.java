package org.gridless.numerics.formula;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.formula.Piece.State;
import org.jspecify.annotations.Nullable;

/**
 * Halves a box until the {@link Enclosure}s of some formulas prove each piece resolved or negligible. No feature of a
 * formula can then hide between samples that are closer than the pieces' lengths. The axes are the first variables of
 * the formulas' graph. Belongs to one thread while it is made, and is immutable afterwards.
 */
public final class Survey {
    /** The passes over the formulas that a search in several variables may usually take; about 0.1 s. */
    public static final int USUAL_PASSES = 40_000;

    /** A panel or cell with some 16 points a side sees all of a formula if it spans at most this many proved lengths. */
    public static final int SPAN = 8;

    /** A pass over a long formula counts as one for each so many operations. */
    private static final int OPERATIONS = 24;

    /** With this many pieces still to be examined, no budget will suffice. */
    private static final int MAX_OPEN = 300_000;

    /** Toward a pole, pieces stop at this share of the whole: on a line, and in several variables. */
    private static final double[] LEAST_SHARE = {0x1p-64, 0x1p-30};

    /** Where a formula is smooth, this share of its integral may be neglected. */
    static final double NEGLIGIBLE = 1e-15;

    /** A piece without digits is no single point if it is more than this share of the whole. */
    private static final double WIDE = 1e-4;

    /** A piece that cannot be divided matters if it may hold this share of a formula's integral. */
    private static final double MATTERS = 1e-9;

    /** It is no pole within rounding of the piece if its range is this many times its least modulus. */
    private static final double TOWER = 1e6;

    /** On a piece of more ulps than this, a part that is all rounding has cancelled. */
    private static final double COARSE = 64;

    /** Of more rough pieces, only so many count as singular points. */
    private static final int MAX_POINTS = 128;

    /** Crossings must be apart on a box this many times the size, lest the edge of a piece part two that are close. */
    private static final double OVERLAP = 1.5;

    private final List<Expr> formulas;
    private final Encloser encloser;
    private final int dimension;
    private final Piece whole;
    private final double tolerance;
    private final @Nullable Line line;

    /** For each formula, a lower bound on its mean modulus. */
    private final double[] means;

    private final List<Piece> leaves = new ArrayList<>();
    private int passes;
    private boolean spent;

    // What the present pass has found.
    private List<Crossing> crossings = List.of();
    private @Nullable Expr failing;
    private double mass;
    private boolean towers;
    private boolean infinite;

    /** What a search on a line adds: it places crossings exactly, and may reach toward infinity. */
    interface Line {
        boolean isFinite();

        /** Counts a pass on a piece; false if its part of the line has had its share of the budget. */
        boolean mayExamine(Piece piece);

        /** The share of the whole that a piece counts as. */
        double share(Piece piece);

        /** Notes the crossings of a resolved piece; false if a singular one is not there after all. */
        boolean accept(Piece piece, List<Crossing> crossings);

        /** The two parts of a piece. */
        List<Piece> divide(Piece piece, List<Crossing> crossings);

        /** Notes the part of a formula that is not smooth on a rough piece. */
        void blame(Piece piece, Expr culprit);
    }

    Survey(List<Expr> formulas, Piece whole, double tolerance, @Nullable Line line) {
        this.formulas = formulas;
        this.whole = whole;
        this.tolerance = tolerance;
        this.line = line;
        dimension = whole.from.length;
        encloser = new Encloser(formulas, dimension);
        means = new double[formulas.size()];
    }

    /**
     * Surveys a finite box.
     *
     * @param tolerance the share of a formula's integral that may be neglected at a point where it is not smooth
     * @param budget the most passes over the formulas
     * @param relevant whether a piece may touch the domain; the others are left out
     */
    public static Survey of(
            List<Expr> formulas, double[] from, double[] to, double tolerance, int budget, Predicate<Piece> relevant) {
        Survey survey = new Survey(formulas, new Piece(from.clone(), to.clone()), tolerance, null);
        survey.run(List.of(survey.whole), budget, relevant);
        survey.relax();
        return survey;
    }

    /** The same for a box that is all domain, with the usual budget. */
    public static Survey of(List<Expr> formulas, double[] from, double[] to, double tolerance) {
        return of(formulas, from, to, tolerance, USUAL_PASSES, piece -> true);
    }

    /** The pieces that may hold most are taken first. */
    void run(List<Piece> start, int budget, Predicate<Piece> relevant) {
        PriorityQueue<Piece> open = new PriorityQueue<>(start.size(), (a, b) -> Double.compare(b.priority, a.priority));
        start.forEach(piece -> piece.priority = Double.POSITIVE_INFINITY);
        open.addAll(start);
        int most = start.size() + budget / (1 + encloser.size() / OPERATIONS);
        while (!open.isEmpty() && passes < most && open.size() < start.size() + MAX_OPEN) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            Piece piece = open.remove();
            if (!relevant.test(piece)) {
                piece.state = State.RESOLVED;
                continue;
            }
            if (line == null || line.mayExamine(piece)) {
                examine(piece);
            }
            if (piece.state == State.DIVIDED) {
                open.addAll(piece.halves);
            } else {
                leaves.add(piece);
            }
        }
        spent = !open.isEmpty();
        open.stream().filter(relevant).forEach(leaves::add);
    }

    private void examine(Piece piece) {
        double share = share(piece);
        encloser.run(piece.from, piece.to);
        passes++;
        crossings = List.of();
        failing = null;
        mass = 0;
        piece.priority = 0;
        for (int k = 0; k < means.length; k++) {
            Expr formula = formulas.get(k);
            if (formula.isComplex()) {
                ComplexEnclosure z = encloser.parts(formula);
                double size = Math.max(z.re.terms[0], z.im.terms[0]);
                judge(piece, k, z.re, share, size);
                judge(piece, k, z.im, share, size);
            } else {
                Enclosure f = encloser.re(formula);
                judge(piece, k, f, share, f.terms[0]);
            }
        }
        piece.crossed = !crossings.isEmpty();
        Expr formula = failing;
        Expr culprit = formula == null ? null : encloser.culprit(formula);
        if (culprit == null && (!piece.crossed || acceptsCrossings(piece))) {
            piece.state = State.RESOLVED;
            piece.reach = piece.singular || (piece.crossed && line == null) ? 1 : piece.reach;
            return;
        }
        piece.reach = Double.POSITIVE_INFINITY;
        boolean rough = culprit != null && encloser.re(culprit).has(Enclosure.ROUGH | Enclosure.SINGULAR);
        boolean matters = !(mass <= (rough ? tolerance : NEGLIGIBLE));
        if (culprit != null && !matters && !rough) {
            piece.state = State.RESOLVED;
            return;
        }
        int axis = Halving.axis(piece, whole, encloser, culprit, crossings);
        boolean exhausted = culprit != null
                && (encloser.re(culprit).has(Enclosure.EXHAUSTED)
                        || (piece.ulps(axis) > COARSE && encloser.takesNoise(culprit)));
        boolean bounded = culprit != null && piece.swing < Double.POSITIVE_INFINITY;
        if (exhausted || (culprit != null && !matters) || isTiny(piece, axis, bounded)) {
            boolean lost = !exhausted && bounded && matters && towers && isHeavy(piece, share);
            // Beside an inner 0/0 the bounds are loose, and the place becomes a singular point.
            lost &= culprit != null
                    && culprit.arguments().stream().noneMatch(u -> u.hazards().has(Hazards.POLE));
            lost |= exhausted && !infinite && share > WIDE && (line == null || line.isFinite());
            piece.state = lost ? State.UNPROVED : State.ROUGH;
            if (line != null && culprit != null) {
                line.blame(piece, culprit);
            }
            return;
        }
        piece.state = State.DIVIDED;
        piece.halves = line != null
                ? line.divide(piece, crossings)
                : List.of(
                        piece.part(axis, piece.from[axis], piece.middle(axis)),
                        piece.part(axis, piece.middle(axis), piece.to[axis]));
        for (Piece half : piece.halves) {
            half.priority = culprit == null ? share : piece.priority;
        }
    }

    /** The Taylor terms count against the function's size on the piece, and what is no polynomial against its least. */
    private void judge(Piece piece, int k, Enclosure f, double share, double size) {
        if (f.has(Enclosure.UNDEFINED)) {
            return;
        }
        double typical = f.misfit() <= Enclosure.TOLERANCE * size ? Math.abs(f.value) : f.near();
        means[k] = typical < Double.POSITIVE_INFINITY ? Math.max(means[k], share * typical) : means[k];
        // A pole or fast growth elsewhere must not make a feature of ordinary height negligible.
        double floor = Math.min(1, means[k]);
        if (f.far() <= Enclosure.TOLERANCE * floor && f.lo < f.hi) {
            return;
        }
        crossings = Crossing.union(crossings, f.crossings);
        double allowed = Enclosure.TOLERANCE * Enclosure.GAIN * Math.max(size, floor);
        double last = f.terms[Enclosure.ORDER];
        // A wave that fades from a pole, as sin(kx)/x does, is a peak as narrow as its period.
        boolean fades = line != null && f.has(Enclosure.WAVE) && f.has(Enclosure.SINGULAR);
        if (f.rest <= Enclosure.TOLERANCE * Math.max(f.near(), floor)
                && f.rest < Double.POSITIVE_INFINITY
                && last <= allowed
                && !fades) {
            double reach = last == 0 ? piece.reach : Math.sqrt(Math.sqrt(Math.sqrt(allowed / last)));
            piece.swing = reach < piece.reach && failing == null ? f.hi - f.lo : piece.swing;
            piece.reach = Math.min(piece.reach, reach);
            piece.singular |= f.has(Enclosure.SINGULAR);
            return;
        }
        double swing = f.isBounded() ? f.hi - f.lo : Double.POSITIVE_INFINITY;
        double priority = share * Math.min(swing / Math.max(means[k], Double.MIN_NORMAL), 1e12);
        mass = Math.max(mass, swing == 0 ? 0 : share * swing / floor);
        if (failing == null || priority > piece.priority) {
            failing = formulas.get(k);
            piece.priority = priority;
            piece.swing = swing;
            towers = swing > TOWER * f.near();
            infinite = f.overflows();
        }
    }

    private boolean isHeavy(Piece piece, double share) {
        return share * piece.swing > MATTERS * means[formulas.indexOf(failing)];
    }

    private boolean acceptsCrossings(Piece piece) {
        if (line != null) {
            return crossings.size() < Crossing.MOST && line.accept(piece, crossings);
        }
        if (!Crossing.areApart(crossings, dimension)) {
            return false;
        }
        double[] from = new double[dimension];
        double[] to = new double[dimension];
        for (int a = 0; a < dimension; a++) {
            from[a] = Math.max(whole.from[a], piece.middle(a) - OVERLAP * piece.side(a) / 2);
            to[a] = Math.min(whole.to[a], piece.middle(a) + OVERLAP * piece.side(a) / 2);
        }
        encloser.run(from, to);
        passes++;
        List<Crossing> wider = List.of();
        for (Expr formula : formulas) {
            ComplexEnclosure z = encloser.parts(formula);
            wider = Crossing.union(wider, Crossing.union(z.re.crossings, z.im.crossings));
        }
        crossings = wider.isEmpty() ? crossings : wider;
        return !wider.isEmpty() && Crossing.areApart(wider, dimension);
    }

    private double share(Piece piece) {
        if (line != null) {
            return line.share(piece);
        }
        double share = 1;
        for (int a = 0; a < dimension; a++) {
            share *= whole.side(a) > 0 ? piece.side(a) / whole.side(a) : 1;
        }
        return share;
    }

    private boolean isTiny(Piece piece, int axis, boolean bounded) {
        double share = line != null ? line.share(piece) : piece.side(axis) / whole.side(axis);
        return !(piece.ulps(axis) > 8) || share < (bounded ? 1e-100 : LEAST_SHARE[line != null ? 0 : 1]);
    }

    private void relax() {
        List<Piece> rough =
                leaves.stream().filter(piece -> piece.state == State.ROUGH).toList();
        if (rough.isEmpty()) {
            return;
        }
        int stride = 1 + rough.size() / MAX_POINTS;
        SelfSimilarity.relax(
                leaves,
                piece -> {
                    double least = 1;
                    for (int k = 0; k < rough.size(); k += stride) {
                        least = Math.min(least, distance(piece, rough.get(k)));
                    }
                    return least;
                },
                piece -> piece.fineness(whole.sides()));
    }

    /** From the middle of one piece to another piece, in shares of the whole. */
    private double distance(Piece piece, Piece other) {
        double most = Double.MIN_NORMAL;
        for (int a = 0; a < dimension; a++) {
            double gap = Math.max(other.from[a] - piece.middle(a), piece.middle(a) - other.to[a]);
            most = gap > 0 ? Math.max(most, gap / whole.side(a)) : most;
        }
        return most;
    }

    /** The box; its halves lead to all pieces. */
    Piece whole() {
        return whole;
    }

    /** The pieces that were not divided, in no order. */
    public List<Piece> pieces() {
        return leaves;
    }

    /** The passes over the formulas that it took. */
    public int passes() {
        return passes;
    }

    /** Whether the budget ran out. */
    public boolean isSpent() {
        return spent;
    }

    /** Of the pieces on which nothing was proved, the one that may hold most. */
    public Optional<Piece> unproved() {
        Piece worst = null;
        for (Piece piece : leaves) {
            boolean worse = piece.state == State.UNPROVED && (worst == null || piece.priority > worst.priority);
            worst = worse ? piece : worst;
        }
        return Optional.ofNullable(worst);
    }

    /** Covers the box by as few cells as the halving allows, each of which spans at most some proved lengths. */
    public List<Piece> cells(double span) {
        return whole.coarsened(span);
    }

    /** The pieces whose length is less than a given one along some axis; the finest first. */
    public List<Piece> finerThan(double[] lengths) {
        return leaves.stream()
                .filter(piece -> piece.fineness(lengths) < 1)
                .sorted(Comparator.comparingDouble(piece -> piece.fineness(lengths)))
                .toList();
    }

    /** One piece for each feature that is finer than some lengths, and for each point that is not smooth. */
    public List<Piece> foci(double[] lengths) {
        return whole.foci(Stream.concat(
                        leaves.stream().filter(piece -> piece.state == State.ROUGH), finerThan(lengths).stream())
                .toList());
    }

    /** What to say of a place where nothing was proved. */
    public static String warning(String place) {
        return "a formula could not be proved free of narrow features near " + place + ", and one there may be missed";
    }

    /** A point, to six digits. */
    public static String show(double... point) {
        String numbers = IntStream.range(0, point.length)
                .mapToObj(a -> Double.toString(new BigDecimal(point[a])
                                .round(new MathContext(6))
                                .doubleValue())
                        .replace('E', 'e')
                        .replaceFirst("\\.0(e|$)", "$1"))
                .collect(Collectors.joining(", "));
        return point.length == 1 ? numbers : "(" + numbers + ")";
    }
}
