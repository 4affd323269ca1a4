package org.gridless.numerics.local;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.numerics.form.DiffusionBounds;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes.Entry;
import org.gridless.numerics.form.StrongForm;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One functional after another, applied to the equations of a form. Each piece of a patch has a site, which says what is
 * tested there: the equation as it stands, its weak form, the flux through an edge, or a boundary condition. Belongs to one
 * thread.
 */
public final class LocalIntegrals {
    private final Form form;
    private final Optional<StrongForm> strong;
    private final int d;
    private final int m;
    private final Basis.Local local;
    private final int basisOrder;
    private final LocalFunctionals.Labelled ownLoader;
    private final Patch ownPatch;
    private final Function<Sampler.Group, Sampler> samplers;
    private final DiffusionBounds bounds;
    private final double[] measured;
    private final Jets functions = new Jets();
    private final Row row = new Row();
    private Patch patch;
    private List<Facet> walls = List.of();

    /** The number of local functions, and by component the state's coefficients on them; none for the state zero. */
    private int count;

    private double[][] coefficients = new double[0][];

    /** On one piece: by component and slot, the state; by axis, the weights on the flux; and a buffer. */
    private double[][] state = new double[0][];

    private double[][] onFlux = new double[0][];
    private double[] weights = new double[0];

    LocalIntegrals(Form form, Optional<StrongForm> strong, double[] origin, Basis basis, LocalFunctionals test) {
        this.form = form;
        this.strong = strong;
        d = form.dimension;
        m = form.components;
        ownLoader = test.loader();
        local = basis.local();
        basisOrder = basis.order();
        ownPatch = new Patch(d);
        patch = ownPatch;
        samplers = Sampler.cache(origin);
        bounds = new DiffusionBounds(form, form.flux.slopes.entries());
        measured = new double[m * m];
    }

    /** Moves to a functional, at the state zero; without the volume, it leaves out what no derivative of the test weighs. */
    public Patch load(int index, boolean withVolume) {
        ownLoader.withVolume = withVolume;
        ownLoader.load(index, ownPatch);
        return load(ownPatch, ownLoader.walls());
    }

    /** Moves to a patch that was kept, with the wall of each piece. */
    Patch load(Patch kept, List<Facet> ofPieces) {
        patch = kept;
        walls = ofPieces;
        coefficients = new double[0][];
        return patch;
    }

    Facet wall(int piece) {
        return walls.get(piece);
    }

    /** Picks the local functions of the patch, takes a state on them unless it is null, and returns their number. */
    public int focus(double @Nullable [] u) {
        count = local.focus(patch);
        coefficients = new double[u == null ? 0 : m][count];
        for (int j = 0; j < count && u != null; j++) {
            double[] unit = new double[count];
            unit[j] = 1;
            lifted(unit);
            for (int e = 0; e < row.size() * m; e++) {
                coefficients[e % m][j] += row.value(e / m) * u[row.column(e / m) * m + e % m];
            }
        }
        return count;
    }

    /** A functional of zeros: by equation × components + unknown, and then by local function. */
    public double[][] zero() {
        return new double[m * m][count];
    }

    /** A functional on the local functions, as one on the nodes; valid until the next call. */
    public Row lifted(double[] onLocal) {
        row.clear();
        local.lift(onLocal, row);
        return row;
    }

    private boolean isInside(int k) {
        return patch.piece(k).site() == Site.WEAK || patch.piece(k).site() == Site.STRONG;
    }

    private boolean isOnWall(int k) {
        return patch.piece(k).site() == Site.CONDITION || patch.piece(k).site() == Site.BOUNDARY;
    }

    /** Whether a piece states given values, and no fluxes. */
    public boolean isValue(int k) {
        Patch.Piece piece = patch.piece(k);
        return piece.site() == Site.CONDITION
                && IntStream.range(0, m).anyMatch(c -> piece.tests(c) && form.holds(wall(k).label(), c));
    }

    /** Whether the flux itself enters a piece. */
    public boolean weighsFlux(int k) {
        return switch (patch.piece(k).site()) {
            case STRONG, BOUNDARY -> false;
            case WEAK -> patch.piece(k).order() > 0;
            case RIM -> true;
            case CONDITION -> !isValue(k);
        };
    }

