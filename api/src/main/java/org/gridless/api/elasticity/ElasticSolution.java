package org.gridless.api.elasticity;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Maximum;
import org.gridless.api.field.Field;

/**
 * The displacement of an elastic body, with one component an axis: at the final time if there is time, of the first
 * mode if there are modes, and under the first load case if there are cases.
 */
public interface ElasticSolution extends Solution, Field {
    /** Its components are xx, yy, xy; in three dimensions xx, yy, zz, yz, xz, xy; in an axisymmetric body radial, axial, shear, hoop. */
    Field stress();

    /** The von Mises stress; in plane strain with the stress across the plane. */
    Field vonMises();

    /** The work of the loads: the integrals of the traction and the force times the displacement. 0 for modes. */
    double compliance();

    /** For each boundary entry, the total force that it exerts on the body: by its support, and by its load. Empty for modes. */
    List<List<Double>> reactions();

    /** The natural vibrations, lowest first; a body that is free begins with its rigid motions, of frequency 0. */
    List<Mode> modes();

    /** The states at the kept times, earliest first. */
    List<Snapshot> history();

    /** The nodes at which it was solved. */
    Nodes nodes();

    /** The size of the discrete problem. */
    int unknowns();

    /** The most iterations of one linear solve; 0 if it was direct. */
    int linearIterations();

    /** The number of time steps. */
    int steps();

    /** The change of the displacement, or of the frequencies, in the last refinement; empty if the nodes were given. */
    @Override
    OptionalDouble errorEstimate();

    /**
     * A natural vibration.
     *
     * @param frequency in cycles for each unit of time
     * @param shape of unit mass: density times its square integrates to 1
     */
    record Mode(double frequency, Field shape) {}

    /** The state at one time; the energy is the sum of the kinetic and the strain energy. */
    record Snapshot(double time, Field displacement, Field stress, double energy) {}

    /**
     * For each boundary entry, the moment about the origin that it exerts on the body: three components, and in the plane
     * one, counterclockwise. Empty for modes, and for an axisymmetric body.
     */
    default List<List<Double>> reactionMoments() {
        return List.of();
    }

    /**
     * The solution of each load case, by its name and in the problem's order. The reactions of a case are those of the
     * problem's boundary entries, and then of its own.
     */
    default Map<String, ElasticSolution> loadCases() {
        return Map.of();
    }

    /** The ways in which the body buckles, lowest factor first; empty unless they were asked for. */
    default List<Buckling> buckling() {
        return List.of();
    }

    /**
     * One way to buckle.
     *
     * @param factor on all loads, the temperature and the prescribed displacements
     * @param shape whose largest displacement is about 1
     * @param error the estimate of the factor's absolute error
     */
    record Buckling(double factor, Field shape, double error) {}

    /** The greatest value that the problem asked for. */
    default Optional<Maximum.Found> maximum() {
        return Optional.empty();
    }

    /** The estimates of its results' errors; empty if the nodes were given. */
    default Optional<Errors> errors() {
        return Optional.empty();
    }

    /**
     * Estimates of absolute errors. Each field has one component, which bounds all components of its result. Beside
     * modes only the frequencies have an estimate, and the rest is NaN.
     */
    record Errors(Field values, Field stress, Field vonMises, double compliance, List<Double> frequencies) {}
}
