package org.gridless.levin;

import com.google.auto.service.AutoService;
import org.gridless.levin.internal.OscillatoryIntegralKind;
import org.gridless.spi.Plugin;

/** Offers the kind {@code oscillatory-integral} and its methods. */
@AutoService(Plugin.class)
public final class LevinPlugin extends Plugin {
    @Override
    protected void configure() {
        addKind(OscillatoryIntegralKind.class);
    }
}
