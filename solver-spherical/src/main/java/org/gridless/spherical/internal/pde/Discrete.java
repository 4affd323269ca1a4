package org.gridless.spherical.internal.pde;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.surface.SurfacePde;
import org.gridless.numerics.formula.Bands;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.spherical.internal.space.Dense;
import org.gridless.spherical.internal.space.Space;

/** The equations M c' = A c + T(reaction(U c) + source) of all fields, one field after the other. Belongs to one solve. */
final class Discrete {
    final Terms terms;
    final Space space;
    final int fields;
    final Run run;
    final FieldScales scales;

    /** For each field, the rate of its slowest diffusion or transport: a shift that is small, and yet felt. */
    final double[] slowest;

    /** For each field, the mean diffusion. */
    final double[] diffusivity;

    private final double area;
    private final List<Coefficients> coefficients;
    private final Space.Operator[] operators;
    private final double[] operatorTimes;
    private final SurfaceFormulas.Bound reaction;
    private final Optional<SurfaceFormulas.Bound> jacobian;
    private final Forcing source;
    private final Forcing offset;
    private final List<Bands> bands;
    private final Optional<RimTerms> rim;

    Discrete(Terms terms, Space space, double area, Run run) {
        this.terms = terms;
        this.space = space;
        this.area = area;
        this.run = run;
        fields = terms.fields;
        scales = FieldScales.inBlocks(fields);
        coefficients = IntStream.range(0, fields)
                .mapToObj(f -> new Coefficients(terms, f, space.normalError()))
                .toList();
        reaction = terms.formulas.at(terms.reaction, space.samples(), "reaction");
        jacobian = terms.jacobian.isEmpty() || terms.slopes.length > 0
                ? Optional.empty()
                : Optional.of(terms.formulas.at(terms.jacobian, space.samples(), "reaction"));
        rim = space.rim().filter(found -> !found.parts().isEmpty()).map(found -> new RimTerms(terms, found));
        source = new Forcing(terms.source, "source");
        double[] place = space.samples().points().point(0);
        bands = IntStream.range(0, fields)
                .mapToObj(f -> new Bands(terms.reaction, terms.formulas.field(f), place))
                .toList();
        Map<Expr, Expr> zeros = new HashMap<>();
        Graph graph = terms.reaction.get(0).graph();
        IntStream.range(0, fields).forEach(f -> zeros.put(terms.formulas.field(f), graph.constant(0)));
        offset = new Forcing(
                terms.reaction.stream()
                        .map(r -> terms.slopes.length > 0 ? graph.substitute(r, zeros) : graph.constant(0))
                        .toList(),
                "reaction");
        slowest = new double[fields];
        diffusivity = new double[fields];
        operators = new Space.Operator[fields];
        operatorTimes = Dense.filled(fields, terms.startTime());
        for (int f = 0; f < fields; f++) {
            Space.Transport transport = coefficients.get(f).at(terms.startTime());
            double[][] a = transport.diffusion(space.samples());
            double speed = Stream.of(transport.velocity(space.samples()))
                    .mapToDouble(Vectors::largest)
                    .max()
                    .orElse(0);
            diffusivity[f] = (Dense.mean(a[0]) + Dense.mean(a[a.length - 1])) / 2;
            slowest[f] = diffusivity[f] > 0 ? 4 * Math.PI * diffusivity[f] / area : speed / Math.sqrt(area);
            int same = terms.diffusion.indexOf(terms.diffusion.get(f));
            operators[f] = same < f ? operators[same] : space.operator(transport);
        }
    }

    /** The same equations in the space's rival. */
    Discrete rival() {
        return new Discrete(terms, space.rival(), area, run);
    }

    /** Tested formulas that do not use the fields, kept for the last time that was asked. */
    private final class Forcing {
        private final SurfaceFormulas.Bound bound;
        private final boolean zero;
        private final boolean varies;
        private double[][] tested = {};
        private double when;

        Forcing(List<Expr> formulas, String key) {
            bound = terms.formulas.at(formulas, space.samples(), key);
            zero = formulas.stream().allMatch(formula -> formula.is(0));
            varies = terms.usesTime(formulas);
        }

