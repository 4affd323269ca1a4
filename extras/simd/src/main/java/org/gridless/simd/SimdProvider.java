package org.gridless.simd;

import com.google.auto.service.AutoService;
import java.util.Optional;
import org.gridless.numerics.linalg.Kernels;

/** Offers the vector kernels where they can run. It names no class of the Vector API, so it loads on any JVM. */
@AutoService(Kernels.Provider.class)
public final class SimdProvider implements Kernels.Provider {
    @Override
    public Optional<Kernels> kernels() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.empty();
        }
        try {
            return VectorKernels.isWorthwhile() ? Optional.of(new VectorKernels()) : Optional.empty();
        } catch (LinkageError changedApi) {
            // An incubating API may change from one JDK to the next.
            return Optional.empty();
        }
    }
}