    /** Whether a piece adds to the residual at the state zero. */
    boolean isLoaded(int k) {
        return (isInside(k) && !form.sink.homogeneous)
                || (isOnWall(k) && !form.conditions.get(wall(k).label()).homogeneous)
                || (!form.flux.homogeneous && (weighsFlux(k) || patch.piece(k).site() == Site.STRONG));
    }

    /** Evaluates the state on a piece, and the local functions if they are wanted or the state is not zero. */
    private int enter(int k, boolean withFunctions) {
        Patch.Piece piece = patch.piece(k);
        int n = piece.points().count();
        int order = piece.site() == Site.STRONG ? 2 : isValue(k) || piece.site() == Site.BOUNDARY ? 0 : 1;
        InputException.require(
                order <= basisOrder,
                "method.basis",
                "this method needs derivatives of the second order; raise the degree, or take a smoother weight or kernel");
        if (withFunctions || coefficients.length > 0) {
            local.evaluate(piece.points(), order, functions);
        }
        state = Vectors.atLeast(state, m * (d + 1), n);
        weights = Vectors.atLeast(weights, n);
        for (int slot = 0; slot < m * (d + 1); slot++) {
            sum(slot / (d + 1), partial(slot % (d + 1)), order > 0 || slot % (d + 1) == 0, state[slot], n);
        }
        onFlux = Vectors.atLeast(onFlux, d, n);
        for (int a = 0; a < d && weighsFlux(k); a++) {
            double[] own = piece.weights().re(piece.site() == Site.WEAK ? partial(1 + a) : Partial.VALUE);
            for (int p = 0; p < n; p++) {
                onFlux[a][p] = piece.site() == Site.WEAK
                        ? own[p]
                        : (piece.site() == Site.RIM ? -1 : 1) * piece.points().normal(a)[p] * own[p];
            }
        }
        return n;
    }

    private static Partial partial(int slot) {
        return slot == 0 ? Partial.VALUE : slot == 1 ? Partial.X : slot == 2 ? Partial.Y : Partial.Z;
    }

    /** Writes a derivative of one component of the state. */
    private double[] sum(int component, Partial partial, boolean known, double[] out, int n) {
        Arrays.fill(out, 0, n, 0);
        for (int j = 0; known && coefficients.length > 0 && j < count; j++) {
            double[] values = functions.re(partial);
            for (int p = 0; p < n; p++) {
                out[p] += coefficients[component][j] * values[j * n + p];
            }
        }
        return out;
    }

    private double[] secondDerivative(Entry diffusion, int n) {
        return sum(diffusion.unknown(), partial(diffusion.test()).along(diffusion.trial() - 1), true, new double[n], n);
    }

    private Sampler run(Sampler.Group group, int k, double time) {
        return samplers.apply(group).run(patch.piece(k).points(), time, state, wall(k).normal());
    }

    private StrongForm strong() {
        return strong.orElseThrow(() -> new InputException(
                form.fluxKey(),
                "this method needs its derivative, which a lambda lacks; give a formula, or use direct-galerkin"));
    }

    /** What multiplies the test function itself on a piece; on a wall, minus that. */
    private Form.Terms plainTerms(int k) {
        return isOnWall(k)
                ? form.conditions.get(wall(k).label())
                : patch.piece(k).site() == Site.STRONG ? strong().lower() : form.sink;
    }

    /** Adds a piece's share of the residual of each equation, from an offset on. */
    void residual(int k, double time, double[] out, int offset) {
        Patch.Piece piece = patch.piece(k);
        int n = enter(k, false);
        double[] v = piece.weights().re(Partial.VALUE);
        double[] sums = new double[m];
        if (piece.site() != Site.RIM) {
            Sampler plain = run(plainTerms(k).values, k, time);
            Arrays.setAll(sums, c -> (isOnWall(k) ? -1 : 1) * Vectors.dot(v, plain.get(c), 0, n));
        }
        if (isValue(k)) {
            Arrays.setAll(sums, c -> sums[c] + Vectors.dot(v, state[c * (d + 1)], 0, n));
        } else if (weighsFlux(k) && (coefficients.length > 0 || !form.flux.homogeneous)) {
            Sampler flux = run(form.flux.values, k, time);
            IntStream.range(0, m * d).forEach(e -> sums[e / d] += Vectors.dot(onFlux[e % d], flux.get(e), 0, n));
        } else if (piece.site() == Site.STRONG && coefficients.length > 0) {
            Sampler factors = run(strong().factors().values, k, time);
            for (int j = 0; j < strong().diffusions().size(); j++) {
                Entry e = strong().diffusions().get(j);
                sums[e.equation()] -= Vectors.dot(Vectors.times(secondDerivative(e, n), factors.get(j)), v, 0, n);
            }
        }
        for (int c = 0; c < m; c++) {
            out[offset + c] += piece.tests(c) ? sums[c] : 0;
        }
    }

