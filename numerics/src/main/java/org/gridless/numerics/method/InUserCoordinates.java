package org.gridless.numerics.method;

import java.util.Optional;
import org.gridless.api.discretization.DiscreteForm;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.report.ComplexField;
import org.gridless.numerics.report.NodalField;

/** Equations on a layout, as a plugin sees them: without the shift of the coordinates, and with complex fields whole. */
record InUserCoordinates(NodalEquations equations, double startTime) implements DiscreteForm {
    @Override
    public double[] start() {
        return equations.start(0, startTime);
    }

    @Override
    public Field field(double[] u) {
        Field parts = new NodalField(
                equations.layout().toUser(equations.field(u)),
                equations.layout().userNodes());
        return equations.form().variables.parts() == 2 ? ComplexField.of(parts) : parts;
    }

    @Override
    public Points positions() {
        return equations.layout().toUser(equations.positions());
    }

    @Override
    public int components() {
        return equations.components();
    }

    @Override
    public int scaleOf(int component) {
        return equations.scaleOf(component);
    }

    @Override
    public double[] residual(double time, double[] u) {
        return equations.residual(time, u);
    }

    @Override
    public double[] residualAtZero(double time) {
        return equations.residualAtZero(time);
    }

    @Override
    public Matrix jacobian(double time, double[] u) {
        return equations.jacobian(time, u);
    }

    @Override
    public Optional<Matrix> mass(int timeOrder) {
        return equations.mass(timeOrder);
    }

    @Override
    public boolean isLinear() {
        return equations.isLinear();
    }

    @Override
    public boolean isSymmetric() {
        return equations.isSymmetric();
    }

    @Override
    public boolean jacobianVaries() {
        return equations.jacobianVaries();
    }

    @Override
    public boolean residualVaries() {
        return equations.residualVaries();
    }
}