        void addTo(double time, double[][] rates) {
            if (!zero && (tested.length == 0 || (varies && Math.abs(time - when) > 4 * Math.ulp(time)))) {
                tested = Stream.of(bound.finite(time)).map(space::test).toArray(double[][]::new);
                when = time;
            }
            for (int f = 0; f < tested.length; f++) {
                Vectors.add(1, tested[f], rates[f]);
            }
        }
    }

    double[][] split(double[] all) {
        int n = all.length / fields;
        return fields == 1
                ? new double[][] {all}
                : IntStream.range(0, fields)
                        .mapToObj(f -> Arrays.copyOfRange(all, f * n, (f + 1) * n))
                        .toArray(double[][]::new);
    }

    /** The fields as one new array. */
    static double[] join(double[][] parts) {
        double[] all = new double[parts.length * parts[0].length];
        for (int f = 0; f < parts.length; f++) {
            System.arraycopy(parts[f], 0, all, f * parts[0].length, parts[0].length);
        }
        return all;
    }

    double[][] each(double[] all, UnaryOperator<double[]> map) {
        return Stream.of(split(all)).map(map).toArray(double[][]::new);
    }

    Space.Operator operator(int field, double time) {
        if (coefficients.get(field).varies() && time != operatorTimes[field]) {
            operators[field] = space.operator(coefficients.get(field).at(time));
            operatorTimes[field] = time;
        }
        return operators[field];
    }

    /** The initial state or the guess, at which the reaction must be finite. */
    double[] start() {
        double[][] start = new double[fields][];
        for (int f = 0; f < fields; f++) {
            Expr formula = terms.start.get(f);
            start[f] = terms.problem.start().get(f) instanceof SurfacePde.Start.Noise noise
                    ? noise(noise, f)
                    : space.fit(points -> terms.formulas.at(List.of(formula), points, terms.startKey)
                            .finite(terms.startTime())[0]);
        }
        double[] all = withHeldValues(terms.startTime(), join(start));
        if (terms.slopes.length == 0) {
            reaction.finite(terms.startTime(), each(all, space::values));
        }
        return all;
    }

    boolean holdsValues() {
        return rim.filter(RimTerms::holdsValues).isPresent();
    }

    /** A copy of the unknowns with the values that the boundary prescribes. */
    double[] withHeldValues(double time, double[] c) {
        double[][] parts = split(c.clone());
        rim.ifPresent(boundary -> Stream.of(parts).forEach(part -> boundary.impose(time, part)));
        return join(parts);
    }

    /** For each field, minus the derivatives of the boundary's terms; none without such terms. */
    double[][] rimDiagonals(double time, double[] c) {
        return rim.map(boundary -> IntStream.range(0, fields)
                        .mapToObj(f -> boundary.diagonal(time, split(c)[f], rowScale(f)))
                        .toArray(double[][]::new))
                .orElse(new double[0][]);
    }

    /** The size of the operator's entries, which a constraint should share. */
    private double rowScale(int field) {
        return slowest[field] > 0 ? slowest[field] * area / (4 * Math.PI) : 1;
    }

    /** The modulus of the boundary's inflow, spread over the area. */
    double inflow(double[] c, int field) {
        return rim.map(boundary -> Vectors.sumAbs(boundary.inflow(0, split(c)[field]), 0, space.size()) / area)
                .orElse(0.0);
    }

    private double[] noise(SurfacePde.Start.Noise noise, int field) {
        SplittableRandom random = new SplittableRandom(noise.seed() * 31 + field);
        return space.fit(points -> random.doubles(points.count())
                .map(s -> noise.min() + s * (noise.max() - noise.min()))
                .toArray());
    }

    /** The reaction at the samples. */
    double[][] reaction(double time, double[][] values) {
        return reaction.values(time, values);
    }

    /** The moduli of the source and of the reaction at the samples, added. */
    double[] load(double[] c, int field) {
        double[] own = source.bound.finite(0)[field];
        double[] other = reaction(0, each(c, space::values))[field];
        return IntStream.range(0, own.length)
                .mapToDouble(i -> Math.abs(own[i]) + Math.abs(other[i]))
                .toArray();
    }

