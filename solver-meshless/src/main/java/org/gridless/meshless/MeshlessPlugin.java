package org.gridless.meshless;

import com.google.auto.service.AutoService;
import org.gridless.api.discretization.Basis;
import org.gridless.numerics.basis.Mls;
import org.gridless.numerics.basis.Rbf;
import org.gridless.spi.Plugin;

/** Offers the meshless bases, and the kind {@code interpolation} with its methods. */
@AutoService(Plugin.class)
public final class MeshlessPlugin extends Plugin {
    @Override
    protected void configure() {
        add(Basis.Factory.class, Mls.class);
        add(Basis.Factory.class, Rbf.class);
    }
}
