package org.gridless.api.pde;

import static org.gridless.api.InputException.require;

import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Refuses names and keys of a {@link Pde} that do not go together. */
final class PdeChecks {
    private PdeChecks() {}

    static void checkSizes(Pde problem) {
        int d = problem.domain().dimension();
        require(
                problem.velocity().isEmpty() || problem.velocity().size() == d,
                "velocity",
                "needs " + d + " components, not " + problem.velocity().size());
        for (int k = 0; k < problem.boundary().size(); k++) {
            FieldEquation.requireEach(
                    problem.boundary().get(k).fields(), problem.fields().size(), "boundary." + k);
        }
        require(
                d == 2 || !problem.isAxisymmetric(),
                "axisymmetric",
                "needs a domain in two dimensions, with x the radius and y the axis");
    }

    static void checkTime(Pde problem, Set<FieldEquation.Key> given) {
        boolean initial =
                given.contains(FieldEquation.Key.INITIAL) || given.contains(FieldEquation.Key.INITIAL_VELOCITY);
        boolean guess = given.contains(FieldEquation.Key.GUESS);
        require(problem.time().isPresent() || !initial, "initial", "needs the key time; Newton's start is guess");
        require(problem.time().isEmpty() || !guess, "guess", "is for steady problems; in time, give initial");
        require(
                problem.mean().isEmpty()
                        || (problem.time().isEmpty()
                                && Double.isFinite(problem.mean().getAsDouble())),
                "mean",
                "must be finite, and is for steady problems");
        if (problem.eigenvalues().isPresent()) {
            require(problem.time().isEmpty(), "eigenvalues", "cannot be combined with time");
            require(!guess, "guess", "has no use beside eigenvalues");
            require(
                    problem.mean().isEmpty(),
                    "mean",
                    "has no use beside eigenvalues: a free constant is the eigenvalue 0");
        }
    }

    static boolean isName(String name) {
        return name.matches("\\p{L}[\\p{L}\\d_]*") && !name.matches("n?[xyz]|t|i|pi");
    }

    static List<String> checkedFields(String... names) {
        require(
                names.length > 0
                        && names.length <= Pde.MAX_FIELDS
                        && Arrays.stream(names).distinct().count() == names.length
                        && Arrays.stream(names).allMatch(PdeChecks::isName),
                "fields",
                "needs 1 to " + Pde.MAX_FIELDS + " different names, other than x, y, z, nx, ny, nz, t, i and pi");
        return List.of(names);
    }
}
