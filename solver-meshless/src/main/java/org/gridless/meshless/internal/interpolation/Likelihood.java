package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.fit.Stencil;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;

/**
 * The restricted likelihood of a covariance (Patterson and Thompson, 1971), with its gradient and its average information
 * (Gilmour, Thompson and Cullis, 1995). Few sites make one block, and it is exact. Of many it is the product over blocks of
 * neighbors, each with its own mean, in ever thinner subsets: so it sees all distances.
 *
 * <p>Its parameters are the logarithms of each structure's sill and range, that of the nugget, and then, for an
 * anisotropy, the components of {@link Metric#stretch}.
 */
final class Likelihood {
    private static final String STAGE = "fitting the variogram";
    private static final int BLOCK = 128;

    /** The most blocks taken from all sites, and from each thinner subset. */
    private static final int[] BLOCKS = {16, 2};

    private static final int THINNING = 4;

    /** Equal values this close, as a share of the size of their block, are one measurement listed twice. */
    private static final double COPY = 1e-4;

    private final Sites sites;
    private final Run run;
    private final List<int[]> blocks = new ArrayList<>();

    /** A covariance, and the stretch of the coordinates that it holds in; that is empty without an anisotropy. */
    record Model(Covariance covariance, double[] stretch) {}

    /** The gradient of the deviance, and its approximate Hessian. */
    record Score(double[] gradient, double[][] information) {}

    /** A factored block, with its coordinates before the stretch. Its deviance is infinite if it cannot be factored. */
    private record Factored(KrigingSystem system, double[][] plain, double deviance) {}

    /** The likelihood on some sites, exact for up to {@code whole} of them. */
    Likelihood(Sites sites, int whole, Run run) {
        this.sites = sites;
        this.run = run;
        int n = sites.count();
        if (n <= whole) {
            blocks.add(withoutCopies(sites.all()));
            return;
        }
        for (int count = n, level = 0; ; count = Math.max(BLOCK, count / THINNING), level = 1) {
            int[] subset = ShapeSearch.spread(n, count);
            // The sites stand in the order of their tree, so that halving their run gives compact cells.
            int cells = count <= BLOCK ? 1 : 2 * Integer.highestOneBit((count - 1) / BLOCK);
            for (int cell : ShapeSearch.spread(cells, BLOCKS[level])) {
                blocks.add(withoutCopies(Arrays.copyOfRange(
                        subset, (int) ((long) cell * count / cells), (int) ((cell + 1L) * count / cells))));
            }
            if (cells == 1) {
                return;
            }
        }
    }

    private int[] withoutCopies(int[] members) {
        Stencil block = new Stencil();
        block.set(sites.axes(), members, sites.point(members[0]), 0);
        double[][] x = block.axes();
        double[] squares = new double[members.length];
        return IntStream.range(0, members.length)
                .filter(i -> {
                    block.squares(x[0][i], x[1][i], x[2][i], 1, i, squares);
                    return IntStream.range(0, i)
                            .noneMatch(j -> squares[j] < COPY * COPY
                                    && sites.values()[members[j]] == sites.values()[members[i]]);
                })
                .map(i -> members[i])
                .toArray();
    }

    int blocks() {
        return blocks.size();
    }

    Sites sites() {
        return sites;
    }

    /** Factors the blocks for a model. */
    Evaluation at(Model model) {
        Factored[] parts = new Factored[blocks.size()];
        Parallel.loop(run, STAGE, parts.length, b -> parts[b] = factored(blocks.get(b), model));
        return new Evaluation(model, List.of(parts));
    }

    /** The likelihood of one model. It keeps the factors, for the derivatives that an accepted step needs. */
    final class Evaluation {
        private final Model model;
        private final List<Factored> parts;

        private Evaluation(Model model, List<Factored> parts) {
            this.model = model;
            this.parts = parts;
        }

        /** Minus twice the log-likelihood; infinite if a block cannot be factored. */
        double deviance() {
            double sum = 0;
            for (Factored part : parts) {
                sum += part.deviance;
            }
            return sum;
        }

        /** The factor on all variances that would suit the data best; NaN if the deviance is infinite. */
        double scale() {
            double misfit = 0;
            double freedom = 0;
            for (Factored part : parts) {
                misfit += part.deviance < Double.POSITIVE_INFINITY ? part.system.misfit() : Double.NaN;
                freedom += part.system.stencil().size() - 1;
            }
            return misfit / freedom;
        }

        /** The derivatives of a finite deviance. */
        Score score() {
            Score[] scores = new Score[parts.size()];
            Parallel.loop(run, STAGE, scores.length, b -> scores[b] = scoreOf(parts.get(b), model));
            Score sum = scores[0];
            for (int b = 1; b < scores.length; b++) {
                Vectors.add(1, scores[b].gradient(), sum.gradient());
                for (int j = 0; j < sum.gradient().length; j++) {
                    Vectors.add(1, scores[b].information()[j], sum.information()[j]);
                }
            }
            return sum;
        }
    }

    private Factored factored(int[] members, Model model) {
        KrigingSystem system = new KrigingSystem(sites, share -> {}).place(members);
        int d = sites.dimension();
        double[][] x = system.stencil().axes();
        double[][] plain = Stream.of(x).limit(d).map(double[]::clone).toArray(double[][]::new);
        if (model.stretch().length > 0) {
            System.arraycopy(Metric.product(Metric.stretch(d, model.stretch(), 1), plain), 0, x, 0, d);
        }
        if (!system.factor(model.covariance())) {
            return new Factored(system, plain, Double.POSITIVE_INFINITY);
        }
        double deviance = system.deviance();
        for (Repeats site : repeats(members, model)) {
            deviance += site.count * Math.log(site.variance) + site.misfit;
        }
        return new Factored(system, plain, deviance);
    }

