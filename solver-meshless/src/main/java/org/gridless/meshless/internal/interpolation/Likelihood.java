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

    /**
     * Minus twice the log-likelihood, with its gradient and approximate Hessian; infinite if a block cannot be factored.
     *
     * @param scale the factor on all variances that would suit the data best
     */
    record Score(double deviance, double scale, double[] gradient, double[][] information) {}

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

    /** The score of a model; without {@code derivatives} its gradient and information are 0. */
    Score at(Model model, boolean derivatives) {
        int size = 2 * model.covariance().structures().size() + 1 + model.stretch().length;
        Score[] parts = new Score[blocks.size()];
        Parallel.loop(
                run,
                "fitting the variogram",
                parts.length,
                () -> new KrigingSystem(sites, share -> {}),
                (system, b) -> parts[b] = block(system.place(blocks.get(b)), model, size, derivatives));
        double[] gradient = new double[size];
        double[][] information = new double[size][size];
        double deviance = 0;
        double misfit = 0;
        double freedom = 0;
        for (int b = 0; b < parts.length; b++) {
            deviance += parts[b].deviance();
            misfit += parts[b].scale();
            freedom += blocks.get(b).length - 1;
            Vectors.add(1, parts[b].gradient(), gradient);
            for (int j = 0; j < size; j++) {
                Vectors.add(1, parts[b].information()[j], information[j]);
            }
        }
        return new Score(deviance, misfit / freedom, gradient, information);
    }

    /** The share of one block, with its misfit in place of the scale. */
    private Score block(KrigingSystem system, Model model, int size, boolean derivatives) {
        double[] gradient = new double[size];
        double[][] information = new double[size][size];
        int d = sites.dimension();
        double[][] x = system.stencil().axes();
        double[][] plain = Stream.of(x).limit(d).map(double[]::clone).toArray(double[][]::new);
        if (model.stretch().length > 0) {
            System.arraycopy(Metric.product(Metric.stretch(d, model.stretch(), 1), plain), 0, x, 0, d);
        }
        if (!system.factor(model.covariance())) {
            return new Score(Double.POSITIVE_INFINITY, Double.NaN, gradient, information);
        }
        if (derivatives) {
            double[][] pushes = differentiate(system, model, plain, gradient);
            Stream.of(pushes).forEach(system::whiten);
            for (int j = 0; j < size * size; j++) {
                information[j / size][j % size] = Vectors.dot(pushes[j / size], pushes[j % size]);
            }
        }
        double deviance = system.deviance();
        double nugget = model.covariance().nugget();
        int place = 2 * model.covariance().structures().size();
        // The scatter of repeated measurements about their mean tells of the nugget alone.
        for (int site : system.stencil().members()) {
            double repeats = sites.measurements(site) - 1;
            if (repeats > 0 && nugget > 0) {
                double variance = nugget + sites.variance(site) * sites.counts()[site];
                double misfit = sites.scatter()[site] / variance;
                deviance += repeats * Math.log(variance) + misfit;
                gradient[place] += (repeats - misfit) * nugget / variance;
                information[place][place] += Math.max(repeats, misfit) * Math.pow(nugget / variance, 2);
            }
        }
        return new Score(deviance, system.misfit(), gradient, information);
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
                Covariance.Structure part = structures.get(s);
                for (int j = 0; j <= i; j++) {
                    double r = Math.sqrt(squares[j]) / part.range();
                    double slope = r > 0 ? part.sill() * part.kernel().slope(r) : 0;
                    row[2 * s][j] = part.sill() * part.kernel().value(r);
                    row[2 * s + 1][j] = -slope * r * r;
                    slopes[j] += slope / (part.range() * part.range());
                }
                row[2 * s][i] *= 1 + KrigingSystem.JITTER;
            }
            Arrays.fill(row[nugget], 0);
            row[nugget][i] = model.covariance().nugget() / sites.measurements(stencil.members()[i]);
            for (int k = 0; k < moved.length; k++) {
                double[] out = row[nugget + 1 + k];
                Arrays.fill(out, 0);
                for (int a = 0; a < plain.length; a++) {
                    for (int j = 0; j < i; j++) {
                        out[j] += slopes[j] * (x[a][i] - x[a][j]) * (moved[k][a][i] - moved[k][a][j]);
                    }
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
