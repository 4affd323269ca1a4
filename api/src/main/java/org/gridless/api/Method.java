package org.gridless.api;

/** One way to solve one kind of problem. Immutable: several threads may solve with it at once. */
public interface Method<P extends Problem<S>, S extends Solution> {
    /**
     * Solves the problem.
     *
     * @throws InputException if the problem is ill-stated, or is not one that this method takes
     * @throws NotSolvedException if the accuracy asked for was not reached
     */
    S solve(P problem, Run run);
}
