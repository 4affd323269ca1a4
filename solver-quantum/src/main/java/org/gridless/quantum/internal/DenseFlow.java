package org.gridless.quantum.internal;

import java.util.Arrays;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.ComplexProducts;
import org.gridless.numerics.linalg.HermitianEigen;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The equation for the whole matrix: for ρ = VΛV*, ρ' = V X V* with X_jk = (i/ħ) δ G(δ) (V*HV)_jk and δ = λ_j - λ_k. */
final class DenseFlow extends Flow {
    private static final int COPIES = 16;
    private static final double NEGATIVE = -1e-12;

    private final Model model;
    private final Log log;
    private final boolean conservative;
    private final int length;

    /** The initial eigenvalues, rising. */
    private final double[] spectrum;

    /** The last accepted state and its decomposition, which the first stage of the next step shares. */
    private double[] current = new double[0];

    private @Nullable HermitianEigen known;
    private double least;

    private DenseFlow(Model model, Factored initial, boolean conservative) {
        this.model = model;
        this.conservative = conservative;
        length = initial.frame().length();
        log = model.log(length);
        spectrum = new double[length];
        Arrays.setAll(
                spectrum,
                k -> initial.floor() + (length - 1 - k < initial.rank() ? initial.weights()[length - 1 - k] : 0));
    }

    static Outcome solve(Model model, TimeStepper stepper, boolean conservative) {
        QuantumLlg problem = model.problem();
        if (problem.time().step().isEmpty()) {
            throw new InputException("time.step", "this method takes fixed steps, and needs their length");
        }
        MemoryCheck.require(problem.spins(), Math.scalb(1.0, problem.spins()), COPIES, "method");
        Factored initial = model.initial(1);
        DenseFlow flow = new DenseFlow(model, initial, conservative);
        flow.log.pass(problem.time().from(), () -> initial);
        double[] last = flow.march(
                stepper, flow.compose(initial.frame().matrix(), initial.weights(), initial.floor()), flow.log);
        double[] values = flow.decompose(last).values();
        if (flow.least < NEGATIVE) {
            model.workers()
                    .warn("runge-kutta made an eigenvalue of the state negative (" + Log.show(flow.least)
                            + "); shorten time.step, or use conservative-runge-kutta");
        }
        double lowest = values[0];
        Vectors.add(-1, flow.spectrum, values);
        return flow.log.outcome(initial.rank(), Vectors.largest(values), lowest);
    }

    private HermitianEigen decompose(double[] u) {
        return model.workers().eigen(new Columns(length, length, u).matrix());
    }

    private HermitianEigen stage(double[] u) {
        HermitianEigen eigen = decompose(u);
        return conservative ? new HermitianEigen(spectrum, eigen.vectors()) : eigen;
    }

    private double[] compose(ComplexMatrix vectors, double[] values, double floor) {
        ComplexMatrix diagonal = new ComplexMatrix(values.length, values.length);
        for (int k = 0; k < values.length; k++) {
            diagonal.re(k)[k] = values[k];
        }
        Columns matrix = Columns.of(transform(vectors, diagonal));
        for (int k = 0; k < length; k++) {
            matrix.data()[matrix.start(k) + k] += floor;
        }
        return matrix.data();
    }

    /** V X V*, made exactly Hermitian. */
    private ComplexMatrix transform(ComplexMatrix v, ComplexMatrix x) {
        if (v.columns() == 0) {
            return new ComplexMatrix(length, length);
        }
        ComplexMatrix left = ComplexProducts.times(v, x);
        model.workers().check();
        ComplexMatrix product = ComplexProducts.times(left, ComplexProducts.adjoint(v));
        for (int k = 0; k < length; k++) {
            for (int j = 0; j <= k; j++) {
                Complex mean =
                        product.get(j, k).plus(product.get(k, j).conjugate()).times(0.5);
                product.set(j, k, mean);
                product.set(k, j, mean.conjugate());
            }
        }
        return product;
    }

    @Override
    public double[] rate(double time, double[] u) {
        HermitianEigen eigen = u == current && known != null ? known : stage(u);
        Columns v = Columns.of(eigen.vectors());
        Columns w = v.blank();
        model.hamiltonian().at(time).apply(v, w, model.workers());
        log.countProducts(length);
        ComplexMatrix x = v.hermitianInner(w, model.workers());
        for (int k = 0; k < length; k++) {
            for (int j = 0; j < length; j++) {
                double difference = eigen.values()[j] - eigen.values()[k];
                x.set(j, k, x.get(j, k).times(model.response(difference)).times(-difference));
            }
        }
        return Columns.of(transform(eigen.vectors(), x)).data();
    }

    @Override
    void accept(double time, double[] u) {
        HermitianEigen eigen = stage(u);
        if (conservative) {
            System.arraycopy(compose(eigen.vectors(), spectrum, 0), 0, u, 0, u.length);
        }
        current = u;
        known = eigen;
        least = Math.min(least, eigen.values()[0]);
        log.pass(time, () -> new Factored(0, eigen.values(), Columns.of(eigen.vectors())));
    }
}