    /** The further measurements at a site. Their scatter about their mean tells of the nugget alone. */
    private record Repeats(double count, double variance, double misfit) {}

    private List<Repeats> repeats(int[] members, Model model) {
        double nugget = model.covariance().nugget();
        List<Repeats> repeats = new ArrayList<>();
        for (int site : members) {
            if (sites.measurements(site) > 1 && nugget > 0) {
                double variance = nugget + sites.variance(site) * sites.counts()[site];
                repeats.add(new Repeats(sites.measurements(site) - 1, variance, sites.scatter()[site] / variance));
            }
        }
        return repeats;
    }

    private Score scoreOf(Factored block, Model model) {
        int place = 2 * model.covariance().structures().size();
        int size = place + 1 + model.stretch().length;
        double[] gradient = new double[size];
        double[][] information = new double[size][size];
        double[][] pushes = differentiate(block.system, model, block.plain, gradient);
        Stream.of(pushes).forEach(block.system::whiten);
        for (int j = 0; j < size * size; j++) {
            information[j / size][j % size] = Vectors.dot(pushes[j / size], pushes[j % size]);
        }
        double nugget = model.covariance().nugget();
        for (Repeats site : repeats(block.system.stencil().members(), model)) {
            gradient[place] += (site.count - site.misfit) * nugget / site.variance;
            information[place][place] += Math.max(site.count, site.misfit) * Math.pow(nugget / site.variance, 2);
        }
        return new Score(gradient, information);
    }

    /** Writes tr(P K′) − αᵀK′α for the derivative K′ along each parameter, and returns each K′α. */
    private double[][] differentiate(KrigingSystem system, Model model, double[][] plain, double[] gradient) {
        Stencil stencil = system.stencil();
        double[][] x = stencil.axes();
        int n = stencil.size();
        List<Covariance.Structure> structures = model.covariance().structures();
        int nugget = 2 * structures.size();
        double[][] projector = system.projector();
        double[] alpha = system.coefficients();
        double[][][] moved = IntStream.range(0, model.stretch().length)
                .mapToObj(k -> Metric.product(change(model.stretch(), k), plain))
                .toArray(double[][][]::new);
        double[][] pushes = new double[gradient.length][n];
        double[][] row = new double[gradient.length][n];
        double[] squares = new double[n];
        double[] slopes = new double[n];
        for (int i = 0; i < n; i++) {
            stencil.squares(x[0][i], x[1][i], x[2][i], 1, i + 1, squares);
            Arrays.fill(slopes, 0);
            for (int s = 0; s < structures.size(); s++) {
                bySillAndRange(structures.get(s), squares, i + 1, row[2 * s], row[2 * s + 1], slopes);
                row[2 * s][i] *= 1 + KrigingSystem.JITTER;
            }
            Arrays.fill(row[nugget], 0);
            row[nugget][i] = model.covariance().nugget() / sites.measurements(stencil.members()[i]);
            for (int k = 0; k < moved.length; k++) {
                double[] out = row[nugget + 1 + k];
                Arrays.fill(out, 0);
                for (int a = 0; a < plain.length; a++) {
                    addStretching(slopes, x[a], moved[k][a], i, out);
                }
            }
            for (int k = 0; k < gradient.length; k++) {
                gradient[k] += 2 * Vectors.dot(projector[i], row[k], 0, i) + projector[i][i] * row[k][i];
                pushes[k][i] += Vectors.dot(row[k], alpha, 0, i + 1);
                Vectors.add(alpha[i], row[k], pushes[k], 0, i);
            }
        }
        for (int k = 0; k < gradient.length; k++) {
            gradient[k] -= Vectors.dot(pushes[k], alpha);
        }
        return pushes;
    }

    /** Writes a structure's derivatives by the logarithms of its sill and its range, and adds to the slopes φ′/r. */
    private static void bySillAndRange(
            Covariance.Structure part,
            double[] squares,
            int count,
            double[] bySill,
            double[] byRange,
            double[] slopes) {
        for (int j = 0; j < count; j++) {
            double r = Math.sqrt(squares[j]) / part.range();
            double slope = r > 0 ? part.sill() * part.kernel().slope(r) : 0;
            bySill[j] = part.sill() * part.kernel().value(r);
            byRange[j] = -slope * r * r;
            slopes[j] += slope / (part.range() * part.range());
        }
    }

    /** Adds how the covariances of site i with those before it change as the coordinates on one axis move. */
    private static void addStretching(double[] slopes, double[] x, double[] moved, int i, double[] out) {
        for (int j = 0; j < i; j++) {
            out[j] += slopes[j] * (x[i] - x[j]) * (moved[i] - moved[j]);
        }
    }

    /** The derivative of the stretching matrix along one of its components, by central differences. */
    private double[][] change(double[] stretch, int component) {
        double step = 1e-5;
        int d = sites.dimension();
        double[][] change = new double[d][d];
        for (int sign = -1; sign <= 1; sign += 2) {
            double[] beside = stretch.clone();
            beside[component] += sign * step;
            double[][] matrix = Metric.stretch(d, beside, 1);
            for (int a = 0; a < d; a++) {
                Vectors.add(sign / (2 * step), matrix[a], change[a]);
            }
        }
        return change;
    }
}
