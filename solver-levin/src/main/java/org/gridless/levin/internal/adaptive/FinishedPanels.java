package org.gridless.levin.internal.adaptive;

import java.util.List;
import org.apache.commons.numbers.core.Sum;
import org.gridless.levin.internal.PartialIntegral;

/** Panels in ascending order that refinement has finished with. */
record FinishedPanels(List<Panel> panels, double[] thresholds) {
    Panel first() {
        return panels.get(0);
    }

    Panel last() {
        return panels.get(panels.size() - 1);
    }

    /** The integral of one amplitude, without the rounding of the phase at the two outer ends. */
    PartialIntegral inside(int amplitude) {
        PartialIntegral partial = new PartialIntegral();
        Panel previous = null;
        // Compensated sums: the terms at the panels' ends nearly cancel, and there may be millions.
        Sum re = Sum.create();
        Sum im = Sum.create();
        for (Panel panel : panels) {
            Panel.Share share = panel.shares[amplitude];
            re.add(share.re).add(share.atTo.re).add(-share.atFrom.re);
            im.add(share.im).add(share.atTo.im).add(-share.atFrom.im);
            if (share.error > thresholds[amplitude]) {
                partial.addUnresolved(share.error, panel.middle());
            } else {
                partial.error += share.error;
            }
            partial.scale = Math.max(partial.scale, share.scale);
            partial.amplitudeRounding += share.amplitudeRounding;
            partial.phaseRounding +=
                    share.phaseRounding + (previous == null ? 0 : Panel.junction(previous, panel, amplitude));
            previous = panel;
        }
        partial.re = re.getAsDouble();
        partial.im = im.getAsDouble();
        return partial;
    }

    /** The integral of one amplitude. */
    PartialIntegral whole(int amplitude) {
        PartialIntegral partial = inside(amplitude);
        partial.phaseRounding += Panel.junction(null, first(), amplitude) + Panel.junction(last(), null, amplitude);
        return partial;
    }
}