    /** The right side, with or without the reaction. */
    double[] rate(double time, double[] c, boolean reacts) {
        run.checkpoint("iterating", Double.NaN);
        double[][] parts = split(c);
        double[][] rates = IntStream.range(0, fields)
                .mapToObj(f -> operator(f, time).apply(parts[f]))
                .toArray(double[][]::new);
        source.addTo(time, rates);
        rim.ifPresent(boundary ->
                IntStream.range(0, fields).forEach(f -> boundary.addTo(time, parts[f], rowScale(f), rates[f])));
        if (reacts) {
            addReaction(time, c, rates);
        }
        return join(rates);
    }

    /** Adds the tested reaction. One with constant slopes needs only the mass matrix. */
    void addReaction(double time, double[] c, double[][] rates) {
        if (terms.slopes.length == 0) {
            double[][] r = reaction(time, each(c, space::values));
            IntStream.range(0, fields).forEach(f -> Vectors.add(1, space.test(r[f]), rates[f]));
            return;
        }
        offset.addTo(time, rates);
        double[][] parts = split(c);
        for (int g = 0; g < fields; g++) {
            double[] mass = terms.isFree(g) ? new double[0] : space.mass(parts[g]);
            for (int f = 0; f < fields; f++) {
                Vectors.add(terms.slopes[f][g], mass, rates[f]);
            }
        }
    }

    /** The derivative of each reaction by each field: at every sample, or one entry if it is constant. */
    double[][][] slopes(double time, double[] c) {
        if (terms.slopes.length > 0) {
            return Stream.of(terms.slopes)
                    .map(row ->
                            Arrays.stream(row).mapToObj(k -> new double[] {k}).toArray(double[][]::new))
                    .toArray(double[][][]::new);
        }
        double[][] u = each(c, space::values);
        return jacobian.map(formulas -> formulas.values(time, u))
                .filter(all -> Stream.of(all).allMatch(slope -> Double.isFinite(Vectors.largest(slope))))
                .map(all -> IntStream.range(0, fields)
                        .mapToObj(f -> Arrays.copyOfRange(all, f * fields, (f + 1) * fields))
                        .toArray(double[][][]::new))
                .orElseGet(() -> differences(time, u));
    }

    /** For a reaction with no derivative, or one that is not finite, as that of a root at 0. */
    private double[][][] differences(double time, double[][] u) {
        double[][] base = reaction(time, u);
        double[][][] slopes = new double[fields][fields][];
        for (int g = 0; g < fields; g++) {
            double size = Vectors.largest(u[g]) > 0 ? Vectors.largest(u[g]) : 1;
            double step = terms.linear ? Math.max(1, size) : 3e-8 * size;
            double[][] moved = u.clone();
            moved[g] = Arrays.stream(u[g]).map(value -> value + step).toArray();
            double[][] changed = reaction(time, moved);
            for (int f = 0; f < fields; f++) {
                Vectors.add(-1, base[f], changed[f]);
                slopes[f][g] = Vectors.times(1 / step, changed[f]);
            }
        }
        return slopes;
    }

    /** Warns if fronts of the reaction are narrower than the nodes resolve. */
    void checkFronts(double time, double[] c) {
        if (fields == 1 && terms.slopes.length > 0) {
            return;
        }
        double[][][] slopes = slopes(time, c);
        for (int f = 0; f < fields; f++) {
            double growth = Arrays.stream(slopes[f][f]).max().orElse(0);
            if (diffusivity[f] > 0 && area / space.size() * growth > 2 * diffusivity[f]) {
                run.warn(
                        "the reaction makes fronts that are narrower than the spacing of the nodes, so that they are under-resolved; use more nodes");
            }
        }
    }

    /** Notes a state that the solution takes. */
    void visit(double[] c) {
        for (int f = 0; f < fields; f++) {
            if (!bands.get(f).isEmpty()) {
                bands.get(f).see(space.values(split(c)[f]));
            }
        }
    }

    /** Warns if those states passed a spike of the reaction unseen. */
    void checkBands() {
        bands.forEach(band -> band.skipped().ifPresent(run::warn));
    }
}
