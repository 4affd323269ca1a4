package org.gridless.flow;

import com.google.auto.service.AutoService;
import org.gridless.flow.internal.FlowKind;
import org.gridless.flow.internal.HpFlow;
import org.gridless.spi.Plugin;

/** Offers the kind {@code flow}. */
@AutoService(Plugin.class)
public final class FlowPlugin extends Plugin {
    @Override
    protected void configure() {
        addKind(FlowKind.class);
        addMethod(FlowKind.NAME, HpFlow.class);
    }
}
