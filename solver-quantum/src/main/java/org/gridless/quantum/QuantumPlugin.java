package org.gridless.quantum;

import com.google.auto.service.AutoService;
import org.gridless.quantum.internal.DenseMethods;
import org.gridless.quantum.internal.FactoredMethods;
import org.gridless.quantum.internal.QuantumKind;
import org.gridless.spi.Plugin;

/** Offers the kind {@code quantum-llg} and its methods. */
@AutoService(Plugin.class)
public final class QuantumPlugin extends Plugin {
    @Override
    protected void configure() {
        addKind(QuantumKind.class);
        addMethod(QuantumKind.NAME, FactoredMethods.Auto.class);
        addMethod(QuantumKind.NAME, FactoredMethods.Exact.class);
        addMethod(QuantumKind.NAME, FactoredMethods.InEigenframe.class);
        addMethod(QuantumKind.NAME, DenseMethods.Conservative.class);
        addMethod(QuantumKind.NAME, DenseMethods.Standard.class);
    }
}