    /** Adds the derivative of that share, from a range of the piece's points, to a functional like {@link #zero}. */
    public void jacobian(int k, double time, int from, int to, double[][] out) {
        Patch.Piece piece = patch.piece(k);
        int n = enter(k, true);
        Range range = new Range(piece, from, to, out);
        double[] v = piece.weights().re(Partial.VALUE);
        if (piece.site() != Site.RIM && !plainTerms(k).slopes.entries().isEmpty()) {
            Sampler slopes = run(plainTerms(k).slopeValues, k, time);
            plainTerms(k)
                    .slopes
                    .entries()
                    .forEach(e -> range.add(e, partial(e.trial()), isOnWall(k) ? -1 : 1, v, slopes));
        }
        if (isValue(k)) {
            IntStream.range(0, m).forEach(c -> range.add(c, c, Partial.VALUE, v));
        } else if (weighsFlux(k) || piece.site() == Site.STRONG) {
            Sampler slopes = run(form.flux.slopeValues, k, time);
            bounds.measure(slopes, n, measured);
            for (Entry e : form.flux.slopes.entries()) {
                if (piece.site() != Site.STRONG) {
                    range.add(e, partial(e.trial()), 1, onFlux[e.test() - 1], slopes);
                } else if (e.isDiffusion()) {
                    range.add(e, partial(e.trial()).along(e.test() - 1), -1, v, slopes);
                }
            }
        }
        if (piece.site() == Site.STRONG && form.hasNonlinearDiffusion()) {
            Sampler slopes = run(strong().factors().slopeValues, k, time);
            for (Entry e : strong().factors().slopes.entries()) {
                Entry diffusion = strong().diffusions().get(e.equation());
                Arrays.fill(weights, 0, n, 0);
                e.addTo(weights, -1, Vectors.times(secondDerivative(diffusion, n), v), slopes, n);
                range.add(diffusion.equation(), e.unknown(), partial(e.trial()), weights);
            }
        }
    }

    /** Adds a piece's share of a mass matrix; null stands for the density 1. */
    void mass(int k, Form.@Nullable Terms mass, double[][] out) {
        if (isInside(k)) {
            Range range = new Range(patch.piece(k), 0, enter(k, true), out);
            double[] v = patch.piece(k).weights().re(Partial.VALUE);
            if (mass == null) {
                IntStream.range(0, m).forEach(c -> range.add(c, c, Partial.VALUE, v));
            } else {
                Sampler slopes = run(mass.slopeValues, k, 0);
                mass.slopes.entries().forEach(e -> range.add(e, partial(e.trial()), 1, v, slopes));
            }
        }
    }

    /** Some points of a piece, and the functional that they add to. */
    private final class Range {
        private final Patch.Piece piece;
        private final int from;
        private final int to;
        private final double[][] out;

        Range(Patch.Piece piece, int from, int to, double[][] out) {
            this.piece = piece;
            this.from = from;
            this.to = to;
            this.out = out;
        }

        void add(Entry e, Partial trial, double sign, double[] onPoints, Sampler slopes) {
            Arrays.fill(weights, 0, to, 0);
            e.addTo(weights, sign, onPoints, slopes, to);
            add(e.equation(), e.unknown(), trial, weights);
        }

        void add(int equation, int unknown, Partial trial, double[] onPoints) {
            double[] values = functions.re(trial);
            double[] sum = out[equation * m + unknown];
            for (int j = 0; piece.tests(equation) && j < count; j++) {
                sum[j] += Vectors.dot(onPoints, values, j * functions.count(), from, to);
            }
        }
    }
}
