package org.gridless.runtime;

/** Hears how a solve is getting on. It is called often, so it should return at once. */
@FunctionalInterface
public interface Progress {
    /**
     * Reports a stage.
     *
     * @param fraction the share of the stage that is done, or NaN if that is unknown
     */
    void update(String stage, double fraction);
}
