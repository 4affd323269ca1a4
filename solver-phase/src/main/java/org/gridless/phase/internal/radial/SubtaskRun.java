package org.gridless.phase.internal.radial;

import org.gridless.api.Run;
import org.gridless.numerics.parallel.ForwardingRun;

/** A run whose progress is a portion of another's. */
record SubtaskRun(Run host, double start, double share) implements ForwardingRun {
    @Override
    public void checkpoint(String stage, double fraction) {
        host.checkpoint(stage, start + share * fraction);
    }
}
