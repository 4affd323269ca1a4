package org.gridless.api.elasticity;

import static org.gridless.api.InputException.require;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Which keys of an elastic problem go together. */
final class ElasticChecks {
    private static final String STATIC = "is for a static body, and cannot be combined with time or modes";

    private ElasticChecks() {}

    static void check(Elasticity problem) {
        checkMaterial(problem);
        checkLoads(problem, "", problem.boundary(), problem.temperature().isPresent());
        require(problem.isStatic() || problem.loadCases().isEmpty(), "load-cases", STATIC);
        require(problem.isStatic() || problem.temperature().isEmpty(), "temperature", STATIC);
        require(problem.isStatic() || !problem.removesRigidMotion(), "rigid-motion", STATIC);
        require(
                problem.loadCases().size() <= Elasticity.MAX_LOAD_CASES,
                "load-cases",
                "may be at most " + Elasticity.MAX_LOAD_CASES + ", not "
                        + problem.loadCases().size());
        Set<String> names = new HashSet<>();
        for (LoadCase each : problem.loadCases()) {
            require(names.add(each.name()), each.key(), "stands twice");
            checkLoads(
                    problem,
                    each.key() + ".",
                    each.boundary(),
                    each.temperature().isPresent());
        }
        problem.buckling().ifPresent(count -> {
            require(
                    count >= 1 && count <= Elasticity.MAX_BUCKLING,
                    "buckling",
                    "must be from 1 to " + Elasticity.MAX_BUCKLING);
            require(problem.isStatic(), "buckling", STATIC);

            require(
                    !problem.isAxisymmetric(),
                    "buckling",
                    "needs the body in three dimensions: its lowest shapes are seldom axisymmetric");
        });
    }

    private static void checkMaterial(Elasticity problem) {
        Material material = problem.material();
        require(
                material.youngModuli().size() != 2 || problem.plane().equals(Optional.of(Elasticity.Plane.STRESS)),
                "material.young",
                "needs three moduli, and poisson needs xy, xz and yz: only in plane stress does the direction z not count");
        require(
                material.shearModuli().size() != 1 || problem.domain().dimension() == 2,
                "material.shear",
                "needs xy, xz and yz in three dimensions");
    }

    private static void checkLoads(Elasticity problem, String prefix, List<ElasticCondition> boundary, boolean heated) {
        require(
                !heated || !problem.material().expansion().isEmpty(),
                prefix + "temperature",
                "needs an expansion in the material");
        for (int k = 0; k < boundary.size(); k++) {
            require(
                    !problem.isAxisymmetric() || boundary.get(k).totalMoment().isEmpty(),
                    prefix + "boundary." + k + ".moment",
                    "is not axisymmetric; model the body in three dimensions");
        }
    }

    /** Refuses what the analysis of a design would ignore, or scale with its density. */
    static void checkOptimizable(Elasticity body) {
        String reason = "is not offered in an optimization";
        require(!body.isAxisymmetric(), "plane", "axisymmetric " + reason);
        require(body.temperature().isEmpty(), "temperature", reason);
        body.loadCases().forEach(each -> require(each.temperature().isEmpty(), each.key() + ".temperature", reason));
        require(!body.removesRigidMotion(), "rigid-motion", reason);
        require(body.buckling().isEmpty(), "buckling", reason);
        for (int k = 0; k < body.boundary().size(); k++) {
            require(
                    body.boundary().get(k).prescribedNormal().isEmpty(),
                    "boundary." + k + ".normal-displacement",
                    reason);
            require(body.boundary().get(k).springStiffness().isEmpty(), "boundary." + k + ".spring", reason);
        }
    }
}
