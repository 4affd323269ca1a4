package org.gridless.runtime.internal;

/** The version of this build. A test holds it to that of the pom. */
public final class Version {
    public static final String CURRENT = "0.2.0";

    private Version() {}
}
