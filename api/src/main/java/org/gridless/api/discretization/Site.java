package org.gridless.api.discretization;

/** Where a term of an equation applies. An operator has terms for all sites; the test decides which ones occur. */
public enum Site {
    /** The equation itself, at a point. */
    STRONG,
    /** A boundary or side condition, at a point. */
    CONDITION,
    /** Inside a cell or subdomain, after integration by parts. */
    WEAK,
    /** On the edge of a subdomain, inside the domain. */
    RIM,
    /** On the boundary of the domain. */
    BOUNDARY
}
