package org.gridless.levin;

import com.google.auto.service.AutoService;
import org.gridless.levin.internal.OscillatoryIntegralKind;
import org.gridless.levin.internal.adaptive.AdaptiveLevin;
import org.gridless.levin.internal.equation.LevinCollocation;
import org.gridless.levin.internal.equation.LevinRbf;
import org.gridless.levin.internal.published.AdaptiveGauss;
import org.gridless.levin.internal.published.LevinClenshawCurtis;
import org.gridless.levin.internal.published.LevinTsvd;
import org.gridless.spi.Plugin;

/** Offers the kind {@code oscillatory-integral} and its methods, and methods for integral equations with a phase. */
@AutoService(Plugin.class)
public final class LevinPlugin extends Plugin {
    @Override
    protected void configure() {
        addKind(OscillatoryIntegralKind.class);
        addMethod(OscillatoryIntegralKind.NAME, AdaptiveLevin.class);
        addMethod(OscillatoryIntegralKind.NAME, LevinTsvd.class);
        addMethod(OscillatoryIntegralKind.NAME, AdaptiveGauss.class);
        addMethod(OscillatoryIntegralKind.NAME, LevinClenshawCurtis.class);
        addMethod("integral-equation", LevinCollocation.class);
        addMethod("integral-equation", LevinRbf.class);
    }
}
